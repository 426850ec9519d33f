from typing import Any, TypeVar, final

from typing_extensions import Self, disjoint_base

__all__ = ["OPERATIONS", "VERSION", "Handle", "Operation", "recast"]

_H = TypeVar("_H", bound=Handle)

OPERATIONS: dict[str, Operation]
VERSION: str

@disjoint_base
class Handle:
    def __new__(cls) -> Self: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Operation:
    def __call__(self, *arguments: Any, **options: Any) -> Any: ...

def recast(kind: type[_H], value: Handle, like: Handle) -> _H: ...
