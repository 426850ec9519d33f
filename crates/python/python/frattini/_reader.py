"""The step that all reading shares: from texts and files to the native reader."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from typing import IO, Any, TypeAlias

from ._base import Options, WrongType, ops
from ._fields import Field
from ._native import recast

File: TypeAlias = "str | os.PathLike[str] | IO[str] | IO[bytes]"

# One byte more than the reader takes, so that it is the reader that refuses a longer file.
_MOST_BYTES = 2**30 + 1
_CHUNK_BYTES = 2**20


def _all_of(file: IO[Any]) -> bytes:
    chunks, length = [], 0
    while length < _MOST_BYTES and (chunk := file.read(_CHUNK_BYTES)):
        chunks.append(chunk.encode() if isinstance(chunk, str) else chunk)
        length += len(chunks[-1])
    return b"".join(chunks)


def contents(files: Iterable[File]) -> list[tuple[str, bytes]]:
    """The name and the bytes of each path or open file."""
    found = []
    for file in files:
        if isinstance(file, (str, os.PathLike)):
            with open(file, "rb") as opened:
                found.append((os.fsdecode(file).encode(errors="replace").decode(), _all_of(opened)))
        elif hasattr(file, "read"):
            found.append((str(getattr(file, "name", "<file>")), _all_of(file)))
        else:
            raise WrongType(f"expected a path or an open file, found {type(file).__name__}")
    return found


def as_file(text: str | bytes) -> list[tuple[str, bytes]]:
    return [("<text>", text.encode() if isinstance(text, str) else text)]


def run(
    operation: Any, files: list[tuple[str, bytes]], field: Any, notation: str | None, name: str | None, options: Options
) -> Any:
    """What an operation makes of the files. The reader's notes become warnings."""
    notes, found = operation((files, None if field is None else Field(field).order(), notation, name), **options)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return found


def numbered(value: Any, field: Any) -> Any:
    """An object that was read, with its elements numbered as those of the given field are."""
    if field is None or ops.field_of(value) is None:
        return value
    return recast(type(value), value, Field(field))


def given_group(text: str, field: Any = None) -> Any:
    """A `Group`, or else the native form of a presentation."""
    return numbered(run(ops.read_group, as_file(text), field, None, None, {})[1], field)
