"""Recognising dates and times, and turning them into seconds since 1970 for a scale."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats

_CLOCK = (
    r"(?:[ T_]+(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AaPp][Mm])? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?)?"
)
_MONTH_NAME = r"([A-Za-z]{3})[A-Za-z]{0,6}\.?"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SHORT_DATE = r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)"
# Each spelling has three groups, whose meaning the letters give: year, month, quarter or day.
_SPELLINGS = (
    ("ymd", r"(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?"),
    ("dmy", _SHORT_DATE),
    ("mdy", _SHORT_DATE),
    ("dmy", rf"(\d{{1,2}})\.?[- /]?{_MONTH_NAME}[- /,]*(\d{{4}}|\d\d)"),
    ("mdy", rf"{_MONTH_NAME} (\d{{1,2}}),? (\d{{4}})"),
    ("ymd", r"(1[6-9]\d\d|2[01]\d\d)[-/M](\d\d)()"),
    ("myd", rf"{_MONTH_NAME}[- ](\d{{4}})()"),
    ("yqd", r"(\d{4})[- ]?Q([1-4])()"),
    ("ymd", r"()()()"),  # A time of day alone.
)
_LEAST_SHARE = 0.95
_DATE_NAME = re.compile(r"(?i:date|time|day)(?![a-z])")


@dataclass(frozen=True)
class Times:
    """`seconds` since 1970 in UTC, NaN where there is no date. `note` tells of a doubtful reading."""

    seconds: Floats
    note: str = ""


def _seconds_of_days(year: Floats, month: Floats, day: Floats) -> Floats:
    """NaN for a day that is not in the calendar."""
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (year >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype("int64").astype("datetime64[M]")
    first = months.astype("datetime64[D]").astype(float)
    length = (months + np.timedelta64(1, "M")).astype("datetime64[D]").astype(float) - first
    return np.where(valid & (day <= length), (first + day - 1) * 86400, np.nan)


def _parse(texts: Sequence[str], order: str, pattern: str) -> Floats:
    import polars as pl

    # A time of day alone lacks the blank that parts a clock from its date.
    lead = " " if pattern == _SPELLINGS[-1][1] else ""
    groups = (lead + pl.Series(texts[:], dtype=pl.String)).str.extract_groups(f"^{pattern}{_CLOCK}$")
    parts = groups.struct.unnest().get_columns()

    def number(part: pl.Series, default: float) -> Floats:
        months = {name: str(index) for index, name in enumerate(_MONTHS, 1)}
        digits = part.str.to_lowercase().replace(months).fill_null("").replace("", str(default))
        return digits.cast(pl.Float64, strict=False).to_numpy()

    date = dict(zip(order, parts, strict=False))
    year = number(date["y"], 1970)
    year = np.where(year < 100, year + np.where(year < 69, 2000, 1900), year)
    month = number(date["m"], 1) if "m" in date else 3 * number(date["q"], 1) - 2
    hour, minute, second, half, zone_hours, zone_minutes = parts[3:]
    hours = number(hour, 0)
    afternoon = (half.str.to_lowercase() == "pm").fill_null(False).to_numpy()
    hours = np.where(half.is_null().to_numpy(), hours, hours % 12 + 12 * afternoon)
    zone = number(zone_hours, 0)
    offset = zone * 3600 + np.copysign(number(zone_minutes, 0), zone) * 60
    clock = hours * 3600 + number(minute, 0) * 60 + number(second, 0) - offset
    seconds = _seconds_of_days(year, month, number(date["d"], 1)) + clock
    return np.where(parts[0].is_null().to_numpy(), np.nan, seconds)


def text_times(texts: Sequence[str]) -> Times | None:
    """The times that distinct `texts` spell, if nearly all of them do so in one way."""
    sample = [texts[index] for index in range(0, len(texts), -(-len(texts) // 20) or 1)]
    readings = []
    for order, pattern in _SPELLINGS:
        whole = re.compile(pattern + _CLOCK)
        matches = sum(bool(whole.fullmatch(text) or whole.fullmatch(" " + text)) for text in sample)
        if matches * 2 > len(sample):
            seconds = _parse(texts, order, pattern)
            if np.mean(np.isfinite(seconds)) >= _LEAST_SHARE:
                readings.append((order, seconds))
    if not readings:
        return None
    # Days read as months are scattered over the year, so the shorter span is the likelier.
    readings.sort(key=lambda each: (np.isnan(each[1]).sum(), np.nanmax(each[1]) - np.nanmin(each[1])))
    order, seconds = readings[0]
    if len(readings) == 1 or np.isnan(readings[1][1]).sum() > np.isnan(seconds).sum():
        return Times(seconds)
    first = "day" if order == "dmy" else "month"
    return Times(seconds, f"dates such as '{texts[len(texts) - 1]}' were read with the {first} first")


def number_times(name: str, values: Floats) -> Times | None:
    """The times in a column that is named for them and holds 20240131, or Unix seconds or milliseconds."""
    if not (_DATE_NAME.search(name) or "timestamp" in name.lower()) or np.isnan(values).all():
        return None
    low = np.nanmin(values)
    high = np.nanmax(values)
    if low >= 1600_00_00 and high < 2200_00_00:
        seconds = _seconds_of_days(values // 10_000, values // 100 % 100, values % 100)
        return Times(seconds) if np.array_equal(np.isnan(seconds), np.isnan(values)) else None
    for per_second in (1, 1e3, 1e6, 1e9):
        if low >= 3e8 * per_second and high < 4e9 * per_second:
            return Times(values / per_second)
    return None


def time_text(seconds: float, span: float = np.inf) -> str:
    """A time in ISO's spelling, as exact as a scale that covers `span` seconds needs."""
    text = str(np.datetime64(round(seconds), "s")).replace("T", " ")
    if 0 <= seconds < 86400 and span < 86400:
        return text[11:]
    if span >= 3 * 86400:
        return text[:10]
    return text[:-3] if span >= 600 else text
