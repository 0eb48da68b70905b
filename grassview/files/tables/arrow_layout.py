"""What the metadata of an Arrow file says, read before polars takes memory on its word.

The metadata is in FlatBuffers. The slots are the positions of fields in Arrow's Schema.fbs, Message.fbs and
File.fbs.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

from grassview.files.limits import MAX_TABLE_BYTES, check_size, check_table

FILE_MAGIC = b"ARROW1"
_CONTINUATION = b"\xff\xff\xff\xff"
_DICTIONARY_BATCH = 2
_RECORD_BATCH = 3
_UNREAD_TYPES = {11: "interval", 14: "union", 22: "run-end encoding", 25: "list view", 26: "list view"}


@dataclass(frozen=True)
class _Flat:
    """A FlatBuffers table that starts at byte `at`."""

    data: bytes
    at: int

    def _read(self, code: str, at: int) -> int:
        if at < 0:
            raise ValueError("its metadata is damaged")
        return int(struct.unpack_from(f"<{code}", self.data, at)[0])

    def _place(self, slot: int) -> int | None:
        directory = self.at - self._read("i", self.at)
        entry = 4 + 2 * slot
        offset = self._read("H", directory + entry) if entry < self._read("H", directory) else 0
        return self.at + offset if offset else None

    def follow(self, at: int) -> "_Flat":
        return _Flat(self.data, at + self._read("I", at))

    def number(self, slot: int, code: str) -> int:
        place = self._place(slot)
        return 0 if place is None else self._read(code, place)

    def table(self, slot: int) -> "_Flat | None":
        place = self._place(slot)
        return None if place is None else self.follow(place)

    def _items(self, slot: int, size: int) -> range:
        """Where each item of a vector starts."""
        if (vector := self.table(slot)) is None:
            return range(0)
        end = vector.at + 4 + size * self._read("I", vector.at)
        if end > len(self.data):
            raise ValueError("its metadata is damaged")
        return range(vector.at + 4, end, size)

    def text(self, slot: int) -> str:
        places = self._items(slot, 1)
        return self.data[places.start : places.stop].decode(errors="replace")

    def tables(self, slot: int) -> list["_Flat"]:
        return [self.follow(at) for at in self._items(slot, 4)]

    def structs(self, slot: int, code: str) -> list[tuple[int, ...]]:
        return [struct.unpack_from(code, self.data, at) for at in self._items(slot, struct.calcsize(code))]


def _required(table: _Flat | None) -> _Flat:
    if table is None:
        raise ValueError("its metadata is damaged")
    return table


def _message(data: bytes, at: int) -> tuple[_Flat | None, int]:
    """The message at byte `at`, or None at the end of a stream; and where its body starts."""
    at += 4 if data[at : at + 4] == _CONTINUATION else 0
    size = int.from_bytes(data[at : at + 4], "little")
    if at + 4 + size > len(data) and size:
        raise ValueError("it is cut short")
    return _Flat(data, 0).follow(at + 4) if size else None, at + 4 + size


def _footer(data: bytes) -> _Flat:
    if not data.endswith(FILE_MAGIC):
        raise ValueError("it is cut short")
    return _Flat(data, 0).follow(len(data) - 10 - int.from_bytes(data[-10:-6], "little"))


def _messages(data: bytes) -> Iterator[tuple[_Flat, int]]:
    if data.startswith(FILE_MAGIC):
        footer = _footer(data)
        for offset, length, size in footer.structs(2, "<qi4xq") + footer.structs(3, "<qi4xq"):
            message, body = _message(data, offset)
            if body != offset + length or size != _required(message).number(3, "q"):
                raise ValueError("its footer is damaged")
            yield _required(message), body
        return
    message, body = _message(data, 0)
    while message is not None:
        yield message, body
        message, body = _message(data, body + abs(message.number(3, "q")))


@dataclass(frozen=True)
class Schema:
    """`unread` names a column whose type polars cannot take, with that type. `pandas` is its metadata."""

    width: int
    unread: tuple[str, str] | None
    pandas: str | None


def read_schema(data: bytes) -> Schema:
    """The schema of an Arrow file or stream."""
    is_file = data.startswith(FILE_MAGIC)
    schema = _required(_footer(data).table(1) if is_file else _required(_message(data, 0)[0]).table(2))
    columns = schema.tables(1)
    pending = [(field.text(0), field) for field in columns]
    unread = None
    # The list grows as it is gone through, so a cycle in damaged metadata meets the limit.
    for name, field in pending:
        if field.number(2, "B") in _UNREAD_TYPES:
            unread = name, _UNREAD_TYPES[field.number(2, "B")]
        pending += [(name, child) for child in field.tables(5)]
        check_table(0, len(pending) // 3)
    metadata = {pair.text(0): pair.text(1) for pair in schema.tables(2)}
    return Schema(len(columns), unread, metadata.get("pandas"))


def check_batches(data: bytes, width: int) -> None:
    """Refuse batches that pass the limits when unpacked, or that point outside the file."""
    rows = 0
    values = 0
    size = 0
    for message, body in _messages(data):
        kind = message.number(1, "B")
        body_size = message.number(3, "q")
        if not 0 <= body_size <= len(data) - body:
            raise ValueError("it is cut short")
        if kind not in (_DICTIONARY_BATCH, _RECORD_BATCH):
            continue
        batch = _required(message.table(2))
        if kind == _DICTIONARY_BATCH:
            batch = _required(batch.table(1))
        else:
            rows += abs(batch.number(0, "q"))
        values += sum(abs(length) for length, _ in batch.structs(1, "<qq"))
        for offset, length in batch.structs(2, "<qq"):
            if min(offset, length) < 0 or offset + length > body_size:
                raise ValueError("a batch is damaged")
            # A compressed buffer starts with its unpacked length, or with −1 if it was left as it was.
            is_packed = batch.table(3) is not None and length >= 8
            unpacked = struct.unpack_from("<q", data, body + offset)[0] if is_packed else 0
            size += max(length, abs(unpacked))
    check_table(rows, width)
    check_size(max(8 * values, size), MAX_TABLE_BYTES, "the unpacked file")
