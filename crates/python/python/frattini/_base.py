"""What all the classes share: the table of operations, the options, the exceptions, pickles and lazy lists."""

from __future__ import annotations

import dataclasses
import math
import random
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any, Protocol, TypedDict

from . import _native

ops = SimpleNamespace(**_native.OPERATIONS)

# The classes that the native part and `restore` make, by their names.
CLASSES: dict[str, Any] = {}

# The version of the form in which values are pickled.
PICKLE_VERSION = 1

# The most members of a lazy list that are fetched at once.
_BATCH = 1024

# A longer integer is displayed by its size.
_SHOWN_BITS = 256


class ProgressBar(Protocol):
    """What is needed of a bar, such as one of tqdm."""

    def reset(self, total: Any = ..., /) -> object: ...
    def set_description(self, text: str, /) -> object: ...
    def update(self, steps: int, /) -> object: ...


class Options(TypedDict, total=False):
    """The keyword arguments of every call that may be long.

    seed
        Of the random choices; 0 by default. It may change the time and the witness, never the truth.
    timeout
        In seconds. Past it, the call raises `Undecided`.
    memory
        Roughly how many bytes one orbit, stabiliser chain or other table may take.
    threads
        All cores by default.
    progress
        A function of `(task, done, total)`, where the total may be None, or a bar of tqdm.
    """

    seed: int | None
    timeout: float | None
    memory: int | None
    threads: int | None
    progress: Callable[[str, int, int | None], object] | ProgressBar | None


class Undecided(Exception):
    """The input was good, but the time, the memory or the methods ran out. `known` has what was found by then.

    >>> try:
    ...     fr.PresentedGroup("< a, b | a^2, b^3, (a*b)^7, [a,b]^8 >").cosets(memory=1000)
    ... except fr.Undecided as undecided:
    ...     undecided.known
    {}
    """

    def __init__(self, reason: str, known: dict[str, Any] | None = None) -> None:
        super().__init__(reason)
        self.known: dict[str, Any] = known or {}


class Fault(RuntimeError):
    """A bug in Frattini: a check of its own work failed, or it panicked. It says nothing about the input."""


# All bad input is a ValueError, even where Python has a narrower name for it.
class DivisionByZero(ZeroDivisionError, ValueError):
    pass


class WrongType(TypeError, ValueError):
    pass


def observer(progress: Any) -> Callable[[str, int, int | None], object]:
    """The option `progress`, as a function."""
    if callable(progress):
        return progress
    if not all(hasattr(progress, name) for name in ("reset", "set_description", "update")):
        raise WrongType("progress must be a function of (task, done, total), or a bar of tqdm")
    shown: tuple[str, int | None] | None = None
    so_far = 0

    def show(task: str, done: int, total: int | None) -> None:
        nonlocal shown, so_far
        if shown != (task, total) or done < so_far:
            shown, so_far = (task, total), 0
            # tqdm takes an infinite total to be unknown, and None to be unchanged.
            progress.reset(math.inf if total is None else total)
            progress.set_description(task)
        progress.update(done - so_far)
        so_far = done

    return show


def restore(version: int, name: str, parts: tuple[Any, ...]) -> Any:
    """Makes a value again. Pickles name this function, so it never moves."""
    if version != PICKLE_VERSION or name not in CLASSES:
        raise ValueError(f"this pickle of a {name}, of version {version}, needs a later release of frattini")
    return CLASSES[name]._restored(*parts)


class Stored:
    """A class that is known by its name, and is pickled as its parts."""

    __slots__ = ()

    def __init_subclass__(cls) -> None:
        if cls.__module__.startswith("frattini."):
            CLASSES[cls.__name__] = cls

    def _parts(self) -> tuple[Any, ...]:
        raise TypeError(f"a {type(self).__name__} stands for a proof, and is not pickled: pickle what it was made from")

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return cls(*parts)

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (PICKLE_VERSION, type(self).__name__, self._parts())


class Record(Stored):
    """A result with named parts. Each subclass is a frozen dataclass, to which later releases may add parts."""

    def _parts(self) -> tuple[Any, ...]:
        record: Any = self
        return tuple(getattr(self, field.name) for field in dataclasses.fields(record))


class Recipe(Stored):
    """An object that is no more than the plain data from which the native part builds it for each call."""

    _recipe: tuple[Any, ...]

    def _parts(self) -> tuple[Any, ...]:
        return self._recipe

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        made = object.__new__(cls)
        made._recipe = parts
        return made

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._recipe == other._recipe

    def __hash__(self) -> int:
        return hash(self._recipe)


class Opaque(_native.Handle, Stored):
    """An immutable value of the libraries."""

    __slots__ = ()

    # NumPy must not do its own arithmetic on the numbers of elements.
    __array_ufunc__ = None

    def __new__(cls) -> Any:
        raise TypeError(f"a {cls.__name__} is only made as the result of a call")

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: object) -> Any:
        return self


class _Lazy(Iterator[Any]):
    """Unlike a generator it fails again once it has failed, so that a list that was cut short never looks whole."""

    def __init__(self, members: Iterator[Any]) -> None:
        self._members = members
        self._failure: BaseException | None = None

    def __next__(self) -> Any:
        if self._failure is not None:
            raise self._failure
        try:
            return next(self._members)
        except StopIteration:
            raise
        except BaseException as failure:
            self._failure = failure
            raise


def _in_batches(stream: Opaque, options: Options) -> Iterator[Any]:
    size = 1
    if options.get("progress") is not None:
        options = {**options, "progress": observer(options["progress"])}
    while batch := ops.stream_batch(stream, size, **options):
        yield from batch
        size = min(2 * size, _BATCH)


def lazily(stream: Opaque, options: Options) -> Iterator[Any]:
    """The members of a native list, in growing batches. Its timeout counts from when it was made."""
    return _Lazy(_in_batches(stream, options))


def seeded(seed: int | None) -> int:
    """A seed for a random object: the given one, or one from Python's generator."""
    return random.getrandbits(64) if seed is None else seed


def shown(n: int) -> str:
    """An order, for display."""
    return str(n) if n.bit_length() <= _SHOWN_BITS else f"about 10^{math.log10(n):.1f}"
