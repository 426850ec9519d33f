"""Finite fields, their elements, and the factors of integers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, final

from . import _foreign
from ._base import Opaque, Options, Undecided, ops
from ._foreign import entry, integer, scalar
from ._native import Handle, recast

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._polynomials import Polynomial


@final
class Field(Opaque):
    """The field GF(q), for a prime power q below 2^64, or a field of galois or Sage.

    Its elements have numbers, as in galois: c0 + c1*z + c2*z^2 + ... has the number c0 + c1*p + c2*p^2 + ..., where z
    is a root of `modulus`. That is an irreducible polynomial, or its coefficients from the constant up. By default it
    is the Conway polynomial, as in GAP and Magma.

    >>> F = fr.Field(8)
    >>> F.order(), F.characteristic, F.degree, F.prime_field, str(F.defining_polynomial())
    (8, 2, 3, Field(2), 'x^3 + x + 1')
    >>> F(2) ** 3, F.integer(3), F.primitive_element(), len(list(F))
    (Field(8)(3), Field(8)(1), Field(8)(2), 8)
    >>> K = fr.Field(9, modulus=[1, 0, 1])
    >>> K(3) ** 2 == -K(1), K(3).over(fr.Field(9))
    (True, Field(9)(4))
    """

    __slots__ = ()

    def __new__(cls, order: Any, modulus: Any = None) -> Field:
        if modulus is None:
            return ops.field_new(order) if type(order) is int else _foreign.field(order)
        prime_field = Field(order).prime_field
        return _foreign.field_with(
            Field(order).order(), tuple(_foreign.polynomial(prime_field, modulus).coefficients())
        )

    def order(self) -> int:
        """The number q = p^e of elements."""
        return ops.field_order(self)

    @property
    def characteristic(self) -> int:
        """The prime p."""
        return ops.field_characteristic(self)

    @property
    def degree(self) -> int:
        """The degree e over the prime field."""
        return ops.field_degree(self)

    @property
    def prime_field(self) -> Field:
        """GF(p)."""
        return Field(self.characteristic)

    def defining_polynomial(self) -> Polynomial:
        """The monic polynomial by whose root the elements are numbered."""
        return ops.field_polynomial(self)

    def primitive_element(self) -> Element:
        """A generator of the multiplicative group: GAP's Z(q)."""
        return ops.field_primitive_element(self)

    def __call__(self, number: Any) -> Element:
        """The element with this number."""
        return ops.field_element(self, number if type(number) is int else entry(number))

    def integer(self, n: int) -> Element:
        """The element n times 1."""
        return ops.field_integer(self, integer(n))

    def to_galois(self) -> Any:
        """The class of the arrays of galois over this field."""
        return _foreign.to_galois_field(self)

    def to_sage(self) -> Any:
        """The same field in Sage."""
        return _foreign.to_sage_field(self)

    def __len__(self) -> int:
        return self.order()

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Element]:
        return map(self, range(self.order()))

    def __contains__(self, a: object) -> bool:
        return isinstance(a, Element) and a.field == self

    def _parts(self) -> tuple[Any, ...]:
        return self.order(), None if ops.field_is_conway(self) else self.defining_polynomial().coefficients()

    def __repr__(self) -> str:
        q, modulus = self._parts()
        return f"Field({q})" if modulus is None else f"Field({q}, modulus={modulus})"

    def __str__(self) -> str:
        return f"GF({self.characteristic}^{self.degree})" if self.degree > 1 else f"GF({self.order()})"

    def _repr_latex_(self) -> str:
        return rf"$\mathbb{{F}}_{{{self.order()}}}$"


@final
class Element(Opaque):
    """An element of a finite field, made by calling the field. `int` gives its number, which it also equals.

    In arithmetic an integer n stands for n times 1. In an extension field it must lie between -p and p, since a larger
    one might be meant as the number of an element. `==` reads an integer that is no such number, as -1, in the same
    way, but as a key of a dictionary the element stands only for its number.

    >>> F = fr.Field(9)
    >>> a = F(3)
    >>> [int(x) for x in (a + 1, 1 - a, 2 * a, a / a, 1 / a, -a, a**-2, a.frobenius(), a.inverse())]
    [4, 7, 6, 1, 5, 6, 8, 7, 5]
    >>> a.order(), a.degree(), a.sqrt(), (a**5).logarithm(a)
    (8, 2, None, 5)
    >>> a.trace(), a.norm(), a.over(81).trace(F) == 2 * a, a.over(81).norm(F) == a * a
    (Field(3)(1), Field(3)(2), True, True)
    """

    __slots__ = ()

    @property
    def field(self) -> Field:
        """The field in which it lies."""
        return ops.field_of(self)

    def inverse(self) -> Element:
        """1/a."""
        return ops.element_inverse(self)

    def frobenius(self, k: int = 1) -> Element:
        """The power a^(p^k)."""
        return ops.element_frobenius(self, k)

    def trace(self, subfield: Field | None = None) -> Element:
        """The trace to a subfield, by default the prime field."""
        return ops.element_trace(self) if subfield is None else ops.element_trace_to(self, subfield)

    def norm(self, subfield: Field | None = None) -> Element:
        """The norm to a subfield, by default the prime field."""
        return ops.element_norm(self) if subfield is None else ops.element_norm_to(self, subfield)

    def order(self) -> int:
        """The least n >= 1 with a^n = 1."""
        return ops.element_order(self)

    def degree(self) -> int:
        """The degree over the prime field of the least subfield that holds it."""
        return ops.element_degree(self)

    def sqrt(self) -> Element | None:
        """A square root, if there is one."""
        return ops.element_sqrt(self)

    def logarithm(self, base: Element | int, **options: Unpack[Options]) -> int | None:
        """The least n >= 0 with base^n = a, if there is one."""
        return ops.element_logarithm(self, entry(base), **options)

    def over(self, field: Any) -> Element:
        """The same element in a larger field, in a smaller one that holds it, or in one with another modulus."""
        target = Field(field)
        return recast(Element, ops.element_over(self, target.order()), target)

    def __add__(self, other: Element | int) -> Element:
        b = other if type(other) is Element else scalar(other)
        return NotImplemented if b is None else ops.element_add(self, b)

    __radd__ = __add__

    def __sub__(self, other: Element | int) -> Element:
        b = other if type(other) is Element else scalar(other)
        return NotImplemented if b is None else ops.element_sub(self, b)

    def __rsub__(self, other: int) -> Element:
        return (-self).__add__(other)

    def __mul__(self, other: Element | int) -> Element:
        b = other if type(other) is Element else scalar(other)
        return NotImplemented if b is None else ops.element_mul(self, b)

    __rmul__ = __mul__

    def __truediv__(self, other: Element | int) -> Element:
        b = other if type(other) is Element else scalar(other)
        return NotImplemented if b is None else ops.element_div(self, b)

    def __rtruediv__(self, other: int) -> Element:
        return self.inverse().__mul__(other)

    def __neg__(self) -> Element:
        return ops.element_neg(self)

    def __pow__(self, n: int) -> Element:
        return ops.element_pow(self, n)

    def __int__(self) -> int:
        return ops.element_number(self)

    def __bool__(self) -> bool:
        return ops.element_number(self) != 0

    def __eq__(self, other: object) -> bool:
        b = other if type(other) is Element else scalar(other)
        if b is None:
            return NotImplemented
        if type(b) is not int:
            return Handle.__eq__(self, b)
        return ops.element_number(self) == b if 0 <= b < self.field.order() else not self - b

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(ops.element_number(self))

    def _parts(self) -> tuple[Any, ...]:
        return self.field, int(self)

    @classmethod
    def _restored(cls, *parts: Any) -> Any:
        return ops.field_element(*parts)

    def __repr__(self) -> str:
        return f"{self.field!r}({int(self)})"

    def __str__(self) -> str:
        return str(int(self))


def factorise(n: int, *, effort: str = "thorough", **options: Unpack[Options]) -> dict[int, int]:
    """The prime factors of a positive integer, such as an order, with their multiplicities.

    The effort for each part is "quick", some milliseconds, or "thorough", some seconds. If a part resists it,
    `Undecided` knows the `primes` and the `composites`.

    >>> fr.factorise(244823040)
    {2: 10, 3: 3, 5: 1, 7: 1, 11: 1, 23: 1}
    """
    primes, composites = map(dict, ops.factorise(n, effort, **options))
    if composites:
        raise Undecided("a part resisted factorisation", {"primes": primes, "composites": composites})
    return primes
