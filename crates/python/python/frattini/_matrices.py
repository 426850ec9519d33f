"""Matrices and subspaces."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, final, overload

from . import _display, _foreign
from ._base import Opaque, Options, Record, WrongType, lazily, ops, seeded
from ._fields import Element, Field
from ._native import recast

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._groups import Group
    from ._permutations import Permutation
    from ._polynomials import Polynomial

# The most entries that `repr` writes out.
_SHOWN_ENTRIES = 1024


@final
class Matrix(Opaque):
    """An immutable matrix over a finite field. It acts on row vectors from the right, and a vector has one row.

    It is made from a field and rows or an array of the numbers of elements, or from a matrix of galois or Sage alone.

    >>> F = fr.Field(8)
    >>> A = fr.Matrix(F, [[2, 0], [1, 1]])
    >>> A @ A + A, A**-1 == A.inverse(), F(2) * A - A
    (Matrix(Field(8), [[6, 0], [2, 0]]), True, Matrix(Field(8), [[6, 0], [3, 3]]))
    >>> A.shape, A.rank(), A.order(), A.projective_order(), A.determinant(), A.trace()
    ((2, 2), 2, 7, 7, Field(8)(2), Field(8)(3))

    Two integers pick an entry, and one picks the entries of a row. A slice or a list picks a matrix.

    >>> A[0, 0], A[-1], A[:, 0], A[[1, 0]].to_list(), A.row(1) == A[1:]
    (Field(8)(2), (Field(8)(1), Field(8)(1)), Matrix(Field(8), [[2], [1]]), [[1, 1], [2, 0]], True)
    """

    __slots__ = ()

    def __new__(cls, field: Any, rows: Any = None) -> Matrix:
        if rows is None:
            return _foreign.matrix(None, field)
        if type(field) is not Field:
            field = Field(field)
        if type(rows) is list:
            try:
                return ops.matrix_from_rows(field, rows)
            except TypeError:
                pass
        return _foreign.matrix(field, rows)

    @staticmethod
    def from_integers(field: Any, rows: Any) -> Matrix:
        """The matrix in which an entry n stands for n times 1.

        >>> fr.Matrix.from_integers(fr.Field(9), [[-1, 4]])
        Matrix(Field(9), [[2, 1]])
        """
        return ops.matrix_from_integers(Field(field), _foreign.rows(rows))

    @staticmethod
    def from_permutation(field: Any, g: Permutation) -> Matrix:
        """The matrix that takes the basis vector i to the basis vector g(i)."""
        return ops.matrix_from_permutation(Field(field), _foreign.permutation(g))

    @staticmethod
    def zero(field: Any, rows: int, cols: int) -> Matrix:
        """The zero matrix."""
        return ops.matrix_zero(Field(field), rows, cols)

    @staticmethod
    def identity(field: Any, n: int) -> Matrix:
        """The identity matrix."""
        return ops.matrix_scalar(Field(field), n, 1)

    @staticmethod
    def random(field: Any, rows: int, cols: int, *, seed: int | None = None) -> Matrix:
        """A uniformly random matrix. Without a seed, one is drawn from Python's `random`."""
        return ops.matrix_random(Field(field), rows, cols, seed=seeded(seed))

    @staticmethod
    def random_invertible(field: Any, n: int, *, seed: int | None = None) -> Matrix:
        """A uniformly random element of GL(n, q)."""
        return ops.matrix_random_invertible(Field(field), n, seed=seeded(seed))

    @staticmethod
    def stack(parts: Iterable[Matrix]) -> Matrix:
        """Some matrices, one below the other.

        >>> A = fr.Matrix.identity(5, 2)
        >>> [join([A, A]).shape for join in (fr.Matrix.stack, fr.Matrix.augment, fr.Matrix.direct_sum)]
        [(4, 2), (2, 4), (4, 4)]
        """
        return ops.matrix_join("stack", list(parts))

    @staticmethod
    def augment(parts: Iterable[Matrix]) -> Matrix:
        """Some matrices, side by side."""
        return ops.matrix_join("augment", list(parts))

    @staticmethod
    def direct_sum(parts: Iterable[Matrix]) -> Matrix:
        """Some matrices, along the diagonal."""
        return ops.matrix_join("direct_sum", list(parts))

    @property
    def field(self) -> Field:
        """The field of the entries."""
        return ops.field_of(self)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return ops.matrix_shape(self)

    def row(self, i: int) -> Matrix:
        """Row i, as a vector."""
        return ops.matrix_row(self, i)

    def reshape(self, rows: int, cols: int) -> Matrix:
        """The same entries, read row by row, in another shape."""
        return ops.matrix_reshape(self, rows, cols)

    def transpose(self) -> Matrix:
        """The transpose."""
        return ops.matrix_transpose(self)

    def is_zero(self) -> bool:
        """Whether every entry is zero."""
        return ops.matrix_is_zero(self)

    def is_identity(self) -> bool:
        """Whether it is an identity matrix."""
        return ops.matrix_is_identity(self)

    def as_scalar(self) -> Element | None:
        """The c for which this is c times an identity matrix, if there is one."""
        return ops.matrix_as_scalar(self)

    def trace(self) -> Element:
        """The sum of the diagonal entries."""
        return ops.matrix_trace(self)

    def inverse(self) -> Matrix:
        """The inverse."""
        return ops.matrix_inverse(self)

    def conjugate_by(self, g: Matrix) -> Matrix:
        """The conjugate g^-1 A g."""
        return ops.matrix_conjugate_by(self, g)

    def frobenius(self, k: int = 1) -> Matrix:
        """The matrix with a^(p^k) in place of each entry a."""
        return ops.matrix_frobenius(self, k)

    def rank(self) -> int:
        """The dimension of the row space."""
        return ops.matrix_rank(self)

    def determinant(self) -> Element:
        """The determinant."""
        return ops.matrix_determinant(self)

    def echelon_form(self) -> Matrix:
        """The reduced row echelon form, with its zero rows."""
        return ops.matrix_echelon_form(self)

    def row_space(self) -> Subspace:
        """The subspace that the rows span."""
        return ops.matrix_row_space(self)

    def nullspace(self) -> Subspace:
        """The row vectors v with v @ A = 0. For columns, take that of the transpose."""
        return ops.matrix_nullspace(self)

    def solve(self, b: Any) -> Matrix | None:
        """A matrix X with X @ A = B, if there is one.

        >>> A = fr.Matrix(fr.Field(5), [[1, 2], [2, 4]])
        >>> A.solve([3, 1]), A.solve([1, 0]), A.nullspace().basis()
        (Matrix(Field(5), [[3, 0]]), None, Matrix(Field(5), [[1, 2]]))
        """
        return ops.matrix_solve(self, vectors(self, b))

    def kronecker(self, other: Matrix) -> Matrix:
        """The Kronecker product, whose block (i, j) is A[i, j] * B."""
        return ops.matrix_kronecker(self, other)

    def exterior_square(self) -> Matrix:
        """The map on the exterior square, with the pairs i < j in lexicographic order."""
        return ops.matrix_exterior_square(self)

    def symmetric_square(self) -> Matrix:
        """The map on the symmetric square, with the pairs i <= j in lexicographic order."""
        return ops.matrix_symmetric_square(self)

    def over(self, field: Any) -> Matrix:
        """The same matrix over a larger field, over a smaller one that holds it, or over one with another modulus.

        >>> A = fr.Matrix(fr.Field(4), [[2]])
        >>> A.over(16), A.over(16).over(4) == A, A.blow_up(2)
        (Matrix(Field(16), [[6]]), True, Matrix(Field(2), [[0, 1], [1, 1]]))
        """
        target = Field(field)
        return recast(Matrix, ops.matrix_over(self, target.order()), target)

    def blow_up(self, subfield: Any) -> Matrix:
        """The same linear map, written over a subfield."""
        return ops.matrix_blow_up(self, Field(subfield))

    def characteristic_polynomial(self, **options: Unpack[Options]) -> Polynomial:
        """det(x - A)."""
        return ops.matrix_characteristic_polynomial(self, **options)

    def minimal_polynomial(self, **options: Unpack[Options]) -> Polynomial:
        """The monic polynomial m of least degree with m(A) = 0."""
        return ops.matrix_minimal_polynomial(self, **options)

    def order(self, **options: Unpack[Options]) -> int:
        """The least n >= 1 with A^n = 1. If some q^k - 1 resists factorisation, `Undecided` knows a `multiple`."""
        return ops.matrix_order(self, False, **options)

    def projective_order(self, **options: Unpack[Options]) -> int:
        """The least n >= 1 for which A^n is scalar. It may be undecided, as `order` may."""
        return ops.matrix_order(self, True, **options)

    def rational_form(self, **options: Unpack[Options]) -> RationalForm:
        """The rational canonical form.

        >>> A = fr.Matrix(fr.Field(3), [[1, 1, 0], [0, 1, 0], [0, 0, 1]])
        >>> [str(f) for f in A.rational_form().invariant_factors], str(A.minimal_polynomial())
        (['x + 2', 'x^2 + x + 1'], 'x^2 + x + 1')
        >>> A.conjugate_by(A.similarity_to(A.transpose())) == A.transpose(), A.centraliser().order()
        (True, 108)
        """
        return ops.matrix_rational_form(self, **options)

    def similarity_to(self, other: Matrix, **options: Unpack[Options]) -> Matrix | None:
        """An invertible g with g^-1 A g = other, or None if the two are not similar."""
        return ops.matrix_similarity_to(self, other, **options)

    def primary_decomposition(self, **options: Unpack[Options]) -> list[tuple[Polynomial, Subspace]]:
        """Each irreducible factor f of the minimal polynomial, with the subspace that a power of f(A) kills."""
        return ops.matrix_primary_decomposition(self, **options)

    def centraliser(self, *, effort: str = "quick", **options: Unpack[Options]) -> Group:
        """The invertible matrices that commute with this one. The effort is as for `Algebra.unit_group`."""
        return ops.matrix_centraliser(self, effort, **options)

    def to_list(self) -> list[list[int]]:
        """The rows of the numbers of the entries."""
        return ops.matrix_to_rows(self)

    def to_numpy(self, dtype: Any = None) -> Any:
        """A new array of the numbers of the entries: of int64, or of uint64 if the field needs that."""
        return _foreign.to_numpy(self, dtype)

    def to_galois(self, field: Any = None) -> Any:
        """An array of galois. By default its class is that which was last converted from, if it has this modulus."""
        return _foreign.to_galois(self, field)

    def to_sage(self, field: Any = None) -> Any:
        """A matrix of Sage. By default its field is that which was last converted from, if it has this modulus."""
        return _foreign.to_sage_matrix(self, field)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        if copy is False:
            raise ValueError("a matrix is packed, so an array of it is a copy")
        return self.to_numpy(dtype)

    def __matmul__(self, other: Matrix) -> Matrix:
        return ops.matrix_mul(self, other) if type(other) is Matrix else NotImplemented

    def __add__(self, other: Matrix) -> Matrix:
        return ops.matrix_add(self, other) if type(other) is Matrix else NotImplemented

    def __sub__(self, other: Matrix) -> Matrix:
        return ops.matrix_sub(self, other) if type(other) is Matrix else NotImplemented

    def __neg__(self) -> Matrix:
        return ops.matrix_neg(self)

    def __mul__(self, other: Element | int) -> Matrix:
        c = other if type(other) is Element else _foreign.scalar(other)
        if c is None:
            raise WrongType("`*` multiplies a matrix by a scalar: the product of matrices is `@`")
        return ops.matrix_scaled(self, c)

    __rmul__ = __mul__

    def __pow__(self, n: int) -> Matrix:
        return ops.matrix_pow(self, n)

    def __len__(self) -> int:
        return ops.matrix_shape(self)[0]

    def __iter__(self) -> Iterator[tuple[Element, ...]]:
        return (ops.matrix_row_entries(self, i) for i in range(len(self)))

    @overload
    def __getitem__(self, key: tuple[int, int]) -> Element: ...
    @overload
    def __getitem__(self, key: int) -> tuple[Element, ...]: ...
    @overload
    def __getitem__(self, key: slice | list[int] | tuple[slice | list[int], int | slice | list[int]]) -> Matrix: ...
    @overload
    def __getitem__(self, key: tuple[int, slice | list[int]]) -> Matrix: ...
    def __getitem__(self, key: Any) -> Any:
        if type(key) is not tuple:
            return ops.matrix_row_entries(self, key) if _is_index(key) else self[key, :]
        i, j = key
        if (type(i) is int and type(j) is int) or (_is_index(i) and _is_index(j)):
            return ops.matrix_entry(self, i, j)
        height, width = ops.matrix_shape(self)
        rows, cols = _places(i, height), _places(j, width)
        if type(rows) is range and type(cols) is range and rows and cols and rows.step == cols.step == 1:
            return ops.matrix_block(self, rows.start, rows.stop, cols.start, cols.stop)
        return ops.matrix_select(self, list(rows), list(cols))

    def _parts(self) -> tuple[Any, ...]:
        width, data = ops.matrix_to_bytes(self)
        return self.field, self.shape, data, width

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return ops.matrix_from_bytes(*parts, False)

    def __repr__(self) -> str:
        rows, cols = self.shape
        if rows == 0 < cols:
            return f"Matrix.zero({self.field!r}, 0, {cols})"
        if rows * max(cols, 1) > _SHOWN_ENTRIES:
            return f"<{rows} x {cols} Matrix over {self.field}>"
        return f"Matrix({self.field!r}, {self.to_list()})"

    def __str__(self) -> str:
        return _display.matrix_text(self)

    def _repr_latex_(self) -> str:
        return f"${_display.matrix_latex(self)}$"


def _is_index(key: Any) -> bool:
    return type(key) is int or (type(key) is not slice and type(_foreign.scalar(key)) is int)


def _places(key: Any, length: int) -> range | list[int]:
    places = range(length)
    if type(key) is slice:
        return places[key]
    listed = [key] if _is_index(key) else list(key)
    if any(type(i) is bool for i in listed):
        raise WrongType("rows and columns are picked by their numbers, and not by a mask")
    return [places[i] for i in listed]


def vectors(owner: Any, value: Any) -> Matrix:
    """A matrix, or whatever makes one over the field of `owner`."""
    return value if type(value) is Matrix else Matrix(owner.field, value)


@dataclass(frozen=True)
class RationalForm(Record):
    """The form `matrix` = B A B^-1, for the `basis` B. Each of the `invariant_factors` divides the next."""

    matrix: Matrix
    basis: Matrix
    invariant_factors: list[Polynomial]


@final
class Subspace(Opaque):
    """The subspace of row vectors that some rows span. They are given as for `Matrix`, or as a space of Sage.

    `+` is the sum, `&` the intersection, `<=` inclusion, and `U @ A` the image.

    >>> F = fr.Field(3)
    >>> U, W = fr.Subspace(F, [[1, 1, 0], [0, 0, 1]]), fr.Subspace(F, [[1, 0, 0], [0, 1, 0]])
    >>> U & W, (U + W).dimension, U & W <= U, [2, 2, 1] in U, len(U), len(list(U))
    (Subspace(Matrix(Field(3), [[1, 1, 0]])), 3, True, True, 9, 9)
    >>> U.pivots, U.coordinates([2, 2, 1]), U.project([0, 1, 0]), U.complement_basis().to_list()
    ([0, 2], Matrix(Field(3), [[2, 1]]), Matrix(Field(3), [[1]]), [[0, 1, 0]])
    >>> swap = fr.Matrix.from_permutation(F, fr.Permutation([1, 0, 2]))
    >>> U @ swap == U, U.is_invariant_under(swap), U.annihilator().basis().to_list()
    (True, True, [[1, 2, 0]])
    """

    __slots__ = ()

    def __new__(cls, field: Any, rows: Any = None) -> Subspace:
        if _foreign.is_a(field, "sage.FreeModule_generic"):
            field = field.basis_matrix()
        return Matrix(field, rows).row_space()

    @property
    def field(self) -> Field:
        """The field of the entries."""
        return ops.field_of(self)

    @property
    def dimension(self) -> int:
        """Its own dimension."""
        return ops.subspace_dimensions(self)[0]

    @property
    def ambient_dimension(self) -> int:
        """The length of its vectors."""
        return ops.subspace_dimensions(self)[1]

    @property
    def pivots(self) -> list[int]:
        """The columns in which the rows of the basis lead."""
        return ops.subspace_pivots(self)

    def basis(self) -> Matrix:
        """The reduced echelon basis, as rows."""
        return ops.subspace_basis(self)

    def complement_basis(self) -> Matrix:
        """The standard basis vectors that complete the basis. They stand for the basis of the quotient."""
        return ops.subspace_complement_basis(self)

    def coordinates(self, rows: Any) -> Matrix | None:
        """The coordinates of some vectors in the basis, if they all lie in the subspace."""
        return ops.subspace_coordinates(self, vectors(self, rows))

    def project(self, rows: Any) -> Matrix:
        """The coordinates of some vectors in the quotient by the subspace."""
        return ops.subspace_project(self, vectors(self, rows))

    def annihilator(self) -> Subspace:
        """The vectors whose dot product with each of these is zero."""
        return ops.subspace_annihilator(self)

    def is_invariant_under(self, g: Matrix) -> bool:
        """Whether U @ g <= U."""
        return ops.subspace_is_invariant_under(self, g)

    def __contains__(self, rows: Any) -> bool:
        return ops.subspace_contains(self, vectors(self, rows))

    def __add__(self, other: Subspace) -> Subspace:
        return ops.subspace_sum(self, other)

    def __and__(self, other: Subspace) -> Subspace:
        return ops.subspace_intersection(self, other)

    def __matmul__(self, a: Matrix) -> Subspace:
        return ops.subspace_image(self, a)

    def __le__(self, other: Subspace) -> bool:
        return ops.subspace_lies_in(self, other)

    def __lt__(self, other: Subspace) -> bool:
        return self <= other and self != other

    def __ge__(self, other: Subspace) -> bool:
        return ops.subspace_lies_in(other, self)

    def __gt__(self, other: Subspace) -> bool:
        return self >= other and self != other

    def __len__(self) -> int:
        return self.field.order() ** self.dimension

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Matrix]:
        return lazily(ops.subspace_vectors(self), {})

    def _parts(self) -> tuple[Any, ...]:
        return (self.basis(),)

    def __repr__(self) -> str:
        return f"Subspace({self.basis()!r})"

    def _repr_latex_(self) -> str:
        return rf"$\left\langle {_display.matrix_latex(self.basis())} \right\rangle$"
