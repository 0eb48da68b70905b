"""Every public name, and every public method of its classes, explains itself to help()."""

import doctest
import enum
import inspect
import re

import numpy as np
import pytest

import grassview


def public_objects():
    for name in grassview.__all__:
        owner = getattr(grassview, name)
        yield pytest.param(owner, None, id=name)
        if inspect.isclass(owner):
            for member_name, member in vars(owner).items():
                is_member = inspect.isroutine(member) or isinstance(member, property)
                if is_member and not member_name.startswith("_"):
                    yield pytest.param(getattr(owner, member_name), owner, id=f"{name}.{member_name}")


def section(text, title):
    """The lines under a numpydoc heading."""
    found = re.search(rf"^{title}\n-+\n(.*?)(?=^[A-Z][\w ]+\n-+$|\Z)", text, re.MULTILINE | re.DOTALL)
    return found[1] if found else ""


def parameter_names(documented):
    if isinstance(documented, enum.EnumType):
        return {"value"}
    if inspect.isclass(documented) and issubclass(documented, Exception):
        return set()
    return set(inspect.signature(documented).parameters) - {"self"}


def faults(documented, owner):
    text = inspect.getdoc(documented) or ""
    if not text:
        yield "no docstring"
    if not callable(documented):
        return
    described = section(text, "Parameters") + section(text, "Other Parameters")
    headings = re.findall(r"^(\S[^:\n]*)", described, re.MULTILINE)
    named = set(re.findall(r"\w+", " ".join(headings)))
    if missing := parameter_names(documented) - named:
        yield f"no Parameters entry for {', '.join(sorted(missing))}"
    if owner is None and inspect.isfunction(documented):
        gives_nothing = inspect.signature(documented).return_annotation in (None, "None")
        if not (gives_nothing or section(text, "Returns") or section(text, "Yields")):
            yield "no Returns"
    # A method may be shown in the example of its class.
    shown_by_class = owner and f".{documented.__name__}(" in section(inspect.getdoc(owner), "Examples")
    if ">>>" not in section(text, "Examples") and not shown_by_class:
        yield "no example"


@pytest.mark.parametrize(("documented", "owner"), list(public_objects()))
def test_it_has_its_parameters_and_an_example_that_runs(documented, owner, example_folder):
    assert not list(faults(documented, owner))
    names = {name: getattr(grassview, name) for name in grassview.__all__}
    names |= {"np": np, "grassview": grassview}
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(documented), names, "example", None, 0)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    report = []
    assert not runner.run(examples, out=report.append).failed, "".join(report)


def test_a_docstring_of_one_line_does_not_pass():
    def terse(packing, metric="chordal") -> float:
        """The value of `packing` in `metric`."""

    assert list(faults(terse, None)) == [
        "no Parameters entry for metric, packing",
        "no Returns",
        "no example",
    ]
