"""Checkpoints, and the shares of a computation that several processes make in one."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TypeAlias

from ._base import Undecided

Folder: TypeAlias = "str | os.PathLike[str]"


def share(checkpoint: Folder | None, shard: int = 0, shards: int = 1) -> tuple[str, int, int] | None:
    return None if checkpoint is None else (os.fspath(checkpoint), shard, shards)


def pieces_left(work: Callable[[], object]) -> int:
    """Does the work of a shard, which is no failure if the other shards have yet to do theirs."""
    try:
        work()
    except Undecided as undecided:
        if "pieces_left" not in undecided.known:
            raise
        return undecided.known["pieces_left"]
    return 0
