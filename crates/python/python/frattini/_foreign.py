"""The objects of NumPy, galois, SymPy and Sage. None of these is imported unless one of its objects is asked for."""

from __future__ import annotations

import functools
import importlib
import operator
from typing import Any

from ._base import CLASSES, WrongType, ops

# The formats of the buffer protocol for integers and truth values, in the byte order of the machine.
_SIGNED, _UNSIGNED = set("bhilqn"), set("BHILQN?")

# For each package and field, the package's own copy of the field that was last seen. Results go back to that one.
_SEEN: dict[tuple[str, Any], Any] = {}


@functools.lru_cache(maxsize=256)
def _kinds(kind: type) -> frozenset[str]:
    return frozenset(f"{base.__module__.partition('.')[0]}.{base.__name__}" for base in kind.__mro__)


def is_a(value: object, *names: str) -> bool:
    """Whether it is an instance of some class that is named with its package, as in `sage.Matrix`."""
    kind: Any = type(value)
    return not _kinds(kind).isdisjoint(names)


def _imported(module: str, name: str) -> Any:
    return getattr(importlib.import_module(module), name)


def _unexpected(wanted: str, value: object) -> WrongType:
    return WrongType(f"expected {wanted}, found {type(value).__name__}")


@functools.lru_cache(maxsize=64)
def field_with(q: int, modulus: tuple[int, ...]) -> Any:
    """GF(q), with its elements numbered by a root of this polynomial."""
    return ops.field_with_modulus(q, modulus)


def field(value: Any) -> Any:
    """A field, from its order or from a field of galois or Sage."""
    if is_a(value, "frattini.Field"):
        return value
    if is_a(value, "galois.FieldArrayMeta"):
        package, q, modulus = "galois", value.order, value.irreducible_poly.coeffs.tolist()[::-1]
    elif is_a(value, "sage.FiniteField"):
        package, q, modulus = "sage", value.order(), value.modulus().list()
    elif is_a(value, "sage.IntegerModRing_generic") and value.is_field():
        package, q, modulus = "sage", value.order(), [0, 1]
    elif is_a(value, "sage.Parent"):
        raise ValueError(f"{value} is not a finite field")
    else:
        return ops.field_new(value)
    found = field_with(int(q), tuple(map(int, modulus)))
    _SEEN[package, found] = value
    return found


def _own_field(given: Any, own: Any) -> Any:
    """The field that an object comes with, which must be the given one if there is any."""
    own = field(own)
    if given is not None and given != own:
        raise ValueError(f"the object is over {own!r}, not {given!r}: convert it without a field, and then use `over`")
    return own


def _sage_number(x: Any) -> int:
    if is_a(x, "sage.IntegerMod_abstract"):
        return int(x)
    return int(x.to_integer() if hasattr(x, "to_integer") else x.integer_representation())


def scalar(value: Any) -> Any:
    """An `Element`, or an int for an integer of any package, or else None."""
    if type(value) is int or is_a(value, "frattini.Element"):
        return value
    if is_a(value, "galois.FieldArray"):
        return ops.field_element(field(type(value)), int(value)) if value.ndim == 0 else None
    if is_a(value, "sage.FiniteRingElement"):
        return ops.field_element(field(value.parent()), _sage_number(value))
    if is_a(value, "builtins.int", "numpy.integer", "sage.Integer", "sympy.Integer", "gmpy2.mpz"):
        return int(value)
    return None


def integer(value: Any) -> int:
    """An integer of any package."""
    found = scalar(value)
    if type(found) is not int:
        raise _unexpected("an integer", value)
    return found


def entry(value: Any) -> Any:
    """The same, for what must be one."""
    found = scalar(value)
    if found is None:
        raise _unexpected("an integer or an element of a finite field", value)
    return found


def _is_list(value: Any) -> bool:
    """Whether it has members in a definite order. A vector of Sage has only indices."""
    is_iterable = hasattr(value, "__iter__") or is_a(value, "sage.Vector")
    return is_iterable and not isinstance(value, (str, dict, set, frozenset))


def entries(values: Any) -> list[Any]:
    if not _is_list(values):
        raise _unexpected("a list of entries", values)
    return [entry(value) for value in values]


def rows(value: Any) -> list[list[Any]]:
    """Lists of entries, from a matrix of any kind or from one vector."""
    if is_a(value, "sympy.MatrixBase"):
        value = value.tolist()
    elif is_a(value, "sage.Matrix"):
        value = value.rows()
    elif is_a(value, "numpy.ndarray", "builtins.memoryview") and not is_a(value, "galois.FieldArray"):
        value = value.tolist()
    if not _is_list(value):
        raise _unexpected("the rows of a matrix", value)
    items = list(value)
    return [entries(items)] if items and scalar(items[0]) is not None else [entries(row) for row in items]


def _field_among(values: list[Any]) -> Any:
    for value in values:
        if type(value) is not int:
            return value.field
    raise ValueError("the entries do not tell their field: give one, as in Matrix(Field(5), rows)")


def _from_buffer(over: Any, value: Any) -> Any:
    """A matrix from an array of machine integers, or else None."""
    try:
        view = memoryview(value)
    except TypeError:
        return None
    code = view.format.lstrip("@=<")
    if code not in _SIGNED | _UNSIGNED or is_a(value, "numpy.MaskedArray"):
        return None
    if view.shape is None or view.ndim not in (1, 2):
        raise ValueError(f"a matrix has 2 dimensions and a vector 1, and this array has {view.ndim}")
    # NumPy is the quicker at gathering an array that is not contiguous.
    data = value.tobytes() if is_a(value, "numpy.ndarray") else view.tobytes()
    return ops.matrix_from_bytes(over, (1, *view.shape)[-2:], data, view.itemsize, code in _SIGNED)


def _shaped(over: Any, numbers: list[int], height: int, width: int) -> Any:
    return ops.matrix_reshape(ops.matrix_from_rows(over, [numbers]), height, width)


def matrix(over: Any, value: Any) -> Any:
    """A matrix over a field, which may be None if the value tells it."""
    if is_a(value, "frattini.Matrix"):
        _own_field(over, value.field)
        return value
    if is_a(value, "sage.MatrixGroupElement_gap", "sage.MatrixGroupElement_generic"):
        value = value.matrix()
    if is_a(value, "galois.FieldArray"):
        over, value = _own_field(over, type(value)), value.view(_imported("numpy", "ndarray"))
    elif is_a(value, "sage.Matrix", "sage.Vector"):
        ring = value.base_ring()
        if over is None or not is_a(ring, "sage.IntegerRing_class"):
            over = _own_field(over, ring)
            shape = (value.nrows(), value.ncols()) if is_a(value, "sage.Matrix") else (1, value.degree())
            return _shaped(over, [_sage_number(x) for x in value.list()], *shape)
        if over.degree > 1:
            raise ValueError(f"this is over the integers, and not {over}: use `Matrix.from_integers`")
    if over is not None and (found := _from_buffer(over, value)) is not None:
        return found
    if over is not None and is_a(value, "numpy.ndarray") and value.ndim == 2 and value.size == 0:
        return _shaped(over, [], *value.shape)
    listed = rows(value)
    return ops.matrix_from_rows(over or _field_among([x for row in listed for x in row]), listed)


def polynomial(over: Any, value: Any) -> Any:
    """A polynomial over a field, which may be None if the value tells it."""
    if is_a(value, "frattini.Polynomial"):
        _own_field(over, value.field)
        return value
    if is_a(value, "galois.Poly"):
        return ops.polynomial_new(_own_field(over, value.field), value.coeffs.tolist()[::-1])
    if is_a(value, "sage.Polynomial"):
        return ops.polynomial_new(_own_field(over, value.base_ring()), [_sage_number(c) for c in value.list()])
    if is_a(value, "galois.FieldArray"):
        raise ValueError("galois puts the leading coefficient first: give the Poly, or a list from the constant up")
    coefficients = entries(value)
    return ops.polynomial_new(over or _field_among(coefficients), coefficients)


def is_permutation(value: object) -> bool:
    return is_a(value, "frattini.Permutation", "sympy.Permutation", "sage.Permutation", "sage.PermutationGroupElement")


def _sage_points(group: Any) -> dict[Any, int]:
    """Sage's point n is ours n - 1, or n if the domain has 0. Other labels are known by their places in the domain."""
    domain = list(group.domain())
    if all(type(scalar(x)) is int and x >= 0 for x in domain):
        first = 0 if 0 in domain else 1
        return {x: int(x) - first for x in domain}
    return {x: place for place, x in enumerate(domain)}


def permutation(value: Any) -> Any:
    if is_a(value, "frattini.Permutation"):
        return value
    if is_a(value, "sympy.Permutation"):
        return ops.permutation_new(value.array_form)
    if is_a(value, "sage.Permutation"):
        return ops.permutation_new([int(x) - 1 for x in value])
    if is_a(value, "sage.PermutationGroupElement"):
        points = _sage_points(value.parent())
        images = list(range(max(points.values(), default=-1) + 1))
        for x, y in value.dict().items():
            images[points[x]] = points[y]
        return ops.permutation_new(images)
    if not _is_list(value):
        raise _unexpected("the images of 0, 1, 2, ...", value)
    return ops.permutation_new(value.tolist() if is_a(value, "numpy.ndarray") else list(value))


def generators(over: Any, value: Any) -> tuple[list[Any], Any]:
    """Our matrices or permutations for a group or a list, and its identity if it is a group."""
    one = None
    if is_a(value, "frattini.Group"):
        value, one = value.generators, value.identity
    elif is_a(value, "sympy.PermutationGroup"):
        value, one = value.generators, permutation(value.identity)
    elif is_a(value, "sage.PermutationGroup_generic"):
        value, one = value.gens(), permutation(value.one())
    elif is_a(value, "sage.MatrixGroup_base"):
        over = _own_field(over, value.base_ring())
        value, one = value.gens(), ops.matrix_scalar(over, operator.index(value.degree()), 1)
    elif is_element(value):
        value = [value]
    elif isinstance(value, str) or not hasattr(value, "__iter__"):
        raise _unexpected("a group, or a list of matrices or permutations", value)
    return [permutation(g) if is_permutation(g) else matrix(over, g) for g in value], one


def is_element(value: Any) -> bool:
    """Whether it is one permutation, or one matrix that is not plain rows."""
    matrices = ("frattini.Matrix", "sage.Matrix", "sage.MatrixGroupElement_gap", "sage.MatrixGroupElement_generic")
    return is_permutation(value) or is_a(value, *matrices) or (is_a(value, "numpy.ndarray") and value.ndim == 2)


def _wanted_field(package: str, own: Any, wanted: Any) -> Any:
    if wanted is not None and field(wanted) != own:
        raise ValueError(f"the object is over {own!r}, not {field(wanted)!r}: use `over` first")
    return _SEEN.get((package, own))


def to_galois_field(own: Any, wanted: Any = None) -> Any:
    if (seen := _wanted_field("galois", own, wanted)) is not None:
        return seen
    make, modulus = _imported("galois", "GF"), own.defining_polynomial().coefficients()
    return make(own.order()) if own.degree == 1 else make(own.order(), irreducible_poly=modulus[::-1])


def to_sage_field(own: Any, wanted: Any = None) -> Any:
    if (seen := _wanted_field("sage", own, wanted)) is not None:
        return seen
    make = _imported("sage.rings.finite_rings.finite_field_constructor", "GF")
    usual = make(own.order())
    if field(usual) == own:
        return usual
    return make(own.order(), "a", modulus=own.defining_polynomial().coefficients())


def to_sage_elements(ring: Any, numbers: list[int]) -> list[Any]:
    make = ring if ring.degree() == 1 else getattr(ring, "from_integer", None) or ring.fetch_int
    elements = {number: make(number) for number in set(numbers)}
    return [elements[number] for number in numbers]


def to_sage_matrix(a: Any, wanted: Any) -> Any:
    ring = to_sage_field(a.field, wanted)
    elements = to_sage_elements(ring, [number for row in a.to_list() for number in row])
    return _imported("sage.matrix.constructor", "matrix")(ring, *a.shape, elements)


def to_sage_permutation(g: Any) -> Any:
    symmetric = _imported("sage.groups.perm_gps.permgroup_named", "SymmetricGroup")
    return symmetric(g.degree)([point + 1 for point in g])


def to_sage_group(group: Any, wanted: Any) -> Any:
    listed = group.generators or [group.identity]
    if isinstance(group.identity, CLASSES["Matrix"]):
        make = _imported("sage.groups.matrix_gps.finitely_generated", "MatrixGroup")
        return make([to_sage_matrix(g, wanted) for g in listed])
    make = _imported("sage.groups.perm_gps.permgroup", "PermutationGroup")
    domain = list(range(1, group.identity.degree + 1))
    return make([to_sage_permutation(g) for g in listed], domain=domain, canonicalize=False)


def to_sympy_permutation(g: Any) -> Any:
    return _imported("sympy.combinatorics", "Permutation")(list(g))


def to_sympy_group(group: Any) -> Any:
    if isinstance(group.identity, CLASSES["Matrix"]):
        raise ValueError("SymPy has no groups of matrices: take the permutations of an orbit")
    listed = [g.with_degree(group.identity.degree) for g in group.generators or [group.identity]]
    return _imported("sympy.combinatorics", "PermutationGroup")([to_sympy_permutation(g) for g in listed])


def to_numpy(a: Any, dtype: Any) -> Any:
    numpy = importlib.import_module("numpy")
    largest = a.field.order() - 1
    wanted = numpy.dtype(("int64" if largest < 2**63 else "uint64") if dtype is None else dtype)
    is_rounded = wanted.kind in "fc" and largest > 2 ** (numpy.finfo(wanted).nmant + 1)
    if is_rounded or (wanted.kind != "O" and int(numpy.array(largest, "uint64").astype(wanted)) != largest):
        raise ValueError(f"the numbers of the elements of {a.field} do not fit in {wanted}")
    width, data = ops.matrix_to_bytes(a)
    return numpy.frombuffer(data, f"<u{width}").reshape(a.shape).astype(wanted)


def to_galois(a: Any, wanted: Any) -> Any:
    kind = to_galois_field(a.field, wanted)
    return to_numpy(a, kind.dtypes[0]).view(kind)


def to_galois_polynomial(f: Any, wanted: Any) -> Any:
    return _imported("galois", "Poly")(f.coefficients()[::-1] or [0], field=to_galois_field(f.field, wanted))


def to_sage_polynomial(f: Any, wanted: Any) -> Any:
    ring = to_sage_field(f.field, wanted)
    return ring["x"](to_sage_elements(ring, f.coefficients()))
