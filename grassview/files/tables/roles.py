"""Guessing what each column is for, from its name and its values."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from grassview.data.colour_names import find_colour
from grassview.data.dataset import MAX_DIRECT_COLUMNS
from grassview.data.dates import text_times
from grassview.data.table import Column, Role
from grassview.files.tables.cells import is_number
from grassview.files.tables.headers import is_common_name

Guess = tuple[Role, str]

_SAMPLE = 20_000
_DATE_SAMPLE = 2000
_FEW = 12
_ID_WORDS = {"id", "ids", "uid", "uuid", "rowid", "rowname", "rownames"}
_ENTITIES = {
    *("sample", "case", "subject", "subj", "patient", "participant", "row", "obs", "observation", "serial"),
    *("record", "instance", "specimen", "individual", "respondent", "customer", "sl", "sr", "s"),
}
_COUNTER_WORDS = {"number", "num", "no", "nr", "index", "idx", "key", "code", "names", "name"}
_CLASS_WORDS = {
    *("class", "classes", "label", "labels", "target", "group", "cluster", "type", "category", "species"),
    *("region", "sex", "gender", "race", "origin", "outcome", "diagnosis", "variety", "cultivar", "digit"),
    *("treatment", "block", "batch", "site", "season", "status", "pclass", "month", "weekday", "quarter"),
    *("zip", "zipcode", "postcode", "code", "fold", "year", "yr"),
    *("celltype", "subtype", "subclass", "subgroup", "cohort", "condition", "genotype", "klasse", "classe"),
}
# These name classes only when the numbers look like codes.
_CODE_WORDS = {
    *("topic", "community", "module", "partition", "segment", "component", "membership", "assignment"),
    *(
        "state",
        "zone",
        "district",
        "plate",
        "donor",
        "ident",
        "annotation",
        "pred",
        "predicted",
        "prediction",
    ),
    *("lineage", "clade", "family", "genre", "cat", "grp", "cls", "cl", "gruppe", "groupe", "grupo", "clase"),
}
_CLUSTERING = re.compile(
    r"\w*clust(er(s|ing|id)?)?|leiden|louvain|k?means|kmedoids|h?dbscan|gmm|phenograph|flowsom|walktrap|infomap"
)
_CLASS_QUALIFIERS = {"no", "nr", "num", "number", "idx", "index", "true", "int", "encoded", "enc", "k"}
_AMOUNT_WORDS = {
    *("count", "counts", "size", "total", "area", "length", "distance", "dist", "score"),
    *("mean", "age", "density", "mass", "weight", "time", "days"),
}


@dataclass(frozen=True)
class _Profile:
    """What an even sample of a numeric column's present values is like."""

    count: int
    distinct: int
    low: float
    high: float
    whole: bool
    counting: bool
    runs: int

    @property
    def few(self) -> bool:
        """A handful of whole numbers, each of which recurs."""
        return self.whole and self.distinct <= _FEW and self.count >= max(10, 3 * self.distinct)

    @property
    def coded(self) -> bool:
        """Whole numbers that recur and are nearly consecutive from about 1, as class codes are."""
        dense = -1 <= self.low <= 3 and self.high - self.low <= self.distinct + 1
        return self.whole and dense and self.count >= max(10, 3 * self.distinct)


def _profile(column: Column) -> _Profile:
    values = column.values[:: -(-len(column.values) // _SAMPLE)]
    values = values[~np.isnan(values)]
    low = float(np.fmin.reduce(column.values))
    high = float(np.fmax.reduce(column.values))
    whole = bool(np.all(values == np.rint(values))) and abs(low) + abs(high) < 1e300
    distinct = len(np.unique(values))
    if not whole:
        return _Profile(len(values), distinct, low, high, whole=False, counting=False, runs=len(values))
    # Row numbers may have gaps where rows were removed, or start again for each group.
    steps = np.diff(column.values[:_SAMPLE])
    counting = bool(steps.size and np.mean(steps == 1) >= 0.9)
    runs = 1 + int(np.count_nonzero(np.diff(values)))
    return _Profile(len(values), distinct, low, high, whole=True, counting=counting, runs=runs)


def _words(name: str) -> list[str]:
    """`PassengerId` → passenger, id. What is in brackets is a unit."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"[(\[].*", "", name))
    return re.findall(r"[^\W_]+", spaced.lower()) or [name]


def _is_id_name(words: list[str]) -> bool:
    numbered = words[0] in _ENTITIES and words[-1] in _COUNTER_WORDS
    return words[-1] in _ID_WORDS or words[0] == "id" or numbered or words == ["#"]


def _holds_colours(levels: Sequence[str]) -> bool:
    return all(find_colour(level) is not None for level in levels[:200])


def _text_role(column: Column) -> Guess:
    distinct = len(column.levels or ())
    present = len(column.values) - column.missing
    levels = column.levels or ()
    if times := text_times(levels[:: -(-distinct // _DATE_SAMPLE)]):
        return Role.LABEL, times.note
    if distinct > _FEW and _holds_colours(levels):
        return Role.LABEL, ""
    if distinct == present > _FEW or distinct > max(20, 0.9 * present):
        return Role.IDENTIFIER, ""
    if _is_id_name(_words(column.name)) and distinct > min(20, present // 2):
        return Role.IDENTIFIER, ""
    return Role.LABEL, ""


def _is_class_name(words: list[str], profile: _Profile) -> bool:
    """Whether whole numbers under this name are classes. "Number of clusters" and "cluster size" are not."""
    if profile.distinct > max(3, profile.count // 2) or "per" in words:
        return False
    counts = words[0] in ("n", "num", "number", "no") and words[-1].endswith("s") and words[-1] != "class"
    if counts or (words[-1] not in _CLASS_WORDS and _AMOUNT_WORDS.intersection(words)):
        return False
    # Codes fill most of a range that starts near zero, however many classes there are.
    dense = -1 <= profile.low <= 3 and profile.high - profile.low < 2 * profile.distinct
    stems = [word.rstrip("0123456789") for word in words]
    if any(_CLUSTERING.fullmatch(stem) for stem in stems) or {"snn", "res"} <= set(stems):
        return dense or profile.distinct <= 100
    stems = [stem for stem in stems if stem and stem not in _CLASS_QUALIFIERS] or stems
    if stems[-1] in _CLASS_WORDS:
        return dense or profile.distinct <= 100
    return dense and stems[-1] in _CODE_WORDS


def _by_name(name: str, profile: _Profile) -> Guess | None:
    words = _words(name)
    unique = profile.distinct == profile.count
    if _is_id_name(words) or (len(words) == 1 and words[0] in _ENTITIES - {"s", "sl", "sr"}):
        # A cluster_id names classes, not rows.
        is_class = profile.few or (len(words) > 1 and _is_class_name(words[:-1], profile))
        return (Role.LABEL if is_class else Role.IDENTIFIER), ""
    if words in (["index"], ["idx"], ["no"], ["nr"], ["key"]) and unique:
        return Role.IDENTIFIER, ""
    if words[-1] in _COUNTER_WORDS and profile.counting:
        return Role.IDENTIFIER, ""
    if {"year", "yr"} & set(words) and profile.low >= 1000 and profile.high <= 2200:
        return Role.LABEL, "taken as a label, being years"
    if {"date", "timestamp", "datetime"} & set(words) and profile.low >= 10_000:
        return Role.LABEL, "taken as a label, being dates"
    if words[-1] in ("zip", "zipcode", "postcode") or words[-2:] in (["zip", "code"], ["postal", "code"]):
        return Role.LABEL, "taken as a label, by its name"
    if _is_class_name(words, profile):
        return Role.LABEL, "taken as a label, by its name"
    return None


def _by_values(profile: _Profile, others: Sequence[_Profile], *, first: bool, last: bool) -> Guess | None:
    """`others` are some of the table's other numeric columns. `first` and `last` give its place."""
    long = profile.count >= 8
    if profile.counting and long and profile.low in (0, 1) and (first or profile.high >= 20):
        return Role.IDENTIFIER, "taken as an identifier, since it counts the rows"
    if not others:
        return None
    # Among ratings, pixels or indicators, having few values is nothing special.
    usual = median(other.distinct for other in others)
    unlike = usual > 1.5 * profile.distinct
    wide = len(others) >= MAX_DIRECT_COLUMNS
    reason = f"taken as a label, having only {profile.distinct} whole values"
    grouped = profile.coded and profile.runs == profile.distinct
    at_edge = last or (first and profile.low <= 1)
    is_label = at_edge and profile.coded and profile.distinct <= (40 if grouped or wide else _FEW)
    is_label |= not wide and profile.few and (profile.distinct == 2 or grouped)
    return (Role.LABEL, reason) if is_label and unlike else None


def _unnamed_first(profile: _Profile, others: Sequence[_Profile]) -> Guess | None:
    """The first column of a file without a header."""
    if profile.low in (0, 1) and profile.high - profile.low + 1 == profile.distinct == profile.count >= 20:
        return Role.IDENTIFIER, "taken as an identifier, since it numbers the rows"
    typical = np.median([max(-other.low, other.high) for other in others]) if others else np.inf
    if (
        profile.low >= 1000
        and profile.high / 1000 > typical
        and profile.distinct > max(20, 0.8 * profile.count)
    ):
        return Role.IDENTIFIER, "taken as an identifier, being long whole numbers that rarely repeat"
    return None


def names_rows(name: str, column: Column) -> bool:
    """Whether a first column of numbers names the rows, as row numbers, gene IDs and wavelengths do."""
    if column.levels is not None or column.missing:
        return False
    with np.errstate(all="ignore"):
        steps = np.diff(column.values)
        in_order = len(steps) >= 3 and np.ptp(steps) < 0.02 * np.abs(steps).min()
    long_run = len(steps) >= 11 and (np.all(steps > 0) or np.all(steps < 0))
    is_axis = is_common_name(name) and not re.search(r"\d|sample|subject|site|[ _][A-Z]$", name)
    return bool(not name or _is_id_name(_words(name)) or in_order or long_run or is_axis)


def _stated(column: Column, role: Role) -> Guess:
    """The role of numbers that the format calls an index, a label or a measurement."""
    if role is Role.IDENTIFIER and _profile(column).few:
        return Role.LABEL, ""
    return role, ""


def _is_pivot(columns: Sequence[Column]) -> bool:
    """Whether numbers name every column but the first, which has another whole number in each row."""
    first, *others = columns
    if first.levels is not None or first.missing or len(others) < 2 or is_number(first.name):
        return False
    if not all(is_number(column.name) for column in others):
        return False
    profile = _profile(first)
    return profile.whole and profile.distinct == profile.count


def _stored_indices(columns: Sequence[Column], unnamed: Collection[str]) -> list[str]:
    """The first columns, as far as they look like the row names that pandas or R once wrote."""
    has_header = len(unnamed) * 2 <= len(columns)
    if _is_pivot(columns):
        return [columns[0].name]
    found = []
    for position, column in enumerate(columns[:-2] or columns[:1]):
        if column.name not in unnamed and not re.fullmatch(r"X(\.\d)?|index", column.name):
            break
        is_numeric = column.levels is None
        whole = is_numeric and not column.missing and _profile(column).whole
        if column.name in unnamed:
            is_index = has_header and (whole or (position == 0 and is_numeric))
            is_index |= has_header and position == 0 and len(column.levels or ()) == len(column.values)
        elif column.name != "index":
            # R's read.csv gives these names to row numbers, which rise even after rows were dropped.
            beside_y = any(other.name == "Y" for other in columns)
            is_index = whole and len(column.values) >= 8 and all(np.diff(column.values) > 0) and not beside_y
        else:
            is_index = whole and np.min(column.values) >= 0
        if not is_index:
            break
        found.append(column.name)
    return found


def guess_roles(
    columns: Sequence[Column], unnamed: Collection[str], quoted: Collection[str], stated: Mapping[str, Role]
) -> list[Column]:
    """Give roles to columns that came as measurements (numbers) or labels (text).

    `unnamed` columns had no name in the file; `quoted` ones had their numbers in quotes, unlike the rest.
    For those in `stated`, the format tells what numbers are for.
    """
    rows = len(columns[0].values)
    guesses: dict[str, Guess] = {}
    profiles: dict[str, _Profile] = {}
    for column in columns:
        if column.missing == rows:
            guesses[column.name] = Role.IGNORED, "set aside, being empty"
        elif column.levels is not None:
            names_each_row = stated.get(column.name) is Role.IDENTIFIER and len(column.levels) == rows
            guess = _text_role(column)
            guesses[column.name] = (Role.IDENTIFIER, "") if names_each_row and not column.times else guess
        elif (profile := _profile(column)).low == profile.high and rows > 1:
            guesses[column.name] = Role.IGNORED, "set aside, being constant"
        elif column.name in stated:
            guesses[column.name] = _stated(column, stated[column.name])
        else:
            profiles[column.name] = profile
    for name in _stored_indices(columns, unnamed):
        if guesses.get(name, ("",))[0] is not Role.IGNORED:
            guesses[name] = (
                Role.IDENTIFIER,
                "" if name in unnamed else "taken as an identifier, since it names the rows",
            )
            profiles.pop(name, None)

    # A class is mostly the first or last column, identifiers apart.
    identifiers = {name for name, (role, _) in guesses.items() if role is Role.IDENTIFIER}
    inner = [column.name for column in columns if column.name not in identifiers and column.missing < rows]
    inner = [name for name in inner if stated.get(name) is not Role.LABEL]
    compared = list(profiles)[:: max(1, len(profiles) // 200)]
    doubtful = set()
    for column in columns:
        name = column.name
        if name not in profiles:
            continue
        profile = profiles[name]
        found = None
        if profile.whole:
            others = [profiles[other] for other in compared if other != name]
            if column is columns[0] and (name in unnamed or name in ("X", "V1")):
                found = _unnamed_first(profile, others)
            found = found or _by_name(name, profile)
            if found is None and name in quoted and profile.distinct <= max(_FEW, profile.count // 10):
                found = Role.LABEL, "taken as a label, since its numbers are in quotes"
            if found is None:
                found = _by_values(profile, others, first=name == inner[0], last=name == inner[-1])
                doubtful |= {name} if found else set()
        if found is None and column.missing * 2 > rows:
            found = Role.IGNORED, "set aside, being missing in most rows"
            doubtful.add(name)
        if found:
            guesses[name] = found

    # A guess from the values alone gives way if it would leave nothing to tour.
    if sum(name not in guesses for name in profiles) < 2:
        guesses = {name: guess for name, guess in guesses.items() if name not in doubtful}
    result = []
    for column in columns:
        role, reason = guesses.get(column.name, (Role.MEASUREMENT, ""))
        if role is Role.MEASUREMENT and column.name in profiles:
            reason = _doubt(column.name, profiles, is_at_edge=column.name in (inner[0], inner[-1]))
        result.append(replace(column, role=role, notes=column.notes + ((reason,) if reason else ())))
    return result


def _doubt(name: str, profiles: Mapping[str, _Profile], is_at_edge: bool) -> str:
    """A note on the only whole numbers among fractions, if they could as well be the codes of classes."""
    profile = profiles[name]
    every_code = profile.low in (-1, 0, 1) and profile.high - profile.low + 1 == profile.distinct
    if is_at_edge and profile.coded and every_code and sum(each.whole for each in profiles.values()) == 1:
        return (
            f"taken as a measurement, though its {profile.distinct} whole values could be classes "
            f"(--role {name}=label)"
        )
    return ""
