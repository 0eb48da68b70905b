import re
import shlex
from pathlib import Path

import pytest

import grassview

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_python_examples_run_and_print_what_they_say(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(grassview, "show_tour", lambda data, **_: print(len(data)), raising=False)
    names = {}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), names)
        printed = capsys.readouterr().out
        for promised in re.findall(r"print\(.*\)  # → (.*)", block):
            assert promised in printed


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name
)
def test_command_examples_run(page, tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "penguins.csv").write_bytes((ROOT / "resources/samples/penguins.csv").read_bytes())
    for line in re.findall(r"^\$ grassview (.*)", "".join(blocks(page, "console")), re.MULTILINE):
        done = cli(*shlex.split(line, comments=True))
        assert done.status == 0, (line, done.err)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_the_public_api_is_the_documented_one():
    listed = (ROOT / "docs/python.md").read_text(encoding="utf-8").partition("## Every name")[2]
    assert set(
        re.findall(r"(?:\| |, )`(\w+)[(`]", "\n".join(row.split(" | ")[0] for row in listed.splitlines()))
    ) == set(grassview.__all__)
    typed = re.findall(
        r"\b(\w+)\b",
        (ROOT / "grassview/__init__.py").read_text().partition("if TYPE_CHECKING:")[2].partition("_HOMES")[0],
    )
    assert all(callable(getattr(grassview, name)) and name in typed for name in grassview.__all__)
