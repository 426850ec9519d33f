"""Modules, their homomorphisms, and their lattices of submodules."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, final

from . import _display, _foreign
from ._base import Opaque, Options, Record, Undecided, lazily, ops, seeded
from ._fields import Element, Field
from ._matrices import Matrix, Subspace, vectors
from ._permutations import Permutation

if TYPE_CHECKING:
    from typing_extensions import Unpack

# In pixels: between two submodules of one dimension, and between two dimensions.
_ACROSS, _DOWN = 64, 64

# In seconds: how long a notebook may wait for the picture of a lattice.
_DRAWING_TIME = 2


@final
class Module(Opaque):
    """Row vectors as a right module for the algebra that some square matrices generate with 1.

    It is made from the matrices, or from a group. Permutations and a `field` give the permutation module. If the list
    may be empty, give the `dimension` too. `+` is the direct sum.

    >>> V = fr.Module(fr.Group("Sym(4)"), field=2)
    >>> [(m.dimension, k) for m, k in V.composition_factors()], V.is_irreducible(), V.composition_series().steps
    ([(1, 2), (2, 1)], False, [0, 1, 0])
    >>> V.socle() == V.spin([1, 1, 1, 1]), V.submodule(V.radical()), V.quotient(V.radical()).dimension
    (True, <Module of dimension 3 over GF(2), with 2 generators>, 1)
    >>> [(m.dimension, k) for m, k in (V + V.dual()).decomposition().summands]
    [(4, 2)]
    >>> V.tensor_product(V).dimension, V.symmetric_power(2).dimension, V.exterior_power(2).dimension
    (16, 10, 6)
    """

    __slots__ = ()

    def __new__(cls, generators: Any, *, field: Any = None, dimension: int | None = None) -> Module:
        over = None if field is None else Field(field)
        listed, one = _foreign.generators(over, generators)
        models = listed if one is None else [one, *listed]
        over = over or next((g.field for g in models if type(g) is Matrix), None)
        if over is None:
            raise ValueError("no generator is a matrix, so the field must be given")
        if dimension is None and not models:
            raise ValueError("there are no generators, so the dimension must be given")
        d = max(map(len, models)) if dimension is None else dimension
        matrices = [Matrix.from_permutation(over, g.with_degree(d)) if type(g) is Permutation else g for g in listed]
        return ops.module_new(over, d, matrices)

    @property
    def field(self) -> Field:
        """The field of the matrices."""
        return ops.field_of(self)

    @property
    def dimension(self) -> int:
        """The size of the matrices."""
        return ops.module_dimension(self)

    @property
    def generators(self) -> list[Matrix]:
        """The matrices that act."""
        return ops.module_generators(self)

    def spin(self, rows: Any) -> Subspace:
        """The least submodule that holds some vectors."""
        return ops.module_spin(self, vectors(self, rows))

    def submodule(self, subspace: Subspace) -> Module:
        """The action on an invariant subspace, in its basis."""
        return ops.module_submodule(self, subspace)

    def quotient(self, subspace: Subspace) -> Module:
        """The action on the quotient by an invariant subspace."""
        return ops.module_quotient(self, subspace)

    def dual(self) -> Module:
        """The module on which g acts by the inverse of its transpose."""
        return ops.module_dual(self)

    def in_basis(self, basis: Matrix) -> Module:
        """The same module in the basis B, so that g becomes B g B^-1."""
        return ops.module_in_basis(self, basis)

    def over(self, field: Any) -> Module:
        """The same matrices over another field, as for `Matrix.over`."""
        return Module([g.over(field) for g in self.generators], field=field, dimension=self.dimension)

    def __add__(self, other: Module) -> Module:
        return ops.module_direct_sum(self, other)

    def tensor_product(self, other: Module) -> Module:
        """The module on which each generator acts by a Kronecker product."""
        return ops.module_tensor_product(self, other)

    def symmetric_power(self, k: int, **options: Unpack[Options]) -> Module:
        """The polynomials of degree k in the basis vectors, with the monomials in lexicographic order."""
        return ops.module_symmetric_power(self, k, **options)

    def exterior_power(self, k: int, **options: Unpack[Options]) -> Module:
        """The k-th exterior power, with the subsets in lexicographic order."""
        return ops.module_exterior_power(self, k, **options)

    def is_irreducible(self, **options: Unpack[Options]) -> bool:
        """Whether it has exactly two submodules."""
        return ops.module_is_irreducible(self, **options)

    def proper_submodule(self, **options: Unpack[Options]) -> Subspace | None:
        """A submodule that is neither zero nor everything, or None if there is none."""
        return ops.module_proper_submodule(self, **options)

    def endomorphism_degree(self, **options: Unpack[Options]) -> int:
        """The degree of the field of the endomorphisms of this simple module: 1 if it is absolutely irreducible."""
        return ops.module_endomorphism_degree(self, **options)

    def composition_factors(self, **options: Unpack[Options]) -> list[tuple[Module, int]]:
        """The composition factors up to isomorphism, with their multiplicities, ascending by dimension."""
        return ops.module_composition_factors(self, **options)

    def composition_series(self, **options: Unpack[Options]) -> CompositionSeries:
        """A composition series."""
        return ops.module_composition_series(self, **options)

    def decomposition(self, **options: Unpack[Options]) -> Decomposition:
        """The module as a direct sum of indecomposable ones."""
        return ops.module_decomposition(self, **options)

    def socle(self, **options: Unpack[Options]) -> Subspace:
        """The sum of the simple submodules."""
        return ops.module_socle(self, **options)

    def radical(self, **options: Unpack[Options]) -> Subspace:
        """The intersection of the maximal submodules."""
        return ops.module_radical(self, **options)

    def submodule_lattice(self, *, budget: int | None = None, **options: Unpack[Options]) -> SubmoduleLattice:
        """The lattice of submodules, which is not held as a list. A count may look at `budget` of them."""
        return ops.module_lattice(self, budget, **options)

    def hom(self, target: Module, **options: Unpack[Options]) -> Hom:
        """The matrices X with g X = X h, for corresponding generators g here and h of the target."""
        return ops.module_hom(self, target, **options)

    def endomorphisms(self, **options: Unpack[Options]) -> Hom:
        """The matrices that commute with the generators."""
        return ops.module_endomorphisms(self, **options)

    def isomorphism_to(self, other: Module, **options: Unpack[Options]) -> Matrix | None:
        """An invertible X with X^-1 g X = h for corresponding generators, or None if there is none."""
        return ops.module_isomorphism_to(self, other, **options)

    def invariant_forms(self, kind: str, **options: Unpack[Options]) -> list[Matrix]:
        """A basis of the forms of one kind, as named in `Form`, that every generator preserves.

        >>> V = fr.Group("GL(2, 7)").module()
        >>> V.invariant_forms("alternating"), len(V.forms_up_to_scalars("alternating")[0].basis)
        ([], 1)
        """
        return ops.module_invariant_forms(self, kind, **options)

    def forms_up_to_scalars(self, kind: str, **options: Unpack[Options]) -> list[FormSpace]:
        """For each list of scalars by which the generators multiply some form of this kind, all those forms."""
        return ops.module_forms_up_to_scalars(self, kind, **options)

    def brauer_character(self, **options: Unpack[Options]) -> list[BrauerValue]:
        """The value on each generator. For other elements, use `Group.restrict` first.

        >>> fr.Module([[[0, 1], [1, 1]]], field=2).brauer_character()[0].roots
        [(3, 1, 1), (3, 2, 1)]
        """
        return ops.module_brauer_character(self, **options)

    def _parts(self) -> tuple[Any, ...]:
        return self.generators, self.field, self.dimension

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return Module(parts[0], field=parts[1], dimension=parts[2])

    def __repr__(self) -> str:
        count = len(self.generators)
        return f"<Module of dimension {self.dimension} over {self.field}, with {count} generator{'s' * (count != 1)}>"


@final
class Hom(Opaque):
    """A space of homomorphisms between two modules.

    >>> V = fr.Group("Sym(4)").module(3)
    >>> hom = V.hom(V)
    >>> hom.dimension, len(list(hom.basis())), hom.random_element().shape
    (2, 2, (4, 4))
    """

    __slots__ = ()

    @property
    def dimension(self) -> int:
        """Its dimension."""
        return ops.hom_dimension(self)

    def basis(self) -> Iterator[Matrix]:
        """A basis, formed as it is asked for."""
        return lazily(ops.hom_basis(self), {})

    def random_element(self, *, seed: int | None = None) -> Matrix:
        """A uniformly random element."""
        return ops.hom_random_element(self, seed=seeded(seed))

    def __repr__(self) -> str:
        return f"<Hom of dimension {self.dimension}>"


@final
class SubmoduleLattice(Opaque):
    """The submodules of a module. Iteration gives them lazily, and a notebook draws a small lattice.

    >>> lattice = fr.Group("(1,2,3,4,5,6,7)").module(2).submodule_lattice()
    >>> lattice.count(), lattice.count_by_dimension(), lattice.factor_names
    (8, {0: 1, 1: 1, 3: 2, 4: 2, 6: 1, 7: 1}, ['1a', '3a', '3b'])
    >>> len(list(lattice.submodules(dimensions=[4]))), len(lattice.hasse_diagram().covers)
    (2, 12)
    >>> sorted(u.dimension for u in lattice.maximal_submodules()), lattice.socle_series().multiplicities
    ([4, 4, 6], [[1, 1, 1]])
    """

    __slots__ = ()

    @property
    def factors(self) -> list[tuple[Module, int]]:
        """The composition factors with their multiplicities, in the order in which a `LoewySeries` has them."""
        return ops.lattice_factors(self)

    @property
    def factor_names(self) -> list[str]:
        """A name for each factor: its dimension and a letter."""
        return ops.lattice_factor_names(self)

    def count(self, **options: Unpack[Options]) -> int:
        """The number of submodules, with zero and the whole module."""
        return ops.lattice_count(self, **options)

    def count_by_dimension(self, **options: Unpack[Options]) -> dict[int, int]:
        """The number of submodules of each dimension that has any."""
        return {d: count for d, count in enumerate(ops.lattice_count_by_dimension(self, **options)) if count}

    def submodules(self, dimensions: Iterable[int] | None = None, **options: Unpack[Options]) -> Iterator[Subspace]:
        """Every submodule, or those of some dimensions, found as they are asked for."""
        wanted = None if dimensions is None else list(dimensions)
        return lazily(ops.lattice_submodules(self, wanted, **options), options)

    def minimal_submodules(self) -> Iterator[Subspace]:
        """The simple submodules."""
        return lazily(ops.lattice_minimal_submodules(self), {})

    def maximal_submodules(self) -> Iterator[Subspace]:
        """The submodules with a simple quotient."""
        return lazily(ops.lattice_maximal_submodules(self), {})

    def socle_series(self) -> LoewySeries:
        """The socle series, from zero upwards."""
        return ops.lattice_socle_series(self)

    def radical_series(self) -> LoewySeries:
        """The radical series, from the whole module downwards."""
        return ops.lattice_radical_series(self)

    def hasse_diagram(self, limit: int = 10000, **options: Unpack[Options]) -> HasseDiagram:
        """The whole lattice. If it has more than `limit` members, `Undecided` knows their `count`."""
        return ops.lattice_hasse_diagram(self, limit, **options)

    def __iter__(self) -> Iterator[Subspace]:
        return self.submodules()

    def __repr__(self) -> str:
        return f"<SubmoduleLattice with the factors {', '.join(self.factor_names)}>"

    def _repr_svg_(self) -> str | None:
        try:
            return self.hasse_diagram(_display.MAX_VERTICES, timeout=_DRAWING_TIME)._repr_svg_()
        except Undecided:
            return None


@dataclass(frozen=True)
class HasseDiagram(Record):
    """The `submodules`, ascending by dimension. Each of the `covers` has the places of a maximal submodule and of the
    one above it, and the name of their quotient. A notebook draws it."""

    submodules: list[Subspace]
    covers: list[tuple[int, int, str]]

    def to_dot(self) -> str:
        """The diagram in the DOT language of Graphviz."""
        return _display.to_dot([str(u.dimension) for u in self.submodules], self.covers, "BT")

    def _repr_svg_(self) -> str | None:
        if len(self.submodules) > _display.MAX_VERTICES:
            return None
        levels: dict[int, list[int]] = {}
        for place, u in enumerate(self.submodules):
            levels.setdefault(u.dimension, []).append(place)
        widest = max(map(len, levels.values()))
        centres, boxes = {}, []
        for line, (dimension, places) in enumerate(sorted(levels.items(), reverse=True)):
            for column, place in enumerate(places):
                x, y = centres[place] = ((column + (widest - len(places) + 1) / 2) * _ACROSS, line * _DOWN)
                boxes.append((x - _display.box_width(str(dimension)) / 2, y, str(dimension)))
        return _display.to_svg(boxes, [([centres[lower], centres[upper]], name) for lower, upper, name in self.covers])


@dataclass(frozen=True)
class LoewySeries(Record):
    """The `submodules` of a series with semisimple layers, and how often each layer has each factor of the lattice."""

    submodules: list[Subspace]
    layer_dimensions: list[int]
    multiplicities: list[list[int]]


@dataclass(frozen=True)
class CompositionSeries(Record):
    """The `factors` with their multiplicities, the place among them of each of the `steps` from the bottom, and a
    `basis` B with each B g B^-1 block lower triangular."""

    factors: list[tuple[Module, int]]
    steps: list[int]
    basis: Matrix


@dataclass(frozen=True)
class Decomposition(Record):
    """The indecomposable `summands` with their multiplicities, and a `basis` B with each B g B^-1 block diagonal."""

    summands: list[tuple[Module, int]]
    basis: Matrix


@dataclass(frozen=True)
class FormSpace(Record):
    """A `basis` of the forms that each generator multiplies by its own one of the `multipliers`."""

    multipliers: list[Element]
    basis: list[Matrix]


@dataclass(frozen=True)
class BrauerValue(Record):
    """A sum of roots of unity, as a `text` for GAP or Sage, and as `roots` (n, k, m) for m times exp(2 pi i k/n)."""

    text: str
    roots: list[tuple[int, int, int]]

    def __str__(self) -> str:
        return self.text
