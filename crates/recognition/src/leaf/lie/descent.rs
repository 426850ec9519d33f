//! The second step of the search: from one unipotent radical down to a Borel subgroup, through Levi factors.
//!
//! A radical Q is regular on the parabolic subgroups that are opposite to its normaliser P. So a random element is
//! u·l·u′ times a fixed one, and sifting finds the random element l of the Levi factor L. If a conjugate P′ of P is not
//! opposite to P, which happens about once in q times, then its radical meets P in a group whose image in L is a radical
//! of L. That is the next Q. In a unitary group it happens once in q² times, so there P′ belongs to a root element of L.
//! The descent ends when L is a torus.

use ff_core::{Context, Matrix};
use itertools::Itertools;
use meataxe::group::GroupElement;

use super::radical::{RootSearch, root_radical, support};
use super::trials::Trials;
use super::unipotent::{Orbit, Unipotent, commute, conjugates};
use super::{Attempt, MOST_TRIALS, Stop, Word, unless_unfit};
use crate::element::Samples;

/// The conjugates of which the one in the most general position is taken to be opposite.
const CANDIDATES: u64 = 16;
/// How often a step is tried that succeeds at least once in three times.
const ATTEMPTS: usize = 24;
/// The random elements that are tried for an opposite flag. For q = 2 about one in 2ᵏ is, where P has corank k.
pub(super) const OPPOSITES: u64 = 400;
/// The search for a conjugate that is not opposite gives up after q + 5 times this many.
const PATIENCE: u64 = 6;
/// The generators of a Levi factor.
const GENERATORS: usize = 8;

/// A radical Q in the Levi factor of the level before, whose normaliser has opposite conjugates there.
pub(super) struct Level {
    pub(super) radical: Unipotent,
    /// An element that conjugates Q to the opposite radical.
    pub(super) across: Word,
    /// The orbit of the flag of that radical.
    opposite: Orbit,
    /// For the Levi factor of the level before.
    samples: Samples<Matrix>,
    trials: Trials,
}

impl Level {
    /// Enlarges the radical until it has opposite conjugates. Long root elements have the given support.
    fn new(mut radical: Unipotent, root: usize, samples: &Samples<Matrix>, context: &mut Context) -> Attempt<Self> {
        let mut trials = Trials::new(samples, context)?;
        for attempt in 0..ATTEMPTS {
            let (mut across, mut longest, mut budget) = (samples.one.clone(), 0, CANDIDATES);
            let mut is_longer = |g: &Matrix, _: &mut Context| {
                let length = radical.position(&radical.flag, g).length();
                let is_longer = length > longest;
                longest = longest.max(length);
                Ok(is_longer)
            };
            while let Some(g) = trials.find(&mut budget, context, &mut is_longer)? {
                across = g;
            }
            let opposite = radical.orbit(radical.flag.moved(&across.image), context)?;
            if opposite.stabiliser.is_empty() {
                return Ok(Self { radical, across, opposite, samples: samples.clone(), trials });
            }
            // From a point of a projective space, each enlargement would double the number of nodes.
            if attempt == 0
                && support(&radical.terms[0].image) == root
                && let Some(other) = unless_unfit(root_radical(&radical.terms[0], samples, context))?
            {
                radical = other;
                continue;
            }
            let terms = [radical.terms, conjugates(&opposite.stabiliser, &across.inverse()?)?].concat();
            radical = Unipotent::new(&samples.one, &terms, context)?;
        }
        Err(Stop::Unfit)
    }

    /// The image in L of an element of P.
    fn project(&self, g: &Word) -> Attempt<Word> {
        self.opposite.complete(&self.opposite.flag, g)
    }

    /// Random elements of L.
    fn levi_factor(&mut self, context: &mut Context) -> Attempt<Vec<Word>> {
        let back = self.across.inverse()?;
        let mut elements = Vec::new();
        for _ in 0..GENERATORS {
            let g = opposite_element(&self.radical, &self.opposite, &mut self.trials, context)?;
            elements.push(self.project(&g.product(&back))?);
        }
        Ok(elements)
    }

    /// The radical of a conjugate of P that is not opposite; or that for a root element of a later Levi factor.
    fn other_radical(&mut self, q: u64, levi: &Samples<Matrix>, context: &mut Context) -> Attempt<Unipotent> {
        let Self { radical, opposite, samples, trials, .. } = self;
        let mut is_special = |g: &Matrix, _: &mut Context| Ok(radical.position(&radical.flag, g) != opposite.position);
        match trials.find(&mut (PATIENCE * (q + 5)), context, &mut is_special)? {
            Some(g) => radical.conjugate(&g, context),
            None => root_radical(&RootSearch::new(levi, context)?.next(1, context)?, samples, context),
        }
    }

    /// The order of a long root group, if this is the first level. That is the part of Q that lowers the flag most.
    pub(super) fn root_order(&self) -> u64 {
        let depths = self.radical.depths();
        let size = depths.iter().take_while(|&&depth| depth == depths[0]).count();
        self.samples.field().characteristic().saturating_pow(size as u32).min(MOST_TRIALS)
    }
}

/// A random element that takes the flag of a radical to that of its regular orbit.
pub(super) fn opposite_element(
    radical: &Unipotent,
    opposite: &Orbit,
    trials: &mut Trials,
    context: &mut Context,
) -> Attempt<Word> {
    let mut budget = OPPOSITES;
    let mut is_general = |g: &Matrix, _: &mut Context| Ok(radical.position(&radical.flag, g) == opposite.position);
    for _ in 0..ATTEMPTS {
        let Some(g) = trials.find(&mut budget, context, &mut is_general)? else { break };
        if let Some(g) = unless_unfit(opposite.complete(&radical.flag, &g))? {
            return Ok(g);
        }
    }
    Err(Stop::Unfit)
}

/// A radical of the last Levi factor, which is sought at the first of these levels and handed down.
fn handed_down(levels: &mut [Level], q: u64, levi: &Samples<Matrix>, context: &mut Context) -> Attempt<Unipotent> {
    for _ in 0..ATTEMPTS {
        let mut group = levels[0].other_radical(q, levi, context)?;
        for level in levels.iter() {
            let meet = group.orbit(level.radical.flag.clone(), context)?.stabiliser;
            let terms = meet.iter().map(|x| level.project(x)).collect::<Attempt<Vec<_>>>()?;
            group = Unipotent::new(&levi.one, &terms, context)?;
        }
        if !group.terms.is_empty() {
            return Ok(group);
        }
    }
    Err(Stop::Unfit)
}

/// Levels whose radicals together make a Sylow p-subgroup, from a long root element.
pub(super) fn descend(x: &Word, samples: &Samples<Matrix>, context: &mut Context) -> Attempt<Vec<Level>> {
    let mut radical = root_radical(x, samples, context)?;
    let mut levels = Vec::new();
    let mut levi = samples.clone();
    // The rank is below the dimension.
    while levels.len() < samples.dimension() {
        let mut level = Level::new(radical, support(&x.image), &levi, context)?;
        levi.elements = level.levi_factor(context)?;
        levels.push(level);
        let pairs = levi.elements.iter().map(Word::without_lift).tuple_combinations();
        let commutators = pairs.filter_map(|(g, h)| g.commutator(&h).ok()).filter(|c| !c.image.is_identity());
        let commutators = Vec::from_iter(commutators.take(GENERATORS / 2));
        if commutators.is_empty() {
            return Ok(levels);
        }
        // A level reaches only those factors of L that act on its radical.
        let start = levels.iter().rposition(|level| !commute(&commutators, &level.radical.terms));
        let q = levels[0].root_order();
        radical = handed_down(&mut levels[start.ok_or(Stop::Unfit)?..], q, &levi, context)?;
    }
    Err(Stop::Unfit)
}
