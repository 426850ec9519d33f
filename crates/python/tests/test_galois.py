"""Fields, matrices and polynomials against galois, also where it has another irreducible polynomial."""

import pickle
from typing import Any

import frattini as fr
import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

# Compiling the kernels of galois would take far longer than these small cases do without them.
PLAIN: dict[str, Any] = {"compile": "python-calculate"}
PRIME_FIELDS = [galois.GF(p, **PLAIN) for p in (2, 3, 2**61 - 1)]
MODULI = [(9, "x^2 + 1"), (256, "x^8 + x^4 + x^3 + x + 1"), (2**17, "x^17 + x^5 + 1")]
OWN_FIELDS = [galois.GF(q, irreducible_poly=f, primitive_element="x + 1", verify=False, **PLAIN) for q, f in MODULI]
FIELDS = [*PRIME_FIELDS, galois.GF(8, **PLAIN), *OWN_FIELDS]
fields = st.sampled_from(FIELDS)
sizes = st.integers(1, 5)


def array(data: st.DataObject, field: Any, *shape: int) -> Any:
    # Small numbers make singular matrices and repeated factors.
    numbers = st.integers(0, 1) | st.integers(0, field.order - 1)
    count = int(np.prod(shape))
    return field(data.draw(st.lists(numbers, min_size=count, max_size=count))).reshape(shape)


@given(st.data(), fields, st.integers(-(2**70), 2**70))
def test_elements(data: st.DataObject, field: Any, n: int) -> None:
    x, y = array(data, field, 2)
    own = fr.Field(field)
    a, b = own(x), own(int(y))
    assert [int(c) for c in (a + b, a - b, a * b, -a, a.trace())] == [x + y, x - y, x * y, -x, x.field_trace()]
    assert (a.sqrt() is not None) == x.is_square()
    if y:
        assert (int(a / b), int(b**n)) == (x / y, y ** (n % (field.order - 1)))


@given(st.data(), fields, sizes, sizes, sizes)
def test_matrices(data: st.DataObject, field: Any, rows: int, middle: int, cols: int) -> None:
    x, y, z = array(data, field, rows, middle), array(data, field, middle, cols), array(data, field, rows, rows)
    a, b, c = map(fr.Matrix, (x, y, z))
    assert type(a.to_galois()) is field
    assert np.array_equal((a @ b).to_galois(), x @ y)
    assert a.to_numpy().tolist() == a.to_list() == x.tolist()
    assert a.rank() == np.linalg.matrix_rank(x)
    assert a.echelon_form() == fr.Matrix(x.row_reduce())
    assert a.nullspace() == fr.Subspace(x.left_null_space())
    assert c.determinant() == np.linalg.det(z)
    if c.determinant():
        assert c.inverse() == fr.Matrix(np.linalg.inv(z))
    assert pickle.loads(pickle.dumps(a)) == a


@given(st.data(), fields, sizes, sizes)
def test_polynomials(data: st.DataObject, field: Any, m: int, n: int) -> None:
    p, q = galois.Poly(array(data, field, m + 2)), galois.Poly(array(data, field, n))
    f, g = fr.Polynomial(p), fr.Polynomial(q)
    assert [h.to_galois() for h in (f + g, f - g, f * g, f.derivative())] == [p + q, p - q, p * q, p.derivative()]
    if g:
        assert [h.to_galois() for h in (*divmod(f, g), f.gcd(g))] == [*divmod(p, q), galois.gcd(p, q)]
        product = galois.Poly.One(field)
        for factor, k in g.factor():
            assert field.order > 256 or factor.to_galois().is_irreducible()
            product *= factor.to_galois() ** k
        assert product == g.monic().to_galois()


def test_a_field_keeps_its_own_polynomial_through_every_result() -> None:
    x = OWN_FIELDS[0]([[3, 1], [0, 1]])
    a = fr.Matrix(x)
    assert a.field == fr.Field(9, modulus=[1, 0, 1]) != fr.Field(9)
    assert (a.order(), fr.Matrix(fr.Field(9), x.tolist()).order()) == (4, 8)
    group = fr.Group([x])
    found = [next(group.conjugacy_classes()).representative, group.sylow_subgroup(2), a.minimal_polynomial()]
    found += [group.module().composition_factors()[0][0], next(iter(group.orbit([1, 0])))]
    assert {item.field for item in found} == {a.field}
    assert {m.field for m in group.simple_modules(fr.Field(5))} == {fr.Field(5)}
    assert a.over(9).over(a.field) == a
    assert (a @ a).over(9) == a.over(9) @ a.over(9)


def test_two_polynomials_are_never_mixed() -> None:
    x = OWN_FIELDS[0]([[3]])
    conway = fr.Matrix(fr.Field(9), [[3]])
    assert fr.Matrix(x) != conway
    for mixture in (
        lambda: fr.Matrix(x) @ conway,
        lambda: fr.Group([conway, x]),
        lambda: fr.Matrix(fr.Field(9), x),
        lambda: fr.Matrix(fr.Field(9), list(x)),
        lambda: fr.Matrix(fr.Field(9), [[x[0, 0]]]),
        lambda: conway * x[0, 0],
        lambda: conway.to_galois(OWN_FIELDS[0]),
    ):
        with pytest.raises(ValueError, match="`over`"):
            mixture()
