"""The gradient table and the pins in a session. Its arrays hold every digit of the table."""

from typing import Any

from numpy.typing import NDArray

from grassview.base.errors import InputError
from grassview.directions.table import GradientTable
from grassview.geometry import Packing
from grassview.gui.model.members import Members

Arrays = dict[str, NDArray[Any]]


def capture_members(members: Members) -> tuple[dict[str, Any], Arrays]:
    state: dict[str, Any] = {"pinned": sorted(members.pinned)}
    table = members.table
    if table is None:
        return state, {}
    state["gradients"] = {
        "b_scale": str(table.b_scale),
        "b0_threshold": table.b0_threshold,
        "coordinate_system": table.coordinate_system,
        "notes": list(table.notes),
    }
    arrays = {"gradient-vectors": table.vectors, "gradient-b-values": table.b_values}
    if table.extra is not None:
        arrays["gradient-extra"] = table.extra
    return state, arrays


def restore_members(state: dict[str, Any], arrays: Arrays, packing: Packing) -> Members:
    """A session of version 1 has neither pins nor a gradient table."""
    pinned = frozenset(int(index) for index in state.get("pinned", ()) if 0 <= index < packing.N)
    stored = state.get("gradients")
    if stored is None:
        return Members(pinned=pinned)
    table = GradientTable(
        arrays["gradient-vectors"],
        arrays["gradient-b-values"],
        b_scale=stored["b_scale"],
        b0_threshold=stored["b0_threshold"],
        extra=arrays.get("gradient-extra"),
        coordinate_system=stored["coordinate_system"],
        notes=tuple(stored["notes"]),
    )
    if table.packing.space != packing.space or table.packing.field is not packing.field:
        raise InputError("its gradient table does not match its packing")
    return Members(table, pinned)
