//! The methods for a group of permutations, in the order in which they are tried.

use std::iter::successors;
use std::sync::Arc;

use ff_core::{Context, Field, Permutation};
use meataxe::group::{AlternatingSets, SubsetAction};
use meataxe::support::Partition;
use pgroup::permutation::NilpotentGroup;

use super::plan::{Part, Place, Plan, Settled};
use crate::Error;
use crate::answer::{Method, Witness};
use crate::error::within_budget;
use crate::leaf::{Alternating, ChainLeaf, Known, Last, Shape, Soluble, Tower};
use crate::linear::{BinaryVectors, ProjectiveLine};
use crate::sets::SetAction;
use crate::view::Sight;

/// Up to this degree a chain is quicker than any search, unless the structure is wanted.
const SMALL_DEGREE: usize = 12;
/// A chain counts as quick with a base of this length. Its time grows with the fourth power or so.
const QUICK_BASE: usize = 40;
/// Where the structure is wanted, a soluble group is split up to this degree.
const SPLIT_DEGREE: usize = 40;
/// Up to this degree the chain of a linear group is about as quick as its coordinates.
const LINEAR_DEGREE: usize = 200;
/// Up to this many orbits are as quickly taken one at a time.
const FEW_ORBITS: usize = 8;

impl Place<'_, Permutation> {
    pub(super) fn plan_permutations(&self, context: &mut Context) -> Result<Plan, Error> {
        if self.degree() > SMALL_DEGREE || !self.options.inner_chains {
            let orbits = Partition::orbits(self.degree(), &self.samples.images()).parts();
            // The search has already looked for subsets and giants at the root, unless a chain will be quick.
            let is_reduced = self.number == 0 && self.options.inner_chains && !self.options.programs;
            let methods: &[Step] = match orbits[0].len() == self.degree() {
                true if is_reduced => {
                    &[Self::linear, Self::nilpotent, Self::quick_chain, Self::soluble, Self::imprimitive]
                }
                true => &[
                    Self::nilpotent,
                    Self::subsets,
                    Self::giant,
                    Self::linear,
                    Self::quick_chain,
                    Self::soluble,
                    Self::imprimitive,
                ],
                false => &[Self::rotations, Self::nilpotent, Self::quick_chain, Self::soluble, Self::intransitive],
            };
            for method in methods {
                if let Some(plan) = method(self, context)? {
                    return Ok(plan);
                }
            }
        }
        self.chain(usize::MAX, context)
    }

    fn degree(&self) -> usize {
        self.samples.one.image.degree()
    }

    fn chain(&self, base: usize, context: &mut Context) -> Result<Plan, Error> {
        let leaf = ChainLeaf::new(&self.samples, self.view.sight == Sight::Faithful, self.limits(base), context)?;
        Ok(Plan::leaf(Method::Chain, Arc::new(leaf)))
    }

    fn quick_chain(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        if self.options.inner_chains { within_budget(self.chain(QUICK_BASE, context)) } else { Ok(None) }
    }

    fn nilpotent(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        if !self.needs_no_words() {
            return Ok(None);
        }
        let found = match NilpotentGroup::new(&self.samples.images(), context) {
            Err(pgroup::Error::NotNilpotent(_)) => None,
            other => within_budget(other.map_err(Error::from_pgroup))?,
        };
        Ok(found
            .map(|group| Plan::leaf(Method::Nilpotent, Arc::new(Last::new(Known::Nilpotent(group), &self.samples)))))
    }

    /// A soluble group, or an imprimitive one with a soluble kernel.
    fn soluble(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        if self.degree() <= SPLIT_DEGREE {
            return Ok(None);
        }
        let memory = self.options.memory;
        Ok(match Tower::find(self.degree(), &self.samples.images(), memory, context)? {
            Shape::Soluble(tower) => {
                let leaf = within_budget(Soluble::new(tower, &self.samples, self.needs_no_words(), memory, context))?;
                leaf.map(|leaf| Plan::leaf(Method::Soluble, Arc::new(leaf)))
            }
            Shape::SolubleBlocks(blocks) => Some(self.on_blocks(blocks)),
            Shape::Other => None,
        })
    }

    /// A group on a projective line, or on the vectors over GF(2).
    fn linear(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        if self.degree() <= LINEAR_DEGREE || !self.needs_no_words() {
            return Ok(None);
        }
        let group = self.samples.group()?;
        if let Some(line) = ProjectiveLine::find(&group, context)? {
            return Ok(Some(Plan::leaf(Method::Linear, Arc::new(Last::new(Known::Line(line), &self.samples)))));
        }
        Ok(BinaryVectors::find(&group, context)?.map(|vectors| {
            let role = format!("dimension {} over GF(2)", vectors.dimension());
            Plan::split(Method::Linear, None, [self.part(role, self.view.sight, move |g| vectors.matrix(g))])
        }))
    }

    fn subsets(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        Ok(SubsetAction::find(&self.samples.group()?, context)?.map(|action| {
            let role = format!("action on {} letters", action.shape().0);
            let method = if action.is_product() { Method::ProductAction } else { Method::Subsets };
            Plan::split(method, None, [self.part(role, self.view.sight, move |g| action.image(g))])
        }))
    }

    /// The alternating or symmetric group.
    fn giant(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let normal = AlternatingSets::find(&self.samples.group()?, context)?;
        let Some(normal) = normal.filter(|normal| normal.sets()[0].len() == self.degree()) else { return Ok(None) };
        let Some(leaf) = Alternating::new(&self.samples, self.options.memory, context)? else { return Ok(None) };
        if self.samples.elements.iter().all(|g| g.image.sign() > 0) {
            return Ok(Some(Plan::leaf(Method::Alternating, Arc::new(leaf))));
        }
        let witness = Some(Witness::Sets(normal.sets().to_vec()));
        let sign = self.part("sign", Sight::Exact, move |g| normal.image(g));
        let kernel = self.kernel().settle(Settled::Leaf(Method::Alternating, Arc::new(leaf)));
        Ok(Some(Plan::split(Method::Jordan, witness, [sign, kernel])))
    }

    /// A group with many orbits of one prime length, which it only rotates.
    fn rotations(&self, _: &mut Context) -> Result<Option<Plan>, Error> {
        let images = self.samples.images();
        let orbits = Partition::orbits(self.degree(), &images).parts();
        let field = Field::new(orbits[0].len() as u64).ok().filter(|field| field.degree() == 1);
        let Some(field) = field.filter(|_| orbits.len() > FEW_ORBITS) else { return Ok(None) };
        let cycle = |orbit: &Vec<usize>| {
            let g = images.iter().find(|g| g.image(orbit[0]) != orbit[0])?;
            let cycle = Vec::from_iter(successors(Some(orbit[0]), |&x| Some(g.image(x)).filter(|&y| y != orbit[0])));
            (cycle.len() as u64 == field.order() && cycle.len() == orbit.len()).then_some(cycle)
        };
        let Some(cycles) = orbits.iter().map(cycle).collect::<Option<Vec<_>>>() else { return Ok(None) };
        let shape = (field.clone(), cycles.len());
        let moved = cycles.len() * cycles[0].len();
        let steps = move |g: &Permutation| {
            let mut support = 0;
            let mut steps = Vec::new();
            for cycle in &cycles {
                let step = cycle.iter().position(|&x| x == g.image(cycle[0]))?;
                if !cycle.iter().map(|&x| g.image(x)).eq(cycle[step..].iter().chain(&cycle[..step]).copied()) {
                    return None;
                }
                support += if step == 0 { 0 } else { cycle.len() };
                steps.push(field.integer(step as i64));
            }
            // No other point may move.
            (g.images().enumerate().filter(|(x, y)| x != y).count() == support).then_some(steps)
        };
        if !images.iter().all(|g| steps(g).is_some()) {
            return Ok(None);
        }
        let part = self.elementary_part(&format!("rotations of {moved} points"), self.view.sight, shape, steps);
        Ok(Some(Plan::split(Method::Intransitive, Some(Witness::Sets(orbits)), [part])))
    }

    /// The actions on the orbits in turn; or, if they are many or chains are wanted, on two halves of them.
    fn intransitive(&self, _: &mut Context) -> Result<Option<Plan>, Error> {
        let orbits = Partition::orbits(self.degree(), &self.samples.images()).parts();
        let restriction = |orbits: &[Vec<usize>]| -> Part {
            let points = Vec::from_iter(orbits.iter().flatten().map(|&point| vec![point]));
            let (role, points) = (format!("action on {} points", points.len()), SetAction::new(self.degree(), points));
            self.part(role, Sight::Exact, move |g| points.image(g))
        };
        let size = if self.options.inner_chains || orbits.len() > FEW_ORBITS { orbits.len().div_ceil(2) } else { 1 };
        // The points that the samples fix must be fixed.
        let parts =
            Vec::from_iter(orbits.chunks(size).map(restriction).chain([self.kernel().settle(Settled::Trivial)]));
        Ok(Some(Plan::split(Method::Intransitive, Some(Witness::Sets(orbits)), parts)))
    }

    fn imprimitive(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let blocks = self.samples.group()?.with_memory(self.options.memory).blocks(context)?;
        Ok(blocks.map(|blocks| self.on_blocks(blocks)))
    }

    /// The action on a system of blocks, and its kernel.
    fn on_blocks(&self, blocks: Vec<Vec<usize>>) -> Plan {
        let role = format!("action on {} blocks", blocks.len());
        let sets = SetAction::new(self.degree(), blocks.clone());
        let parts = [self.part(role, Sight::Exact, move |g| sets.image(g)), self.kernel()];
        Plan::split(Method::Imprimitive, Some(Witness::Sets(blocks)), parts)
    }
}

/// A method that may not apply.
type Step<'a> = fn(&Place<'a, Permutation>, &mut Context) -> Result<Option<Plan>, Error>;
