"""Forms, their groups of isometries, and classical groups."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, final

from ._base import Opaque, Options, Record, WrongType, ops
from ._groups import Group
from ._matrices import Matrix, Subspace, vectors
from ._native import recast

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._algebras import Algebra
    from ._fields import Element, Field


class _Forms(Opaque):
    """What one form and a system of them have in common."""

    __slots__ = ()

    @property
    def field(self) -> Field:
        """The field of the matrices."""
        return ops.field_of(self)

    def is_isometry(self, g: Any) -> bool:
        """Whether g is invertible and preserves every form."""
        return ops.system_is_isometry(_system(self), vectors(self, g))

    def isometry_group(self, *, effort: str = "quick", **options: Unpack[Options]) -> IsometryGroup:
        """The matrices that preserve every form. The effort is as for `Algebra.unit_group`."""
        found, unipotent_order, factors = ops.system_isometry_group(_system(self), effort, **options)
        group = recast(IsometryGroup, found, found)
        group.unipotent_order, group.factors = unipotent_order, factors
        return group

    def isometry_to(self, other: Form | FormSystem, **options: Unpack[Options]) -> Matrix | None:
        """A g with g B g^T = A for each form A here and the B at its place in `other`, or None if there is none."""
        return ops.system_isometry_to(_system(self), _system(other), **options)

    def pseudo_isometry_group(self, *, effort: str = "quick", **options: Unpack[Options]) -> PseudoIsometryGroup:
        """The matrices that take the span of the forms of each kind to itself."""
        found, span_dimension = ops.system_pseudo_isometry_group(_system(self), effort, **options)
        group = recast(PseudoIsometryGroup, found, found)
        group.span_dimension = span_dimension
        return group

    def pseudo_isometry_to(self, other: Form | FormSystem, **options: Unpack[Options]) -> PseudoIsometry | None:
        """As `isometry_to`, for the spans."""
        return ops.system_pseudo_isometry_to(_system(self), _system(other), **options)

    def adjoint_algebra(self, **options: Unpack[Options]) -> Algebra:
        """The matrices that have one adjoint under all the forms."""
        return ops.system_adjoint_algebra(_system(self), **options)

    def centroid(self, **options: Unpack[Options]) -> Algebra:
        """The matrices a for which each <ua, v> equals <u, va> and lies in the span of the forms."""
        return ops.system_centroid(_system(self), **options)

    def orthogonal_summands(self, **options: Unpack[Options]) -> list[Subspace]:
        """Perpendicular subspaces whose direct sum is the space, and that cannot be split in that way again."""
        return ops.system_orthogonal_summands(_system(self), **options)


def _system(forms: Any) -> FormSystem:
    return forms if isinstance(forms, FormSystem) else FormSystem([forms])


@final
class Form(_Forms):
    """A form on row vectors, degenerate or not, from its kind and its matrix M.

    The kinds are "bilinear", "symmetric" and "alternating", for u M v^T; "sesquilinear" and "hermitian", with v
    conjugated; and "quadratic", for the function v M v^T. Calling a form gives its value on one vector.

    >>> Q = fr.Form("quadratic", fr.Matrix(3, [[1, 0], [0, 1]]))
    >>> Q([1, 1]), Q.polar().kind, Q.radical().dimension, Q.isometry_group().order()
    (Field(3)(2), 'symmetric', 0, 8)
    >>> Q.standard_basis().type, Q.standard_basis().witt_index, Q.pseudo_isometry_group().order()
    ('orthogonal-', 0, 16)
    >>> Q.pairings([1, 0], [1, 1]), Q.restrict([[1, 1]]).matrix, Q.perpendicular(fr.Subspace(3, [1, 1])).basis()
    (Matrix(Field(3), [[2]]), Matrix(Field(3), [[2]]), Matrix(Field(3), [[1, 2]]))
    """

    __slots__ = ()

    def __new__(cls, kind: str, matrix: Any) -> Form:
        return ops.form_new(kind, Matrix(matrix))

    @property
    def kind(self) -> str:
        """The narrowest kind that fits."""
        return ops.form_kind(self)

    @property
    def matrix(self) -> Matrix:
        """The matrix. That of a quadratic form is upper triangular."""
        return ops.form_matrix(self)

    @property
    def dimension(self) -> int:
        """The dimension of the space."""
        return len(self.matrix)

    def polar(self) -> Form:
        """The polar form of a quadratic form, or else the form itself."""
        return ops.form_polar(self)

    def pairings(self, left: Any, right: Any) -> Matrix:
        """The pairings of some vectors with some others, under the polar form."""
        return ops.form_pairings(self, vectors(self, left), vectors(self, right))

    def restrict(self, rows: Any) -> Form:
        """The form on the combinations of some vectors."""
        return ops.form_restrict(self, vectors(self, rows))

    def perpendicular(self, subspace: Subspace) -> Subspace:
        """The vectors v with <u, v> = 0 for all u in the subspace."""
        return ops.form_perpendicular(self, subspace)

    def radical(self) -> Subspace:
        """The vectors that pair to zero with everything, and on which a quadratic form vanishes."""
        return ops.form_radical(self)

    def standard_basis(self) -> StandardBasis:
        """The type and a standard basis of a symmetric, alternating, Hermitian or quadratic form."""
        return ops.form_standard_basis(self)

    def __call__(self, v: Any) -> Element:
        return ops.form_value(self, vectors(self, v))

    def _parts(self) -> tuple[Any, ...]:
        return self.kind, self.matrix

    def __repr__(self) -> str:
        return f"Form({self.kind!r}, {self.matrix!r})"

    def _repr_latex_(self) -> str:
        return self.matrix._repr_latex_()


@final
class FormSystem(_Forms):
    """A list of one or more forms on one space, of any mixture of kinds.

    >>> forms = [fr.Form("quadratic", fr.Matrix(7, rows)) for rows in ([[1, 0], [0, 0]], [[0, 0], [0, 1]])]
    >>> system, swapped = fr.FormSystem(forms), fr.FormSystem(forms[::-1])
    >>> G = system.isometry_group()
    >>> G.order(), G.unipotent_order, [factor.name for factor in G.factors], system.pseudo_isometry_group().order()
    (4, 1, ['GO(1, 7)', 'GO(1, 7)'], 72)
    >>> system.is_isometry(system.isometry_to(swapped)), system.pseudo_isometry_to(swapped) is None
    (False, False)
    >>> system.adjoint_algebra().dimension, system.centroid().dimension, len(system.orthogonal_summands())
    (2, 2, 2)
    """

    __slots__ = ()

    def __new__(cls, forms: Iterable[Form]) -> FormSystem:
        listed = list(forms)
        if not listed or not isinstance(listed[0], Form):
            raise WrongType("expected one or more of Form")
        return ops.system_new(listed[0].field, listed[0].dimension, listed)

    @property
    def forms(self) -> list[Form]:
        """The forms."""
        return ops.system_forms(self)

    @property
    def dimension(self) -> int:
        """The dimension of the space."""
        return ops.system_dimension(self)

    def radical(self) -> Subspace:
        """The intersection of the radicals of the forms."""
        return ops.system_radical(self)

    def _parts(self) -> tuple[Any, ...]:
        return (self.forms,)

    def __repr__(self) -> str:
        return f"FormSystem({self.forms})"


@final
class IsometryGroup(Group):
    """A group of isometries: its unipotent radical, of `unipotent_order`, extended by the product of the `factors`."""

    unipotent_order: int
    factors: list[ClassicalFactor]


@final
class PseudoIsometryGroup(Group):
    """The stabiliser of a span of forms, whose dimension is `span_dimension`."""

    span_dimension: int


@final
class Classical(Opaque):
    """A proof that a group of matrices contains SL, Sp, SU or Omega, and keeps its form up to scalars.

    A degenerate `form` must be given. With `assume` it is the least such group above the given one, without a proof.

    >>> G = fr.Classical(fr.Group("Sp(4, 7)"))
    >>> str(G), G.family, G.form.kind, G.order()
    ('Sp(4, 7)', 'Sp', 'alternating', 276595200)
    >>> G.intersection(fr.Classical(fr.Group("SL(4, 7)"))).order()
    276595200
    """

    __slots__ = ()

    def __new__(
        cls, group: Any, *, form: Form | None = None, assume: bool = False, **options: Unpack[Options]
    ) -> Classical:
        return ops.classical_new(group if isinstance(group, Group) else Group(group), form, assume, **options)

    @property
    def family(self) -> str:
        """The family of the group that it contains, as named in `Group.classical`."""
        return ops.classical_family(self)

    @property
    def form(self) -> Form | None:
        """The form, unless the group is linear."""
        return ops.classical_form(self)

    def order(self) -> int:
        """The order."""
        return ops.classical_order(self)

    def intersection(self, *others: Classical, **options: Unpack[Options]) -> Group:
        """The intersection with other classical groups on the same space."""
        return ops.classical_intersection([self, *others], **options)

    def __str__(self) -> str:
        return ops.classical_name(self)

    def __repr__(self) -> str:
        return f"<Classical {self}>"


@dataclass(frozen=True)
class StandardBasis(Record):
    """A `basis` in which a form has its standard `shape`. Two forms are isometric just if their shapes are equal.

    The `type` is "symplectic", "unitary", "orthogonal", "orthogonal+", "orthogonal-" or "pseudo-symplectic".
    """

    type: str
    witt_index: int
    basis: Matrix
    shape: Form


@dataclass(frozen=True)
class ClassicalFactor(Record):
    """A classical group of some `dimension`, over a field of `field_degree` over its prime field."""

    name: str
    dimension: int
    field_degree: int
    order: int


@dataclass(frozen=True)
class PseudoIsometry(Record):
    """A `matrix` g and `coefficients` h, for which g B_i g^T is the sum of the h[i, j] * A_j."""

    matrix: Matrix
    coefficients: Matrix
