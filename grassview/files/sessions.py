"""Session files: a zip archive of JSON and plain arrays. The table is inside, so its file may move."""

import json
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grassview.base.atomic import write_whole
from grassview.base.errors import InputError, check_version
from grassview.data.table import Column, Role, Table
from grassview.files.limits import MAX_TABLE_BYTES, MAX_UNPACKED_BYTES, check_size, check_table
from grassview.files.npy import parse_npy
from grassview.files.packings import PackingRecord
from grassview.files.source import parsing, reading
from grassview.geometry import Metric, Packing

FORMAT = "grassview-session"
VERSION = 2
_INDEX = "session.json"


@dataclass(frozen=True)
class Session:
    """`state` holds plain JSON values and `arrays` numbers; the window gives them their meaning."""

    record: PackingRecord
    table: Table | None = None
    state: dict[str, Any] = field(default_factory=dict)
    arrays: dict[str, NDArray[Any]] = field(default_factory=dict)


def write_session(path: str | Path, session: Session) -> None:
    record = session.record
    table = session.table
    arrays = {"packing": record.packing.bases}
    arrays |= {f"arrays/{name}": each for name, each in session.arrays.items()}
    index: dict[str, Any] = {
        "format": FORMAT,
        "version": VERSION,
        "field": record.packing.field,
        "metric": record.metric,
        "seed": record.seed,
        "origin": record.origin,
        "state": session.state,
        "table": None,
    }
    if table is not None:
        index["table"] = {"name": table.name, "notes": table.notes, "columns": []}
        for place, column in enumerate(table.columns):
            levels = None if column.levels is None else list(column.levels)
            described = {"name": column.name, "role": column.role, "levels": levels, "notes": column.notes}
            index["table"]["columns"].append(described)
            arrays[f"columns/{place}"] = column.values
            if column.level_numbers is not None:
                arrays[f"level-numbers/{place}"] = column.level_numbers

    def write(draft: Path) -> None:
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(_INDEX, json.dumps(index, allow_nan=False, indent=1))
            for name, array in arrays.items():
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    np.save(member, array, allow_pickle=False)

    write_whole(path, write)


def _table(described: dict[str, Any], arrays: dict[str, NDArray[Any]]) -> Table:
    columns = []
    for place, column in enumerate(described["columns"]):
        values = arrays[f"columns/{place}"]
        numbers = arrays.get(f"level-numbers/{place}")
        levels = None if column["levels"] is None else tuple(map(str, column["levels"]))
        check_table(len(values), len(described["columns"]))
        known = levels is None or (
            ((values >= -1) & (values < len(levels))).all() and values.dtype.kind == "i"
        )
        if values.ndim != 1 or not known or (numbers is not None and numbers.shape != (len(levels or ()),)):
            raise InputError(f"its column {column['name']!r} is damaged")
        notes = tuple(map(str, column["notes"]))
        columns.append(Column(str(column["name"]), Role(column["role"]), values, levels, notes, numbers))
    return Table(str(described["name"]), tuple(columns), tuple(map(str, described["notes"])))


def read_session(path: str | Path) -> Session:
    path = Path(path)
    with reading(path), path.open("rb") as file, parsing("session"), zipfile.ZipFile(file) as archive:
        check_size(
            sum(member.file_size for member in archive.infolist()), MAX_TABLE_BYTES, "the unpacked session"
        )
        check_size(archive.getinfo(_INDEX).file_size, MAX_UNPACKED_BYTES, "the session's index")
        index = json.loads(archive.read(_INDEX))
        if index["format"] != FORMAT:
            raise InputError("it is not a grassview session")
        check_version(index["version"], VERSION)
        arrays = {
            name.removesuffix(".npy"): parse_npy(archive.read(name), MAX_TABLE_BYTES)
            for name in archive.namelist()
            if name.endswith(".npy")
        }
        seed = None if index["seed"] is None else int(index["seed"])
        record = PackingRecord(
            Packing(arrays["packing"], index.get("field", "real")),
            Metric(index["metric"]),
            seed,
            str(index["origin"]),
        )
        table = None if index["table"] is None else _table(index["table"], arrays)
        others = {
            name.removeprefix("arrays/"): each for name, each in arrays.items() if name.startswith("arrays/")
        }
        return Session(record, table, dict(index["state"]), others)
