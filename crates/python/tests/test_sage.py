"""The objects of Sage. These tests run where Sage or passagemath is installed."""

import importlib
import importlib.util
from types import SimpleNamespace

import frattini as fr
import pytest

if importlib.util.find_spec("sage") is None:
    pytest.skip("Sage is not installed", allow_module_level=True)

PARTS = ["passagemath_groups", "passagemath_modules", "passagemath_pari"]
sage = SimpleNamespace()
for part in PARTS if importlib.util.find_spec(PARTS[0]) else ["sage.all"]:
    vars(sage).update(vars(importlib.import_module(part)))

FIELDS = [sage.GF(2), sage.GF(7), sage.GF(9, "a"), sage.GF(9, "i", modulus=[1, 0, 1]), sage.GF(2**61 - 1)]
FIELDS += [sage.GF(2**17, "b", modulus=[1, 0, 0, 0, 0, 1] + [0] * 11 + [1]), sage.GF(5**8, "c"), sage.Zmod(5)]


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_matrices_and_polynomials(field: object) -> None:
    sage.set_random_seed(0)
    x, y = sage.random_matrix(field, 4, 4), sage.random_matrix(field, 4, 3)
    a, b = fr.Matrix(x), fr.Matrix(y)
    assert (a @ b).to_sage() == x * y
    assert (a.rank(), a.determinant(), a[1, 2]) == (x.rank(), x.det(), x[1, 2])
    assert a.characteristic_polynomial() == fr.Polynomial(x.charpoly())
    assert a.characteristic_polynomial().to_sage() == x.charpoly()
    assert fr.Matrix(x[0]) @ b == fr.Matrix(x[0] * y)
    assert fr.Matrix([list(row) for row in x]) == a
    assert fr.Matrix(x[:0]).shape == (0, 4)


def test_subspaces_and_new_fields() -> None:
    space = sage.VectorSpace(sage.GF(3), 3).subspace([[1, 2, 0]])
    assert fr.Subspace(space) == fr.Subspace(3, [[2, 1, 0]])
    for field in fr.Field(27), fr.Field(25, modulus=[2, 0, 1]), fr.Field(11):
        assert fr.Field(field.to_sage()) == field


def test_permutations_count_from_one_in_sage() -> None:
    g, h = sage.SymmetricGroup(5)("(1,2,3)"), sage.SymmetricGroup(5)("(3,5)")
    assert fr.Permutation(g) == fr.Permutation([1, 2, 0]) == fr.Permutation(sage.Permutation([2, 3, 1]))
    assert (fr.Permutation(g) * fr.Permutation(h)).to_sage() == g * h
    assert fr.Group(sage.PermutationGroup([(2, 7)], domain=[7, 2])).generators[0].cycles() == [[1, 6]]
    assert fr.Group(sage.PermutationGroup([("a", "c")], domain=["a", "b", "c"])).generators[0].cycles() == [[0, 2]]


def test_groups() -> None:
    cyclic = sage.MatrixGroup([sage.matrix([[FIELDS[2].gen()]])])
    for theirs in sage.MathieuGroup(11), sage.SymmetricGroup(1), sage.GL(2, 4), sage.Sp(4, 3), sage.SU(3, 2), cyclic:
        ours = fr.Group(theirs)
        assert ours.order() == theirs.order()
        assert theirs.an_element() in ours
        assert fr.Group(ours.to_sage()) == ours
    assert fr.PGroup(sage.DihedralGroup(4)).automorphism_group().order() == 8


def test_integers_and_other_rings() -> None:
    assert fr.Matrix(sage.ZZ(5), [[sage.ZZ(2)]]) ** sage.ZZ(2) * sage.ZZ(2) == fr.Matrix(5, [[3]])
    integers = sage.matrix(sage.ZZ, [[3]])
    assert fr.Matrix.from_integers(4, integers).to_list() == [[1]]
    for bad in [integers], [4, integers], [sage.matrix(sage.Zmod(4), [[1]])], [sage.matrix(sage.QQ, [[1]])]:
        with pytest.raises(ValueError, match=r"not a finite field|from_integers"):
            fr.Matrix(*bad)
