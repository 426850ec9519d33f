"""Tensor decompositions, and Aschbacher's other geometric classes: the part of `Group` that is only for matrices."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._base import Opaque, Options, Record, ops

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._fields import Field
    from ._matrices import Matrix, Subspace
    from ._modules import Module


class Geometry(Opaque):
    """Each search has `rounds`, each with about four times the work of the last. Unless a method says otherwise, None
    is a proof that there is no such structure, and a search that proves neither answer raises `Undecided`."""

    def tensor_decomposition(
        self, shape: tuple[int, int] | None = None, *, rounds: int = 5, **options: Unpack[Options]
    ) -> TensorDecomposition | None:
        """A decomposition into two factors, of any or of given dimensions, that the group of matrices preserves.

        None is a proof that there is none. `Undecided` knows the shapes that are `excluded` and `open`.

        >>> V, W = fr.Group("SL(2, 7)").generators, fr.Group("SL(3, 7)").generators
        >>> one = fr.Matrix.identity
        >>> G = fr.Group([g.kronecker(one(7, 3)) for g in V] + [one(7, 2).kronecker(h) for h in W])
        >>> G.tensor_decomposition().shape, sorted(G.tensor_factorisation().shape), len(G.tensor_decompositions((2, 3)))
        ((2, 3), [2, 3], 1)
        >>> H = fr.Group("SL(4, 3)")
        >>> H.tensor_decomposition(), list(H.tensor_obstructions())
        (None, [(2, 2)])
        """
        return ops.tensor_decide(self, shape, rounds, **options)[0]

    def tensor_obstructions(self, *, rounds: int = 5, **options: Unpack[Options]) -> dict[tuple[int, int], str] | None:
        """For each shape, why the group preserves no decomposition of it; or None if it preserves one."""
        found, excluded = ops.tensor_decide(self, None, rounds, **options)
        return dict(excluded) if found is None else None

    def tensor_decompositions(
        self, shape: tuple[int, int], *, rounds: int = 5, **options: Unpack[Options]
    ) -> list[TensorDecomposition]:
        """All the inequivalent decompositions of one shape. `Undecided` knows those that were `found`."""
        return ops.tensor_all(self, shape, rounds, **options)

    def tensor_factorisation(self, *, rounds: int = 5, **options: Unpack[Options]) -> TensorDecomposition:
        """A decomposition into one or more indecomposable factors. `Undecided` knows the last `decomposition`."""
        return ops.tensor_factorise(self, rounds, **options)

    def find_tensor_over_larger_field(
        self, *, rounds: int = 5, **options: Unpack[Options]
    ) -> TensorDecomposition | None:
        """Looks for a decomposition that needs the scalars to be extended. None proves nothing."""
        return ops.tensor_over_larger_field(self, rounds, **options)

    def find_semilinear_tensor(self, *, rounds: int = 5, **options: Unpack[Options]) -> SemilinearProduct | None:
        """Looks for a decomposition over an extension field on which the group acts. None proves nothing."""
        return ops.tensor_semilinear(self, rounds, **options)

    def block_system(self, *, rounds: int = 5, **options: Unpack[Options]) -> list[Subspace] | None:
        """Two or more subspaces, whose direct sum is the space, that this irreducible group of matrices permutes.

        >>> G = fr.Group([[[0, 1], [1, 0]], [[3, 0], [0, 1]]], field=7)
        >>> [block.dimension for block in G.block_system()], G.field_structure(), G.subfield_basis()
        ([1, 1], None, None)
        """
        return ops.class_imprimitive(self, rounds, **options)

    def field_structure(self, *, rounds: int = 5, **options: Unpack[Options]) -> FieldStructure | None:
        """A larger field of matrices that this irreducible group normalises, so that it is semilinear."""
        return ops.class_semilinear(self, rounds, **options)

    def subfield_basis(self, *, rounds: int = 5, **options: Unpack[Options]) -> SubfieldBasis | None:
        """A basis in which this irreducible group lies over a proper subfield, up to scalars."""
        return ops.class_subfield(self, rounds, **options)

    def induced_product(self, *, rounds: int = 5, **options: Unpack[Options]) -> InducedProduct | None:
        """Two or more tensor factors that this irreducible group permutes transitively."""
        return ops.class_tensor_induced(self, rounds, **options)

    def extraspecial_subgroup(self, *, rounds: int = 5, **options: Unpack[Options]) -> ExtraspecialSubgroup | None:
        """An absolutely irreducible normal subgroup that is extraspecial or of symplectic type, modulo scalars."""
        return ops.class_extraspecial(self, rounds, **options)


@dataclass(frozen=True)
class TensorDecomposition(Record):
    """A `basis` B in which each B g B^-1 is the Kronecker product of the matrices of g in the `factors`."""

    basis: Matrix
    factors: list[Module]

    @property
    def shape(self) -> tuple[int, ...]:
        """The dimensions of the factors."""
        return tuple(factor.dimension for factor in self.factors)


@dataclass(frozen=True)
class SemilinearProduct(Record):
    """A tensor product of this `shape` over an extension of this `degree`, whose generator acts as `scalar` on one
    copy of the second factor."""

    degree: int
    shape: tuple[int, int]
    basis: Matrix
    scalar: Matrix


@dataclass(frozen=True)
class FieldStructure(Record):
    """The field of this `degree` that the matrix `scalar` generates. The `basis` is v, v @ scalar, ... for each v of a
    basis over that field."""

    degree: int
    basis: Matrix
    scalar: Matrix


@dataclass(frozen=True)
class SubfieldBasis(Record):
    """A `basis` B in which each B g B^-1 is a scalar times a matrix over the `subfield`."""

    subfield: Field
    basis: Matrix


@dataclass(frozen=True)
class InducedProduct(Record):
    """A `basis` in the order of a Kronecker product of `count` factors of one dimension."""

    count: int
    factor_dimension: int
    basis: Matrix


@dataclass(frozen=True)
class ExtraspecialSubgroup(Record):
    """It is elementary abelian of order prime^(2*rank) modulo scalars, with symplectic pairs as `generators`."""

    prime: int
    rank: int
    generators: list[Matrix]
