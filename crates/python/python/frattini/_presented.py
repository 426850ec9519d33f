"""Groups that are given by generators and relations."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, final

from ._base import Opaque, Options, Record, WrongType, ops
from ._groups import Group
from ._reader import given_group

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._permutations import Permutation


@final
class PresentedGroup(Opaque):
    """The group of a finite presentation or a pc presentation, from its text. Words are texts too.

    >>> G = fr.PresentedGroup("< a, b | a^2, b^3, (a*b)^5 >")
    >>> G.order(), G.names, G.abelian_invariants()
    (60, ['a', 'b'], AbelianInvariants(free_rank=0, torsion=[]))
    >>> image = G.permutation_group()
    >>> image.class_count(), G.evaluate("a*b", image).order()
    (5, 5)
    >>> fr.PresentedGroup("< a, b | a^2, b^2 >").order()
    inf
    """

    __slots__ = ()

    def __new__(cls, text: str, **options: Unpack[Options]) -> PresentedGroup:
        if not isinstance(text, str):
            raise WrongType(f"expected the text of a presentation, found {type(text).__name__}")
        if isinstance(given := given_group(text), Group):
            raise ValueError("expected a presentation, found permutations or matrices")
        return ops.presented_new(given, **options)

    @property
    def names(self) -> list[str]:
        """The names of the generators."""
        return ops.presented_names(self)

    def order(self, **options: Unpack[Options]) -> int | float:
        """The order, or `math.inf`. Both are proved: a table that overflows raises `Undecided`."""
        order, _ = ops.presented_order(self, **options)
        return math.inf if order is None else order

    def why_infinite(self, **options: Unpack[Options]) -> str | None:
        """The reason that the group is infinite, or None if it is finite."""
        return ops.presented_order(self, **options)[1]

    def abelian_invariants(self, **options: Unpack[Options]) -> AbelianInvariants:
        """Those of the largest abelian quotient."""
        return ops.presented_abelian_invariants(self, **options)

    def cosets(self, subgroup: str | Iterable[str] = (), **options: Unpack[Options]) -> CosetTable:
        """The cosets of the subgroup that some words generate."""
        return ops.presented_cosets(self, subgroup if isinstance(subgroup, str) else ", ".join(subgroup), **options)

    def permutation_group(self, **options: Unpack[Options]) -> Group:
        """An isomorphic group of permutations, on the images of the generators. It finds classes and subgroups."""
        return ops.presented_permutation_group(self, **options)

    def evaluate(self, word: str, images: Group) -> Permutation:
        """The value of a word on the generators of a group of permutations."""
        return ops.presented_evaluate(self, word, images)

    def _parts(self) -> tuple[Any, ...]:
        return (str(self),)

    def __str__(self) -> str:
        return ops.presented_text(self)

    def __repr__(self) -> str:
        return f"PresentedGroup({str(self)!r})"


@final
class CosetTable(Opaque):
    """A subgroup of finite index in a `PresentedGroup`. `in` asks whether a word lies in it.

    >>> H = fr.PresentedGroup("< a, b | a^2, b^3, (a*b)^5 >").cosets(["a*b"])
    >>> H.index, "b^-1*a" in H, "a" in H, H.action().order(), H.abelian_invariants().torsion
    (12, True, False, 60, [5])
    """

    __slots__ = ()

    @property
    def index(self) -> int:
        """The number of cosets."""
        return ops.cosets_index(self)

    def action(self) -> Group:
        """The permutations of the cosets by the generators. The subgroup is the point 0."""
        return ops.cosets_action(self)

    def abelian_invariants(self, **options: Unpack[Options]) -> AbelianInvariants:
        """Those of the largest abelian quotient of the subgroup."""
        return ops.cosets_abelian_invariants(self, **options)

    def __contains__(self, word: str) -> bool:
        return ops.cosets_contains(self, word)

    def __repr__(self) -> str:
        return f"<CosetTable of index {self.index}>"


@dataclass(frozen=True)
class AbelianInvariants(Record):
    """The number of the infinite cyclic factors, and the orders of the others, each dividing the next."""

    free_rank: int
    torsion: list[int]
