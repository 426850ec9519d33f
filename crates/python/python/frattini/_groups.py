"""Groups of matrices and of permutations."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, final

from . import _foreign
from ._base import CLASSES, PICKLE_VERSION, Opaque, Options, Record, WrongType, lazily, ops, restore, seeded
from ._fields import Field
from ._geometry import Geometry
from ._matrices import Matrix, Subspace
from ._modules import Module
from ._permutations import Permutation
from ._reader import given_group

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._trees import CompositionFactor, Node, StraightLineProgram


class Group(Geometry):
    """The group that some invertible matrices or some permutations generate. It remembers what it has learnt.

    It is made from a list of them, from a group of SymPy or Sage, or from a text in the notation of a file. A `field`
    is needed for plain rows. If the list may be empty, give the `identity`. An `order` saves proving it, and later
    answers are only as true as it is.

    `in` is membership, `<=` inclusion, and `==` asks whether two groups have the same elements. Where a method takes
    a subgroup or some elements, it takes a group, a list, or one element, and these need not lie in this group.

    >>> G = fr.Group([fr.Permutation([1, 2, 3, 4, 0]), fr.Permutation([1, 0])])
    >>> G.order(), fr.Permutation([2, 1, 0]) in G, G.derived_subgroup() <= G, len(set(G))
    (120, True, True, 120)
    >>> [(factor.name, factor.multiplicity) for factor in G.composition_factors()]
    [('C2', 1), ('A5', 1)]
    >>> S = G.sylow_subgroup(2)
    >>> S.order(), G.normaliser(S) == S, S.centre().order(), G.set_stabiliser([0, 1]).order()
    (8, True, 2, 12)
    >>> fr.Group([[[1, 1], [0, 1]], [[0, 1], [6, 0]]], field=7) == fr.Group("SL(2, 7)")
    True
    """

    def __new__(cls, generators: Any, *, field: Any = None, identity: Any = None, order: int | None = None) -> Group:
        over = None if field is None else Field(field)
        if isinstance(generators, str):
            generators = given_group(generators, over)
            if not isinstance(generators, Group):
                raise ValueError("the text is a presentation: make it a PresentedGroup or a PGroup")
        listed, one = _foreign.generators(over, generators)
        if identity is not None:
            [one], _ = _foreign.generators(over, [identity])
        models = listed if one is None else [one, *listed]
        if all(type(g) is Permutation for g in models):
            degree = max((g.degree for g in models), default=0)
            return ops.group_of_permutations(degree, [g.with_degree(degree) for g in listed], order)
        if any(type(g) is Permutation for g in models):
            raise ValueError("the generators must all be matrices, or all be permutations")
        return ops.group_of_matrices(models[0].field, len(models[0]), listed, order)

    @staticmethod
    def classical(family: str, dimension: int, q: int) -> Group:
        """A classical group, which knows its order. A unitary one is over GF(q^2).

        The families are "GL", "SL", "Sp", "GU" and "SU", and "GO", "SO" and "Omega" with "+" or "-" in even dimension.

        >>> fr.Group.classical("Omega-", 8, 3).order(), fr.Group.classical("Sp", 20, 7).class_count()
        (10151968619520, 632805713)
        """
        return ops.group_classical(family, dimension, q)

    @property
    def generators(self) -> list[Any]:
        """The generators, as they were given."""
        return ops.group_generators(self)

    @property
    def identity(self) -> Any:
        """The identity, which shows the field and the dimension, or the degree."""
        return ops.group_identity(self)

    @property
    def field(self) -> Field | None:
        """The field of the matrices, or None for permutations."""
        return ops.field_of(self)

    @property
    def is_generation_proved(self) -> bool:
        """False only for a group of units or isometries in which the order of a very large field resisted
        factorisation. Its order is exact, and its generators fall short with probability below 2^-64."""
        return ops.group_is_generation_proved(self)

    def order(self, **options: Unpack[Options]) -> int:
        """The proved order.

        `Undecided` may know the `tree` so far and its `failed_node`; a `probable_order`, which divides the order; or a
        `likely_order`, which rests on a simple section that is only named, and is proved in neither direction.
        """
        return ops.group_order(self, **options)

    def probable_order(self, **options: Unpack[Options]) -> int:
        """A proved divisor of the order, which no random element has shown to be too small. It skips the proof."""
        return ops.group_probable_order(self, **options)

    def contains(self, g: Any, **options: Unpack[Options]) -> bool:
        """Whether g is an element. A singular matrix, or one of another size or field, is not."""
        if type(g) is not Matrix and type(g) is not Permutation:
            is_permutation = _foreign.is_permutation(g) or (self.field is None and not _foreign.is_element(g))
            g = Permutation(g) if is_permutation else Matrix(g) if _has_field(g) else Matrix(self.field, g)
        return (type(g) is Permutation) == (self.field is None) and ops.group_contains(self, g, **options)

    def program(self, g: Any, **options: Unpack[Options]) -> StraightLineProgram | None:
        """A word in the generators for g, or None if it is not an element."""
        return ops.group_program(self, self._elements([g])[0], **options)

    def composition_tree(self, **options: Unpack[Options]) -> Node:
        """The root of a proved composition tree, split as far as a way is found."""
        return ops.group_tree(self, **options)

    def composition_factors(self, **options: Unpack[Options]) -> list[CompositionFactor]:
        """The composition factors, from the top. If one is not proved to be simple, `Undecided` knows the `factors`."""
        return ops.group_composition_factors(self, **options)

    def random_elements(self, *, seed: int | None = None) -> Iterator[Any]:
        """Endless random elements, by product replacement. Without a seed, one is drawn from Python's `random`.

        >>> G = fr.Group("Sp(4, 3)")
        >>> next(G.random_elements()) in G
        True
        """
        return lazily(ops.group_random_elements(self, seed=seeded(seed)), {})

    def few_generators(self, **options: Unpack[Options]) -> list[Any]:
        """Few generators, and the fewest for nilpotent permutations and unipotent matrices."""
        return ops.group_few_generators(self, **options)

    def _elements(self, value: Any) -> list[Any]:
        if self.field is None and isinstance(value, (list, tuple)):
            return [Permutation(g) for g in value]
        listed = _foreign.generators(self.field, value)[0]
        if self.field is None and any(type(g) is Matrix for g in listed):
            raise WrongType("expected Permutation, found Matrix")
        return listed

    def _beside(self, *values: Any) -> list[Any]:
        """The group and some lists of elements, with any permutations on the same number of points."""
        lists = [self._elements(value) for value in values]
        if self.field is not None:
            return [self, *lists]
        degree = max(g.degree for listed in [[self.identity], *lists] for g in listed)
        group = self if degree == self.identity.degree else Group(self, identity=self.identity.with_degree(degree))
        return [group, *([g.with_degree(degree) for g in listed] for listed in lists)]

    def derived_subgroup(self, **options: Unpack[Options]) -> Group:
        """The subgroup that the commutators generate."""
        return ops.group_derived_subgroup(self, **options)

    def normal_closure(self, elements: Any, **options: Unpack[Options]) -> Group:
        """The least group that holds some elements and is normalised by this one."""
        return ops.group_normal_closure(*self._beside(elements), **options)

    def centraliser(self, elements: Any, **options: Unpack[Options]) -> Group:
        """The elements that commute with all of these."""
        return ops.group_centraliser(*self._beside(elements), **options)

    def centre(self, **options: Unpack[Options]) -> Group:
        """The centre."""
        return self.centraliser(self, **options)

    def normaliser(self, subgroup: Any, **options: Unpack[Options]) -> Group:
        """The elements g with H^g = H."""
        return ops.group_normaliser(*self._beside(subgroup), **options)

    def intersection(self, other: Any, **options: Unpack[Options]) -> Group:
        """The elements that lie in both groups."""
        return ops.group_intersection(*self._beside(other), **options)

    def conjugate_elements(self, x: Any, y: Any, **options: Unpack[Options]) -> Any | None:
        """An element g with g^-1 x g = y, for two elements or for each pair of two lists; None if there is none.

        >>> G = fr.Group("Alt(5)")
        >>> x = fr.Permutation([1, 2, 3, 4, 0])
        >>> x.conjugate_by(G.conjugate_elements(x, x**4)) == x**4, G.conjugate_elements(x, x**2)
        (True, None)
        """
        return ops.group_conjugate_elements(*self._beside(x, y), **options)

    def conjugate_subgroups(self, h: Any, k: Any, **options: Unpack[Options]) -> Any | None:
        """An element g with H^g = K, or None if there is none."""
        return ops.group_conjugate_subgroups(*self._beside(h, k), **options)

    def commutator_subgroup(self, other: Any, **options: Unpack[Options]) -> Group:
        """The subgroup [G, H], where G and H together generate a p-group.

        >>> fr.Group("(1,2,3,4,5,6,7,8)").commutator_subgroup(fr.Group("(2,8)(3,7)(4,6)")).order()
        4
        """
        group, others = self._beside(other)
        whole = CLASSES["PGroup"](Group(group.generators + others, identity=group.identity), **options)
        images, count = whole.generators, len(group.generators)
        found = whole.subgroup(images[:count]).commutator_subgroup(whole.subgroup(images[count:]), **options)
        return Group([whole.lift(x) for x in found.generators], identity=group.identity, order=found.order())

    def sylow_subgroup(self, p: int, **options: Unpack[Options]) -> Group:
        """A Sylow p-subgroup."""
        return ops.group_sylow_subgroup(self, p, **options)

    def set_stabiliser(self, points: Iterable[int], **options: Unpack[Options]) -> Group:
        """The permutations that keep a set of points."""
        return ops.group_set_stabiliser(self, list(points), **options)

    def class_count(self, **options: Unpack[Options]) -> int:
        """The number of conjugacy classes."""
        return ops.group_class_count(self, **options)

    def class_sizes(self, **options: Unpack[Options]) -> dict[int, int]:
        """For each size, the number of the conjugacy classes that have it."""
        return dict(ops.group_class_sizes(self, **options))

    def conjugacy_classes(self, **options: Unpack[Options]) -> Iterator[ConjugacyClass]:
        """The conjugacy classes, found as they are asked for.

        >>> G = fr.Group("Alt(5)")
        >>> sorted(c.element_order for c in G.conjugacy_classes()), G.class_sizes()
        ([1, 2, 3, 5, 5], {1: 1, 12: 2, 15: 1, 20: 1})
        """
        return lazily(ops.group_conjugacy_classes(self, **options), options)

    def orbit(self, point: Any, *, projective: bool = False, **options: Unpack[Options]) -> Orbit:
        """The orbit of a point or a set of points under permutations, or of a vector or a subspace under matrices.

        If it is `projective`, a vector stands for its line.
        """
        if self.field is None:
            action = "points" if _foreign.scalar(point) is not None else "sets"
        else:
            action = "subspaces" if isinstance(point, Subspace) else "lines" if projective else "vectors"
        orbit = ops.group_orbit(self, action, _point(self.field, action, point), **options)
        orbit._action = action
        return orbit

    def canonical_form(self, point: Any, **options: Unpack[Options]) -> CanonicalForm:
        """The least image of a subspace or a vector under this p-group of matrices in characteristic p.

        Two points lie in one orbit just if they have the same form.

        >>> G = fr.Group([[[1, 1], [0, 1]]], field=5)
        >>> found = G.canonical_form(fr.Subspace(5, [[1, 3]]))
        >>> found.form.basis().to_list(), found.stabiliser.order(), G.canonical_form([0, 1]).stabiliser.order()
        ([[1, 0]], 1, 5)
        """
        if isinstance(point, Subspace):
            return ops.group_canonical_subspace(self, point, **options)
        return ops.group_canonical_vector(self, Matrix(self._field(None), point), **options)

    def _field(self, field: Any) -> Field:
        if field is None and self.field is None:
            raise ValueError("permutations have no field: give one")
        return Field(self.field if field is None else field)

    def module(self, field: Any = None) -> Module:
        """The natural module, or the permutation module over a field."""
        return Module(self, field=field)

    def simple_modules(self, field: Any = None, **options: Unpack[Options]) -> list[Module]:
        """One simple module of each kind over a field, by default that of the matrices, ascending by dimension.

        >>> G = fr.Group("Alt(5)")
        >>> simples = G.simple_modules(4)
        >>> [m.dimension for m in simples], [len(G.first_cohomology(m)) for m in simples]
        ([1, 2, 2, 4], [0, 1, 1, 0])
        >>> H = G.set_stabiliser([0])
        >>> G.induce(H, G.restrict(simples[0], H)).isomorphism_to(G.module(4)) is not None
        True
        """
        return ops.group_simple_modules(self, self._field(field), **options)

    def restrict(self, module: Module, elements: Any, **options: Unpack[Options]) -> Module:
        """A module for this group, with the matrices of some of its elements in place of those of the generators."""
        return ops.group_restrict(self, module, self._elements(elements), **options)

    def induce(self, subgroup: Any, module: Module, **options: Unpack[Options]) -> Module:
        """The module for this group that is induced from one for the generators of a subgroup."""
        return ops.group_induce(self, self._elements(subgroup), module, **options)

    def first_cohomology(self, module: Module, **options: Unpack[Options]) -> list[Matrix]:
        """A basis of H^1(G, V), where row i of a matrix is the value of a derivation on generator i."""
        return ops.group_first_cohomology(self, module, **options)

    def to_sympy(self) -> Any:
        """The same group of permutations in SymPy."""
        return _foreign.to_sympy_group(self)

    def to_sage(self, field: Any = None) -> Any:
        """The same group in Sage. The field is as for `Matrix.to_sage`."""
        return _foreign.to_sage_group(self, field)

    def __contains__(self, g: Any) -> bool:
        return self.contains(g)

    def __len__(self) -> int:
        return self.order()

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Any]:
        """The elements, by their lengths as words. It keeps those that it has given."""
        generators, seen, waiting = self.generators, {self.identity}, deque([self.identity])
        while waiting:
            yield (x := waiting.popleft())
            new = [y for y in dict.fromkeys(x @ g for g in generators) if y not in seen]
            seen.update(new)
            waiting.extend(new)

    def __le__(self, other: Group) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        own, theirs = self.field, other.field
        if own and theirs and own != theirs and own.characteristic == theirs.characteristic:
            raise ValueError(f"the groups are over {own!r} and {theirs!r}: use `over` on the generators")
        known = set(other.generators)
        return self.identity == other.identity and all(g in known or g in other for g in self.generators)

    def __ge__(self, other: Group) -> bool:
        return other.__le__(self) if isinstance(other, Group) else NotImplemented

    def __lt__(self, other: Group) -> bool:
        return self <= other and not other <= self

    def __gt__(self, other: Group) -> bool:
        return self >= other and not other >= self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Group) and self.identity == other.identity and self <= other <= self

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.identity)

    def __reduce__(self) -> tuple[Any, ...]:
        # What has been learnt, or stated, could not be trusted when it was read.
        return restore, (PICKLE_VERSION, "Group", (self.generators, self.identity))

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return Group(parts[0], identity=parts[1])

    def __repr__(self) -> str:
        count, size = len(self.generators), len(self.identity)
        space = f"on {size} points" if self.field is None else f"of dimension {size} over {self.field}"
        return f"<{type(self).__name__} {space}, with {count} generator{'s' * (count != 1)}>"


def _has_field(g: Any) -> bool:
    return _foreign.is_a(g, "galois.FieldArray", "sage.Element")


def _point(field: Field | None, action: str, point: Any) -> Any:
    if action == "sets":
        # A tuple or a list might be meant with its order.
        if not isinstance(point, (set, frozenset)):
            raise WrongType("expected a point or a set of points")
        return list(point)
    return Matrix(field, point) if action in ("vectors", "lines") else point


@final
class Orbit(Opaque):
    """An orbit, from `Group.orbit`. Its points are numbered from 0, which is the starting point.

    >>> orbit = fr.Group("SL(3, 2)").orbit([1, 0, 0])
    >>> len(orbit), [0, 1, 1] in orbit, orbit.stabiliser().order(), orbit.permutations()
    (7, True, 24, <Group on 7 points, with 2 generators>)
    >>> next(iter(orbit)) @ orbit.transporter([0, 1, 1])
    Matrix(Field(2), [[0, 1, 1]])
    """

    _action: str

    def position(self, point: Any) -> int | None:
        """The number of a point, if it lies in the orbit."""
        return ops.orbit_position(self, _point(ops.field_of(self), self._action, point))

    def transporter(self, point: Any) -> Any | None:
        """An element that takes the starting point to this one, if there is one."""
        return ops.orbit_transporter(self, _point(ops.field_of(self), self._action, point))

    def permutations(self, **options: Unpack[Options]) -> Group:
        """The permutations by which the generators act on the numbers of the points."""
        return ops.orbit_permutations(self, **options)

    def stabiliser(self, **options: Unpack[Options]) -> Group:
        """The stabiliser of the starting point."""
        return ops.orbit_stabiliser(self, **options)

    def __len__(self) -> int:
        return ops.orbit_length(self)

    def __iter__(self) -> Iterator[Any]:
        points = ops.orbit_points(self)
        return map(frozenset, points) if self._action == "sets" else iter(points)

    def __contains__(self, point: Any) -> bool:
        return self.position(point) is not None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Orbit) and self._action == other._action and set(self) == set(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self._action, len(self)))

    def __repr__(self) -> str:
        return f"<Orbit of length {len(self)} on {self._action}>"


@dataclass(frozen=True)
class ConjugacyClass(Record):
    """A conjugacy class, by a `representative`."""

    representative: Any
    element_order: int
    size: int
    centraliser_order: int


@dataclass(frozen=True)
class CanonicalForm(Record):
    """The `form` of a point, a `transporter` that takes the point to it, and the `stabiliser` of the given point."""

    form: Any
    transporter: Matrix
    stabiliser: Group
