//! Coordinates for permutation groups whose points belong to a vector space, where a few elements show them.
//!
//! A chain of such a group has long orbits at every level, and takes far longer. The coordinates are a guess, but the
//! generators are checked on every point to act by matrices.

mod line;
mod vectors;

use ff_core::{Context, Permutation};
use meataxe::group::{Group, RandomElements};
use meataxe::support::PointTree;

pub(crate) use line::ProjectiveLine;
pub(crate) use vectors::BinaryVectors;

use crate::Error;

/// Random elements of the stabiliser of the point 0 in a transitive group.
struct Stabiliser {
    tree: PointTree,
    random: RandomElements<Permutation>,
}

impl Stabiliser {
    fn new(group: &Group<Permutation>, context: &mut Context) -> Result<Self, Error> {
        Ok(Self { tree: orbit(0, group.generators(), context)?, random: group.random_elements(context)? })
    }

    fn draw(&mut self, context: &mut Context) -> Permutation {
        // Successive elements are far from independent.
        let g = (0..2).map(|_| self.random.draw(context)).last().expect("two are drawn");
        fixing_root(&self.tree, g).expect("the orbit is closed")
    }
}

fn orbit(root: usize, generators: &[Permutation], context: &Context) -> Result<PointTree, Error> {
    let mut tree = PointTree::new(root, &Permutation::identity(generators[0].degree()));
    tree.adjoin(generators, context)?;
    Ok(tree)
}

/// g times a word in the generators of the tree, so that it fixes the root.
fn fixing_root(tree: &PointTree, g: Permutation) -> Option<Permutation> {
    Some(tree.way_back(tree.position(g.image(tree.points()[0]))?).fold(g, |g, step| g * step))
}
