"""Arrays, indices, bad input and display."""

import array
import copy
import io
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import frattini as fr
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

F = fr.Field(8)
A = fr.Matrix(F, [[2, 0], [0, 1]])
S4 = fr.Group("Sym(4)")
Q8 = fr.PGroup("< i, j | i^j = i^-1, j^i = j^-1 >", prime=2)


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i4", "O", "?"])
@pytest.mark.parametrize("q", [2, 3, 9, 125, 127, 256, 257, 2**11, 2**32, 2**64 - 59])
def test_arrays_of_every_type_and_layout(dtype: str, q: int) -> None:
    x = np.random.default_rng(q).integers(min(q, 128), size=(7, 70)).astype(dtype)
    for view in x, x.T, x[::-2, 1::3], x[:1]:
        assert fr.Matrix(q, view).to_numpy().tolist() == view.astype(int).tolist()
    assert fr.Matrix(q, x[0]) == fr.Matrix(q, x[:1])
    a = fr.Matrix.random(q, 3, 300, seed=1)
    assert a.to_numpy().tolist() == a.to_list()
    assert fr.Matrix(q, [[q - 1]]).to_numpy().tolist() == [[q - 1]]


def test_other_buffers_and_empty_shapes() -> None:
    assert fr.Matrix(5, array.array("h", [1, 4])).to_list() == [[1, 4]]
    for shape in (0, 3), (3, 0), (0, 0):
        assert np.asarray(fr.Matrix(5, np.zeros(shape, int))).shape == shape


keys = st.integers(-4, 3) | st.slices(4) | st.lists(st.integers(-4, 3), max_size=5)


@given(keys, keys)
def test_indices_are_those_of_numpy(i: Any, j: Any) -> None:
    x = np.arange(16).reshape(4, 4)
    expected = x[np.ix_(*(np.atleast_1d(np.arange(4)[key]) for key in (i, j)))].tolist()
    found = fr.Matrix(16, x)[i, j]
    assert (found.to_list() if isinstance(found, fr.Matrix) else [[int(found)]]) == expected


def test_index_errors() -> None:
    for key in 2, (0, -3), ([2], 0):
        with pytest.raises(IndexError):
            A[key]


NESTED: list[Any] = []
NESTED.append(NESTED)

BAD_INPUT: list[tuple[Callable[[], object], str]] = [
    (lambda: fr.Field(6), "6"),
    (lambda: fr.Field(2**64), "out of range"),
    (lambda: fr.Field(8.0), "float"),
    (lambda: fr.Field(9, modulus=[2, 0, 1]), "irreducible"),
    (lambda: fr.Matrix([[1]]), "field"),
    (lambda: fr.Matrix(np.eye(2, dtype=int)), "field"),
    (lambda: fr.Matrix(F, [[8]]), "8 is not the number"),
    (lambda: fr.Matrix(F, [[-1]]), "-1 is not the number"),
    (lambda: fr.Matrix(256, np.array([[-1]], "i1")), "-1 is not the number"),
    (lambda: fr.Matrix(F, np.array([[9]])), "9 is not the number"),
    (lambda: fr.Matrix(F, np.eye(2)), "float"),
    (lambda: fr.Matrix(F, np.zeros((2, 2, 2), int)), "dimensions"),
    (lambda: fr.Matrix(F, np.ma.array([[1]], mask=True)), "None"),
    (lambda: fr.Matrix(F, [[1, 2], [3]]), "another has 1"),
    (lambda: fr.Matrix(F, "12"), "str"),
    (lambda: fr.Matrix(F, NESTED), "nested"),
    (lambda: fr.Matrix.zero(F, 10**6, 10**6), "limit"),
    (lambda: fr.Matrix.zero(F, -1, 1), "out of range"),
    (lambda: fr.Matrix.zero(2, 10**6, 1) @ fr.Matrix.zero(2, 1, 10**6), "limit"),
    (lambda: fr.Matrix.identity(2, 1000).kronecker(fr.Matrix.identity(2, 1000)), "limit"),
    (lambda: fr.Matrix.zero(F, 2, 2).inverse(), "singular|invertible"),
    (lambda: fr.Matrix(257, [[1]]).to_numpy("u1"), "do not fit"),
    (lambda: A + fr.Matrix.zero(F, 1, 2), "shape|1 . 2"),
    (lambda: A @ fr.Matrix.identity(2, 2), "GF"),
    (lambda: A * A, "@"),
    (lambda: 2 * A, "two readings"),
    (lambda: A.over(4), "GF"),
    (lambda: F(1) / F(0), "zero"),
    (lambda: F(0) ** -1, "zero"),
    (lambda: F(1) + fr.Field(2)(1), "GF"),
    (lambda: fr.Polynomial.x(F) ** 2**60, "limit"),
    (lambda: fr.Polynomial.x(F) % 0, "zero"),
    (lambda: fr.Polynomial.x(F) + fr.Polynomial.x(2), "GF"),
    (lambda: fr.Permutation([0, 0]), "twice|repeated"),
    (lambda: fr.Permutation([-1]), "out of range"),
    (lambda: fr.Permutation.from_cycles([[0, 10**12]]), "limit"),
    (lambda: fr.Group([A, fr.Permutation([0])]), "all be"),
    (lambda: fr.Group([fr.Matrix.zero(F, 2, 2)]), "singular|invertible"),
    (lambda: fr.Group("(1,2"), "<text>:1"),
    (lambda: S4.sylow_subgroup(4), "prime"),
    (lambda: S4.order(timeout=-1), "timeout"),
    (lambda: S4.tensor_decomposition(), "matrices"),
    (lambda: S4.centraliser(A), "Matrix"),
    (lambda: fr.Module(S4), "field"),
    (lambda: fr.PGroup(S4), "nilpotent|p-group"),
    (lambda: fr.PGroup("< a | a^2 >"), "prime"),
    (lambda: Q8("k"), "k"),
    (lambda: Q8("i") * fr.PGroup.elementary_abelian(2, 3).identity, "group"),
    (lambda: fr.Generation(4, 2).count(), "prime"),
    (lambda: fr.Enumeration(2, family="rings"), "family"),
    (lambda: fr.Enumeration(2, 1).values([4]), "prime"),
]


@pytest.mark.parametrize(("call", "message"), BAD_INPUT)
def test_bad_input_is_a_value_error_that_names_the_cause(call: Callable[[], object], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        call()


def test_numpy_does_no_arithmetic_of_its_own() -> None:
    with pytest.raises(TypeError):
        np.eye(2, dtype=int) @ A
    assert np.int64(3) * fr.Matrix(5, [[2]]) == fr.Matrix(5, [[1]])


def test_equal_values_have_one_hash() -> None:
    g = fr.Permutation([1, 0])
    pairs = [(A, A @ A**0), (F(3), 3), (g, g.with_degree(9)), (S4, fr.Group("[(1,2), (2,3), (3,4)]")), (F, fr.Field(8))]
    for a, b in [*pairs, (Q8.centre(), Q8.derived_subgroup()), (A, copy.deepcopy(A))]:
        assert a == b
        assert not a != b  # noqa: SIM202
        assert hash(a) == hash(b)
    assert A != A @ A != "A"
    assert F(1) != fr.Field(2)(1)


def test_repr_is_read_back() -> None:
    own = fr.Field(9, modulus=[1, 0, 1])
    values = [own, own(5), A, A[:0], A.row_space(), A.minimal_polynomial(), fr.Permutation([1, 0, 2])]
    for value in [*values, fr.Form("quadratic", A), fr.PresentedGroup("< a | a^2 >")]:
        assert eval(repr(value), vars(fr)) == value


def test_notebooks() -> None:
    assert A._repr_latex_() == r"$\left(\begin{array}{rr} 2 & 0 \\ 0 & 1 \end{array}\right)$"
    assert A.minimal_polynomial()._repr_latex_() == "$x^{2} + 3x + 2$"
    assert fr.Enumeration(3, 2).formulas()[0]._repr_latex_() == r"$p + 14 \quad (p \geq 3)$"
    large = fr.Matrix.identity(2, 2000)
    assert max(len(repr(large)), len(str(large)), len(large._repr_latex_())) < 4000
    tree, lattice = fr.Node("<b>", '"', None, 10**5000, None, [S4.composition_tree()]), S4.module(2).submodule_lattice()
    for value, boxes in (tree, len(list(tree.descendants()))), (lattice, lattice.count()):
        picture = ElementTree.fromstring(value._repr_svg_())
        assert len(picture.findall("{*}rect")) == 1 + boxes
    assert r'[label="<b>: \", of order about 10^5000.0"]' in tree.to_dot()
    assert lattice.hasse_diagram().to_dot().count("->") == 3
    assert fr.Module([], field=2, dimension=9).submodule_lattice()._repr_svg_() is None


@pytest.mark.parametrize("format", ["gap", "magma", "meataxe", "meataxe-keywords", "meataxe-binary"])
def test_files_are_read_back(format: str, tmp_path: Path) -> None:
    for group in S4, fr.Group("SL(2, 9)"):
        fr.write(group, tmp_path / "group", format)
        assert fr.read(tmp_path / "group") == group.generators == fr.read_group(tmp_path / "group").generators


def test_files_never_guess_a_field() -> None:
    assert fr.parse("1 2\n3 4\n") == [[[1, 2], [3, 4]]]
    with pytest.raises(ValueError, match="field"):
        fr.read_group(io.StringIO("1 2\n3 4\n"))
    with pytest.warns(UserWarning, match="root"):
        [a] = fr.parse("K.<i> = GF(9, modulus=x^2+1); matrix([[i]])", field=fr.Field(9, modulus=[1, 0, 1]))
    assert a.to_list() == [[3]]


def test_equality_is_that_of_the_mathematics() -> None:
    assert Q8.normaliser(Q8.centre()) == Q8 == Q8.normaliser(Q8.centre())
    assert hash(Q8.normaliser(Q8.centre())) == hash(Q8)
    assert Q8.centre() < Q8 and Q8 > Q8.centre() != Q8
    x = fr.Polynomial.x(7)
    assert (x * x - 1) % (x - 1) == 0 and x.gcd(x + 1) == 1 and x != 0 and hash(x**0) == 1
    assert fr.Matrix(7, [[0, 1], [1, 0]]).determinant() == -1 != fr.Field(7)(1)
    assert S4.orbit(0) == S4.orbit(1) != S4.orbit({0, 1})
    assert S4.orbit({0, 1}) == S4.orbit({2, 3})
    algebra = fr.Algebra([fr.Matrix(2, [[1, 1], [0, 1]])])
    assert algebra.radical() == algebra.radical()


@pytest.mark.parametrize(
    "ask",
    [
        lambda: fr.Group("SL(2, 2)") <= fr.Group("SL(2, 4)"),
        lambda: fr.Matrix(998244353, [[2**24 + 1]]).to_numpy("float32"),
        lambda: fr.Field(9).integer(fr.Field(9)(5)),
        lambda: fr.Polynomial.x(4)(2),
        lambda: S4.orbit((0, 1)),
        lambda: fr.Generation(Q8, 4),
    ],
)
def test_what_has_two_readings_is_refused(ask: Callable[[], object]) -> None:
    with pytest.raises(ValueError):
        ask()


def test_a_list_that_failed_does_not_look_finished() -> None:
    groups = fr.Generation(2, 9).groups(timeout=0.05)
    for _ in range(2):
        with pytest.raises(fr.Undecided):
            list(groups)


def test_an_array_without_rows_keeps_its_width() -> None:
    assert fr.Matrix(2**64 - 59, np.zeros((0, 3), object)).shape == (0, 3)
