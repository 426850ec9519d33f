//! The relations between the root groups of two nodes, and the Coxeter diagram that they show.
//!
//! Each node has a *reflection* n, in U⁻uU⁻ for an element u of its root group. For two nodes with a bond of order m,
//! the conjugates of their root groups under the two reflections must be 2m groups, which these permute like the roots
//! of a dihedral group. The commutator of two that are not opposite must lie in the product of those between them.
//!
//! These relations are the presentation of Curtis, Steinberg and Tits. No structure constants are needed: a commutator
//! is formed, and multiplied by root elements until its matrix is 1.

use std::borrow::Cow;
use std::f64::consts::PI;

use ff_core::Context;
use itertools::Itertools;
use meataxe::group::{Family, GroupElement, Sign};

use super::nodes::Pair;
use super::unipotent::{Orbit, Unipotent, commute, conjugates};
use super::{Attempt, Stop, Word, require, unless_unfit};
use crate::answer::{LieType, Simple};
use crate::element::Member;
use crate::leaf::Visit;

/// The orders of the bonds in a finite group of Lie type.
const BONDS: [usize; 5] = [2, 3, 4, 6, 8];
/// The positive roots of E₈. Other systems of rank r have at most this many, or r².
const MOST_ROOTS: usize = 120;

pub(super) struct Node {
    pub(super) groups: Pair,
    /// The orbit of the flag of the positive group under the negative one.
    orbit: Orbit,
    pub(super) reflection: Word,
    inverse: Word,
}

/// The element of U⁻uU⁻ that swaps the flags of the two groups.
fn reflection(groups: &Pair, orbit: &Orbit, u: &Word) -> Attempt<Word> {
    let complete = |g: &Word| orbit.complete(&groups[1].flag, g);
    let inverse = u.inverse()?;
    Ok(complete(&inverse)?.inverse()?.product(&inverse).product(&complete(u)?))
}

impl Node {
    fn new(groups: Pair, context: &Context) -> Attempt<Self> {
        let orbit = groups[1].orbit(groups[0].flag.clone(), context)?;
        let reflection = reflection(&groups, &orbit, groups[0].terms.first().ok_or(Stop::Unfit)?)?;
        Ok(Self { groups, orbit, inverse: reflection.inverse()?, reflection })
    }

    /// The quotient of the reflection for u by the chosen one, which should lie in the torus.
    pub(super) fn torus_element(&self, u: &Word) -> Attempt<Word> {
        Ok(reflection(&self.groups, &self.orbit, u)?.product(&self.inverse))
    }

    /// The exponent of p in the order of its root group.
    fn size(&self) -> usize {
        self.groups[0].terms.len()
    }
}

/// The 2m root groups for two nodes, by their angles, if their bond has order m.
fn circle<'a>(nodes: [&'a Node; 2], m: usize, context: &Context) -> Attempt<Vec<Cow<'a, Unipotent>>> {
    let braid = |first: usize| (0..m).map(|k| nodes[(first + k) % 2].reflection.image.clone()).reduce(|g, n| g * n);
    require(braid(0) == braid(1))?;
    let mut groups = vec![None; 2 * m];
    let mut found = vec![0, m - 1, m, 2 * m - 1];
    for (k, &root) in found.iter().enumerate() {
        groups[root] = Some(Cow::Borrowed(&nodes[k % 2].groups[k / 2]));
    }
    while let Some(root) = found.pop() {
        for (node, simple) in nodes.iter().zip([0, m - 1]) {
            let image = (3 * m + 2 * simple - root) % (2 * m);
            let group = groups[root].as_ref().expect("it was found");
            match &groups[image] {
                Some(known) => require(group.is_taken_into(known, [&node.reflection.image, &node.inverse.image]))?,
                None => {
                    groups[image] = Some(Cow::Owned(group.conjugate(&node.reflection, context)?));
                    found.push(image);
                }
            }
        }
    }
    Ok(groups.into_iter().flatten().collect())
}

pub(super) struct System {
    pub(super) nodes: Vec<Node>,
    /// The Coxeter matrix.
    pub(super) bonds: Vec<Vec<usize>>,
}

impl System {
    pub(super) fn new(pairs: Vec<Pair>, context: &Context) -> Attempt<Self> {
        require(pairs.len() >= 2)?;
        let nodes = pairs.into_iter().map(|pair| Node::new(pair, context)).collect::<Attempt<Vec<_>>>()?;
        let mut bonds = vec![vec![1; nodes.len()]; nodes.len()];
        for (i, j) in (0..nodes.len()).tuple_combinations() {
            let mut orders = BONDS.into_iter();
            bonds[i][j] = loop {
                let m = orders.next().ok_or(Stop::Unfit)?;
                if unless_unfit(circle([&nodes[i], &nodes[j]], m, context))?.is_some() {
                    break m;
                }
            };
            bonds[j][i] = bonds[i][j];
        }
        let system = Self { nodes, bonds };
        system.relators(&mut |_| Ok(()), context)?;
        Ok(system)
    }

    pub(super) fn one(&self) -> &Word {
        &self.nodes[0].groups[0].one
    }

    /// Checks the relations on the images, and evaluates them on the lifts.
    pub(super) fn relators(&self, visit: Visit, context: &Context) -> Attempt<()> {
        let p = self.one().image.field().characteristic();
        let mut visit = |relator: Option<Member>| Attempt::Ok(visit(relator.ok_or(Stop::Unfit)?)?);
        for group in self.nodes.iter().flat_map(|node| &node.groups) {
            for (k, x) in group.terms.iter().enumerate() {
                visit(group.strip(&x.power(&p.into(), context)?))?;
                for y in &group.terms[..k] {
                    visit(group.strip(&x.commutator(y)?))?;
                }
            }
        }
        for (i, j) in (0..self.nodes.len()).tuple_combinations() {
            let m = self.bonds[i][j];
            let groups = circle([&self.nodes[i], &self.nodes[j]], m, context)?;
            let terms = |root: usize| &groups[root % (2 * m)].terms;
            for (first, angle) in itertools::iproduct!(0..2 * m, 1..m) {
                let mut between = None;
                for (x, y) in itertools::iproduct!(terms(first), terms(first + angle)) {
                    context.check()?;
                    let [forth, back] = [x.product(y), y.product(x)];
                    if forth.image == back.image {
                        x.lift.commutator(&y.lift)?.map_or(Ok(()), |relator| visit(Some(relator)))?;
                        continue;
                    }
                    let commutator = back.inverse()?.product(&forth);
                    if between.is_none() {
                        let elements = Vec::from_iter((first + 1..first + angle).flat_map(terms).cloned());
                        between = Some(Unipotent::new(self.one(), &elements, context)?);
                    }
                    visit(between.as_ref().and_then(|group| group.strip(&commutator)))?;
                }
            }
        }
        Ok(())
    }

    /// A reduced word for the longest element of the Weyl group, if that is finite.
    pub(super) fn longest_word(&self) -> Attempt<Vec<usize>> {
        // The distances of a point from the walls of a chamber. None is ever between −1 and 1, so rounding is harmless.
        let mut distances = vec![1.0; self.nodes.len()];
        let mut word = Vec::new();
        while let Some(i) = distances.iter().position(|&distance| distance > 0.0) {
            require(word.len() < MOST_ROOTS.max(self.nodes.len().pow(2)) && distances[i] < MOST_ROOTS.pow(2) as f64)?;
            let step = 2.0 * distances[i];
            for (distance, &m) in distances.iter_mut().zip(&self.bonds[i]) {
                *distance += step * (PI / m as f64).cos();
            }
            word.push(i);
        }
        Ok(word)
    }

    /// The node and those that are joined to it.
    pub(super) fn neighbourhood(&self, i: usize) -> Vec<usize> {
        self.bonds[i].iter().positions(|&m| m != 2).collect()
    }

    /// The simple group with this diagram and these root groups, which has so many positive roots.
    pub(super) fn lie_type(&self, roots: usize) -> Attempt<LieType> {
        let mut component = vec![0];
        for _ in &self.nodes {
            component = component.iter().flat_map(|&i| self.neighbourhood(i)).unique().collect();
        }
        let (r, p) = (self.nodes.len(), self.one().image.field().characteristic());
        require(component.len() == r)?;

        // The heaviest bond. If it ends the diagram, then i does; and in rank two, i has the larger root group.
        let weight = |&(i, j): &(usize, usize)| (self.bonds[i][j], self.neighbourhood(j).len(), self.nodes[i].size());
        let (i, j) = itertools::iproduct!(0..r, 0..r).max_by_key(weight).ok_or(Stop::Unfit)?;
        let (end, inner) = (&self.nodes[i], &self.nodes[j]);
        let (a, b) = (end.size(), inner.size());
        let classical = |family, d, e| LieType::Classical(Simple { family, d, p, e });
        let exceptional = |name| LieType::Exceptional { name, p, e: a.min(b) };
        Ok(match (self.bonds[i][j], r, roots) {
            (3, 6, 36) => exceptional("E6"),
            (3, 7, 63) => exceptional("E7"),
            (3, 8, 120) => exceptional("E8"),
            (3, ..) if 2 * roots == r * (r + 1) => classical(Family::SL, r + 1, a),
            (3, ..) => classical(Family::Omega(Sign::Plus), 2 * r, a),
            (4, 4, 24) => exceptional(if a == b { "F4" } else { "2E6" }),
            (4, ..) if a == 2 * b => classical(Family::Omega(Sign::Minus), 2 * r + 2, b),
            (4, ..) if 2 * a == b => classical(Family::SU, 2 * r, a),
            (4, ..) if 2 * a == 3 * b => classical(Family::SU, 2 * r + 1, b / 2),
            // The roots 2εᵢ of the symplectic group commute, and for odd q the roots εᵢ of the orthogonal one do not.
            (4, ..) => match commute(&end.groups[0].terms, &conjugates(&end.groups[0].terms, &inner.reflection)?) {
                true => classical(Family::Sp, 2 * r, a),
                false => classical(Family::Omega(Sign::Zero), 2 * r + 1, a),
            },
            (6, ..) => exceptional(if a == b { "G2" } else { "3D4" }),
            _ => exceptional("2F4"),
        })
    }
}
