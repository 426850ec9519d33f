"""Polynomials over a finite field."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, final, overload

from . import _foreign
from ._base import DivisionByZero, Opaque, Options, ops
from ._fields import Element, Field
from ._foreign import entry, scalar
from ._matrices import Matrix
from ._native import Handle

if TYPE_CHECKING:
    from typing_extensions import Unpack


@final
class Polynomial(Opaque):
    """A polynomial in x, from a field and the coefficients with the constant first, or from one of galois or Sage.

    `f[i]` is the coefficient of x^i, `f[-1]` is the leading one, and `f(a)` is the value at an element or a matrix.

    >>> x = fr.Polynomial.x(fr.Field(2))
    >>> f = x**7 - 1
    >>> [(str(g), k) for g, k in f.factor()], f.roots(), f.is_irreducible()
    ([('x + 1', 1), ('x^3 + x + 1', 1), ('x^3 + x^2 + 1', 1)], [Field(2)(1)], False)
    >>> g = fr.Polynomial(fr.Field(2), [1, 1, 0, 1])
    >>> f.degree, f[7], f(0), str(f // g), f % g == 0 * x, str(f.derivative()), f.gcd(g) == g, f.lcm(-g) == f.monic()
    (7, Field(2)(1), Field(2)(1), 'x^4 + x^2 + x + 1', True, 'x^6', True, True)
    >>> str(pow(x, 2**100, g)), str(pow(x, -1, g)), [str(h) for h in g.extended_gcd(x + 1)]
    ('x^2', 'x^2 + 1', ['1', '1', 'x^2 + x'])
    >>> g(g.companion_matrix()).is_zero(), fr.Polynomial.from_integers(fr.Field(5), [-1, 6])
    (True, Polynomial(Field(5), [4, 1]))
    """

    __slots__ = ()

    def __new__(cls, field: Any, coefficients: Any = None) -> Polynomial:
        if coefficients is None:
            return _foreign.polynomial(None, field)
        if type(field) is Field and type(coefficients) is list:
            try:
                return ops.polynomial_new(field, coefficients)
            except TypeError:
                pass
        return _foreign.polynomial(Field(field), coefficients)

    @staticmethod
    def x(field: Any) -> Polynomial:
        """The polynomial x."""
        return Polynomial(field, [0, 1])

    @staticmethod
    def from_integers(field: Any, coefficients: Iterable[int]) -> Polynomial:
        """The polynomial in which a coefficient n stands for n times 1."""
        return ops.polynomial_from_integers(Field(field), _foreign.entries(coefficients))

    @property
    def field(self) -> Field:
        """The field of the coefficients."""
        return ops.field_of(self)

    @property
    def degree(self) -> int:
        """The degree, which is -1 for zero."""
        return ops.polynomial_length(self) - 1

    def coefficients(self) -> list[int]:
        """The numbers of the coefficients, from the constant to the leading one."""
        return ops.polynomial_numbers(self)

    def monic(self) -> Polynomial:
        """The multiple with leading coefficient 1, or zero."""
        return ops.polynomial_monic(self)

    def derivative(self) -> Polynomial:
        """The formal derivative."""
        return ops.polynomial_derivative(self)

    def gcd(self, other: Polynomial) -> Polynomial:
        """The monic greatest common divisor."""
        return ops.polynomial_gcd(self, other)

    def lcm(self, other: Polynomial) -> Polynomial:
        """The monic least common multiple."""
        return ops.polynomial_lcm(self, other)

    def extended_gcd(self, other: Polynomial) -> tuple[Polynomial, Polynomial, Polynomial]:
        """The gcd d of f and g, with s and t such that d = s*f + t*g."""
        return ops.polynomial_extended_gcd(self, other)

    def factor(self, **options: Unpack[Options]) -> list[tuple[Polynomial, int]]:
        """The monic irreducible factors with their multiplicities, ascending by degree."""
        return ops.polynomial_factor(self, **options)

    def roots(self, **options: Unpack[Options]) -> list[Element]:
        """The distinct roots in the field."""
        return ops.polynomial_roots(self, **options)

    def is_irreducible(self, **options: Unpack[Options]) -> bool:
        """Whether it has positive degree and no proper factor."""
        return ops.polynomial_is_irreducible(self, **options)

    def companion_matrix(self) -> Matrix:
        """The matrix of multiplication by x modulo this polynomial, in the basis 1, x, x^2, ..."""
        return ops.polynomial_companion_matrix(self)

    def over(self, field: Any) -> Polynomial:
        """The same polynomial over another field, as for `Matrix.over`."""
        return Polynomial(field, Matrix(self.field, [self.coefficients()]).over(field).to_list()[0])

    def to_galois(self, field: Any = None) -> Any:
        """The same polynomial in galois. The field is as for `Matrix.to_galois`."""
        return _foreign.to_galois_polynomial(self, field)

    def to_sage(self, field: Any = None) -> Any:
        """The same polynomial in Sage. The field is as for `Matrix.to_sage`."""
        return _foreign.to_sage_polynomial(self, field)

    @overload
    def __call__(self, a: Matrix) -> Matrix: ...
    @overload
    def __call__(self, a: Element | int) -> Element: ...
    def __call__(self, a: Any) -> Any:
        if type(a) is Matrix:
            return ops.polynomial_at_matrix(self, a)
        return ops.polynomial_at(self, a if type(a) is Element else entry(a))

    def __add__(self, other: Polynomial | Element | int) -> Polynomial:
        g = other if type(other) is Polynomial else scalar(other)
        return NotImplemented if g is None else ops.polynomial_add(self, g)

    __radd__ = __add__

    def __sub__(self, other: Polynomial | Element | int) -> Polynomial:
        g = other if type(other) is Polynomial else scalar(other)
        return NotImplemented if g is None else ops.polynomial_sub(self, g)

    def __rsub__(self, other: Element | int) -> Polynomial:
        return (-self).__add__(other)

    def __mul__(self, other: Polynomial | Element | int) -> Polynomial:
        g = other if type(other) is Polynomial else scalar(other)
        return NotImplemented if g is None else ops.polynomial_mul(self, g)

    __rmul__ = __mul__

    def __divmod__(self, other: Polynomial | Element | int) -> tuple[Polynomial, Polynomial]:
        return ops.polynomial_div_rem(self, other if type(other) is Polynomial else entry(other))

    def __floordiv__(self, other: Polynomial | Element | int) -> Polynomial:
        return self.__divmod__(other)[0]

    def __mod__(self, other: Polynomial | Element | int) -> Polynomial:
        return self.__divmod__(other)[1]

    def __neg__(self) -> Polynomial:
        return ops.polynomial_neg(self)

    def __pow__(self, n: int, modulus: Polynomial | None = None) -> Polynomial:
        if modulus is None:
            return ops.polynomial_pow(self, n)
        base = self if n >= 0 else ops.polynomial_inverse_modulo(self, modulus)
        if base is None:
            raise DivisionByZero("the polynomial is not prime to the modulus")
        return ops.polynomial_pow_modulo(base, abs(n), modulus)

    def __eq__(self, other: object) -> bool:
        if type(other) is Polynomial:
            return Handle.__eq__(self, other)
        return NotImplemented if scalar(other) is None else len(self) <= 1 and self[0] == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self[0]) if len(self) <= 1 else Handle.__hash__(self)

    def __len__(self) -> int:
        return ops.polynomial_length(self)

    @overload
    def __getitem__(self, key: int) -> Element: ...
    @overload
    def __getitem__(self, key: slice) -> list[Element]: ...
    def __getitem__(self, key: Any) -> Any:
        if type(key) is slice:
            return [self[i] for i in range(len(self))[key]]
        return ops.polynomial_coefficient(self, key if key >= 0 else range(len(self))[key])

    def __iter__(self) -> Iterator[Element]:
        return (self[i] for i in range(len(self)))

    def _parts(self) -> tuple[Any, ...]:
        return self.field, self.coefficients()

    def _written(self, power: str, times: str) -> str:
        def term(i: int, c: int) -> str:
            monomial = "x" if i == 1 else power.format(i)
            return str(c) if i == 0 else monomial if c == 1 else f"{c}{times}{monomial}"

        return " + ".join(term(i, c) for i, c in reversed(list(enumerate(self.coefficients()))) if c) or "0"

    def __repr__(self) -> str:
        return f"Polynomial({self.field!r}, {self.coefficients()})"

    def __str__(self) -> str:
        return self._written("x^{}", "*")

    def _repr_latex_(self) -> str:
        return "$" + self._written("x^{{{}}}", "") + "$"
