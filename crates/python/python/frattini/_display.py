"""Matrices as text and LaTeX, and graphs as pictures."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import Any

# The most rows or columns of a matrix that are displayed. The middle ones of a larger matrix are left out.
_SHOWN = 24

# A graph with more vertices is not drawn.
MAX_VERTICES = 400

# In pixels: the width of a character, the height of a box, and the space around a picture.
_LETTER, _BOX, _MARGIN = 7.3, 20, 8


def _cells(a: Any, dots: tuple[str, str, str]) -> list[list[str]]:
    """The entries that are displayed, with dots across, down and aslant for the others."""

    def places(length: int) -> Sequence[int | None]:
        half = _SHOWN // 2
        return range(length) if length <= _SHOWN else [*range(half), None, *range(length - half, length)]

    def cell(i: int | None, j: int | None) -> str:
        if i is None:
            return dots[2] if j is None else dots[1]
        return dots[0] if j is None else str(a[i, j])

    return [[cell(i, j) for j in places(a.shape[1])] for i in places(a.shape[0])]


def matrix_text(a: Any) -> str:
    cells = _cells(a, ("..", ":", ""))
    width = max((len(cell) for row in cells for cell in row), default=0)
    return "\n".join("[" + " ".join(cell.rjust(width) for cell in row) + "]" for row in cells) or "[]"


def matrix_latex(a: Any) -> str:
    rows = r" \\ ".join(" & ".join(row) for row in _cells(a, (r"\cdots", r"\vdots", r"\ddots")))
    return rf"\left(\begin{{array}}{{{'r' * min(a.shape[1], _SHOWN + 1)}}} {rows} \end{{array}}\right)"


def to_dot(labels: Sequence[str], edges: Sequence[tuple[int, int, str]], direction: str) -> str:
    """A graph in the language of Graphviz."""

    def quoted(text: str) -> str:
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

    lines = [f"rankdir={direction};", "node [shape=box];", "edge [arrowhead=none];"]
    lines += [f"{i} [label={quoted(label)}];" for i, label in enumerate(labels)]
    lines += [f"{i} -> {j} [label={quoted(label)}];" for i, j, label in edges]
    return "digraph {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def box_width(label: str) -> float:
    return _LETTER * len(label) + _BOX / 2


def to_svg(
    boxes: Sequence[tuple[float, float, str]], paths: Sequence[tuple[Sequence[tuple[float, float]], str]]
) -> str:
    """A picture of boxes, each by its left, its middle and its label, over paths with labels at their middles."""
    width = max(left + box_width(label) for left, _, label in boxes) + 2 * _MARGIN
    height = max(middle for _, middle, _ in boxes) + _BOX + 2 * _MARGIN
    top = -_MARGIN - _BOX / 2
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="{-_MARGIN} {top:.0f} {width:.0f} {height:.0f}" '
        'font-family="monospace" font-size="12" text-anchor="middle">',
        f'<rect x="{-_MARGIN}" y="{top:.0f}" width="100%" height="100%" fill="white"/>',
    ]

    def text(x: float, y: float, label: str, colour: str) -> str:
        return f'<text x="{x:.0f}" y="{y + 4:.0f}" fill="{colour}">{escape(label)}</text>'

    for points, label in paths:
        parts.append(
            f'<polyline points="{" ".join(f"{x:.0f},{y:.0f}" for x, y in points)}" fill="none" stroke="#aaa"/>'
        )
        if label:
            (x0, y0), (x1, y1) = points[0], points[-1]
            parts.append(text((x0 + x1) / 2, (y0 + y1) / 2, label, "#a40"))
    for left, middle, label in boxes:
        size = f'width="{box_width(label):.0f}" height="{_BOX}"'
        parts.append(f'<rect x="{left:.0f}" y="{middle - _BOX / 2:.0f}" {size} rx="4" fill="#eef3fa" stroke="#468"/>')
        parts.append(text(left + box_width(label) / 2, middle, label, "black"))
    return "\n".join([*parts, "</svg>"])
