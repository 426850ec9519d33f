//! Large subgroups of GL(d, 2) on the 2ᵈ − 1 vectors other than zero.
//!
//! The stabiliser of two vectors v and w is guessed to fix only one more, which is then v + w. Addition of v commutes
//! with the stabiliser of v, so one such sum gives it on a whole suborbit. Addition of any other vector is conjugate
//! to that, and so the span of a basis is listed.

use ff_core::{Context, Field, Matrix, Permutation};
use meataxe::group::Group;

use super::{Stabiliser, fixing_root, orbit};
use crate::Error;

/// The random elements that stand for a stabiliser.
const SAMPLES: usize = 8;
/// The most orbits of the stabiliser of v on the other vectors. A symplectic group has two.
const SUBORBITS: usize = 3;

pub(crate) struct BinaryVectors {
    field: Field,
    /// The point of each vector, whose entries are the bits of its place. That of zero means nothing.
    points: Vec<usize>,
    /// The vector of each point.
    vectors: Vec<usize>,
}

/// For each point w but 0, the point that is guessed to be its sum with the point 0.
fn sums(stabiliser: &mut Stabiliser, context: &mut Context) -> Result<Option<Vec<usize>>, Error> {
    let degree = stabiliser.tree.points().len();
    let samples = Vec::from_iter((0..SAMPLES).map(|_| stabiliser.draw(context)));
    let mut sums = vec![0; degree];
    for _ in 0..SUBORBITS {
        let Some(w) = (1..degree).find(|&w| sums[w] == 0) else { break };
        let tree = orbit(w, &samples, context)?;
        let fixing = Vec::from_iter((0..SAMPLES).filter_map(|_| fixing_root(&tree, stabiliser.draw(context))));
        let mut fixed = (1..degree).filter(|&x| x != w && fixing.iter().all(|g| g.image(x) == x));
        let (Some(sum), None) = (fixed.next(), fixed.next()) else { return Ok(None) };
        sums[w] = sum;
        for (&point, (parent, g)) in tree.points()[1..].iter().zip(tree.edges()) {
            sums[point] = g.image(sums[tree.points()[parent]]);
        }
    }
    Ok((!sums[1..].contains(&0)).then_some(sums))
}

impl BinaryVectors {
    /// Looks for the vectors of a transitive group. Failure proves nothing.
    pub(crate) fn find(group: &Group<Permutation>, context: &mut Context) -> Result<Option<Self>, Error> {
        let degree = group.identity().degree();
        if !(degree + 1).is_power_of_two() {
            return Ok(None);
        }
        let mut stabiliser = Stabiliser::new(group, context)?;
        let Some(sums) = sums(&mut stabiliser, context)? else { return Ok(None) };
        let (mut points, mut vectors) = (vec![0], vec![0; degree]);
        while let Some(v) = vectors.iter().position(|&vector| vector == 0) {
            let forth = stabiliser.tree.transversal(stabiliser.tree.position(v).expect("the group is transitive"));
            let back = forth.inverse();
            for earlier in 0..points.len() {
                let point = if earlier == 0 { v } else { forth.image(sums[back.image(points[earlier])]) };
                if vectors[point] != 0 {
                    return Ok(None);
                }
                vectors[point] = points.len();
                points.push(point);
            }
        }
        let found = Self { field: Field::new(2)?, points, vectors };
        Ok(group.generators().iter().all(|g| found.matrix(g).is_some()).then_some(found))
    }

    pub(crate) fn dimension(&self) -> usize {
        self.points.len().ilog2() as usize
    }

    /// The matrix that induces g, if there is one.
    pub(crate) fn matrix(&self, g: &Permutation) -> Option<Matrix> {
        let g = g.with_degree(self.vectors.len()).ok()?;
        let image = |vector: usize| if vector == 0 { 0 } else { self.vectors[g.image(self.points[vector])] };
        let is_additive = |vector: usize| {
            let bit = 1 << vector.trailing_zeros();
            image(vector) == image(bit) ^ image(vector ^ bit)
        };
        let entry = |i: usize, j: usize| self.field.integer((image(1 << i) >> j & 1) as i64);
        let d = self.dimension();
        (1..self.points.len()).all(is_additive).then(|| Matrix::from_fn(&self.field, d, d, entry))
    }
}
