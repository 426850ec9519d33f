"""Matrix groups and p-groups over finite fields.

Matrices act on row vectors from the right, and points and rows count from 0. An answer is proved: a call that cannot
prove one raises `Undecided`, and bad input raises `ValueError`. Every call that may be long takes the `Options`.

>>> import frattini as fr
>>> A = fr.Matrix(fr.Field(8), [[2, 0], [0, 1]])
>>> B = fr.Matrix(fr.Field(8), [[1, 1], [1, 0]])
>>> G = fr.Group([A, B])
>>> G.order(timeout=10), A @ B in G, G.sylow_subgroup(7).order(), G.class_count()
(3528, True, 49, 63)
"""

from . import _native
from ._algebras import Algebra, Ideal, SimpleComponent
from ._base import Fault, Options, Undecided
from ._fields import Element, Field, factorise
from ._files import Reading, parse, read, read_group, readings, write
from ._forms import (
    Classical,
    ClassicalFactor,
    Form,
    FormSystem,
    IsometryGroup,
    PseudoIsometry,
    PseudoIsometryGroup,
    StandardBasis,
)
from ._generation import Generation, Laws
from ._geometry import (
    ExtraspecialSubgroup,
    FieldStructure,
    InducedProduct,
    SemilinearProduct,
    SubfieldBasis,
    TensorDecomposition,
)
from ._groups import CanonicalForm, ConjugacyClass, Group, Orbit
from ._matrices import Matrix, RationalForm, Subspace
from ._modules import (
    BrauerValue,
    CompositionSeries,
    Decomposition,
    FormSpace,
    HasseDiagram,
    Hom,
    LoewySeries,
    Module,
    SubmoduleLattice,
)
from ._pc import AutomorphismGroup, Cover, PcElement, PcHomomorphism, PcSubgroup, StandardPresentation
from ._permutations import Permutation
from ._pgroups import PGroup
from ._polynomials import Polynomial
from ._porc import Enumeration, Porc, PorcOverFields, Representation
from ._presented import AbelianInvariants, CosetTable, PresentedGroup
from ._trees import CompositionFactor, Node, StraightLineProgram

__version__: str = _native.VERSION

__all__ = [
    "AbelianInvariants",
    "Algebra",
    "AutomorphismGroup",
    "BrauerValue",
    "CanonicalForm",
    "Classical",
    "ClassicalFactor",
    "CompositionFactor",
    "CompositionSeries",
    "ConjugacyClass",
    "CosetTable",
    "Cover",
    "Decomposition",
    "Element",
    "Enumeration",
    "ExtraspecialSubgroup",
    "Fault",
    "Field",
    "FieldStructure",
    "Form",
    "FormSpace",
    "FormSystem",
    "Generation",
    "Group",
    "HasseDiagram",
    "Hom",
    "Ideal",
    "InducedProduct",
    "IsometryGroup",
    "Laws",
    "LoewySeries",
    "Matrix",
    "Module",
    "Node",
    "Options",
    "Orbit",
    "PGroup",
    "PcElement",
    "PcHomomorphism",
    "PcSubgroup",
    "Permutation",
    "Polynomial",
    "Porc",
    "PorcOverFields",
    "PresentedGroup",
    "PseudoIsometry",
    "PseudoIsometryGroup",
    "RationalForm",
    "Reading",
    "Representation",
    "SemilinearProduct",
    "SimpleComponent",
    "StandardBasis",
    "StandardPresentation",
    "StraightLineProgram",
    "SubfieldBasis",
    "SubmoduleLattice",
    "Subspace",
    "TensorDecomposition",
    "Undecided",
    "factorise",
    "parse",
    "read",
    "read_group",
    "readings",
    "write",
]
