//! Stabiliser chains.
//!
//! A chain is a list of *levels*. Each has a set of coset representatives, which pass all earlier levels unchanged.
//! So their products are distinct, and the product of the indices is a lower bound on the order at every moment.
//! `build` raises it with random elements; it is the order once it meets an upper bound, or once `verify` agrees.
//!
//! For permutations the levels are orbits of points. For matrices they refine a flag, at first 0 < V, until the
//! group is scalar on every section. A `Split` adds subspaces that are invariant already, and an orbit of lines in one
//! section adds a line. What remains is a subgroup of a `Torus` on top of a `Unipotent` group, and those two are
//! handled by linear algebra, with no orbits. For the elements of a pc group, the last of these is the only level.
//!
//! The entries to the long algorithms are never inlined, so that a crate takes the copy for its type of element from a
//! crate above it, and need not compile its own.

mod build;
mod failure;
mod flag;
mod index_calculus;
mod layers;
mod level;
mod lines;
mod logarithm;
pub(crate) mod points;
pub(crate) mod prime_order;
pub(crate) mod small;
pub(crate) mod span;
pub(crate) mod terms;
mod torus;
mod unipotent;
mod verify;

use std::fmt;
use std::ops::Range;

use ff_core::{BigUint, Context, Factored, Permutation};

pub(super) use build::Source;
use failure::Failure;
use level::{BasePoint, BasicAction, Level};

use super::element::sealed::Sealed;
use super::generated::Order;
use super::{Group, GroupElement};
pub use logarithm::{discrete_logarithm, discrete_logarithms};

use crate::Error;

/// The levels for one representation of a group, or for two in turn. It need not be complete.
#[derive(Clone)]
pub(super) struct Chain<E: GroupElement> {
    levels: Vec<Level<E>>,
    identity: E,
    /// The bytes that the chain may take.
    memory: usize,
    /// The bytes that an element takes.
    element_bytes: usize,
    /// The most levels with orbits that it may have.
    longest_base: usize,
    /// Whether it searches longer for short orbits. Standard presentations rest on the chains that do not.
    is_patient: bool,
    /// Whether an element that it is given is known to be trivial if it fixes the base.
    is_base_known: bool,
}

impl<E: GroupElement> Chain<E> {
    /// Strips g at these levels in turn, and returns the first that it does not pass.
    #[inline(never)]
    fn sift(&self, g: &mut E, mut levels: Range<usize>) -> Option<usize> {
        levels.find(|&i| !self.levels[i].strip(g))
    }

    /// Whether the images of the base sift, if this is a chain of points. No product is formed.
    fn sifts_on_base(&self, g: &E) -> bool {
        let [levels @ .., Level::Identity(read)] = &self.levels[..] else { return false };
        let trees = levels.iter().map(|level| match level {
            Level::Orbit(tree) if matches!(tree.action(), BasicAction::Points(_)) => Some(tree),
            _ => None,
        });
        let Some(trees) = trees.collect::<Option<Vec<_>>>() else { return false };
        let mut images = Vec::from_iter(trees.iter().map(|tree| read(g).image(tree.codes()[0].point())));
        for (i, tree) in trees.iter().enumerate() {
            let Some(point) = tree.position(&BasePoint::Point(images[i])) else { return false };
            for inverse in tree.path(point).map(|[_, inverse]| read(inverse)) {
                images[i..].iter_mut().for_each(|image| *image = inverse.image(*image));
            }
        }
        true
    }

    /// Whether g sifts to the identity through the levels from `start` on.
    pub(super) fn holds(&self, start: usize, mut g: E) -> bool {
        self.sift(&mut g, start..self.levels.len()).is_none()
    }

    /// Where the levels for the second representation start.
    pub(super) fn second(&self) -> usize {
        self.end_of_representation(0)
    }

    /// The place after the last level for the representation that level i belongs to.
    fn end_of_representation(&self, i: usize) -> usize {
        i + 1 + self.levels[i..].iter().take_while(|level| !level.is_last()).count()
    }

    /// g times an element of the group, so that the first representation is trivial, if that can be.
    pub(super) fn sift_first(&self, mut g: E) -> Option<E> {
        self.sift(&mut g, 0..self.second()).is_none().then_some(g)
    }

    /// Numbers whose product is that of the indices from level `start` on.
    fn indices(&self, start: usize) -> impl Iterator<Item = u64> {
        self.levels[start..].iter().flat_map(Level::indices)
    }

    /// The product of the indices from level `start` on.
    pub(super) fn order(&self, start: usize) -> BigUint {
        self.indices(start).product()
    }

    /// A random product of representatives from level `start` on. It is uniform if those levels are complete.
    fn random_element(&self, start: usize, context: &mut Context) -> E {
        let mut g = self.identity.clone();
        self.levels[start..].iter().rev().for_each(|level| level.multiply_at_random(&mut g, context));
        g
    }
}

/// A stabiliser chain that is proved to be complete: it gives the order, and decides membership.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Matrix};
/// # use meataxe::group::Group;
/// let field = Field::new(1_000_003)?;
/// let (shear, stretch) = (Matrix::from_rows(&field, [[1, 1], [0, 1]])?, Matrix::from_rows(&field, [[4, 0], [0, 1]])?);
/// let chain = Group::new(vec![shear, stretch])?.stabiliser_chain(&mut Context::seeded(0))?;
/// assert_eq!(chain.factored_order().to_string(), "3 * 166667 * 1000003");
/// assert!(chain.contains(&Matrix::from_rows(&field, [[9, 5], [0, 1]])?));
/// assert!(!chain.contains(&Matrix::from_rows(&field, [[2, 5], [0, 1]])?));
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone)]
pub struct StabiliserChain<E: GroupElement>(Chain<E>);

impl<E: GroupElement> Group<E> {
    /// A stabiliser chain, by the random Schreier–Sims method and Sims's deterministic verification.
    ///
    /// The verification is left out if the chain reaches an upper bound on the order: a stated one, or the order of
    /// the alternating, symmetric or linear group that the generators visibly lie in.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`] if no short enough orbits are found; [`Error::WrongOrder`];
    /// those of [`Context::check`].
    pub fn stabiliser_chain(&self, context: &mut Context) -> Result<StabiliserChain<E>, Error> {
        self.completed(Chain::of_subgroup(self, context)?, context)
    }

    /// The same, but undecided as soon as it would need more base points than this. It searches longer for short orbits.
    #[doc(hidden)]
    pub fn chain_with_base_at_most(&self, length: usize, context: &mut Context) -> Result<StabiliserChain<E>, Error> {
        self.completed(Chain { longest_base: length, is_patient: true, ..Chain::of_subgroup(self, context)? }, context)
    }

    fn completed(&self, mut chain: Chain<E>, context: &mut Context) -> Result<StabiliserChain<E>, Error> {
        let visible = self.order_bound();
        chain.complete(self, self.order.bound().into_iter().chain(&visible).min(), context)?;
        match &self.order {
            Order::Exactly(order) if *order != chain.order(0) => Err(Error::WrongOrder),
            _ => Ok(StabiliserChain(chain)),
        }
    }
}

impl<E: GroupElement> StabiliserChain<E> {
    /// The order of the group.
    pub fn order(&self) -> BigUint {
        self.0.order(0)
    }

    /// The order, completely factorised.
    pub fn factored_order(&self) -> Factored {
        self.0.indices(0).flat_map(Factored::from_u64).product()
    }

    /// Whether g lies in the group. A singular matrix, or one of another size or field, does not.
    pub fn contains(&self, g: &E) -> bool {
        g.representation().check_beside(self.0.identity.representation()).is_ok() && self.0.holds(0, g.clone())
    }

    /// g times an element of the group, so that its representation is trivial, if g lies in the group.
    #[doc(hidden)]
    pub fn strip(&self, g: E) -> Option<E> {
        self.0.sift_first(g)
    }

    /// Hands over words in the generators that have trivial representation.
    ///
    /// With the generators, stripped, they generate the kernel of the representation as a normal subgroup: they are
    /// what is left of the tests of a verification, which is thus valid modulo any normal subgroup that holds them.
    #[doc(hidden)]
    pub fn relators(&self, visit: &dyn Fn(E) -> Result<(), Error>, context: &mut Context) -> Result<(), Error> {
        self.0.clone().verify(Some(visit), context).map_err(|failure| match failure {
            Failure::Witness(_) => ff_core::Error::Internal("a proved chain fails its own tests").into(),
            Failure::Error(error) => error,
        })
    }

    /// The action of these elements of the group on the first orbit that is not a single point or line. A group of
    /// matrices that has none is triangular.
    #[doc(hidden)]
    pub fn first_action(&self, elements: &[E], context: &Context) -> Result<Option<Group<Permutation>>, Error> {
        let first = self.0.levels.iter().find_map(|level| match level {
            Level::Orbit(tree) if tree.len() > 1 => Some(tree),
            _ => None,
        });
        first.map(|tree| tree.permutations(elements, context)).transpose()
    }

    /// Few generators, chosen at random.
    #[doc(hidden)]
    pub fn few_generators(&self, context: &mut Context) -> Result<Vec<E>, Error> {
        self.0.few_generators(0, context)
    }

    /// A uniformly random element.
    pub fn random_element(&self, context: &mut Context) -> E {
        self.0.random_element(0, context)
    }
}

impl<E: GroupElement> fmt::Debug for StabiliserChain<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StabiliserChain").field("indices", &Vec::from_iter(self.0.indices(0))).finish_non_exhaustive()
    }
}
