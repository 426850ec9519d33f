"""Elements, subgroups and maps of p-groups."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, final

from ._base import Opaque, Options, Record, ops, shown

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._pgroups import PGroup

# The library takes an exponent of one word, and this one fits.
_STEP = 2**62


@final
class PcElement(Opaque):
    """An element of a `PGroup`. `str` writes its normal word in the pc generators g1, g2, ...

    >>> P = fr.PGroup("< i, j | i^j = i^-1, j^i = j^-1 >", prime=2)
    >>> i, j = P.generators
    >>> str(j * i), (j * i).exponents, (i * j).order(), i.commutator(j) == i**2, i.conjugate_by(j) == i.inverse()
    ('g1*g2*g3', [1, 1, 1], 4, True, True)
    """

    __slots__ = ()

    @property
    def exponents(self) -> list[int]:
        """The exponents e1, e2, ... below p for which it is g1^e1 * g2^e2 * ..."""
        return ops.pc_exponents(self)

    def is_identity(self) -> bool:
        """Whether it is the identity."""
        return not any(self.exponents)

    def inverse(self) -> PcElement:
        """The inverse."""
        return ops.pc_pow(self, -1)

    def conjugate_by(self, y: PcElement) -> PcElement:
        """The conjugate y^-1 x y of this element x."""
        return ops.pc_conjugate_by(self, y)

    def commutator(self, y: PcElement) -> PcElement:
        """The commutator x^-1 y^-1 x y of this element x with y."""
        return ops.pc_commutator(self, y)

    def order(self) -> int:
        """The order."""
        return ops.pc_order(self)

    def __mul__(self, other: PcElement) -> PcElement:
        return ops.pc_mul(self, other) if type(other) is PcElement else NotImplemented

    __matmul__ = __mul__

    def __pow__(self, n: int) -> PcElement:
        if abs(n) > _STEP:
            high, low = divmod(n % self.order(), _STEP)
            return (self**_STEP) ** high * self**low
        return ops.pc_pow(self, n)

    def _parts(self) -> tuple[Any, ...]:
        return ops.pc_group(self), self.exponents

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return parts[0].element(parts[1])

    def __repr__(self) -> str:
        return ops.pc_text(self)


def product(one: PcElement, generators: Sequence[PcElement], exponents: Iterable[int]) -> PcElement:
    for g, n in zip(generators, exponents, strict=True):
        one = one * g**n if n else one
    return one


class PcAmbient(Opaque):
    """What a p-group and its subgroups have in common. Where a method takes a subgroup or some elements, it takes a
    `PcSubgroup`, a list, or one element."""

    def _whole(self) -> PcSubgroup:
        raise NotImplementedError

    def order(self) -> int:
        """The number of elements."""
        return ops.subgroup_order(self._whole())

    def centraliser(self, elements: Any, **options: Unpack[Options]) -> PcSubgroup:
        """The elements that commute with all of these."""
        return ops.subgroup_centraliser(self._whole(), listed(elements), **options)

    def normaliser(self, subgroup: Any, **options: Unpack[Options]) -> PcSubgroup:
        """The elements g with H^g = H."""
        return ops.subgroup_normaliser(self._whole(), listed(subgroup), **options)

    def intersection(self, other: Any, **options: Unpack[Options]) -> PcSubgroup:
        """The elements that lie in both groups."""
        return ops.subgroup_intersection(self._whole(), listed(other), **options)

    def conjugate_elements(self, x: Any, y: Any, **options: Unpack[Options]) -> PcElement | None:
        """An element g with g^-1 x g = y, for two elements or for each pair of two lists; None if there is none."""
        return ops.subgroup_conjugate_elements(self._whole(), listed(x), listed(y), **options)

    def conjugate_subgroups(self, h: Any, k: Any, **options: Unpack[Options]) -> PcElement | None:
        """An element g with H^g = K, or None if there is none."""
        return ops.subgroup_conjugate_subgroups(self._whole(), listed(h), listed(k), **options)

    def commutator_subgroup(self, other: PcSubgroup | PGroup, **options: Unpack[Options]) -> PcSubgroup:
        """The subgroup [G, H] that the commutators of the two groups generate."""
        return ops.subgroup_commutator(self._whole(), whole(other), **options)

    def minimal_generators(self, **options: Unpack[Options]) -> list[PcElement]:
        """As few generators as possible."""
        return ops.subgroup_minimal_generators(self._whole(), **options)

    def __contains__(self, x: object) -> bool:
        return type(x) is PcElement and ops.subgroup_contains(self._whole(), x)

    def __le__(self, other: PcSubgroup | PGroup) -> bool:
        own = self._whole()
        return own.parent == whole(other).parent and all(x in other for x in own.generators)

    def __ge__(self, other: PcSubgroup | PGroup) -> bool:
        return whole(other) <= self._whole()

    def __lt__(self, other: PcSubgroup | PGroup) -> bool:
        return self <= other and self.order() < other.order()

    def __gt__(self, other: PcSubgroup | PGroup) -> bool:
        return self >= other and self.order() > other.order()

    def __len__(self) -> int:
        return self.order()

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[PcElement]:
        parent, generators = self._whole().parent, self._whole().generators
        choices = itertools.product(range(parent.prime), repeat=len(generators))
        return (product(parent.identity, generators, exponents) for exponents in choices)


def whole(group: Any) -> Any:
    return group._whole() if isinstance(group, PcAmbient) else group


def listed(value: Any) -> list[PcElement]:
    if isinstance(value, PcAmbient):
        return value._whole().generators
    return [value] if type(value) is PcElement else list(value)


@final
class PcSubgroup(PcAmbient):
    """A subgroup of a `PGroup`.

    >>> P = fr.PGroup("< a, b | a^2, b^2, (a*b)^8 >", prime=2)
    >>> H = P.subgroup([P("a"), P("(a*b)^4")])
    >>> H.order(), H.is_normal(), P.normaliser(H).order(), P.centraliser(H) == H, P("a") in H, len(list(H))
    (4, False, 8, True, True, 4)
    >>> H.intersection(P.frattini_subgroup()) == P.centre(), P.centre().quotient().target, H.embedding().source
    (True, <PGroup of order 2^3, rank 2 and p-class 2>, <PGroup of order 2^2, rank 2 and p-class 1>)
    >>> P.conjugate_elements(P("a"), P("b")), P.conjugate_subgroups(H, H) in P, len(H.minimal_generators())
    (None, True, 2)
    """

    def _whole(self) -> PcSubgroup:
        return self

    @property
    def parent(self) -> PGroup:
        """The group in which it lies. It equals the one that was made, but has no names of its own."""
        return ops.subgroup_parent(self)

    @property
    def generators(self) -> list[PcElement]:
        """A polycyclic generating sequence, with one term for each factor p of the order."""
        return ops.subgroup_generators(self)

    def is_normal(self) -> bool:
        """Whether it is normal in its parent."""
        return ops.subgroup_is_normal(self)

    def embedding(self, **options: Unpack[Options]) -> PcHomomorphism:
        """The inclusion in the parent. Its source is the subgroup as a `PGroup` of its own."""
        return ops.subgroup_embedding(self, **options)

    def quotient(self, **options: Unpack[Options]) -> PcHomomorphism:
        """The map from the parent onto its quotient by this normal subgroup."""
        return ops.subgroup_quotient(self, **options)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PcAmbient) and self.order() == other.order() and self <= whole(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        parent = self.parent
        return hash(parent if self.order() == parent.order() else (parent, self.order()))

    def _parts(self) -> tuple[Any, ...]:
        return self.parent, [x.exponents for x in self.generators]

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return parts[0].subgroup(map(parts[0].element, parts[1]))

    def __repr__(self) -> str:
        return f"<PcSubgroup of order {self.parent.prime}^{len(self.generators)}>"


@final
class PcHomomorphism(Opaque):
    """A homomorphism between p-groups, from the images of the generators of the source. `f * g` is f and then g.

    >>> P = fr.PGroup("< i, j | i^j = i^-1, j^i = j^-1 >", prime=2)
    >>> f = fr.PcHomomorphism(P, P, [P("j"), P("i*j")])
    >>> f(P("i")) == P("j"), f.is_bijective(), f * f == f.inverse(), f.kernel().order(), f.image().order()
    (True, True, True, 1, 8)
    """

    __slots__ = ()

    def __new__(cls, source: PGroup, target: PGroup, images: Iterable[PcElement]) -> PcHomomorphism:
        return ops.map_new(source, target, list(images))

    @property
    def source(self) -> PGroup:
        """The group on which it is defined."""
        return ops.map_ends(self)[0]

    @property
    def target(self) -> PGroup:
        """The group in which it has its values."""
        return ops.map_ends(self)[1]

    @property
    def images(self) -> list[PcElement]:
        """The images of the generators of the source."""
        return ops.map_images(self)

    def is_bijective(self) -> bool:
        """Whether it is an isomorphism."""
        return ops.map_is_bijective(self)

    def inverse(self) -> PcHomomorphism:
        """The inverse of an isomorphism."""
        return ops.map_inverse(self)

    def kernel(self) -> PcSubgroup:
        """The kernel."""
        return ops.map_kernel(self)

    def image(self) -> PcSubgroup:
        """The image."""
        return ops.map_image_subgroup(self)

    def __call__(self, x: PcElement) -> PcElement:
        return ops.map_image(self, x)

    def __mul__(self, other: PcHomomorphism) -> PcHomomorphism:
        return ops.map_then(self, other)

    __matmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PcHomomorphism) and self._parts() == other._parts()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self.images))

    def _parts(self) -> tuple[Any, ...]:
        return self.source, self.target, [x.exponents for x in self.images]

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return PcHomomorphism(parts[0], parts[1], map(parts[1].element, parts[2]))

    def __repr__(self) -> str:
        return f"<PcHomomorphism with the images {self.images}>"


@final
class AutomorphismGroup(Opaque):
    """The automorphisms of a `PGroup`: generators, and the exact order.

    >>> A = fr.PGroup("< i, j | i^j = i^-1, j^i = j^-1 >", prime=2).automorphism_group()
    >>> A.order(), A.inner_order(), A.outer_order(), all(f in A for f in A.generators), A.group.order()
    (24, 4, 6, True, 8)
    """

    __slots__ = ()

    @property
    def group(self) -> PGroup:
        """The p-group P."""
        return ops.automorphisms_group(self)

    @property
    def generators(self) -> list[PcHomomorphism]:
        """Generators. The inner ones come last."""
        return ops.automorphisms_generators(self)

    def order(self) -> int:
        """The order of Aut(P)."""
        return ops.automorphisms_order(self)

    def inner_order(self) -> int:
        """The order of Inn(P)."""
        return ops.automorphisms_inner_order(self)

    def outer_order(self) -> int:
        """The order of Out(P)."""
        return ops.automorphisms_outer_order(self)

    def __contains__(self, f: object) -> bool:
        return type(f) is PcHomomorphism and ops.automorphisms_contains(self, f)

    def __repr__(self) -> str:
        return f"<AutomorphismGroup of order {shown(self.order())}>"


@dataclass(frozen=True)
class StandardPresentation(Record):
    """An `isomorphism` onto a `group` that isomorphic groups share, as long as they have the same `version`."""

    group: PGroup
    isomorphism: PcHomomorphism
    version: int


@dataclass(frozen=True)
class Cover(Record):
    """The `projection` from the p-covering group, with its kernel, the `multiplicator`, and the `nucleus` in that."""

    projection: PcHomomorphism
    multiplicator: PcSubgroup
    nucleus: PcSubgroup
