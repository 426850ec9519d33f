"""Permutations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, final, overload

from . import _foreign
from ._base import Opaque, ops, seeded


@final
class Permutation(Opaque):
    """A permutation of 0, 1, 2, ..., from the list of the images or from one of SymPy or Sage.

    `g * h` and `g @ h` are g and then h, and `g(i)` is the image of i. It fixes the points from its degree on, and its
    degree plays no part in equality.

    >>> g, h = fr.Permutation([1, 2, 0]), fr.Permutation.from_cycles([[0, 3]])
    >>> g * h, str(g * h), g(0), g**-1 == g.inverse(), list(g), g.with_degree(5) == g
    (Permutation([1, 2, 3, 0]), '(0,1,2,3)', 1, True, [1, 2, 0], True)
    >>> g.order(), h.sign(), g.conjugate_by(h).cycles(), g.commutator(g).is_identity()
    (3, -1, [[1, 2, 3]], True)
    """

    __slots__ = ()

    def __new__(cls, images: Any) -> Permutation:
        return ops.permutation_new(images) if type(images) is list else _foreign.permutation(images)

    @staticmethod
    def from_cycles(cycles: Iterable[Iterable[int]]) -> Permutation:
        """The product of disjoint cycles."""
        return ops.permutation_from_cycles([list(cycle) for cycle in cycles])

    @staticmethod
    def random(degree: int, *, seed: int | None = None) -> Permutation:
        """A uniformly random permutation. Without a seed, one is drawn from Python's `random`."""
        return ops.permutation_random(degree, seed=seeded(seed))

    @property
    def degree(self) -> int:
        """The number of points."""
        return ops.permutation_degree(self)

    def with_degree(self, degree: int) -> Permutation:
        """The same permutation on another number of points."""
        return ops.permutation_with_degree(self, degree)

    def cycles(self) -> list[list[int]]:
        """The cycles of length at least 2, each from its least point."""
        return ops.permutation_cycles(self)

    def inverse(self) -> Permutation:
        """The inverse."""
        return ops.permutation_inverse(self)

    def conjugate_by(self, g: Permutation) -> Permutation:
        """The conjugate g^-1 x g of this permutation x."""
        return ops.permutation_conjugate_by(self, g)

    def commutator(self, g: Permutation) -> Permutation:
        """The commutator x^-1 g^-1 x g of this permutation x with g."""
        return ops.permutation_commutator(self, g)

    def is_identity(self) -> bool:
        """Whether it fixes every point."""
        return ops.permutation_is_identity(self)

    def order(self) -> int:
        """The least common multiple of the lengths of the cycles."""
        return ops.permutation_order(self)

    def sign(self) -> int:
        """1 if it is even, and -1 if it is odd."""
        return ops.permutation_sign(self)

    def to_sympy(self) -> Any:
        """The same permutation in SymPy."""
        return _foreign.to_sympy_permutation(self)

    def to_sage(self) -> Any:
        """The same permutation in Sage's symmetric group, whose points count from 1."""
        return _foreign.to_sage_permutation(self)

    def __call__(self, point: int) -> int:
        return ops.permutation_image(self, point)

    def __mul__(self, other: Permutation) -> Permutation:
        return ops.permutation_mul(self, other) if type(other) is Permutation else NotImplemented

    __matmul__ = __mul__

    def __pow__(self, n: int) -> Permutation:
        return ops.permutation_pow(self, n)

    def __len__(self) -> int:
        return ops.permutation_degree(self)

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[int]:
        return iter(ops.permutation_images(self))

    @overload
    def __getitem__(self, key: int) -> int: ...
    @overload
    def __getitem__(self, key: slice) -> list[int]: ...
    def __getitem__(self, key: Any) -> Any:
        points = range(ops.permutation_degree(self))[key]
        return list(map(self, points)) if type(key) is slice else ops.permutation_image(self, points)

    def _parts(self) -> tuple[Any, ...]:
        return (list(self),)

    def __repr__(self) -> str:
        return f"Permutation({list(self)})"

    def __str__(self) -> str:
        return "".join(f"({','.join(map(str, cycle))})" for cycle in self.cycles()) or "()"

    def _repr_latex_(self) -> str:
        return f"${self}$"
