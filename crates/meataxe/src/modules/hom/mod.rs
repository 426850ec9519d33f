//! Homomorphisms between modules: the choice of seeds, whose images are the unknowns.

pub(super) mod presentation;
mod projections;
pub(super) mod relations;
mod space;

use ff_core::{Context, Element, Matrix, Polynomial, Subspace};

use super::size::is_modest;
use super::suborbits::points_with_images;
use super::{is_large, non_pivots};
use crate::{Error, Module};
use presentation::Seeds;
use relations::Relations;
pub use space::Hom;
pub(super) use space::swap_row_indices;

/// Up to this dimension of the target, it is not worth narrowing down where a seed can go.
const SMALL_TARGET: usize = 8;
/// Only this many of the smallest subspaces are intersected with each other, as the cost is quadratic in their number.
const INTERSECTED: usize = 16;
/// To follow this many unknowns through a whole source costs about as much as random relations do, for modules of one size.
const MANY_UNKNOWNS: usize = 32;

/// The homomorphisms between two modules, or a search that has yet to prove how many they are.
pub(super) enum Maps<'a> {
    Solved(Box<Hom>),
    Open(Box<Relations<'a>>),
}

impl<'a> Maps<'a> {
    /// The homomorphisms the other way, from `target` to `source`. A search keeps its elements of the algebra.
    pub(super) fn reversed(self, [source, target]: [&'a Module; 2], context: &mut Context) -> Result<Self, Error> {
        match self {
            Self::Open(relations) => {
                if let Some(reversed) = relations.reversed(context)? {
                    return Ok(Self::Open(Box::new(reversed)));
                }
            }
            // Its memory is needed for the other.
            Self::Solved(hom) => drop(hom),
        }
        target.maps_to(source, &[], context)
    }

    /// Whether zero is known to be the only one.
    pub(super) fn is_zero(&self) -> bool {
        match self {
            Self::Solved(hom) => hom.dimension() == 0,
            Self::Open(relations) => relations.is_zero(),
        }
    }

    pub(super) fn random_element(&mut self, context: &mut Context) -> Result<Matrix, Error> {
        match self {
            Self::Solved(hom) => Ok(hom.random_element(context)),
            Self::Open(relations) => relations.random_element(context),
        }
    }

    fn solve(self, context: &mut Context) -> Result<Hom, Error> {
        match self {
            Self::Solved(hom) => Ok(*hom),
            Self::Open(relations) => relations.solve(context),
        }
    }
}

/// The search by random relations, if it is cheaper than to follow so many `unknowns` for each seed.
pub(super) fn relations_instead<'a>(
    source: &'a Module,
    target: &'a Module,
    unknowns: usize,
    context: &mut Context,
) -> Result<Option<Relations<'a>>, Error> {
    let (m, n) = (source.dimension(), target.dimension());
    if !is_large(m.min(n), context) || unknowns * m < MANY_UNKNOWNS * n {
        return Ok(None);
    }
    // Its cost grows as the square of the number of seeds.
    Relations::new(source, target, unknowns.isqrt(), context)
}

impl Module {
    /// The homomorphisms from this module to `target`.
    ///
    /// The unknowns are the images of a few vectors that generate this module, each confined to the kernel of an
    /// element of the algebra. With k unknowns, it takes O(kn³) field operations for each generator. Where all
    /// those kernels are large, s generating vectors take O(s²n³√n) instead.
    ///
    /// # Errors
    /// [`Error::GeneratorCountMismatch`] or [`Error::Core`] if the modules are for different algebras, or the
    /// system is too large; those of [`Context::check`].
    pub fn hom(&self, target: &Self, context: &mut Context) -> Result<Hom, Error> {
        self.hom_preserving(target, &[], context)
    }

    /// The homomorphisms from this module to itself: the matrices that commute with its generators.
    ///
    /// # Errors
    /// As for [`hom`](Self::hom).
    pub fn endomorphisms(&self, context: &mut Context) -> Result<Hom, Error> {
        self.hom(self, context)
    }

    /// The homomorphisms to `target` that take the first subspace of each pair into the second.
    ///
    /// The subspaces need not be submodules. With no generators, these are the maps between two systems of
    /// subspaces.
    ///
    /// # Errors
    /// As for [`hom`](Self::hom); [`Error::Core`] if a subspace lies in another space.
    ///
    /// # Examples
    /// ```
    /// # use ff_core::{Context, Field, Matrix};
    /// # use meataxe::Module;
    /// let field = Field::new(5)?;
    /// let plane = Module::with_dimension(&field, 2, Vec::new())?;
    /// let line = Matrix::from_rows(&field, [[1, 1]])?.row_space();
    /// let triangular = plane.hom_preserving(&plane, &[(line.clone(), line)], &mut Context::seeded(0))?;
    /// assert_eq!(triangular.dimension(), 3);
    /// # Ok::<(), meataxe::Error>(())
    /// ```
    pub fn hom_preserving(
        &self,
        target: &Self,
        pairs: &[(Subspace, Subspace)],
        context: &mut Context,
    ) -> Result<Hom, Error> {
        self.check_same_algebra(target)?;
        pairs.iter().try_for_each(|(u, w)| self.check_subspace(u).and(target.check_subspace(w)))?;
        match projections::with_projections([self, target], pairs, context)? {
            Some([source, target]) => source.maps_to(&target, pairs, context)?.solve(context),
            None => self.maps_to(target, pairs, context)?.solve(context),
        }
    }

    /// Chooses the seeds and solves for their images, unless random relations promise better.
    pub(super) fn maps_to<'a>(
        &'a self,
        target: &'a Self,
        pairs: &[(Subspace, Subspace)],
        context: &mut Context,
    ) -> Result<Maps<'a>, Error> {
        let (m, n) = (self.dimension(), target.dimension());
        let full = |dimension| Subspace::full(self.field(), dimension);

        // Every homomorphism respects these pairs. Seeds come from those with the smallest targets, which
        // have the fewest unknowns, as the bound on that size doubles.
        let mut sources = with_intersections(pairs)?;
        sources.push((full(m), full(n)));
        let seed = context.random_u64();
        let mut elements = [self.words(seed), target.words(seed)];
        let mut sown = Sown { seeds: Seeds::new(self), images: Vec::new(), places: Vec::new(), vectors: 0 };
        let mut bound = 2;
        // Random relations take some √m products, so they are considered whenever the kernels have cost about that.
        let may_relate = pairs.is_empty() && is_large(m.min(n), context);
        let mut allowance = if may_relate { m.isqrt() / 2 } else { usize::MAX };
        let mut effort = 0;
        if may_relate {
            for (point, image) in points_with_images([self, target], context)? {
                // Each sum is followed through the whole orbit.
                if is_modest(self.field(), image.dimension() as u128 * (m * n) as u128, context) {
                    sown.add(&point, &image, context)?;
                }
            }
        }
        let is_ring = self == target;
        while !sown.is_complete() {
            for (source, image) in sources.extract_if(.., |(_, image)| image.dimension() <= bound) {
                sown.add(&source, &image, context)?;
            }
            if !sown.is_complete() && !self.generators().is_empty() && n > SMALL_TARGET {
                let a = elements[0].draw_within(context)?;
                let b = if is_ring { a.clone() } else { elements[1].draw_within(context)? };
                if !sown.add_kernels(&a, &b, (bound, &mut allowance), context)? {
                    effort = MANY_UNKNOWNS.max(2 * effort);
                    allowance = m.isqrt() * effort / MANY_UNKNOWNS;
                }
            }
            bound *= 2;
            if may_relate
                && !sown.is_complete()
                && let Some(relations) = relations_instead(self, target, bound.max(effort), context)?
            {
                return Ok(Maps::Open(Box::new(relations)));
            }
        }
        let candidates = Vec::from_iter(sown.places.iter().map(|&place| &sown.images[place]));
        let hom = sown.seeds.presentation(context)?.solve(target, &candidates, pairs, context)?;
        Ok(Maps::Solved(Box::new(hom)))
    }
}

/// Seeds in the source, each with a basis of the vectors that it may be taken to.
struct Sown<'a> {
    seeds: Seeds<'a>,
    images: Vec<Matrix>,
    /// For each seed, the place of its basis among the images.
    places: Vec<usize>,
    /// The vectors that the candidates will spin to.
    vectors: usize,
}

impl Sown<'_> {
    fn is_complete(&self) -> bool {
        self.seeds.span().is_full()
    }

    /// Adds seeds from a subspace that every homomorphism takes into `image`, until they generate it.
    fn add(&mut self, source: &Subspace, image: &Subspace, context: &mut Context) -> Result<(), Error> {
        // One vector, which is quicker to test, nearly always shows that there is more to do.
        let witness = source.embed(&Matrix::from_fn(source.field(), 1, source.dimension(), |_, _| Element::ONE))?;
        let place = self.images.len();
        while !self.seeds.span().contains(&witness)? || !source.is_subspace_of(self.seeds.span())? {
            context.check()?;
            // A random vector tends to generate more than a basis vector does.
            let vector = source.embed(&Matrix::random(source.field(), 1, source.dimension(), context))?;
            let known = self.seeds.span().dimension();
            if !self.seeds.add(&vector, context)? {
                continue;
            }
            // A problem that is too large is refused now, and not after the last seed.
            self.vectors += (self.seeds.span().dimension() - known) * image.dimension();
            Matrix::check_size(image.field(), self.vectors, image.ambient_dimension())?;
            if self.images.len() == place {
                self.images.push(image.basis());
            }
            self.places.push(place);
        }
        Ok(())
    }

    /// The same for the primary components of dimension up to `bound` of an element that acts as a and as b.
    /// Each is taken from the `allowance`, and it says whether that was enough.
    fn add_kernels(
        &mut self,
        a: &Matrix,
        b: &Matrix,
        (bound, allowance): (usize, &mut usize),
        context: &mut Context,
    ) -> Result<bool, Error> {
        // In a large module, a component is not formed if the seeds generate it already.
        let is_large = is_large(a.rows(), context);
        let mut missing = if is_large { self.missing_polynomial(a, context)? } else { None };
        if let Some(missing) = &missing
            && missing.irreducible_factors(context)?.up_to_degree(bound).next().transpose()?.is_none()
        {
            return Ok(true);
        }
        for factor in a.characteristic_polynomial_within(context)?.irreducible_factors(context)?.up_to_degree(bound) {
            let (f, multiplicity) = factor?;
            let power = f.pow(multiplicity);
            let is_missing = missing.as_ref().is_none_or(|missing| f.divides(missing));
            if power.degree() <= Some(bound) && is_missing && !self.is_complete() {
                let Some(rest) = allowance.checked_sub(1) else { return Ok(false) };
                *allowance = rest;
                let source = power.evaluate_matrix_within(a, context)?.nullspace();
                context.check()?;
                let image = if a == b { source.clone() } else { power.evaluate_matrix_within(b, context)?.nullspace() };
                self.add(&source, &image, context)?;
                if is_large {
                    missing = self.missing_polynomial(a, context)?;
                }
            }
        }
        Ok(true)
    }

    /// The characteristic polynomial of a modulo what the seeds generate, if that is most of the source.
    fn missing_polynomial(&self, a: &Matrix, context: &Context) -> Result<Option<Polynomial>, Error> {
        let span = self.seeds.span();
        if span.dimension() < span.codimension() {
            return Ok(None);
        }
        Ok(Some(span.project(&a.select_rows(&non_pivots(span)))?.characteristic_polynomial_within(context)?))
    }
}

/// The pairs, and the intersections of any two among the smallest, ascending by the dimension of the second.
fn with_intersections(pairs: &[(Subspace, Subspace)]) -> Result<Vec<(Subspace, Subspace)>, Error> {
    let mut all = pairs.to_vec();
    all.sort_by_cached_key(|(_, image)| image.dimension());
    for j in 0..pairs.len().min(INTERSECTED) {
        for i in 0..j {
            all.push((all[i].0.intersection(&all[j].0)?, all[i].1.intersection(&all[j].1)?));
        }
    }
    all.sort_by_cached_key(|(_, image)| image.dimension());
    Ok(all)
}
