//! Permutation groups whose bases are too long for a chain: those with large alternating sections.

mod blocks;
mod jordan;
mod product;
mod subsets;

use ff_core::{Context, Factored, Permutation};

pub use jordan::AlternatingSets;
pub use subsets::SubsetAction;

use super::Group;
use crate::Error;

/// Up to this degree the chain of any group takes no longer than a search for something better.
const SMALL_DEGREE: usize = 32;

/// A homomorphism to a smaller degree, whose kernel is known and lies in the group.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Reduction {
    /// The kernel is a product of alternating groups.
    Alternating(AlternatingSets),
    /// The kernel is trivial.
    Subsets(SubsetAction),
}

impl Reduction {
    fn find(group: &Group<Permutation>, context: &mut Context) -> Result<Option<Self>, Error> {
        if group.identity.degree() <= SMALL_DEGREE {
            return Ok(None);
        }
        if let Some(action) = SubsetAction::find(group, context)? {
            return Ok(Some(Self::Subsets(action)));
        }
        Ok(AlternatingSets::find(group, context)?.map(Self::Alternating))
    }

    fn image(&self, g: &Permutation) -> Option<Permutation> {
        match self {
            Self::Alternating(sets) => sets.image(g),
            Self::Subsets(action) => action.image(g),
        }
    }

    /// The order of the kernel.
    pub fn kernel_order(&self) -> Result<Factored, Error> {
        match self {
            Self::Alternating(sets) => sets.order(),
            Self::Subsets(_) => Ok(Factored::one()),
        }
    }
}

/// A group of permutations after every reduction that was found.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Reduced {
    reductions: Vec<Reduction>,
    quotient: Group<Permutation>,
}

impl Reduced {
    /// The reduced group, if there is a reduction.
    pub fn new(mut group: Group<Permutation>, context: &mut Context) -> Result<Option<Self>, Error> {
        let mut reductions = Vec::new();
        while let Some(reduction) = Reduction::find(&group, context)? {
            let image = |g| reduction.image(g).expect("the group keeps the structure");
            let generators = group.generators.iter().map(image).collect();
            group = Group::unchecked(image(&group.identity), generators).with_memory_of(&group);
            reductions.push(reduction);
        }
        Ok((!reductions.is_empty()).then_some(Self { reductions, quotient: group }))
    }

    /// The reductions, in turn.
    pub fn reductions(&self) -> &[Reduction] {
        &self.reductions
    }

    /// What they leave.
    pub fn quotient(&self) -> &Group<Permutation> {
        &self.quotient
    }

    /// The image of g under all of them. The group holds g just if there is one and the quotient holds it.
    pub fn image(&self, g: &Permutation) -> Option<Permutation> {
        self.reductions.iter().try_fold(g.clone(), |g, reduction| reduction.image(&g))
    }

    pub(super) fn order(&self, context: &mut Context) -> Result<Factored, Error> {
        let kernel = self.reductions.iter().map(Reduction::kernel_order).product::<Result<Factored, _>>()?;
        Ok(&kernel * &self.quotient.stabiliser_chain(context)?.factored_order())
    }

    pub(super) fn contains(&self, g: &Permutation, context: &mut Context) -> Result<bool, Error> {
        match self.image(g) {
            Some(image) => Ok(self.quotient.stabiliser_chain(context)?.contains(&image)),
            None => Ok(false),
        }
    }
}
