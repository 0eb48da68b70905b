"""Any argument to the public API gives a right answer or an InputError of one line.

Each function and method is called as usual but for one argument. `USUAL` gives the usual arguments by
their names, so a new public name is tried without any change here if its parameters are named alike.
"""

import dataclasses
import functools
import inspect
import itertools
import math
import warnings
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import grassview as gv
from grassview.catalog.constructions import TABLES
from grassview.directions.table import GradientTable
from grassview.files.gradients import write_gradients

PLANES = gv.construct("icosahedral-6")
LINES = gv.construct("icosahedron")
TABLE = np.random.default_rng(0).normal(size=(30, 4))
GRADIENTS = GradientTable(LINES.bases[:, 0], [1000] * 6)

USUAL = {
    "m": 4,
    "n": 2,
    "N": 3,
    "packing": PLANES,
    "planes": PLANES,
    "generators": PLANES,
    "symmetry": PLANES,
    "P": PLANES[0],
    "Q": PLANES[1],
    "left": LINES.bases[:, 0],
    "right": LINES.bases[:, 0],
    "t": 0.25,
    "x": np.arange(4.0),
    "angles": np.array([0.1, 0.2]),
    "distances": np.array([0.1, 0.2]),
    "fractions": np.array([0.1, 0.2]),
    "frame": PLANES[0],
    "value": 0.5,
    "i": 0,
    "j": 1,
    "index": 1,
    "indices": np.array([2, 0]),
    "count": 4,
    "data": TABLE,
}
# Where those do not serve, and the optional arguments that make a call quick.
QUICK_SEARCH = {"starts": 1, "jobs": 1}
SPECIAL = {
    "Metric": {"value": "chordal"},
    "Packing.random": {"seed": 0},
    "Space.random_generators": {"seed": 0},
    "Packing.replace": {"generators": PLANES[0]},
    "Search": QUICK_SEARCH,
    "optimize": QUICK_SEARCH,
    "Tour.labels": {"column": "V1"},
    "Tour.save": {"path": "planes.npy"},
    "construct": {"name": "orbit"},
    "free_points": {"starts": 1},
    "point_group": {"symmetry": LINES},
    "GradientTable": {"vectors": LINES.bases[:, 0], "b_values": np.array([0, 1000, 1000, 1000, 1000, 1000])},
    "GradientTable.with_b_values": {"b_values": np.array([700.0])},
    "arrange_gradients": {"table": GRADIENTS},
    "design_gradients": {"shells": {1000: 4}} | QUICK_SEARCH,
    "read_gradients": {"path": "table.b"},
    "score_gradients": {"table": GRADIENTS},
    "write_gradients": {"path": "new.b", "table": GRADIENTS},
    "read_packing": {"path": "planes.json"},
    "read_table": {"path": "table.csv"},
    "tidy": {"symmetry": gv.automorphism_group(PLANES)},
    "write_packing": {"path": "new.json"},
}
# An exception takes any message, and tests/gui tries what opens a window.
NOT_TRIED = {"InputError", "show_tour", "Tour.show", "Tour.name_selection"}

# No parameter but a flag can mean these, so an answer would be a wrong one.
SENSELESS = [
    object(),
    1 + 2j,
    math.nan,
    [[1.0, 2.0], [3.0]],
    np.full((6, 2, 4), math.nan),
    np.full(4, math.inf),
    np.ma.masked_greater(PLANES.bases, 0.5),
]
# Some parameters can mean these.
ODD = [
    *(None, True, -1, 0, 1, 2, 7, -(10**30), 10**30, np.int8(3), np.uint64(2)),
    *(0.0, -0.5, 2.5, 3.0, 1e-300, 1e300, math.inf, -math.inf, np.float32(0.5), Fraction(1, 3)),
    *("", "text", "two\nlines", "nul\0", b"bytes", Path(), [], (), {}, {0, 1}, {"a": 1}, [None], ["a", "b"]),
    *([1, 2], [-1, 99], (4, 2, 6), [0.5, 1.5], [True, False], np.array(2), np.array([2]), range(3)),
    *(np.zeros(shape) for shape in [0, 4, (0, 4), (2, 0), (2, 4), (0, 2, 4), (6, 2, 4)]),
    *(np.ones((3, 3)), np.eye(3), np.eye(4, dtype=int), np.eye(4, dtype=bool), np.ones((2, 2, 2, 2))),
    *(PLANES.bases * 1e300, PLANES.bases * 1e-300, PLANES.bases.astype(np.float32), PLANES.bases[:1]),
    *(PLANES.bases * (1 + 1j), PLANES[0] * (1 + 1j)),
    *(PLANES.take([0, 0, 1]), LINES, LINES.complement(), gv.Packing(np.eye(2)), gv.Space(4, 2)),
]
# Asking for this much work is no mistake, and takes as long as it takes.
LENGTHY = {"starts", "effort", "jobs"}


def usual_arguments(name, function):
    if name == "Metric":
        return SPECIAL[name]
    required = [
        parameter.name
        for parameter in inspect.signature(function).parameters.values()
        if parameter.default is parameter.empty and parameter.kind is not parameter.VAR_POSITIONAL
        if parameter.kind is not parameter.VAR_KEYWORD
    ]
    special = SPECIAL.get(name, {})
    unknown = set(required) - special.keys() - USUAL.keys()
    assert not unknown, f"give {name} a usual value for {unknown}, in USUAL or SPECIAL"
    return {each: USUAL[each] for each in required if each not in special} | special


def public_function(name):
    """A function or class, or a method of a new instance."""
    owner_name, _, method = name.partition(".")
    owner = getattr(gv, owner_name)
    return getattr(owner(**usual_arguments(owner_name, owner)), method) if method else owner


def public_names():
    for name in gv.__all__:
        yield name
        owner = getattr(gv, name)
        for method, member in vars(owner).items() if inspect.isclass(owner) else ():
            is_method = (
                inspect.isroutine(member) and callable(getattr(owner, method)) and not method.startswith("_")
            )
            if is_method and inspect.signature(getattr(owner, method)).parameters.keys() - {"self"}:
                yield f"{name}.{method}"


NAMES = [name for name in public_names() if name not in NOT_TRIED]


def defaults(name):
    """Each named parameter with its default, or with `inspect.Parameter.empty`."""
    if name == "Metric":
        return {"value": inspect.Parameter.empty}
    parameters = inspect.signature(public_function(name)).parameters.values()
    return {each.name: each.default for each in parameters if not each.kind.name.startswith("VAR")}


def call(name, /, **changes):
    function = public_function(name)
    # numpy only warns when it drops imaginary parts, overflows or divides by zero.
    with warnings.catch_warnings(action="error", category=RuntimeWarning):
        result = function(**usual_arguments(name, function) | changes)
        if isinstance(result, gv.Search):
            return result.run()
        return list(itertools.islice(result, 1)) if isinstance(result, Iterator) else result


def numbers_in(result):
    """All the numbers of a result, as a list of arrays. Running times are left out."""
    if isinstance(result, dict):
        return numbers_in([value for key, value in result.items() if key != "seconds"])
    if dataclasses.is_dataclass(result):
        return numbers_in({field.name: getattr(result, field.name) for field in dataclasses.fields(result)})
    if isinstance(result, list | tuple):
        return [array for part in result for array in numbers_in(part)]
    if isinstance(result, gv.Packing | np.ndarray | np.number | int | float):
        array = np.asarray(result)
        return [array] if array.dtype.kind in "biufc" else []
    return []


def fault(attempt, must_refuse):
    try:
        result = attempt()
    except gv.InputError as error:
        is_clear = len(str(error).splitlines()) == 1 and len(str(error)) < 400
        return None if is_clear else f"the message is not one short line: {str(error)[:80]!r}"
    except Exception as error:  # noqa: BLE001 - whatever it is, it is the fault
        return f"{type(error).__name__}: {str(error)[:80]}"
    if must_refuse:
        return "accepted"
    return "the answer holds NaN" if any(np.isnan(array).any() for array in numbers_in(result)) else None


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gv.write_packing("planes.json", PLANES)
    write_gradients("table.b", GRADIENTS)
    np.savetxt("table.csv", TABLE, delimiter=",", header="a,b,c,d", comments="")


def label(value):
    if isinstance(value, np.ndarray):
        largest = np.abs(np.asarray(value)).max(initial=0)
        return f"{type(value).__name__}{value.shape} of {value.dtype} up to {largest:.3g}"
    return repr(value)


@pytest.mark.parametrize("name", NAMES)
def test_any_argument_gives_an_answer_or_one_line(name):
    call(name)
    found = []
    for parameter, default in defaults(name).items():
        if isinstance(default, bool):
            continue  # Python reads any value as true or false.
        for values in (SENSELESS, ODD):
            for value in values:
                if parameter in LENGTHY and isinstance(value, int | float) and 2 < value < math.inf:
                    continue
                attempt = functools.partial(call, name, **{parameter: value})
                if problem := fault(attempt, must_refuse=values is SENSELESS):
                    found.append(f"{parameter}={label(value)}: {problem}")
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("field", "name"), [(f, e.name) for f in TABLES for e in TABLES[f].values() if e.parameters]
)
def test_any_parameter_of_a_construction_gives_a_packing_or_one_line(field, name):
    usual = [parameter.default for parameter in TABLES[field][name].parameters]
    found = []
    for place, values in itertools.product(range(len(usual)), (SENSELESS, ODD)):
        for value in values:
            attempt = functools.partial(gv.construct, name, *usual[:place], value, field=field)
            if problem := fault(attempt, must_refuse=values is SENSELESS):
                found.append(f"parameter {place + 1} = {label(value)}: {problem}")
    assert not found, "\n".join(found)


def other_forms(value):
    """What means the same as `value`."""
    if isinstance(value, gv.Packing):
        return [value.bases, value.bases.tolist(), np.asfortranarray(value.bases)]
    if isinstance(value, np.ndarray):
        return [value.tolist(), np.repeat(value, 2, axis=-1)[..., ::2]]
    if isinstance(value, gv.Metric):
        return [str(value)]
    if isinstance(value, str) and "." in value:
        return [Path(value)]
    if type(value) is int and 0 <= value < 128:
        return [np.int64(value), np.uint8(value)]
    return [np.float64(value)] if type(value) is float else []


@pytest.mark.parametrize("name", NAMES)
def test_the_form_of_an_argument_does_not_change_the_answer(name):
    """In particular, whatever takes a packing takes its array."""
    expected = numbers_in(call(name))
    for parameter, value in (defaults(name) | usual_arguments(name, public_function(name))).items():
        for form in other_forms(value):
            answer = numbers_in(call(name, **{parameter: form}))
            for got, wanted in zip(answer, expected, strict=True):
                np.testing.assert_allclose(got, wanted, atol=1e-12, err_msg=f"{parameter}={label(form)}")
