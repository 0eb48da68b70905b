"""A packing with what is known of its making, and the JSON format that carries both."""

import dataclasses
import json
from dataclasses import dataclass

import numpy as np

from grassview.base.checks import real_array
from grassview.base.errors import InputError, check_version
from grassview.files.source import parsing
from grassview.geometry.metric import Metric
from grassview.geometry.packing import Packing
from grassview.geometry.space import Field

FORMAT = "grassview-packing"
VERSION = 2
# Real packings are written as version 1, which every release opens.
_VERSION_FOR = {Field.REAL: 1, Field.COMPLEX: 2}


@dataclass(frozen=True)
class PackingRecord:
    """A packing, the metric it was made for, the seed of its search, and a phrase on where it came from."""

    packing: Packing
    metric: Metric = Metric.CHORDAL
    seed: int | None = None
    origin: str = ""


@dataclass(frozen=True)
class RealPlanesRecord(PackingRecord):
    """Complex `lines`, read as the real planes span(z, iz) because no field was asked for."""

    lines: Packing = dataclasses.field(kw_only=True)


def to_json(record: PackingRecord) -> str:
    m, n, N = record.packing.space
    field = record.packing.field
    numbers = record.packing.bases
    if field is Field.COMPLEX:
        numbers = np.stack([numbers.real, numbers.imag], axis=-1)
    facts = {"format": FORMAT, "version": _VERSION_FOR[field], "field": str(field), "m": m, "n": n, "N": N}
    facts |= {"metric": str(record.metric), "seed": record.seed, "origin": record.origin}
    head = "".join(f' "{key}": {json.dumps(value)},\n' for key, value in facts.items())
    bases = ",\n".join(f"  {json.dumps(basis)}" for basis in numbers.tolist())
    return f'{{\n{head} "bases": [\n{bases}\n ]\n}}\n'


def _packing(bases: object, field: Field) -> Packing:
    numbers = real_array(bases, "coordinates", finite=False)
    if field is Field.REAL:
        return Packing(numbers)
    if numbers.ndim != 4 or numbers.shape[-1] != 2:
        raise InputError(
            f'complex "bases" have shape (N, n, m, 2), as [real, imaginary], not {numbers.shape}'
        )
    return Packing(numbers.view(np.complex128)[..., 0])


def from_json(text: str) -> PackingRecord:
    """Read the versioned format, or a bare nested list of coordinates."""
    with parsing("JSON file"):
        content = json.loads(text)
    if isinstance(content, list):
        return PackingRecord(Packing(content))
    if content.get("format") != FORMAT:
        raise InputError(f'it is not a packing: the JSON lacks "format": "{FORMAT}"')
    version = content.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f'"version" must be a whole number from 1, not {version!r}')
    check_version(version, VERSION)
    if "bases" not in content:
        raise InputError('the JSON lacks "bases", the coordinates')
    packing = _packing(
        content["bases"], Field(content.get("field", Field.REAL)) if version > 1 else Field.REAL
    )
    for key, actual in zip("mnN", packing.space, strict=True):
        if content.get(key, actual) != actual:
            raise InputError(f'"{key}" is {content[key]!r}, but the coordinates have {key} = {actual}')
    seed, origin = content.get("seed"), content.get("origin") or ""
    if seed is not None and type(seed) is not int:
        raise InputError(f'"seed" must be a whole number or null, not {seed!r}')
    if not isinstance(origin, str):
        raise InputError(f'"origin" must be text, not {origin!r}')
    return PackingRecord(packing, Metric(content.get("metric") or Metric.CHORDAL), seed, origin)
