"""Reading and writing the notations of GAP, Magma, Sage, pq and the MeatAxe."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._base import Options, Record, ops
from ._groups import Group
from ._matrices import Matrix
from ._permutations import Permutation
from ._pgroups import PGroup
from ._polynomials import Polynomial
from ._presented import PresentedGroup
from ._reader import File, as_file, contents, numbered, run

if TYPE_CHECKING:
    from typing_extensions import Unpack


def read(
    *files: File, field: Any = None, notation: str | None = None, name: str | None = None, **options: Unpack[Options]
) -> list[Any]:
    """The matrices, permutations and polynomials in some paths or open files.

    They are written over the `field` if one is given. A matrix of integers for which no field is known comes as lists
    of integers. The `notation` settles what a file leaves open, and `name` takes from each the value of that name.
    Points count from 1 in files, and from 0 in what is returned.
    """
    return [numbered(x, field) for x in run(ops.read_objects, contents(files), field, notation, name, options)]


def parse(
    text: str | bytes,
    *,
    field: Any = None,
    notation: str | None = None,
    name: str | None = None,
    **options: Unpack[Options],
) -> list[Any]:
    """The same as `read`, for the text of a file.

    >>> fr.parse("[ [[Z(4), 0*Z(2)]], (1,2) ]")
    [Matrix(Field(4), [[2, 0]]), Permutation([1, 0])]
    """
    return [numbered(x, field) for x in run(ops.read_objects, as_file(text), field, notation, name, options)]


def read_group(
    *files: File, field: Any = None, notation: str | None = None, name: str | None = None, **options: Unpack[Options]
) -> Group | PresentedGroup | PGroup:
    """The group in some files, read as by `read`. It is a `PGroup` only if a file for pq states a p-quotient.

    >>> import io
    >>> fr.read_group(io.StringIO("G := Sym(4); H := Alt(4);"), name="H").order()
    12
    """
    is_quotient, given = run(ops.read_group, contents(files), field, notation, name, options)
    if isinstance(given, Group):
        return numbered(given, field)
    return PGroup(given, **options) if is_quotient else ops.presented_new(given, **options)


def readings(
    *files: File, field: Any = None, notation: str | None = None, name: str | None = None, **options: Unpack[Options]
) -> list[Reading]:
    """How `read` understands each file.

    >>> import io
    >>> [reading] = fr.readings(io.StringIO("G := SL(2, 2); H := Sym(3);"), name="G")
    >>> reading.taken, reading.not_taken
    (['G'], ['H'])
    """
    return run(ops.read_readings, contents(files), field, notation, name, options)


def write(objects: Iterable[Matrix | Permutation | Polynomial] | Group, file: File, format: str = "gap") -> None:
    """Writes some objects, or the generators of a group, to a path or an open file.

    The formats are "gap", "magma", "meataxe", "meataxe-keywords", "meataxe-binary" and "plain".

    >>> import sys
    >>> fr.write([fr.Matrix(3, [[1, 2], [0, 1]])], sys.stdout, "meataxe")
    1 3 2 2
    12
    01
    """
    data = ops.write_objects(objects.generators if isinstance(objects, Group) else list(objects), format)
    if isinstance(file, (str, os.PathLike)):
        with open(file, "wb") as opened:
            opened.write(data)
    else:
        file.write(data.decode() if isinstance(file, io.TextIOBase) else data)


@dataclass(frozen=True)
class Reading(Record):
    """The `notations` that a file may have, in all of which it means the same; the names that are `taken`, and those
    of other groups and unused values; and the beginnings of the statements that are `passed_over`."""

    file: str
    notations: list[str]
    taken: list[str]
    not_taken: list[str]
    passed_over: list[str]
