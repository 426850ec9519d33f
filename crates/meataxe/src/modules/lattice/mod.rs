//! The lattice of submodules.

mod basic;
mod count;
mod hasse;
mod heights;
mod loewy;
mod search;
mod section;
mod socles;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use ff_core::{Context, Subspace};

use basic::{BasicModule, Parts};
pub use hasse::{Cover, HasseDiagram};
pub use loewy::LoewySeries;
use search::{Choices, Search, Stage};
use section::Section;
use socles::Chain;

use crate::{CompositionFactor, Error, Module};

/// The submodules of a module V, held by its [condensation](crate::Condensation) and not as a list.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Permutation};
/// # use meataxe::Module;
/// // The binary cyclic codes of length 7. Those of dimension 4 are the two Hamming codes.
/// let shift = Module::from_permutations(&Field::new(2)?, &[Permutation::from_images([1, 2, 3, 4, 5, 6, 0])?])?;
/// let context = &mut Context::seeded(0);
/// let codes = shift.submodule_lattice(context)?;
/// assert_eq!(codes.count(context)?, 8u32.into());
/// assert_eq!(codes.submodules_of_dimensions([4], context).count(), 2);
/// assert_eq!(Vec::from_iter(codes.maximal_submodules().map(|code| code.dimension())).iter().max(), Some(&6));
/// assert_eq!(codes.minimal_submodules().count(), 3);
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SubmoduleLattice {
    basic: BasicModule,
    /// The socle series, from 0 to V.
    socles: Chain,
    /// Made when they are first needed, as each holds a whole subspace.
    stages: OnceLock<Vec<Stage>>,
    budget: u64,
}

/// Why an operation on subspaces that the lattice made itself cannot fail.
const FITS: &str = "the parts of a submodule fit the condensation";

impl Module {
    /// The lattice of submodules. Making it costs a few times as much as a composition series, whatever its size.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn submodule_lattice(&self, context: &mut Context) -> Result<SubmoduleLattice, Error> {
        let basic = BasicModule::new(self, context)?;
        let socles = basic.socles(context)?;
        Ok(SubmoduleLattice { basic, socles, stages: OnceLock::new(), budget: SubmoduleLattice::COUNT_BUDGET })
    }
}

impl SubmoduleLattice {
    fn stages(&self) -> &[Stage] {
        self.stages
            .get_or_init(|| self.socles.terms().and_then(|terms| Stage::refine(&self.basic, &terms)).expect(FITS))
    }

    /// Sets the most submodules that a [count](Self::count) may look at.
    #[must_use]
    pub fn with_budget(mut self, budget: u64) -> Self {
        self.budget = budget;
        self
    }

    /// The module V.
    pub fn module(&self) -> &Module {
        &self.basic.module
    }

    /// The composition factors, in the order in which [`LoewySeries`] and [`Cover`] number them.
    pub fn factors(&self) -> impl ExactSizeIterator<Item = &CompositionFactor> {
        self.basic.vertices().iter().map(crate::Vertex::factor)
    }

    /// Every submodule once, with a delay between them that does not grow with their number.
    ///
    /// The order depends on the seed. After an error of [`Context::check`], the sequence ends.
    pub fn submodules<'a>(&'a self, context: &'a mut Context) -> impl Iterator<Item = Result<Subspace, Error>> {
        self.submodules_of_dimensions(0..=self.module().dimension(), context)
    }

    /// The same for the submodules of the given dimensions. Branches that cannot reach one are not entered.
    pub fn submodules_of_dimensions<'a, D: IntoIterator<Item = usize>>(
        &'a self,
        dimensions: D,
        context: &'a mut Context,
    ) -> impl Iterator<Item = Result<Subspace, Error>> + use<'a, D> {
        let found = self.condensed_submodules(dimensions.into_iter().collect(), u64::MAX, context);
        found.map(|parts| self.basic.uncondense(&parts?))
    }

    /// The same for one dimension, but the sequence ends with [`ff_core::Error::OutOfBudget`] once the search has
    /// entered `branches` branches. In a large lattice, many branches may hold no submodule of that dimension.
    #[doc(hidden)]
    pub fn some_submodules_of_dimension<'a>(
        &'a self,
        dimension: usize,
        branches: u64,
        context: &'a mut Context,
    ) -> impl Iterator<Item = Result<Subspace, Error>> {
        self.condensed_submodules(vec![dimension], branches, context).map(|parts| self.basic.uncondense(&parts?))
    }

    fn condensed_submodules<'a>(
        &'a self,
        mut wanted: Vec<usize>,
        limit: u64,
        context: &'a mut Context,
    ) -> impl Iterator<Item = Result<Parts, Error>> {
        wanted.sort_unstable();
        let reaches = move |least: usize, most: usize| {
            wanted.get(wanted.partition_point(|&d| d < least)).is_some_and(|&d| d <= most)
        };
        let (basic, is_wanted) = (&self.basic, reaches.clone());
        let entered = Arc::new(AtomicU64::new(0));
        let choose = move |parts: &Parts, stage: &Stage, section: Section<'a>, _: &mut Context| {
            // A submodule below X maps onto X/Wₛ, and may have any part of Wₛ.
            let step = basic.vertices()[stage.vertex].factor().simple().dimension();
            let dimension = basic.dimension(parts);
            let size = |kept: usize| dimension - (section.lower - kept) * step;
            let useful = Vec::from_iter(
                (0..=section.lower).filter(|&kept| reaches(size(kept) - stage.dimension_below, size(kept))),
            );
            let supplements = useful.into_iter().flat_map(move |kept| section.clone().supplements(kept));
            let entered = entered.clone();
            let enter = move |supplement: Result<Subspace, Error>| {
                if entered.fetch_add(1, Ordering::Relaxed) >= limit {
                    return Err(ff_core::Error::OutOfBudget { what: "branches of the lattice", limit }.into());
                }
                Ok((supplement?, 1u8.into()))
            };
            Ok(Box::new(supplements.map(enter)) as Choices<'a>)
        };
        let mut search =
            Some(Search::new(basic, basic.uniform(Subspace::full), self.stages().iter().collect(), choose));
        let found =
            std::iter::from_fn(move || search.as_mut()?.next(context).inspect_err(|_| search = None).transpose());
        found.map(|found| Ok(found?.0)).filter(move |parts| {
            parts.as_ref().map_or(true, |parts| is_wanted(basic.dimension(parts), basic.dimension(parts)))
        })
    }

    /// The simple submodules, one at a time.
    pub fn minimal_submodules(&self) -> impl Iterator<Item = Subspace> {
        let zero = self.socles.term(0);
        let socle = self.socles.term(1).into_iter().enumerate();
        let lines =
            socle.flat_map(move |(i, socle)| self.between(zero.clone(), i, zero[i].clone(), &socle, |_| Some(1)));
        lines.map(|parts| self.basic.uncondense(&parts).expect(FITS))
    }

    /// The submodules with a simple quotient, one at a time.
    pub fn maximal_submodules(&self) -> impl Iterator<Item = Subspace> {
        self.maximal_below(self.basic.uniform(Subspace::full))
            .map(|(_, parts)| self.basic.uncondense(&parts).expect(FITS))
    }

    /// The maximal submodules of N, each with the vertex of its quotient.
    fn maximal_below(&self, parts: Parts) -> impl Iterator<Item = (usize, Parts)> {
        (0..parts.len()).flat_map(move |i| {
            let radical = self.basic.radical_at(&parts, i).expect(FITS);
            self.between(parts.clone(), i, radical, &parts[i], |size| size.checked_sub(1)).map(move |parts| (i, parts))
        })
    }

    /// `parts` with each subspace between `floor` and `top` at vertex i, whose dimension over the field there,
    /// modulo the floor, is `kept` of that of the top.
    fn between<'a>(
        &'a self,
        parts: Parts,
        i: usize,
        floor: Subspace,
        top: &Subspace,
        kept: fn(usize) -> Option<usize>,
    ) -> impl Iterator<Item = Parts> + use<'a> {
        let section = Section::new(&self.basic, i, floor, &top.basis(), top).expect(FITS);
        kept(section.lower).map(|kept| section.supplements(kept)).into_iter().flatten().map(move |part| {
            let mut parts = parts.clone();
            parts[i] = part.expect(FITS);
            parts
        })
    }
}
