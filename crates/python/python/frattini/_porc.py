"""Higman's enumeration: numbers of orbits, as functions of p that are polynomial on residue classes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, final

from ._base import Opaque, Options, Recipe, WrongType, ops
from ._shards import Folder, pieces_left, share

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _number(ratio: tuple[int, int]) -> int | Fraction:
    return ratio[0] if ratio[1] == 1 else Fraction(*ratio)


@final
class Porc(Opaque):
    """A function of a prime p that is polynomial on residue classes, apart from finitely many values.

    Calling it gives the exact value at any prime. Formulas can be added, subtracted and multiplied.

    >>> [f] = fr.Enumeration(3, 2).formulas()
    >>> f, f.valid_from, f.exceptions, f(2), f(101), f.degree, f.modulus
    (<Porc p + 14, from p = 3>, 3, {2: 15}, 15, 115, 1, 1)
    >>> str(f * f - f + f), f.on_class(1, 4)(5)
    ('p^2 + 28*p + 196', 19)
    """

    __slots__ = ()

    @property
    def valid_from(self) -> int:
        """The least prime from which the printed formula holds."""
        return ops.porc_valid_from(self)

    @property
    def exceptions(self) -> dict[int, int | Fraction]:
        """The true value at each prime at which the printed formula fails."""
        return {p: _number(value) for p, value in ops.porc_exceptions(self)}

    @property
    def degree(self) -> int | None:
        """The largest degree on a residue class, or None for zero."""
        return ops.porc_degree(self)

    @property
    def modulus(self) -> int:
        """The least N such that it is a polynomial on each class of units modulo N."""
        return ops.porc_modulus(self)

    def on_class(self, residue: int, modulus: int) -> Porc:
        """The polynomial that gives the function at the large primes of one residue class."""
        return ops.porc_on_class(self, residue, modulus)

    def to_notation(self, notation: str) -> str:
        """The formula as "text", "latex", "gap" or "json". The last two include the exceptions."""
        return ops.porc_to_notation(self, notation)

    def __call__(self, p: int) -> int | Fraction:
        return _number(ops.porc_at(self, p))

    def __add__(self, other: Porc) -> Porc:
        return ops.porc_add(self, other)

    def __sub__(self, other: Porc) -> Porc:
        return ops.porc_sub(self, other)

    def __mul__(self, other: Porc) -> Porc:
        return ops.porc_mul(self, other)

    def _parts(self) -> tuple[Any, ...]:
        return ops.porc_to_parts(self)

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return ops.porc_from_parts(parts)

    def __str__(self) -> str:
        return self.to_notation("text")

    def __repr__(self) -> str:
        return f"<Porc {self}, from p = {self.valid_from}>"

    def _repr_latex_(self) -> str:
        return rf"${self.to_notation('latex')} \quad (p \geq {self.valid_from})$"


@final
class PorcOverFields(Opaque):
    """The same as `Porc`, as a function of the order q of any finite field.

    >>> question = fr.Enumeration(2, 1, family="associative")
    >>> [f] = question.formulas_over_fields()
    >>> f, f.exceptions(), [f(4), f(9)] == question.values([4, 9])[0]
    (<PorcOverFields q + 4, from p = 3>, {2: 'q + 3'}, True)
    """

    __slots__ = ()

    @property
    def valid_from(self) -> int:
        """The least characteristic from which the printed formula holds."""
        return ops.fields_valid_from(self)

    def exceptions(self, notation: str = "text") -> dict[int, str]:
        """The formula for each characteristic that has its own."""
        return dict(ops.fields_exceptions(self, notation))

    def to_notation(self, notation: str) -> str:
        """The formula, as for `Porc.to_notation`."""
        return ops.fields_to_notation(self, notation)

    def __call__(self, q: int) -> int | Fraction:
        return _number(ops.fields_at(self, q))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PorcOverFields) and self._parts() == other._parts()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(str(self))

    def _parts(self) -> tuple[Any, ...]:
        return ops.fields_to_parts(self)

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return ops.fields_from_parts(*parts)

    def __str__(self) -> str:
        return self.to_notation("text")

    def __repr__(self) -> str:
        return f"<PorcOverFields {self}, from p = {self.valid_from}>"

    def _repr_latex_(self) -> str:
        return rf"${self.to_notation('latex')} \quad (p \geq {self.valid_from})$"


@final
class Representation(Recipe):
    """A representation of a product of general linear groups. It begins as the natural module of one factor, numbered
    from 0, and `+` is the direct sum.

    >>> V = fr.Representation(0)
    >>> fr.Enumeration.orbits([2], V.tensor_product(V.dual())).formulas()
    [<Porc p^2 + p, from p = 2>]
    >>> fr.Enumeration.orbits([2], V + V.exterior_power(2), up_to=1).values([3])
    [[1], [3]]
    """

    def __init__(self, factor: int = 0) -> None:
        self._recipe = "natural", factor, None

    def _with(self, name: str, other: object) -> Representation:
        if not isinstance(other, Representation):
            raise WrongType(f"expected Representation, found {type(other).__name__}")
        return self._restored(name, self._recipe, other._recipe)

    def dual(self) -> Representation:
        """The dual module."""
        return self._restored("dual", self._recipe, None)

    def __add__(self, other: Representation) -> Representation:
        return self._with("sum", other)

    def tensor_product(self, other: Representation) -> Representation:
        """The tensor product."""
        return self._with("product", other)

    def exterior_power(self, k: int) -> Representation:
        """The k-th exterior power."""
        return self._restored("exterior", self._recipe, k)

    def symmetric_power(self, k: int) -> Representation:
        """The k-th symmetric power, as a quotient of the tensor power."""
        return self._restored("symmetric", self._recipe, k)

    def __repr__(self) -> str:
        return f"<Representation {self._recipe}>"


@final
class Enumeration(Recipe):
    """A list of numbers that depend on a prime p, to be found as formulas or at given primes.

    It counts the "groups" of p-class two, or the "lie" or "associative" algebras of class two, with r generators and
    p^(r + s) elements. Without s the list has a number for each s from 1. The `route` is "subspaces" or "maps", and by
    default the one that looks cheaper. A `checkpoint` is a folder in which finished pieces are kept and taken up again.

    >>> question = fr.Enumeration(2)
    >>> question.values([2, 3]), question.verify(question.formulas())[:3]
    ([[3, 3], [3, 3], [1, 1]], [2, 3, 5])
    >>> fr.Enumeration.groups_of_order(5).formulas(hybrid=True)
    [<Porc p + 21, from p = 3>]
    """

    def __init__(self, r: int, s: int | None = None, *, family: str = "groups", route: str | None = None) -> None:
        self._recipe = "family", (family, r, s), route
        ops.enumeration_check(self._recipe)

    @staticmethod
    def groups_of_order(n: int, *, route: str | None = None) -> Enumeration:
        """One number: that of the groups of order p^n and p-class exactly two."""
        return Enumeration._checked("order", n, route)

    @staticmethod
    def orbits(
        dimensions: Iterable[int], representation: Representation, *, up_to: int | None = None, route: str | None = None
    ) -> Enumeration:
        """The orbits of the product of the GL(n, p) of these dimensions: one number for those on the vectors, or one
        for the subspaces of each dimension from 0 `up_to` a bound."""
        return Enumeration._checked("orbits", (tuple(dimensions), representation._recipe, up_to), route)

    @staticmethod
    def _checked(*recipe: Any) -> Enumeration:
        ops.enumeration_check(recipe)
        return Enumeration._restored(*recipe)

    def formulas(
        self, *, hybrid: bool = False, checkpoint: Folder | None = None, **options: Unpack[Options]
    ) -> list[Porc]:
        """Each number as a formula, exact at every prime. The `hybrid` method interpolates from fixed primes."""
        operation = ops.enumeration_interpolate if hybrid else ops.enumeration_formulas
        return operation(self._recipe, share(checkpoint), **options)

    def formulas_over_fields(
        self, *, checkpoint: Folder | None = None, **options: Unpack[Options]
    ) -> list[PorcOverFields]:
        """Each number of algebras or orbits as a formula in q, exact over every finite field."""
        return ops.enumeration_formulas_over_fields(self._recipe, share(checkpoint), **options)

    def values(
        self, at: Iterable[int], *, checkpoint: Folder | None = None, **options: Unpack[Options]
    ) -> list[list[int]]:
        """For each number, its values at some primes, or for algebras and orbits at prime powers, with no formula."""
        return ops.enumeration_values(self._recipe, share(checkpoint), list(at), **options)

    def values_shard(
        self, shard: int, shards: int, checkpoint: Folder, at: Iterable[int], **options: Unpack[Options]
    ) -> int:
        """Does one of so many shares of `values`, numbered from 0, and returns how many pieces are left to others."""
        own = share(checkpoint, shard, shards)
        return pieces_left(lambda: ops.enumeration_values(self._recipe, own, list(at), **options))

    def formulas_shard(
        self, shard: int, shards: int, checkpoint: Folder, *, over_fields: bool = False, **options: Unpack[Options]
    ) -> int:
        """The same for `formulas`, or for `formulas_over_fields`."""
        operation = ops.enumeration_formulas_over_fields if over_fields else ops.enumeration_formulas
        return pieces_left(lambda: operation(self._recipe, share(checkpoint, shard, shards), **options))

    def verify(self, formulas: Sequence[Porc] | Sequence[PorcOverFields], **options: Unpack[Options]) -> list[int]:
        """Checks the formulas against sums over conjugacy classes, and returns the primes or prime powers that it used.

        A formula that fails raises `ValueError`.
        """
        is_over_fields = any(isinstance(formula, PorcOverFields) for formula in formulas)
        operation = ops.enumeration_verify_over_fields if is_over_fields else ops.enumeration_verify
        return operation(self._recipe, list(formulas), **options)

    def __repr__(self) -> str:
        return f"<Enumeration {self._recipe[1]}>"
