//! Cutting a module into many sections at once, by the primary parts of one element of the algebra.
//!
//! Let m be the polynomial of a random vector v under a random element a. As d runs down a chain of divisors from m
//! to 1, the vectors v·d(a) generate a rising chain of submodules. A factor of m of some size belongs to just one
//! simple module, and its powers climb a long Jordan block. So the chain tends to be fine whether the composition
//! factors are many or few, alike or different, and all of it costs one Krylov sequence and one spin.
//!
//! A transitive group with few [suborbits](super::suborbits) gives such vectors at less cost, and they go first.
//!
//! Each step is spun in the quotient by those before it, so its vectors are reduced by one section only.

use std::iter::repeat_n;

use ff_core::{Context, Krylov, Matrix, Permutation, Polynomial, Subspace};

use super::action::{Action, Cut};
use super::factors::{Factors, SMALL_DEGREE};
use super::spin::spin_by;
use super::suborbits::Suborbits;
use crate::group::Group;
use crate::{Error, Module};

/// The steps are lengthened or shortened to give about this many sections.
const SECTIONS: usize = 16;
/// A step starts from at most this many vectors. More would cost as much as they save.
const MOST_SEEDS: usize = 64;
/// For permutations, a is the sum of this many elements of the group.
const TERMS: usize = 7;
/// Up to this characteristic, a sum of so many residues fits 32 bits.
const LARGEST_PRIME: u64 = u32::MAX as u64 / TERMS as u64;
/// The elements that are drawn for each term. Neighbours in the sequence are too much alike.
const DRAWS_PER_TERM: usize = 8;

/// A section of a module, with the rows that a change of basis gives it.
pub(super) type Section = (Module, Matrix);

/// A chain of submodules, as it is built from the bottom.
struct Flag<'a> {
    module: &'a Module,
    /// The generators of the quotient by the top of the chain, which is *the rest*.
    actions: Vec<Action<'a>>,
    /// Each section, as a subspace of the quotient by those below it.
    steps: Vec<Subspace>,
    /// The rows of the matrix to which the change of basis is applied, for the basis of the rest.
    carried: Matrix,
    sections: Vec<Section>,
    /// How many factors, or how many random vectors, the next step takes.
    stride: usize,
}

impl Module {
    /// The generators, if they are all permutation matrices.
    pub(super) fn permutations(&self) -> Option<Vec<Permutation>> {
        self.generators().iter().map(Matrix::as_permutation).collect()
    }

    /// The sections of a chain of submodules from the bottom, each with its rows of the new basis times `carried`.
    /// There are none if no proper submodule turned up.
    pub(super) fn sections(&self, carried: &Matrix, context: &mut Context) -> Result<Vec<Section>, Error> {
        let field = self.field();
        let (actions, carried) = (self.actions(), carried.clone());
        let mut flag = Flag { module: self, actions, steps: Vec::new(), carried, sections: Vec::new(), stride: 1 };
        if let Some(permutations) = self.permutations()
            && let Some(suborbits) = Suborbits::of_transitive(self.dimension(), &permutations, context)?
        {
            for vector in suborbits.rising_vectors(field, context)? {
                flag.add(&flag.project(vector)?, context)?;
            }
        }
        if 2 * flag.rest() > self.dimension() {
            flag.stride = 1;
            flag.climb(&self.random_cyclic_subspace(context)?, context)?;
            // One vector generates few copies of a small simple module.
            flag.stride = 1;
            while !flag.is_nearly_done() {
                flag.add(&Matrix::random(field, flag.stride, flag.rest(), context), context)?;
            }
        }
        if flag.rest() > 0 {
            flag.cut(Subspace::full(field, flag.rest()), context)?;
        }
        Ok(flag.sections)
    }

    /// The Krylov sequence of a random vector under a random element of the algebra.
    fn random_cyclic_subspace(&self, context: &mut Context) -> Result<Krylov, Error> {
        let (field, n, p) = (self.field(), self.dimension(), self.field().characteristic());
        let Some(permutations) = self.permutations().filter(|_| p <= LARGEST_PRIME) else {
            let a = self.algebra_elements(context).draw_within(context)?;
            return Ok(a.krylov_within(&Matrix::random(field, 1, n, context), context)?);
        };
        // A sum of permutations moves a vector over the prime field in O(n) steps.
        let mut elements = Group::with_degree(n, permutations)?.random_elements(context)?;
        let draws = (0..TERMS * DRAWS_PER_TERM).map(|_| elements.draw(context)).step_by(DRAWS_PER_TERM);
        let terms = Vec::from_iter(draws);
        let sources = Vec::from_iter((0..n).map(|i| std::array::from_fn::<_, TERMS, _>(|t| terms[t].image(i) as u32)));
        let mut entries = Vec::from_iter((0..n).map(|_| context.random_below(p) as u32));
        let row = |entries: &[u32]| {
            Matrix::from_fn(field, 1, n, |_, i| field.element(entries[i].into()).expect("it is a residue"))
        };
        let start = row(&entries);
        // For the sums that occur, this product gives the exact quotient by p.
        let reciprocal = u64::MAX / p + 1;
        let residue = |sum: u32| sum - (((u128::from(sum) * u128::from(reciprocal)) >> 64) * u128::from(p)) as u32;
        let mut image = |_: &Matrix| {
            let sum = |sources: &[u32; TERMS]| residue(sources.iter().map(|&j| entries[j as usize]).sum());
            entries = sources.iter().map(sum).collect();
            row(&entries)
        };
        Ok(Krylov::of(&start, &mut image, context)?)
    }
}

impl Flag<'_> {
    /// The dimension of the rest.
    fn rest(&self) -> usize {
        self.carried.rows()
    }

    /// Whether the rest may be the last section, which takes no spin.
    fn is_nearly_done(&self) -> bool {
        SECTIONS * self.rest() <= self.module.dimension()
    }

    /// The images in the rest of vectors of the module.
    fn project(&self, vectors: Matrix) -> Result<Matrix, Error> {
        Ok(self.steps.iter().try_fold(vectors, |vectors, step| step.project(&vectors))?)
    }

    /// Takes factors from the polynomial d of the sequence, and adds each v·d(a), until v itself is reached.
    fn climb(&mut self, cyclic: &Krylov, context: &mut Context) -> Result<(), Error> {
        let (field, length) = (self.module.field(), cyclic.basis().rows());
        // Of the small factors the largest go first, as they belong to the fewest simple modules.
        let mut factors = Factors::of(cyclic.polynomial(), context)?.up_to_degree(SMALL_DEGREE);
        let small = factors.by_ref().collect::<Result<Vec<_>, _>>()?;
        let mut factors = small.into_iter().rev().map(Ok).chain(factors.up_to_degree(usize::MAX));
        let mut copies = repeat_n(Polynomial::one(field), 0);
        let mut d = cyclic.polynomial().clone();
        while !d.is_constant() && !self.is_nearly_done() && !self.project(cyclic.basis().row(0))?.is_zero() {
            context.check()?;
            let mut taken = Polynomial::one(field);
            for _ in 0..self.stride {
                if copies.len() == 0 {
                    let Some((f, multiplicity)) = factors.next().transpose()? else { break };
                    copies = repeat_n(f, multiplicity);
                }
                taken = &taken * &copies.next().expect("a multiplicity is positive");
                // The section will be at least as large as this degree.
                if taken.degree() >= Some(self.module.dimension() / SECTIONS) {
                    break;
                }
            }
            d = d.div_rem(&taken)?.0;
            if !self.project(cyclic.apply(&d)?)?.is_zero() {
                // With its first images under a, the spin has levels that are wide from the start.
                let count = taken.degree().unwrap_or(0).min(MOST_SEEDS);
                let coefficients = Matrix::from_fn(field, 1, d.coefficients().len(), |_, j| d.coefficient(j));
                let mut shifts = Matrix::zero(field, count, length);
                (0..count).for_each(|i| shifts.set_submatrix(i, i, &coefficients));
                self.add(&self.project(&shifts * cyclic.basis())?, context)?;
            }
        }
        Ok(())
    }

    /// Goes up by the submodule of the rest that the seeds generate.
    fn add(&mut self, seeds: &Matrix, context: &Context) -> Result<(), Error> {
        let n = self.module.dimension();
        context.report("splitting a module", (n - self.rest()) as u64, Some(n as u64))?;
        let mut step = Subspace::zero(self.module.field(), self.rest());
        spin_by(&self.actions, &mut step, seeds, context)?;
        if step.is_zero() {
            return Ok(());
        } else if 2 * SECTIONS * step.dimension() < n {
            self.stride = n.min(2 * self.stride);
        } else if SECTIONS * step.dimension() > 2 * n {
            self.stride = self.stride.div_ceil(2);
        }
        self.cut(step, context)
    }

    /// Notes a submodule of the rest as a section, unless it is the whole module, and passes to the quotient.
    fn cut(&mut self, step: Subspace, context: &Context) -> Result<(), Error> {
        let cut = Cut::new(&step);
        if step.dimension() < self.module.dimension() {
            let mut generators = Vec::new();
            for action in &mut self.actions {
                context.check()?;
                generators.push(cut.below(action)?);
                *action = cut.above(action)?;
            }
            let section = Module::with_dimension(self.module.field(), step.dimension(), generators)?;
            self.sections.push((section, step.basis_images(&self.carried)?));
        }
        self.carried = self.carried.select_rows(&cut.free);
        self.steps.push(step);
        Ok(())
    }
}
