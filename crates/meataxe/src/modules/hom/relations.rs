//! Homomorphisms from a module with few generators, where no element of the algebra has a small kernel.
//!
//! The unknowns are the whole images of s seeds, which is too many to follow one by one. But a random relation among
//! the seeds can be evaluated on the target, for all of them at once, in O(s√m) products of matrices. The tuples that
//! some relations kill are an upper bound. The lower bound is what a few checked homomorphisms span under checked
//! endomorphisms of the target. The answer is proved when the two meet.

use ff_core::{Context, Matrix, Subspace};

use super::Hom;
use crate::modules::size::is_modest;
use crate::modules::words::AlgebraElements;
use crate::{Error, Module};

/// Up to this dimension, to check a basis of the solutions costs less than to find endomorphisms of the target.
const FEW_SOLUTIONS: usize = 24;
/// The endomorphisms of the target that are drawn to spread a homomorphism.
const SPREADING_MAPS: usize = 4;

/// Elements bⱼaˡ of the algebra, as they act on one module. They are baby steps bⱼ, of which b₀ = 1, and giant steps aˡ.
#[derive(Clone, Debug)]
pub(super) struct Steps {
    babies: Vec<Matrix>,
    giant: Matrix,
    /// The vectors vᵢbⱼ have the numbers js + i. Level l lists those whose product with aˡ is in the basis of the source.
    levels: Vec<Vec<usize>>,
}

impl Steps {
    /// The vectors vᵢbⱼ.
    fn first_level(&self, seeds: &Matrix) -> Result<Matrix, ff_core::Error> {
        Matrix::stack(seeds.field(), seeds.cols(), &Vec::from_iter(self.babies.iter().map(|b| seeds * b)))
    }

    /// Chooses levels of independent vectors, up to a greatest `height`, and says whether they are a basis.
    fn choose_levels(&mut self, seeds: &Matrix, height: usize, context: &Context) -> Result<bool, Error> {
        let mut span = Subspace::zero(seeds.field(), seeds.cols());
        let mut vectors = self.first_level(seeds)?;
        let mut numbers = Vec::from_iter(0..vectors.rows());
        self.levels.clear();
        while !numbers.is_empty() && !span.is_full() && self.levels.len() < height {
            context.check()?;
            let new = span.extend(&vectors)?;
            numbers = new.iter().map(|&k| numbers[k]).collect();
            vectors = &vectors.select_rows(&new) * &self.giant;
            self.levels.push(numbers.clone());
        }
        Ok(span.is_full())
    }

    /// The vectors of all the levels, for the seeds that a row holds side by side.
    pub(super) fn vectors(&self, tuple: &Matrix) -> Result<Matrix, ff_core::Error> {
        let n = self.giant.rows();
        let first = self.first_level(&tuple.reshape(tuple.cols() / n, n)?)?;
        let mut vectors = vec![first.select_rows(&self.levels[0])];
        for (l, pair) in self.levels.windows(2).enumerate() {
            let places = Vec::from_iter(pair[1].iter().map(|number| pair[0].partition_point(|other| other < number)));
            vectors.push(&vectors[l].select_rows(&places) * &self.giant);
        }
        Matrix::stack(tuple.field(), n, &vectors)
    }

    /// The element Σ cbⱼaˡ by which seed i of s contributes to the vector with the given coordinates, by Horner's rule.
    fn share_of_seed(&self, (i, s): (usize, usize), coordinates: &Matrix, context: &Context) -> Result<Matrix, Error> {
        let mut sum = Matrix::zero(self.giant.field(), self.giant.rows(), self.giant.rows());
        let mut start = coordinates.cols();
        for level in self.levels.iter().rev() {
            context.check()?;
            if !sum.is_zero() {
                sum = &sum * &self.giant;
            }
            start -= level.len();
            for (k, number) in level.iter().enumerate().filter(|(_, number)| *number % s == i) {
                sum.add_scaled(coordinates.get(0, start + k), &self.babies[number / s]);
            }
        }
        Ok(sum)
    }
}

/// A module, with a sequence of random elements of the algebra and the steps that were taken from it.
struct Side<'a> {
    module: &'a Module,
    elements: AlgebraElements<'a>,
    steps: Steps,
}

impl<'a> Side<'a> {
    /// The first element is a.
    fn new(module: &'a Module, word: u64, context: &Context) -> Result<Self, Error> {
        let mut elements = module.words(word);
        let giant = elements.draw_product(context)?;
        let babies = vec![Matrix::identity(module.field(), module.dimension())];
        Ok(Self { module, elements, steps: Steps { babies, giant, levels: Vec::new() } })
    }

    fn grow(&mut self, count: usize, context: &Context) -> Result<(), Error> {
        while self.steps.babies.len() < count {
            self.steps.babies.push(self.elements.draw_product(context)?);
        }
        Ok(())
    }
}

/// The search for the homomorphisms between two modules that are not zero.
pub(crate) struct Relations<'a> {
    /// Both have drawn the same elements. The source is left out if it is the target.
    source: Option<Side<'a>>,
    target: Side<'a>,
    seeds: Matrix,
    /// The inverse of the basis of the source that the steps give.
    to_standard: Matrix,
    /// The images of the seeds, side by side, that satisfy the relations so far.
    solutions: Subspace,
}

impl<'a> Relations<'a> {
    /// Starts the search, unless the source needs more than `most_seeds` random vectors to generate it, or the
    /// steps would take too much memory.
    pub(crate) fn new(
        source: &'a Module,
        target: &'a Module,
        most_seeds: usize,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let Some(seeds) = source.random_generators(most_seeds, context)? else { return Ok(None) };
        let word = context.random_u64();
        let other = (source != target).then(|| Side::new(source, word, context)).transpose()?;
        Self::on_seeds(other, Side::new(target, word, context)?, seeds, context)
    }

    /// The search in the other direction, unless that needs more than twice as many seeds.
    pub(crate) fn reversed(self, context: &mut Context) -> Result<Option<Self>, Error> {
        let Some(source) = self.source else { return Ok(Some(self)) };
        let Some(seeds) = self.target.module.random_generators(2 * self.seeds.rows(), context)? else {
            return Ok(None);
        };
        Self::on_seeds(Some(self.target), source, seeds, context)
    }

    /// Takes baby steps until they give a basis of the source.
    fn on_seeds(
        mut source: Option<Side<'a>>,
        mut target: Side<'a>,
        seeds: Matrix,
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let (field, m, n) = (seeds.field(), seeds.cols(), target.module.dimension());
        let unknowns = seeds.rows() * n;
        let side = source.as_mut().unwrap_or(&mut target);
        // A baby step is paid for once, and a giant step for each seed in each relation. Short cycles of a need more of
        // the first kind.
        let mut count = side.steps.babies.len().max(2 * m.isqrt());
        loop {
            if !is_modest(field, (count * (m * m + n * n) + unknowns * unknowns) as u128, context) {
                return Ok(None);
            }
            side.grow(count, context)?;
            if side.steps.choose_levels(&seeds, 2 * m.isqrt(), context)? {
                break;
            } else if count > 2 * m {
                return Ok(None);
            }
            count += count / 2;
        }
        let to_standard = side.steps.vectors(&seeds.flatten())?.inverse()?;
        target.steps.levels = side.steps.levels.clone();
        target.grow(count, context)?;
        let solutions = Subspace::full(field, unknowns);
        Ok(Some(Self { source, target, seeds, to_standard, solutions }))
    }

    fn source(&self) -> &'a Module {
        self.source.as_ref().unwrap_or(&self.target).module
    }

    /// Imposes a random relation: Σ vᵢrᵢ, for random elements rᵢ, is a known combination of the basis.
    fn impose(&mut self, context: &Context) -> Result<(), Error> {
        let (field, s) = (self.source().field(), self.seeds.rows());
        let mut vector = Matrix::zero(field, 1, self.source().dimension());
        let mut defects = Vec::new();
        for i in 0..s {
            let r = self.target.elements.draw_product(context)?;
            let own = self.source.as_mut().map(|side| side.elements.draw_product(context)).transpose()?;
            vector.add_product(&self.seeds.row(i), own.as_ref().unwrap_or(&r));
            defects.push(r);
        }
        let coordinates = &vector * &self.to_standard;
        for (i, defect) in defects.iter_mut().enumerate() {
            *defect -= &self.target.steps.share_of_seed((i, s), &coordinates, context)?;
        }
        self.solutions = self.solutions.kernel(&Matrix::stack(field, self.target.module.dimension(), &defects)?)?;
        Ok(())
    }

    /// Whether the relations so far show that zero is the only homomorphism.
    pub(crate) fn is_zero(&self) -> bool {
        self.solutions.is_zero()
    }

    /// A uniformly random homomorphism. Each solution that is none brings in another relation.
    pub(crate) fn random_element(&mut self, context: &mut Context) -> Result<Matrix, Error> {
        loop {
            context.check()?;
            let coordinates = Matrix::random(self.source().field(), 1, self.solutions.dimension(), context);
            let map = &self.to_standard * &self.target.steps.vectors(&self.solutions.embed(&coordinates)?)?;
            if self.source().is_homomorphism(self.target.module, &map) {
                return Ok(map);
            }
            self.impose(context)?;
        }
    }

    /// All the homomorphisms.
    pub(crate) fn solve(mut self, context: &mut Context) -> Result<Hom, Error> {
        let field = self.source().field();
        let is_ring = self.source.is_none();
        let mut generators = Vec::new();
        if is_ring {
            generators.push(Matrix::identity(field, self.source().dimension()));
        }
        let mut known = Subspace::zero(field, self.solutions.ambient_dimension());
        if is_ring {
            known.extend(&self.seeds.flatten())?;
        }
        let mut endomorphisms = Vec::new();
        let mut has_looked = is_ring;
        while known.dimension() < self.solutions.dimension() {
            let map = self.random_element(context)?;
            let mut fresh = (&self.seeds * &map).flatten();
            if known.contains(&fresh)? {
                continue;
            }
            if is_ring {
                fresh = times(&known.basis(), &map)?;
                endomorphisms.push(map.clone());
            } else if !has_looked && generators.is_empty() && self.solutions.dimension() > FEW_SOLUTIONS {
                has_looked = true;
                if let Some(mut ring) =
                    Self::new(self.target.module, self.target.module, 2 * self.seeds.rows(), context)?
                {
                    endomorphisms =
                        (0..SPREADING_MAPS).map(|_| ring.random_element(context)).collect::<Result<_, _>>()?;
                }
            }
            generators.push(map);
            while fresh.rows() > 0 {
                context.check()?;
                let new = fresh.select_rows(&known.extend(&fresh)?);
                let images = endomorphisms.iter().map(|x| times(&new, x)).collect::<Result<Vec<_>, _>>()?;
                fresh = Matrix::stack(field, new.cols(), &images)?;
            }
        }
        Ok(Hom::by_steps(
            self.target.steps,
            self.solutions,
            self.to_standard,
            generators,
            self.target.module.dimension(),
        ))
    }
}

/// Each vector of each tuple times x.
fn times(tuples: &Matrix, x: &Matrix) -> Result<Matrix, Error> {
    let vectors = tuples.reshape(tuples.rows() * tuples.cols() / x.rows(), x.rows())?;
    Ok((&vectors * x).reshape(tuples.rows(), tuples.cols())?)
}

impl Module {
    /// Independent random vectors that generate the module, unless it takes more than `most`.
    fn random_generators(&self, most: usize, context: &mut Context) -> Result<Option<Matrix>, Error> {
        let (field, n) = (self.field(), self.dimension());
        let (mut span, mut seeds) = (Subspace::zero(field, n), Vec::new());
        while !span.is_full() {
            if seeds.len() == most {
                return Ok(None);
            }
            let vector = Matrix::random(field, 1, n, context);
            if !span.contains(&vector)? {
                self.spin_into(&mut span, &vector, context)?;
                seeds.push(vector);
            }
        }
        Ok(Some(Matrix::stack(field, n, &seeds)?))
    }
}
