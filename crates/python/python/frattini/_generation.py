"""Laws, and the generation of p-groups."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, final

from ._base import Options, Recipe, Record, WrongType, lazily, ops
from ._foreign import integer
from ._shards import Folder, pieces_left, share

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._pc import AutomorphismGroup
    from ._pgroups import PGroup


@dataclass(frozen=True)
class Laws(Record):
    """Laws that are to hold in a group: x^`exponent` = 1, the `metabelian` law, and `words` or equations in which every
    name is a variable.

    >>> fr.PGroup("< a, b | >", prime=2, p_class=2).satisfies(fr.Laws(exponent=4, words=["[x,y,y]"]))
    True
    """

    exponent: int | None = None
    metabelian: bool = False
    words: Sequence[str] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "words", (self.words,) if isinstance(self.words, str) else tuple(self.words))


def law_parts(laws: Laws | None) -> tuple[Any, ...]:
    if laws is not None and not isinstance(laws, Laws):
        raise WrongType(f"expected Laws, found {type(laws).__name__}")
    return (laws or Laws())._parts()


@final
class Generation(Recipe):
    """The groups of order p^n up to isomorphism, to be counted or listed. `PGroup.descendants` makes other questions.

    It may ask only for those of one `rank`, those in which some `laws` hold, and those that are `capable` of having
    descendants in which they hold. A `checkpoint` is a folder in which finished pieces are kept and taken up again.

    >>> fr.Generation(2, 6).count(), fr.Generation(3, 5, rank=2, laws=fr.Laws(exponent=9)).count()
    (267, 19)
    >>> sorted(P.exponent() for P in fr.Generation(2, 3))
    [2, 4, 4, 4, 8]
    >>> sorted(A.order() for A in fr.Generation(2, 3).automorphism_groups())
    [4, 8, 8, 24, 168]
    """

    def __init__(
        self, prime: int, n: int, *, rank: int | None = None, laws: Laws | None = None, capable: bool = False
    ) -> None:
        # For descendants, the first part is (group, greatest n, step size).
        self._recipe = (integer(prime), integer(n), None), rank, laws, capable

    def _native(self) -> tuple[Any, ...]:
        origin, rank, laws, capable = self._recipe
        return origin, rank, law_parts(laws), capable

    def counts(self, *, checkpoint: Folder | None = None, **options: Unpack[Options]) -> dict[int, int]:
        """For each order that some of the groups have, their number."""
        root = self._recipe[0][0]
        counts = ops.generation_counts(self._native(), share(checkpoint), **options)
        return {int(getattr(root, "prime", root)) ** n: count for n, count in enumerate(counts) if count}

    def count(self, *, checkpoint: Folder | None = None, **options: Unpack[Options]) -> int:
        """The number of the groups. Most of them need not be made."""
        return sum(self.counts(checkpoint=checkpoint, **options).values())

    def count_shard(self, shard: int, shards: int, checkpoint: Folder, **options: Unpack[Options]) -> int:
        """Does one of so many shares of the count, numbered from 0, and returns how many pieces are left to others.

        When all are done, `count` with the same checkpoint only adds them up.
        """
        own = share(checkpoint, shard, shards)
        return pieces_left(lambda: ops.generation_counts(self._native(), own, **options))

    def groups(self, *, checkpoint: Folder | None = None, **options: Unpack[Options]) -> Iterator[PGroup]:
        """One group of each isomorphism type, found as they are asked for."""
        return lazily(ops.generation_groups(self._native(), share(checkpoint), **options), options)

    def automorphism_groups(
        self, *, checkpoint: Folder | None = None, **options: Unpack[Options]
    ) -> Iterator[AutomorphismGroup]:
        """The automorphism group of each of the `groups`, in their order."""
        return lazily(ops.generation_automorphism_groups(self._native(), share(checkpoint), **options), options)

    def __iter__(self) -> Iterator[PGroup]:
        return self.groups()

    def __repr__(self) -> str:
        (root, n, step), rank, laws, capable = self._recipe
        is_below = hasattr(root, "prime")
        named = {"step": step, "up_to": n if is_below else None, "rank": rank, "laws": laws, "capable": capable or None}
        words = [f"{name}={value!r}" for name, value in named.items() if value is not None]
        if is_below:
            return f"{root!r}.descendants({', '.join(words)})"
        return f"Generation({', '.join([str(root), str(n), *words])})"
