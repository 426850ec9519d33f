//! Algebras of matrices, and the ways to make them.

mod closure;
mod frame;
mod one_matrix;
mod peirce;
mod radical;
mod shadows;
mod units;
mod wedderburn;

use std::sync::Arc;

use ff_core::{Context, Field, Matrix, Subspace};
use meataxe::Module;

pub use closure::ClosedLattice;
use frame::Frame;
pub use one_matrix::UnitsOfMatrix;
use peirce::{PeirceSpace, Quiver};
pub use radical::Ideal;
pub use units::UnitGroup;
pub(crate) use units::{cyclic_generators, group_of_order, prime_basis};
pub use wedderburn::SimpleComponent;

use crate::Error;

/// From this size of the matrices on, algebras with a large radical have routes of their own.
const LARGE_DEGREE: usize = 64;
/// Fewer samples have too few products to show that these vanish.
const FLAT_SAMPLES: usize = 6;

/// A subalgebra A of the d × d matrices over F that contains the identity matrix. Cloning is cheap.
///
/// Making one finds its structure, so the dimension, the [radical](Self::radical) and the
/// [simple components](Self::simple_components) cost nothing more. No basis is stored: the memory is that of the
/// basic algebra, which is the field itself for a full matrix algebra. Equality is that of sets of matrices.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Matrix};
/// # use isometry::Algebra;
/// # use meataxe::Module;
/// let (field, context) = (Field::new(3)?, &mut Context::seeded(0));
/// let g = Matrix::from_rows(&field, [[1, 1, 0], [0, 1, 0], [0, 0, 1]])?;
/// let module = Module::new(vec![g.clone()])?;
/// let (polynomials, centraliser) = (Algebra::enveloping(&module, context)?, Algebra::centraliser(&module, context)?);
/// assert_eq!((polynomials.dimension(), centraliser.dimension()), (2, 5));
/// assert!(polynomials.is_subalgebra_of(&centraliser));
/// assert!(centraliser.basis().all(|x| &x * &g == &g * &x));
/// assert!(!centraliser.contains(&g.transpose()));
/// # Ok::<(), isometry::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Algebra(Arc<Structure>);

#[derive(Debug)]
struct Structure {
    module: Module,
    space: PeirceSpace,
    /// Generators of the basic algebra, besides its idempotents.
    quiver: Quiver,
    radical: Ideal,
}

impl Algebra {
    /// The algebra that the generators of the module generate with 1.
    ///
    /// # Errors
    /// [`ff_core::Error::TooLarge`] if the basic algebra is; those of [`Context::check`].
    pub fn enveloping(module: &Module, context: &mut Context) -> Result<Self, Error> {
        Self::generated(module.clone(), usize::MAX, context)
    }

    /// The enveloping algebra, whose dimension is known to be at most `bound`.
    fn generated(module: Module, bound: usize, context: &mut Context) -> Result<Self, Error> {
        let frame = Arc::new(Frame(module.condensation(context)?));
        let generators = module.generators().iter().map(|g| frame.0.adapt(g)).collect::<Result<Vec<_>, _>>()?;
        let (space, quiver) = match shadows::span(&frame, &generators, bound, context)? {
            Some(found) => found,
            None => PeirceSpace::uniform(&frame, Subspace::zero).generate(&generators, bound, context)?,
        };
        let radical = Ideal::radical_of(&space)?;
        Ok(Self(Arc::new(Structure { module, space, quiver, radical })))
    }

    /// An algebra of known dimension, from a source of lists of its uniformly random elements.
    ///
    /// A few of them nearly always generate it, and reaching the dimension proves that they do.
    pub(crate) fn sampled(
        (field, degree): (&Field, usize),
        dimension: usize,
        sample: impl Fn(usize, &mut Context) -> Result<Vec<Matrix>, Error>,
        context: &mut Context,
    ) -> Result<Self, Error> {
        // Telling t simple modules apart takes about 2 log t / log q elements.
        let mut count = 2 + 3 * (degree as u64).checked_ilog(field.order()).unwrap_or(0) as usize;
        loop {
            let module = Module::with_dimension(field, degree, sample(count.min(dimension + 2), context)?)?;
            let algebra = Self::generated(module, dimension, context)?;
            if algebra.dimension() == dimension {
                return Ok(algebra);
            }
            // If their products gave hardly anything, as when J² = 0, each dimension that is missing takes a sample.
            let is_flat = count >= FLAT_SAMPLES && algebra.dimension() <= 2 * count;
            let is_open = degree >= LARGE_DEGREE && !context.is_pinned();
            count = count.saturating_mul(3).max(if is_flat && is_open { dimension + 2 } else { 0 });
        }
    }

    /// The algebra of all matrices that commute with the generators of the module.
    ///
    /// # Errors
    /// As for [`enveloping`](Self::enveloping).
    pub fn centraliser(module: &Module, context: &mut Context) -> Result<Self, Error> {
        Self::centraliser_stabilising(module, &[], context)
    }

    /// The algebra of all matrices x with Ux ≤ U for each of the subspaces U of Fᵈ.
    ///
    /// Its unit group is the intersection of their stabilisers in GL(d, q).
    ///
    /// # Errors
    /// [`Error::Core`] if a subspace lies in another space; those of [`enveloping`](Self::enveloping).
    pub fn stabiliser(field: &Field, d: usize, subspaces: &[Subspace], context: &mut Context) -> Result<Self, Error> {
        Self::centraliser_stabilising(&Module::with_dimension(field, d, Vec::new())?, subspaces, context)
    }

    /// The intersection of a [`centraliser`](Self::centraliser) and a [`stabiliser`](Self::stabiliser), found
    /// without either.
    ///
    /// # Errors
    /// As for [`stabiliser`](Self::stabiliser).
    pub fn centraliser_stabilising(
        module: &Module,
        subspaces: &[Subspace],
        context: &mut Context,
    ) -> Result<Self, Error> {
        let pairs = Vec::from_iter(subspaces.iter().map(|u| (u.clone(), u.clone())));
        let maps = module.hom_preserving(module, &pairs, context)?;
        let sample = |count, context: &mut Context| {
            Ok(maps.combinations(&Matrix::random(module.field(), count, maps.dimension(), context))?)
        };
        Self::sampled((module.field(), module.dimension()), maps.dimension(), sample, context)
    }

    /// The matrices that lie in both algebras. It forms a basis of the smaller.
    ///
    /// # Errors
    /// [`Error::Core`] if their fields or degrees differ; those of [`enveloping`](Self::enveloping).
    ///
    /// # Examples
    /// ```
    /// # use ff_core::{Context, Field, Matrix};
    /// # use isometry::Algebra;
    /// let (field, context) = (Field::new(5)?, &mut Context::seeded(0));
    /// let [x, y] = [[1, 0], [0, 1]].map(|v| Matrix::from_rows(&field, [v]).unwrap().row_space());
    /// let (lower, upper) = (Algebra::stabiliser(&field, 2, &[x], context)?, Algebra::stabiliser(&field, 2, &[y], context)?);
    /// assert_eq!(lower.intersection(&upper, context)?.dimension(), 2);
    /// # Ok::<(), isometry::Error>(())
    /// ```
    pub fn intersection(&self, other: &Self, context: &mut Context) -> Result<Self, Error> {
        let (small, large) = if self.dimension() <= other.dimension() { (self, other) } else { (other, self) };
        let (field, d) = (small.field(), small.degree());
        let codimension = large.0.space.coset(&Matrix::zero(field, d, d))?.cols();
        Matrix::check_size(field, small.dimension(), d * d)?;
        let (mut basis, mut cosets) =
            (Matrix::zero(field, small.dimension(), d * d), Matrix::zero(field, small.dimension(), codimension));
        for (i, x) in small.basis().enumerate() {
            context.check()?;
            basis.set_submatrix(i, 0, &x.flatten());
            cosets.set_submatrix(i, 0, &large.0.space.coset(&x)?);
        }
        let common = cosets.nullspace();
        let sample = |count, context: &mut Context| {
            let rows = &common.embed(&Matrix::random(field, count, common.dimension(), context))? * &basis;
            (0..count).map(|i| Ok(rows.row(i).reshape(d, d)?)).collect()
        };
        Self::sampled((field, d), common.dimension(), sample, context)
    }

    /// The field F.
    pub fn field(&self) -> &Field {
        self.0.module.field()
    }

    /// The size d of the matrices.
    pub fn degree(&self) -> usize {
        self.0.module.dimension()
    }

    /// The dimension over F.
    pub fn dimension(&self) -> usize {
        self.0.space.dimension()
    }

    /// Fᵈ as a module, whose generators generate the algebra with 1.
    pub fn natural_module(&self) -> &Module {
        &self.0.module
    }

    /// A basis over F, formed one matrix at a time.
    pub fn basis(&self) -> impl Iterator<Item = Matrix> {
        self.0.space.basis()
    }

    /// Whether x is an element.
    pub fn contains(&self, x: &Matrix) -> bool {
        self.0.space.contains(x)
    }

    /// Whether every element of this algebra is one of `other`.
    pub fn is_subalgebra_of(&self, other: &Self) -> bool {
        (self.field(), self.degree()) == (other.field(), other.degree())
            && self.0.module.generators().iter().all(|g| other.contains(g))
    }

    /// A uniformly random element.
    pub fn random_element(&self, context: &mut Context) -> Matrix {
        self.0.space.random_element(context)
    }

    fn frame(&self) -> &Frame {
        &self.0.space.frame
    }
}

impl PartialEq for Algebra {
    fn eq(&self, other: &Self) -> bool {
        self.dimension() == other.dimension() && self.is_subalgebra_of(other)
    }
}

impl Eq for Algebra {}
