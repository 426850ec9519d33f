"""Pickles. Those in `pickles/` were written by earlier releases, and must always be read."""

import pickle
from pathlib import Path
from typing import Any

import frattini as fr
import pytest
from frattini._base import restore


def samples() -> dict[str, Any]:
    """Values that depend on no random choice. A new version of the form adds a file of these."""
    own = fr.Field(9, modulus=[1, 0, 1])
    a, g = fr.Matrix(own, [[3, 1], [0, 1]]), fr.Permutation([1, 2, 0, 3])
    form = fr.Form("quadratic", a)
    p = fr.PGroup("< i, j, k | i^j = i^-1, j^i = j^-1, k = i*j >", prime=2)
    natural = fr.Representation(0)
    return {
        "fields": [fr.Field(2**61 - 1), own, own(5)],
        "matrices": [a, a[:0], fr.Matrix(2**64 - 59, [[2**64 - 60]]), fr.Matrix(257, [[256]]), a[:1].row_space()],
        "polynomial": a.characteristic_polynomial(),
        "groups": [g, fr.Group([g]), fr.Group([a]), fr.Group([], identity=a), form.isometry_group()],
        "modules": [fr.Module([a]), fr.Module([], field=2, dimension=3), fr.Algebra([a])],
        "forms": [form, fr.FormSystem([form, form.polar()])],
        "presented": [
            fr.PresentedGroup("< a, b | a^2, [a,b] >"),
            fr.PresentedGroup("pc< a, b | a^2, b^3, b^a = b^2 >"),
        ],
        "p-groups": [p, p("k"), p.centre(), fr.PcHomomorphism(p, p, p.generators), fr.PGroup([g])],
        "questions": [fr.Generation(3, 4, laws=fr.Laws(exponent=3)), p.descendants(step=1), fr.Enumeration(3, 2)],
        "orbits": [natural.dual() + natural, fr.Enumeration.orbits([2], natural)],
        "formulas": fr.Enumeration(3, 3, family="associative").formulas(),
        "over fields": fr.Enumeration(2, 1, family="associative").formulas_over_fields(),
        "records": [fr.Node("group", "cyclic", None, 4, a, []), fr.ConjugacyClass(g, 3, 1, 3)],
    }


SAMPLES = samples()


def assert_same(found: dict[str, Any]) -> None:
    for name, value in found.items():
        assert value == SAMPLES[name], name
    p, *_, cyclic = found["p-groups"]
    assert (p.names, p.automorphism_group().order()) == (["i", "j", "k"], 24)
    assert cyclic.lift(cyclic.generators[0]) == found["groups"][0]


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_round_trip(protocol: int) -> None:
    assert_same(pickle.loads(pickle.dumps(SAMPLES, protocol)))


@pytest.mark.parametrize("version", range(1, fr._base.PICKLE_VERSION + 1))
def test_stored_pickles_are_read(version: int) -> None:
    assert_same(pickle.loads((Path(__file__).parent / "pickles" / f"{version}.pickle").read_bytes()))


def test_generated_groups_keep_their_presentations() -> None:
    groups = list(fr.Generation(3, 5))
    assert pickle.loads(pickle.dumps(groups)) == groups


def test_what_is_read_is_checked() -> None:
    for version, name, parts, message in [
        (2, "Field", (2, None), "later release"),
        (1, "Matrix", (fr.Field(2), (2, 2), b"\0", 1), "length"),
        (1, "Matrix", (fr.Field(2), (1, 1), b"\2", 1), "not the number"),
        (1, "PGroup", ((2, [[(0, 1)]], [], []), None, None), "normal word"),
    ]:
        with pytest.raises(ValueError, match=message):
            restore(version, name, parts)
    assert pickle.loads(pickle.dumps(fr.Group([fr.Permutation([1, 0])], order=4))).order() == 2
    with pytest.raises(TypeError, match="proof"):
        pickle.dumps(SAMPLES["p-groups"][0].automorphism_group())
