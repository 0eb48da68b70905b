import re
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
    ("page", "language"),
    [
        pytest.param(page, language, id=f"{page.name} {language}")
        for page in PAGES
        for language in ("python", "console")
        if blocks(page, language)
    ],
)
def test_examples_run_and_print_what_they_say(page, language, run_examples):
    run_examples(language, blocks(page, language))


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
        (ROOT / "grassview/__init__.py")
        .read_text("utf-8")
        .partition("if TYPE_CHECKING:")[2]
        .partition("_HOMES")[0],
    )
    assert all(callable(getattr(grassview, name)) and name in typed for name in grassview.__all__)
