"""p-groups."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, final

from ._base import Opaque, Options, lazily, ops
from ._generation import Generation, Laws, law_parts
from ._groups import ConjugacyClass, Group
from ._native import Handle
from ._pc import (
    AutomorphismGroup,
    Cover,
    PcAmbient,
    PcElement,
    PcHomomorphism,
    PcSubgroup,
    StandardPresentation,
    listed,
    product,
)
from ._presented import PresentedGroup
from ._reader import given_group

if TYPE_CHECKING:
    from typing_extensions import Unpack


@final
class PGroup(PcAmbient):
    """A finite p-group, with a power-commutator presentation along its lower exponent-p central series.

    It is made from whatever makes a `Group` of prime power order, or from a presentation or its text. A presentation
    stands for its largest p-quotient, and needs a `prime` unless it is a pc presentation or states one. With `p_class`
    or `laws` it is the largest quotient that obeys them. Without a class, quotients that grow past `max_class` or the
    order p^`max_length` raise `Undecided`.

    Calling the group evaluates a word. Two groups are equal if their presentations agree letter for letter.

    >>> P = fr.PGroup("< i, j | i^j = i^-1, j^i = j^-1 >", prime=2)
    >>> P, P.order(), P.ranks, P("i^2") == P("j^2"), P(P.word(P("j*i"))) == P("j*i")
    (<PGroup of order 2^3, rank 2 and p-class 2>, 8, [2, 1], True, True)
    >>> P.exponent(), P.abelian_invariants(), P.class_count(), P.character_degrees(), P.schur_multiplier()
    (4, [2, 2], 5, {1: 4, 2: 1}, [])
    >>> print(P)
    pc< g1, g2, g3 | g1^2 = g3, g2^2 = g3, g3^2, [g2,g1] = g3 >
    >>> fr.PGroup("< a, b | >", prime=5, laws=fr.Laws(exponent=5))
    <PGroup of order 5^34, rank 2 and p-class 12>
    """

    _names: list[str] | None = None
    _concrete: Group | None = None

    def __new__(
        cls,
        source: Any,
        *,
        prime: int | None = None,
        p_class: int | None = None,
        laws: Laws | None = None,
        max_class: int = 64,
        max_length: int = 512,
        **options: Unpack[Options],
    ) -> PGroup:
        if isinstance(source, PGroup):
            if prime not in (None, source.prime):
                raise ValueError(f"the group has the prime {source.prime}, and not {prime}")
            group = ops.pgroup_quotient(source, p_class, law_parts(laws), **options)
            group._names, group._concrete = source._names, source._concrete
            return group
        if isinstance(source, (str, PresentedGroup)):
            source = given_group(str(source))
        elif type(source) is not Opaque:
            source = Group(source)
        group, names = ops.pgroup_new(source, prime, p_class, law_parts(laws), (max_class, max_length), **options)
        group._names, group._concrete = names or None, source if isinstance(source, Group) else None
        return group

    @staticmethod
    def elementary_abelian(p: int, rank: int) -> PGroup:
        """The elementary abelian group of order p^rank."""
        return ops.pgroup_elementary_abelian(p, rank)

    @property
    def prime(self) -> int:
        """The prime p."""
        return ops.pgroup_prime(self)

    @property
    def ranks(self) -> list[int]:
        """The ranks of the factors of the lower exponent-p central series."""
        return ops.pgroup_ranks(self)

    @property
    def rank(self) -> int:
        """The least number of generators."""
        return sum(self.ranks[:1])

    @property
    def p_class(self) -> int:
        """The number of the factors of the lower exponent-p central series."""
        return len(self.ranks)

    @property
    def generators(self) -> list[PcElement]:
        """The generators by which the group was given, redundant ones included."""
        return ops.pgroup_generators(self)

    @property
    def names(self) -> list[str]:
        """The names of those generators: the ones in its presentation, or else x1, x2, ..."""
        return list(self._names or (f"x{i + 1}" for i in range(len(self.generators))))

    @property
    def pc_generators(self) -> list[PcElement]:
        """The generators g1, g2, ... of the power-commutator presentation."""
        return ops.pgroup_pc_generators(self)

    @property
    def identity(self) -> PcElement:
        """The identity."""
        return ops.pgroup_identity(self)

    def _whole(self) -> PcSubgroup:
        return ops.pgroup_as_subgroup(self)

    def order(self) -> int:
        """The number of elements."""
        return self.prime ** sum(self.ranks)

    def __call__(self, word: str) -> PcElement:
        return ops.pgroup_evaluate(self, word, self.names)

    def element(self, exponents: Iterable[int]) -> PcElement:
        """The product of these powers of the pc generators."""
        return product(self.identity, self.pc_generators, exponents)

    def _own(self, x: PcElement) -> PcElement:
        if x not in self:
            raise ValueError("the element belongs to another group")
        return x

    def word(self, x: PcElement) -> str:
        """An element, as a word in the names."""
        return ops.pc_word(self._own(x), self.names)

    def lift(self, x: PcElement) -> Any:
        """An element, as one of the matrices or permutations from which the group was made.

        In a proper quotient of their group, it is a representative of the coset.

        >>> P = fr.PGroup([fr.Permutation([1, 2, 3, 0]), fr.Permutation([2, 1, 0])])
        >>> [str(P.lift(z)) for z in P.centre().generators]
        ['(0,2)(1,3)']
        """
        if self._concrete is None:
            raise ValueError("the group was not made from matrices or permutations: use `word`")
        return ops.pc_value_in(self._own(x), self._concrete)

    def subgroup(self, generators: Any, **options: Unpack[Options]) -> PcSubgroup:
        """The subgroup that some elements generate."""
        return ops.pgroup_subgroup(self, listed(generators), **options)

    def normal_closure(self, elements: Any, **options: Unpack[Options]) -> PcSubgroup:
        """The least normal subgroup that holds some elements."""
        return ops.pgroup_normal_closure(self, listed(elements), **options)

    def centre(self, **options: Unpack[Options]) -> PcSubgroup:
        """The centre."""
        return ops.pgroup_centre(self, **options)

    def derived_subgroup(self, **options: Unpack[Options]) -> PcSubgroup:
        """The subgroup that the commutators generate."""
        return ops.pgroup_derived_subgroup(self, **options)

    def frattini_subgroup(self) -> PcSubgroup:
        """The intersection of the maximal subgroups."""
        return ops.pgroup_frattini_subgroup(self)

    def agemo(self, j: int = 1, **options: Unpack[Options]) -> PcSubgroup:
        """The subgroup that the p^j-th powers generate."""
        return ops.pgroup_agemo(self, j, **options)

    def omega(self, j: int = 1, **options: Unpack[Options]) -> PcSubgroup:
        """The subgroup that the elements of order dividing p^j generate."""
        return ops.pgroup_omega(self, j, **options)

    def maximal_subgroups(self) -> Iterator[PcSubgroup]:
        """The subgroups of index p, found as they are asked for."""
        return lazily(ops.pgroup_maximal_subgroups(self), {})

    def lower_central_series(self, **options: Unpack[Options]) -> list[PcSubgroup]:
        """The terms, from the group to 1.

        >>> P = fr.PGroup("[ (1,2,3,4,5,6,7,8), (2,8)(3,7)(4,6) ]")
        >>> series = P.lower_central_series, P.upper_central_series, P.derived_series, P.p_central_series
        >>> [[H.order() for H in terms()] for terms in series]
        [[16, 4, 2, 1], [1, 2, 4, 16], [16, 4, 1], [16, 4, 2, 1]]
        >>> P.nilpotency_class(), P.derived_length(), [(n, H.order()) for n, H in P.jennings_series()]
        (3, 2, [(1, 16), (2, 4), (4, 2)])
        >>> P.agemo() == P.derived_subgroup(), P.omega().order(), len(list(P.maximal_subgroups()))
        (True, 16, 3)
        """
        return ops.pgroup_lower_central_series(self, **options)

    def upper_central_series(self, **options: Unpack[Options]) -> list[PcSubgroup]:
        """The terms, from 1 to the group."""
        return ops.pgroup_upper_central_series(self, **options)

    def derived_series(self, **options: Unpack[Options]) -> list[PcSubgroup]:
        """The terms, from the group to 1."""
        return ops.pgroup_derived_series(self, **options)

    def p_central_series(self) -> list[PcSubgroup]:
        """The terms of the lower exponent-p central series, from the group to 1."""
        return ops.pgroup_p_central_series(self)

    def jennings_series(self, **options: Unpack[Options]) -> list[tuple[int, PcSubgroup]]:
        """The distinct dimension subgroups but 1, each with the greatest n for which it is D_n."""
        return ops.pgroup_jennings_series(self, **options)

    def nilpotency_class(self, **options: Unpack[Options]) -> int:
        """The number of the factors of the lower central series."""
        return len(self.lower_central_series(**options)) - 1

    def derived_length(self, **options: Unpack[Options]) -> int:
        """The number of the factors of the derived series."""
        return len(self.derived_series(**options)) - 1

    def exponent(self, **options: Unpack[Options]) -> int:
        """The greatest order of an element."""
        return ops.pgroup_exponent(self, **options)

    def abelian_invariants(self, **options: Unpack[Options]) -> list[int]:
        """The orders of the cyclic factors of the largest abelian quotient, ascending."""
        return ops.pgroup_abelian_invariants(self, **options)

    def schur_multiplier(self, **options: Unpack[Options]) -> list[int]:
        """The abelian invariants of the Schur multiplier, ascending."""
        return ops.pgroup_schur_multiplier(self, **options)

    def schur_cover(self, **options: Unpack[Options]) -> PcHomomorphism:
        """The map onto this group from a Schur covering group."""
        return ops.pgroup_schur_cover(self, **options)

    def p_cover(self, **options: Unpack[Options]) -> Cover:
        """The p-covering group."""
        return ops.pgroup_p_cover(self, **options)

    def nuclear_rank(self, **options: Unpack[Options]) -> int:
        """The greatest step size of an immediate descendant."""
        return ops.pgroup_nuclear_rank(self, **options)

    def class_count(self, **options: Unpack[Options]) -> int:
        """The number of conjugacy classes."""
        return ops.pgroup_class_count(self, **options)

    def class_sizes(self, **options: Unpack[Options]) -> dict[int, int]:
        """For each size, the number of the conjugacy classes that have it."""
        return dict(ops.pgroup_class_sizes(self, **options))

    def conjugacy_classes(self, **options: Unpack[Options]) -> Iterator[ConjugacyClass]:
        """The conjugacy classes, found as they are asked for."""
        return lazily(ops.pgroup_conjugacy_classes(self, **options), options)

    def character_degrees(self, **options: Unpack[Options]) -> dict[int, int]:
        """For each degree, the number of the irreducible complex characters that have it."""
        return dict(ops.pgroup_character_degrees(self, **options))

    def satisfies(self, laws: Laws, **options: Unpack[Options]) -> bool:
        """Whether some laws hold in the group."""
        return ops.pgroup_satisfies(self, law_parts(laws), **options)

    def automorphism_group(
        self, stabilising: Iterable[PcSubgroup] = (), **options: Unpack[Options]
    ) -> AutomorphismGroup:
        """The automorphisms, or those that fix some subgroups modulo the Frattini subgroup."""
        return ops.pgroup_automorphism_group(self, list(stabilising), **options)

    def isomorphism_to(self, other: PGroup, **options: Unpack[Options]) -> PcHomomorphism | None:
        """An isomorphism onto another group, or None if there is none.

        >>> P, Q = fr.PGroup("[(1,2,3,4), (1,3)]"), fr.PGroup("< a, b | a^2, b^2, (a*b)^4 >", prime=2)
        >>> P.isomorphism_to(Q).is_bijective(), P == Q, P.standardise().group == Q.standardise().group
        (True, False, True)
        """
        return ops.pgroup_isomorphism_to(self, other, **options)

    def standardise(self, **options: Unpack[Options]) -> StandardPresentation:
        """The presentation that it shares with just the groups that are isomorphic to it."""
        return ops.pgroup_standardise(self, **options)

    def descendants(
        self, *, step: int | None = None, up_to: int | None = None, laws: Laws | None = None, capable: bool = False
    ) -> Generation:
        """The immediate descendants, or those of one `step` size, or all descendants of order at most p^`up_to`.

        The other arguments are as for `Generation`.

        >>> P = fr.PGroup.elementary_abelian(3, 2)
        >>> P.descendants().counts(), P.descendants(step=2).count(), P.descendants(up_to=4).count()
        ({27: 3, 81: 3, 243: 1}, 3, 12)
        """
        if step is not None and (up_to is not None or step < 1):
            raise ValueError("give a positive step, or up_to, and not both")
        return Generation._restored((self, up_to, step), None, laws, capable)

    def to_notation(self, notation: str | None = None) -> str:
        """The presentation as "short", "gap", "gap-code", "gap-input", "magma" or "magma-compact" writes it.

        By default it has every commutator, so that it is also a finite presentation of the group.
        """
        return ops.pgroup_to_notation(self, notation)

    def code(self) -> int:
        """The number for which GAP's `PcGroupCode(code, order)` is this group."""
        return ops.pgroup_code(self)

    def _parts(self) -> tuple[Any, ...]:
        return ops.pgroup_to_parts(self), self._names, self._concrete

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        group = ops.pgroup_from_parts(parts[0])
        group._names, group._concrete = parts[1:]
        return group

    def __str__(self) -> str:
        return self.to_notation("short")

    def __eq__(self, other: object) -> bool:
        return other == self if type(other) is PcSubgroup else Handle.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return Handle.__hash__(self)

    def __repr__(self) -> str:
        return f"<PGroup of order {self.prime}^{sum(self.ranks)}, rank {self.rank} and p-class {self.p_class}>"
