//! Composition factors and composition series.

use std::borrow::Cow;

use ff_core::{Context, Matrix, Subspace};

use super::symmetry::Layers;
use super::{is_large, new_places, non_pivots};
use crate::{Error, Irreducibility, Module, SimpleModule};

/// A split is poor if the module is this many times as large as one of the parts.
const POOR_SPLIT: usize = 6;
/// After so many poor splits in a row, a section is cut into many at once. That costs about as much as they did.
const POOR_SPLITS: usize = 2;
/// A smaller section is always split in two.
const LEAST_FOR_SECTIONS: usize = 24;
/// Up to this dimension, a radical series costs less than a split for each line.
const MOST_FOR_RADICALS: usize = 64;

/// A simple module, and how often it occurs in a composition series.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Permutation};
/// # use meataxe::Module;
/// let cycle = Module::from_permutations(&Field::new(3)?, &[Permutation::from_images([1, 2, 0])?])?;
/// let factors = cycle.composition_factors(&mut Context::seeded(0))?;
/// assert_eq!((factors.len(), factors[0].simple().dimension(), factors[0].multiplicity()), (1, 1, 3));
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CompositionFactor {
    simple: SimpleModule,
    multiplicity: usize,
}

impl CompositionFactor {
    pub(super) fn with_multiplicity(self, multiplicity: usize) -> Self {
        Self { multiplicity, ..self }
    }

    /// The simple module.
    pub fn simple(&self) -> &SimpleModule {
        &self.simple
    }

    /// The number of steps of a composition series that are isomorphic to it.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }
}

/// A composition series 0 = V₀ < V₁ < … < Vₗ = V, with a basis that shows it.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Permutation};
/// # use meataxe::Module;
/// let s3 = [Permutation::from_images([1, 2, 0])?, Permutation::from_images([1, 0, 2])?];
/// let module = Module::from_permutations(&Field::new(3)?, &s3)?;
/// let series = module.composition_series(&mut Context::seeded(0))?;
/// // The trivial module, the sign, and the trivial module again.
/// assert_eq!(series.steps(), [1, 0, 1]);
/// assert_eq!(Vec::from_iter(series.submodules().map(|v| v.dimension())), [0, 1, 2, 3]);
/// assert!(series.verify(&module));
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CompositionSeries {
    factors: Vec<CompositionFactor>,
    steps: Vec<usize>,
    basis: Matrix,
}

impl CompositionSeries {
    /// The factors up to isomorphism, in the order of [`Module::composition_factors`].
    pub fn factors(&self) -> &[CompositionFactor] {
        &self.factors
    }

    /// For each step from the bottom, the place of its factor in [`factors`](Self::factors).
    pub fn steps(&self) -> &[usize] {
        &self.steps
    }

    /// A matrix B whose first rows span each Vᵢ.
    ///
    /// Every BgB⁻¹ is block lower triangular, and its diagonal blocks are exactly the matrices of the factors.
    pub fn basis(&self) -> &Matrix {
        &self.basis
    }

    /// For each step, its factor and the rows of the basis that it adds.
    pub fn blocks(&self) -> impl Iterator<Item = (&SimpleModule, std::ops::Range<usize>)> {
        self.steps.iter().scan(0, |end, &step| {
            let (simple, start) = (&self.factors[step].simple, *end);
            *end += simple.dimension();
            Some((simple, start..*end))
        })
    }

    /// V₀, V₁, …, Vₗ.
    pub fn submodules(&self) -> impl Iterator<Item = Subspace> {
        let ends = [0].into_iter().chain(self.blocks().map(|(_, rows)| rows.end));
        ends.map(|end| self.basis.submatrix(0..end, 0..self.basis.cols()).row_space())
    }

    /// Whether this is a composition series of `module`.
    pub fn verify(&self, module: &Module) -> bool {
        let Ok(adapted) = module.in_basis(&self.basis) else { return false };
        let n = module.dimension();
        let shows = |simple: &Module, rows: std::ops::Range<usize>| {
            simple.check_same_algebra(module).is_ok()
                && adapted.generators().iter().zip(simple.generators()).all(|(g, block)| {
                    g.submatrix(rows.clone(), rows.clone()) == *block
                        && g.submatrix(rows.clone(), rows.end..n).is_zero()
                })
        };
        self.blocks().all(|(simple, rows)| shows(simple.module(), rows))
            && self.factors.iter().all(|factor| factor.simple.verify())
    }
}

impl Layers {
    /// [`Module::chop`] for the whole module. One layer is split, and carries the bases of all side by side.
    fn chop(&self, basis: Matrix, context: &mut Context) -> Result<CompositionSeries, Error> {
        let (field, m, width) = (self.module.field(), self.module.dimension(), basis.cols());
        let count = basis.rows() / m;
        let carried = Matrix::augment(field, m, &self.bases(basis))?;
        let CompositionSeries { mut factors, steps, basis } = self.module.chop(carried, true, context)?;
        factors.iter_mut().for_each(|factor| factor.multiplicity *= count);
        let bases = Vec::from_iter((0..count).map(|j| basis.submatrix(0..m, j * width..(j + 1) * width)));
        Ok(CompositionSeries { factors, steps: steps.repeat(count), basis: Matrix::stack(field, width, &bases)? })
    }
}

impl Module {
    /// The composition factors up to isomorphism, ascending by dimension, then degree of the endomorphism
    /// field, then multiplicity.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn composition_factors(&self, context: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        // A basis without columns costs nothing to carry along.
        let basis = Matrix::zero(self.field(), self.dimension(), 0);
        Ok(self.chop(basis, is_large(self.dimension(), context), context)?.factors)
    }

    /// A composition series.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn composition_series(&self, context: &mut Context) -> Result<CompositionSeries, Error> {
        self.chop(Matrix::identity(self.field(), self.dimension()), is_large(self.dimension(), context), context)
    }

    /// A module of dimension 1 that is every factor of this larger one, if the generators are scalars or if it is
    /// the `guess`. In the second case it comes with a basis in which they are triangular.
    fn copies_of_a_line(&self, guess: Option<&Self>) -> Result<Option<(Self, Option<Matrix>)>, Error> {
        let (field, n) = (self.field(), self.dimension());
        if n > 1 && self.generators().iter().all(|g| g.as_scalar().is_some()) {
            let corners = self.generators().iter().map(|g| g.submatrix(0..1, 0..1));
            return Ok(Some((Self::with_dimension(field, 1, corners.collect())?, None)));
        }
        let Some(line) = guess.filter(|line| line.dimension() == 1 && (2..=MOST_FOR_RADICALS).contains(&n)) else {
            return Ok(None);
        };
        let less_scalar = |(g, c): (&Matrix, &Matrix)| g - &Matrix::scalar(field, n, c.get(0, 0));
        let nilpotent = Vec::from_iter(self.generators().iter().zip(line.generators()).map(less_scalar));
        let side_by_side = Matrix::augment(field, n, &nilpotent)?;
        let (mut term, mut layers) = (Subspace::full(field, n), Vec::new());
        while !term.is_zero() {
            let basis = term.basis();
            let next = (&basis * &side_by_side).reshape(basis.rows() * nilpotent.len(), n)?.row_space();
            if next.dimension() == term.dimension() {
                return Ok(None);
            }
            layers.push(basis.select_rows(&new_places(next.pivots(), term.pivots())));
            term = next;
        }
        Ok(Some((line.clone(), Some(Matrix::stack(field, n, layers.iter().rev())?))))
    }

    /// Splits until all sections are simple, and applies each change of basis to the rows of `basis`.
    ///
    /// To split off a little at a time would take O(n⁴) steps. So if the module `is_large`, permutations and the parts
    /// that poor splits leave are cut into many [sections](Self::sections) at once, and copies of a line are taken together.
    pub(super) fn chop(
        &self,
        mut basis: Matrix,
        is_large: bool,
        context: &mut Context,
    ) -> Result<CompositionSeries, Error> {
        if is_large
            && self.dimension() >= LEAST_FOR_SECTIONS
            && let Some(layers) = Layers::of(self, context)?
        {
            return layers.chop(basis, context);
        }
        let mut factors = Vec::<CompositionFactor>::new();
        let mut steps = Vec::new();
        // The sections still to split, the lowest last, each with the poor splits that led to it.
        let is_permuted = is_large && self.permutations().is_some();
        let mut pending = vec![(Cow::Borrowed(self), if is_permuted { POOR_SPLITS } else { 0 })];
        // So many rows of the basis lie below them.
        let mut done = 0;
        while let Some((mut section, mut poor_splits)) = pending.pop() {
            context.report("splitting a module", done as u64, Some(self.dimension() as u64))?;
            let n = section.dimension();
            let mut copies = 1;
            let last = steps.last().map(|&step: &usize| factors[step].simple.module());
            if is_large && let Some((line, flag)) = section.copies_of_a_line(last)? {
                if let Some(flag) = flag {
                    basis.set_submatrix(done, 0, &(&flag * &basis.submatrix(done..done + n, 0..basis.cols())));
                }
                section = Cow::Owned(line);
                copies = n;
            }
            let rows = basis.submatrix(done..done + section.dimension(), 0..basis.cols());
            // A copy of a known factor needs no proof of its own.
            let known = factors.iter().enumerate().find_map(|(i, factor)| {
                let map = factor.simple.isomorphism_to(&section, context).transpose()?;
                Some(map.map(|map| (i, map)))
            });
            let step = if let Some((step, isomorphism)) = known.transpose()? {
                basis.set_submatrix(done, 0, &(&isomorphism * &rows));
                step
            } else {
                if is_large && poor_splits >= POOR_SPLITS && section.dimension() >= LEAST_FOR_SECTIONS {
                    let (sections, bases): (Vec<_>, Vec<_>) = section.sections(&rows, context)?.into_iter().unzip();
                    if !sections.is_empty() {
                        basis.set_submatrix(done, 0, &Matrix::stack(self.field(), rows.cols(), &bases)?);
                        pending.extend(sections.into_iter().rev().map(|section| (Cow::Owned(section), 0)));
                        continue;
                    }
                    poor_splits = 0;
                }
                match section.test_irreducibility(!is_large, context)? {
                    Irreducibility::Zero => continue,
                    Irreducibility::Irreducible(simple) => factors.push(CompositionFactor { simple, multiplicity: 0 }),
                    Irreducibility::Reducible(submodule) => {
                        let (sub, quotient) = section.split_within(&submodule, context)?;
                        basis.set_submatrix(done, 0, &submodule.basis_images(&rows)?);
                        basis.set_submatrix(done + sub.dimension(), 0, &rows.select_rows(&non_pivots(&submodule)));
                        for part in [quotient, sub] {
                            let is_most = POOR_SPLIT * (n - part.dimension()) < n;
                            pending.push((Cow::Owned(part), if is_most { poor_splits + 1 } else { 0 }));
                        }
                        continue;
                    }
                }
                factors.len() - 1
            };
            factors[step].multiplicity += copies;
            steps.extend(std::iter::repeat_n(step, copies));
            done += n;
        }

        let mut numbered = Vec::from_iter(factors.into_iter().enumerate());
        numbered.sort_by_cached_key(|(_, f)| (f.simple.dimension(), f.simple.endomorphism_degree(), f.multiplicity));
        let mut places = vec![0; numbered.len()];
        numbered.iter().enumerate().for_each(|(place, &(old, _))| places[old] = place);
        let factors = numbered.into_iter().map(|(_, f)| f).collect();
        let steps = steps.iter().map(|&old| places[old]).collect();
        Ok(CompositionSeries { factors, steps, basis })
    }
}
