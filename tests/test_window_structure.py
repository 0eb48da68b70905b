"""Data flows one way in the window: action → command → task → document → views."""

import ast
import re
from pathlib import Path

import pytest

GUI = Path(__file__).parent.parent / "grassview" / "gui"
SOURCES = {path.relative_to(GUI).as_posix(): path.read_text(encoding="utf-8") for path in GUI.rglob("*.py")}
WIDGETS = [
    name
    for name, source in SOURCES.items()
    if "/" in name
    and re.search(r"^class \w+\((\w*Canvas|View|QWidget|Scrolling|QFrame|QTreeWidget)\)", source, re.M)
]


def nodes(name, kind):
    return [node for node in ast.walk(ast.parse(SOURCES[name])) if isinstance(node, kind)]


def test_a_signal_is_emitted_only_by_its_owner():
    emitted = {
        (name, ast.unparse(node.value))
        for name in SOURCES
        for node in nodes(name, ast.Attribute)
        if node.attr == "emit"
    }
    assert len(emitted) > 15
    assert [each for each in emitted if not re.fullmatch(r"self\.\w+", each[1])] == []


def test_only_the_model_assigns_to_the_document():
    assigned = [
        (name, ast.unparse(node))
        for name in SOURCES
        for node in nodes(name, ast.Attribute)
        if isinstance(node.ctx, ast.Store) and not name.startswith("model/")
    ]
    assert len(assigned) > 100
    assert [each for each in assigned if re.search(r"(document|\btour|progress)\.", each[1])] == []


@pytest.mark.parametrize("name", WIDGETS)
def test_views_and_panels_only_read_the_document_and_are_not_given_the_workbench(name):
    called = {
        node.func.attr
        for node in nodes(name, ast.Call)
        if isinstance(node.func, ast.Attribute)
        and re.search(r"document(\.touring)?$", ast.unparse(node.func.value))
    }
    assert called <= {"camera"}
    assert "workbench" not in SOURCES[name]
