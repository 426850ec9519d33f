"""Algebras of matrices."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, final

from ._base import Opaque, Options, Record, lazily, ops, seeded
from ._matrices import Matrix, Subspace, vectors
from ._modules import Module

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._fields import Field
    from ._groups import Group


def _module(generators: Any) -> Module:
    return generators if isinstance(generators, Module) else Module(generators)


@final
class Algebra(Opaque):
    """The algebra that some matrices, or those of a module or a group, generate with 1.

    >>> A = fr.Algebra(fr.Group("Sym(3)").module(3))
    >>> A.dimension, A.degree, [J.dimension for J in A.radical_powers()], A.unit_group().order()
    (5, 3, [3, 1], 108)
    >>> [(c.size, c.field_degree) for c in A.simple_components()], all(x in A for x in A.radical().basis())
    ([(1, 1), (1, 1)], True)
    >>> B = fr.Algebra.stabiliser([fr.Subspace(3, [[1, 1, 1]])])
    >>> A <= A.closure() <= B, B.unit_group().order(), B.intersection(fr.Algebra.centraliser(A.module())).dimension
    (True, 864, 2)
    """

    __slots__ = ()

    def __new__(cls, generators: Any, **options: Unpack[Options]) -> Algebra:
        return ops.algebra_enveloping(_module(generators), **options)

    @staticmethod
    def centraliser(generators: Any, stabilising: Iterable[Subspace] = (), **options: Unpack[Options]) -> Algebra:
        """The matrices that commute with some others, and that leave some subspaces invariant."""
        return ops.algebra_centraliser(_module(generators), list(stabilising), **options)

    @staticmethod
    def stabiliser(subspaces: Iterable[Subspace], **options: Unpack[Options]) -> Algebra:
        """The matrices that leave each of one or more subspaces invariant."""
        listed = list(subspaces)
        if not listed:
            raise ValueError("an empty list of subspaces tells neither the field nor the dimension")
        return ops.algebra_stabiliser(listed[0], listed, **options)

    @property
    def field(self) -> Field:
        """The field of the matrices."""
        return ops.field_of(self)

    @property
    def dimension(self) -> int:
        """Its dimension over the field."""
        return ops.algebra_dimensions(self)[0]

    @property
    def degree(self) -> int:
        """The size of the matrices."""
        return ops.algebra_dimensions(self)[1]

    def module(self) -> Module:
        """The natural module, whose generators generate the algebra with 1."""
        return ops.algebra_natural_module(self)

    def basis(self) -> Iterator[Matrix]:
        """A basis, formed as it is asked for."""
        return lazily(ops.algebra_basis(self), {})

    def random_element(self, *, seed: int | None = None) -> Matrix:
        """A uniformly random element."""
        return ops.algebra_random_element(self, seed=seeded(seed))

    def intersection(self, other: Algebra, **options: Unpack[Options]) -> Algebra:
        """The matrices that lie in both algebras."""
        return ops.algebra_intersection(self, other, **options)

    def closure(self, **options: Unpack[Options]) -> Algebra:
        """The matrices that leave invariant every subspace that this algebra does."""
        return ops.algebra_closure(self, **options)

    def radical(self) -> Ideal:
        """The Jacobson radical J."""
        return ops.algebra_radical(self)

    def radical_powers(self, **options: Unpack[Options]) -> list[Ideal]:
        """The non-zero ideals among J, J^2, J^3, ..."""
        return ops.algebra_radical_powers(self, **options)

    def simple_components(self) -> list[SimpleComponent]:
        """The simple components of the quotient by the radical."""
        return ops.algebra_simple_components(self)

    def unit_group(self, *, effort: str = "quick", **options: Unpack[Options]) -> Group:
        """The invertible elements. The effort "thorough" tries harder to make `Group.is_generation_proved` true."""
        return ops.algebra_unit_group(self, effort, **options)

    def __contains__(self, x: Any) -> bool:
        return ops.algebra_contains(self, vectors(self, x))

    def __le__(self, other: Algebra) -> bool:
        return ops.algebra_lies_in(self, other)

    def __ge__(self, other: Algebra) -> bool:
        return ops.algebra_lies_in(other, self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebra) and self._key() == other._key() and self <= other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def _key(self) -> tuple[Field, int, int]:
        return self.field, self.degree, self.dimension

    def __hash__(self) -> int:
        return hash(self._key())

    def _parts(self) -> tuple[Any, ...]:
        return (self.module(),)

    def __repr__(self) -> str:
        return f"<Algebra of dimension {self.dimension}, of {self.degree} x {self.degree} matrices over {self.field}>"


@final
class Ideal(Opaque):
    """A two-sided ideal of an `Algebra`."""

    __slots__ = ()

    @property
    def dimension(self) -> int:
        """Its dimension over the field."""
        return ops.ideal_dimension(self)

    def basis(self) -> Iterator[Matrix]:
        """A basis, formed as it is asked for."""
        return lazily(ops.ideal_basis(self), {})

    def __contains__(self, x: Matrix) -> bool:
        return ops.ideal_contains(self, x)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ideal) and self.dimension == other.dimension and all(x in other for x in self.basis())

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.dimension)

    def __repr__(self) -> str:
        return f"<Ideal of dimension {self.dimension}>"


@dataclass(frozen=True)
class SimpleComponent(Record):
    """The matrices of this `size` over an extension of this `field_degree`. Its simple module is a composition factor
    of the natural one with this `multiplicity`, and the `idempotent` of the algebra maps to its identity."""

    size: int
    field_degree: int
    multiplicity: int
    idempotent: Matrix
