"""Permutations and their groups against SymPy."""

from collections import Counter
from typing import Any

import frattini as fr
from hypothesis import given
from hypothesis import strategies as st
from sympy.combinatorics import Permutation, PermutationGroup


def lists(most: int, count: int) -> st.SearchStrategy[list[Any]]:
    def of_degree(degree: int) -> st.SearchStrategy[list[Any]]:
        # A power is less likely to lie only in giants.
        powers = st.builds(
            lambda images, k: Permutation(images) ** k, st.permutations(range(degree)), st.integers(1, 4)
        )
        return st.lists(powers, min_size=count, max_size=count)

    return st.integers(1, most).flatmap(of_degree)


@given(lists(30, 2), st.integers(-(2**80), 2**80))
def test_permutations(pair: list[Any], n: int) -> None:
    x, y = pair
    g, h = map(fr.Permutation, pair)
    assert [k.to_sympy() for k in (g * h, g.inverse(), g**n, g.conjugate_by(h))] == [x * y, ~x, x**n, x ^ y]
    assert (g.order(), g.sign(), g.cycles()) == (x.order(), x.signature(), x.cyclic_form)


@given(lists(12, 3))
def test_orders_and_members(triple: list[Any]) -> None:
    theirs = PermutationGroup(triple[:2])
    ours = fr.Group(theirs)
    assert ours.order() == theirs.order() == ours.to_sympy().order()
    assert (triple[2] in ours) == theirs.contains(triple[2])
    assert ours.derived_subgroup().order() == theirs.derived_subgroup().order()
    assert set(ours.orbit(0)) == theirs.orbit(0)


@given(lists(6, 3))
def test_classes_and_subgroups(triple: list[Any]) -> None:
    theirs = PermutationGroup(triple[:2])
    ours, x = fr.Group(theirs), triple[2]
    assert set(ours) == set(map(fr.Permutation, theirs.elements))
    assert ours.class_sizes() == Counter(map(len, theirs.conjugacy_classes()))
    assert ours.centre() == fr.Group(theirs.center())
    assert len(ours.centraliser(x)) == sum(g * x == x * g for g in theirs.elements)
    assert len(ours.intersection(x)) == len(set(theirs.elements) & set(PermutationGroup(x).elements))
    assert ours.order() // ours.sylow_subgroup(2).order() % 2 == 1
