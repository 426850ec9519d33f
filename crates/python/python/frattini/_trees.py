"""What is read from a composition tree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from . import _display
from ._base import Record, shown

_E = TypeVar("_E")

# In pixels: from one line of the picture to the next, and from a node to its children.
_LINE, _INDENT = 28, 28


@dataclass(frozen=True, repr=False)
class Node(Record):
    """A node of a composition tree, with all below it. A notebook draws it.

    `role` is what it is to its parent, `method` is how it was split or recognised, and `name` is that of a leaf that
    has one. `witness` is the structure that it keeps: a basis, a vector, a form, some elements, or sets of points.
    Each of the `children` is an image of what the earlier ones leave.

    In the tree that `Undecided` knows, an `order` is only a proved divisor, and is None if some leaf is missing or only
    named. A node whose leaves are all there or named has a `likely_order`, which is proved in neither direction.

    >>> tree = fr.Group("[(1,2,3,4,5), (1,2), (1,6)(2,7)(3,8)(4,9)(5,10)]").composition_tree()
    >>> tree.method, tree.witness, [child.order for child in tree.children]
    ('imprimitive', [[0, 1, 2, 3, 4], [5, 6, 7, 8, 9]], [2, 14400])
    """

    role: str
    method: str
    name: str | None
    order: int | None
    witness: Any
    children: list[Node]
    likely_order: int | None = None

    def descendants(self) -> Iterator[tuple[int, Node]]:
        """This node and all below it, each before its children and with its depth."""
        waiting = [(0, self)]
        while waiting:
            depth, node = waiting.pop()
            yield depth, node
            waiting += [(depth + 1, child) for child in reversed(node.children)]

    def _label(self) -> str:
        label = f"{self.role}: {self.method} {self.name or ''}".rstrip()
        if self.likely_order is not None:
            return f"{label}, of likely order {shown(self.likely_order)}"
        return label if self.order is None else f"{label}, of order {shown(self.order)}"

    def _edges(self) -> list[tuple[int, int, str]]:
        edges: list[tuple[int, int, str]] = []
        path: list[int] = []
        for place, (depth, _) in enumerate(self.descendants()):
            path[depth:] = [place]
            edges += [(path[-2], place, "")] if depth else []
        return edges

    def to_dot(self) -> str:
        """The tree in the DOT language of Graphviz."""
        return _display.to_dot([node._label() for _, node in self.descendants()], self._edges(), "TB")

    def __repr__(self) -> str:
        return "\n".join("  " * depth + node._label() for depth, node in self.descendants())

    def _repr_svg_(self) -> str | None:
        boxes = [(depth * _INDENT, i * _LINE, node._label()) for i, (depth, node) in enumerate(self.descendants())]
        if len(boxes) > _display.MAX_VERTICES:
            return None
        paths = []
        for parent, child, _ in self._edges():
            stem, (left, middle, _) = boxes[parent][0] + _INDENT / 2, boxes[child]
            paths.append(([(stem, boxes[parent][1]), (stem, middle), (left, middle)], ""))
        return _display.to_svg(boxes, paths)


@dataclass(frozen=True)
class CompositionFactor(Record):
    """A simple group, by a `name` such as "C2" or "PSL(3, 4)". Only in `Undecided` may it not be proved to be that."""

    name: str
    order: int
    multiplicity: int
    is_proved: bool


@dataclass(frozen=True)
class StraightLineProgram(Record):
    """A word in some generators, as products and inverses.

    It works on a list that starts as the generators. Each of the `lines` appends a product of powers, given as pairs of
    a place and an exponent. An empty line is the identity, and the last line is the result.

    >>> G = fr.Group("[(1,2,3,4,5), (1,2)]")
    >>> g = fr.Permutation([0, 3, 2, 1])
    >>> G.program(g).evaluate(G.generators) == g
    True
    """

    generator_count: int
    lines: list[list[tuple[int, int]]]

    def evaluate(self, generators: Sequence[_E]) -> _E:
        """The same word in other matrices, permutations or elements of a p-group, of which there is at least one."""
        values: list[Any] = list(generators)
        if len(values) != self.generator_count or not values:
            raise ValueError(f"the program needs {self.generator_count} generators, and at least one")
        for line in self.lines:
            powers = [values[place] if n == 1 else values[place] ** n for place, n in line] or [values[0] ** 0]
            values.append(powers[0] if len(powers) == 1 else powers[0] @ powers[1])
        return values[-1]
