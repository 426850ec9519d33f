//! A node that is being planned, and the forms that a plan can take.

use std::ops::Range;
use std::sync::Arc;

use ff_core::{BigUint, Context};

use crate::Error;
use crate::answer::{Method, Witness};
use crate::element::{Generator, Image, Samples};
use crate::leaf::{Leaf, Limits};
use crate::view::{Sight, View};

/// The settings of a [`Search`](crate::Search).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub(crate) programs: bool,
    pub(crate) inner_chains: bool,
    pub(crate) memory: usize,
    /// Whether a group that is not recognised may be named in place of a leaf.
    pub(crate) names: bool,
    /// This one is set anew for each node.
    pub(crate) reach: Reach,
}

/// How much a node may spend on the chain of a group that no method has recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    Quick,
    Moderate,
    Full,
    /// What follows when all the memory was too little.
    Spent,
}

impl Reach {
    pub(crate) fn next(self) -> Self {
        match self {
            Self::Quick => Self::Moderate,
            Self::Moderate => Self::Full,
            Self::Full | Self::Spent => Self::Spent,
        }
    }
}

/// A child of a node.
#[derive(Clone)]
pub(crate) struct Part {
    pub(crate) role: String,
    pub(crate) view: Arc<View>,
    /// Whether it may change places with the parts next to it that also may.
    pub(crate) is_peer: bool,
    pub(super) settled: Option<Settled>,
}

/// What a parent has already decided about a child.
#[derive(Clone)]
pub(super) enum Settled {
    Trivial,
    /// Its matrices are diagonal, so its chain needs no orbits.
    Diagonal,
    /// It is unitriangular in these blocks.
    Unipotent(Vec<Range<usize>>),
    Leaf(Method, Arc<dyn Leaf>),
    /// It has been named, and only a chain is left to try.
    Named(BigUint),
}

impl Part {
    pub(crate) fn root() -> Self {
        Self { role: "group".into(), view: View::root(), is_peer: false, settled: None }
    }

    /// Whether a failure here is the fault of the parent.
    pub(crate) fn is_settled(&self) -> bool {
        matches!(self.settled, Some(Settled::Trivial | Settled::Leaf(..)))
    }

    /// Makes the next plan for a group that has been named a chain.
    pub(crate) fn ask_for_chain(&mut self, order: BigUint) {
        self.settled = Some(Settled::Named(order));
    }

    /// Lets it change places. Its map must be defined whether or not its peers come first.
    pub(super) fn peer(self) -> Self {
        Self { is_peer: true, ..self }
    }

    pub(super) fn settle(self, settled: Settled) -> Self {
        Self { settled: Some(settled), ..self }
    }
}

pub(crate) enum Outcome {
    /// There is none for the trivial group.
    Leaf(Option<Arc<dyn Leaf>>),
    Parts(Vec<Part>),
}

pub(crate) struct Plan {
    pub(crate) method: Method,
    pub(crate) witness: Option<Witness>,
    pub(crate) outcome: Outcome,
}

impl Plan {
    pub(super) fn trivial() -> Self {
        Self { method: Method::Trivial, witness: None, outcome: Outcome::Leaf(None) }
    }

    pub(super) fn leaf(method: Method, leaf: Arc<dyn Leaf>) -> Self {
        Self { method, witness: None, outcome: Outcome::Leaf(Some(leaf)) }
    }

    pub(super) fn split(method: Method, witness: Option<Witness>, parts: impl IntoIterator<Item = Part>) -> Self {
        Self { method, witness, outcome: Outcome::Parts(parts.into_iter().collect()) }
    }
}

/// A node with its samples.
pub(super) struct Place<'a, R> {
    pub(super) view: &'a Arc<View>,
    pub(super) number: usize,
    pub(super) samples: Samples<R>,
    pub(super) options: Options,
}

impl<R: Generator> Place<'_, R> {
    /// Whether a leaf here may do without words and relators.
    pub(super) fn needs_no_words(&self) -> bool {
        self.view.sight == Sight::Faithful && !self.options.programs
    }

    /// The limits of a chain with at most so many base points.
    pub(super) fn limits(&self, base: usize) -> Limits {
        let memory = self.options.memory;
        Limits { memory, memory_for_factors: memory, base, is_last: self.needs_no_words() }
    }

    /// The image under a map that may need the context.
    pub(super) fn searching_part<S: Generator>(
        &self,
        role: impl Into<String>,
        sight: Sight,
        map: impl Fn(&R, &mut Context) -> Result<Option<S>, Error> + Send + Sync + 'static,
    ) -> Part {
        self.part_below(self.view, role, sight, map)
    }

    /// The image under a map.
    pub(super) fn part<S: Generator>(
        &self,
        role: impl Into<String>,
        sight: Sight,
        map: impl Fn(&R) -> Option<S> + Send + Sync + 'static,
    ) -> Part {
        self.part_below(self.view, role, sight, move |g, _| Ok(map(g)))
    }

    /// The image under a map that follows another view.
    pub(super) fn part_below<S: Generator>(
        &self,
        view: &Arc<View>,
        role: impl Into<String>,
        sight: Sight,
        map: impl Fn(&R, &mut Context) -> Result<Option<S>, Error> + Send + Sync + 'static,
    ) -> Part {
        let map = move |image: &Image, context: &mut Context| {
            let Some(g) = R::from_image(image) else { return Ok(None) };
            Ok(map(g, context)?.map(S::into_image))
        };
        Part { role: role.into(), view: view.then(Box::new(map), self.number, sight), is_peer: false, settled: None }
    }

    /// What the earlier parts leave, seen as this node sees it.
    pub(super) fn kernel(&self) -> Part {
        Part { role: "kernel".into(), view: self.view.clone(), is_peer: false, settled: None }
    }
}
