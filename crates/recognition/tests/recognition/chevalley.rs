//! Groups of Lie type, built from a diagram with single bonds.
//!
//! On a minuscule module, a simple root element adds to each weight vector a multiple of the next. The other groups are
//! the fixed points of a symmetry of the diagram, alone or with a field automorphism.

use recognition::ff_core::{BigUint, Context, Element, Field, Matrix};
use recognition::meataxe::Module;
use recognition::meataxe::group::Group;

pub(crate) struct Diagram {
    edges: Vec<[usize; 2]>,
    /// The node of the highest weight.
    node: usize,
    /// The nodes that the symmetry joins.
    orbits: Vec<Vec<usize>>,
}

impl Diagram {
    /// A path, with the last node joined to the node `branch` in place of the one before it.
    fn new(rank: usize, branch: usize, node: usize) -> Self {
        let edges = (1..rank).map(|i| [if i + 1 == rank { branch } else { i - 1 }, i]).collect();
        Self { edges, node, orbits: (0..rank).map(|i| vec![i]).collect() }
    }

    /// Aᵣ on the k-th exterior power.
    pub(crate) fn a(rank: usize, k: usize) -> Self {
        Self::new(rank, rank - 2, k - 1)
    }

    /// Dᵣ on a half-spin module.
    pub(crate) fn d(rank: usize) -> Self {
        Self::new(rank, rank - 3, rank - 1)
    }

    /// E₆ or E₇ on its least module.
    pub(crate) fn e(rank: usize) -> Self {
        Self::new(rank, 2, rank - 2)
    }

    /// With each of these sets of nodes joined.
    pub(crate) fn folded(mut self, orbits: &[&[usize]]) -> Self {
        self.orbits.retain(|orbit| !orbits.concat().contains(&orbit[0]));
        self.orbits.extend(orbits.iter().map(|orbit| orbit.to_vec()));
        self
    }

    /// For each node, the pairs of weights that differ by its root; and the number of weights.
    fn steps(&self) -> (Vec<Vec<[usize; 2]>>, usize) {
        let rank = self.edges.len() + 1;
        let mut weights = vec![Vec::from_iter((0..rank).map(|i| i8::from(i == self.node)))];
        let (mut steps, mut next) = (vec![Vec::new(); rank], 0);
        while let Some(weight) = weights.get(next).cloned() {
            for i in (0..rank).filter(|&i| weight[i] == 1) {
                let mut lower = weight.clone();
                lower[i] = -1;
                self.edges.iter().filter(|edge| edge.contains(&i)).for_each(|[a, b]| lower[a + b - i] += 1);
                if !weights.contains(&lower) {
                    weights.push(lower.clone());
                }
                steps[i].push([next, weights.iter().position(|known| *known == lower).unwrap()]);
            }
            next += 1;
        }
        (steps, weights.len())
    }

    /// Random elements of the universal group over GF(q), as matrices over GF(qᵗ). It is twisted if t > 1.
    pub(crate) fn generators(&self, q: u64, t: u32, context: &mut Context) -> Vec<Matrix> {
        let field = Field::new(q.pow(t)).unwrap();
        let (steps, d) = self.steps();
        let mut roots = Vec::new();
        for orbit in &self.orbits {
            let root = field.pow(field.primitive_element(), if orbit.len() > 1 { 1 } else { (q.pow(t) - 1) / (q - 1) });
            for mut c in [Element::ONE, root] {
                let mut x = Matrix::identity(&field, d);
                for &i in orbit {
                    let mut factor = Matrix::identity(&field, d);
                    steps[i].iter().for_each(|&[from, to]| factor.set(from, to, c));
                    (x, c) = (x * factor, field.pow(c, q));
                }
                roots.extend([x.transpose(), x]);
            }
        }
        random_elements(roots, context)
    }
}

pub(crate) fn random_elements(generators: Vec<Matrix>, context: &mut Context) -> Vec<Matrix> {
    let mut random = Group::new(generators).unwrap().random_elements(context).unwrap();
    (0..200).map(|_| random.draw(context)).skip(150).step_by(15).collect()
}

/// The action on the largest composition factor.
pub(crate) fn largest_factor(module: &Module, context: &mut Context) -> Vec<Matrix> {
    let factors = module.composition_factors(context).unwrap();
    factors.iter().max_by_key(|factor| factor.simple().dimension()).unwrap().simple().module().generators().to_vec()
}

/// The order of a universal group: q to the number of positive roots, times qⁿ − 1 or qⁿ + 1 for each degree ±n.
pub(crate) fn order(q: u64, degrees: &[i32]) -> BigUint {
    let power = |n: u32| BigUint::from(q).pow(n);
    let term = |&n: &i32| if n > 0 { power(n.unsigned_abs()) - 1u8 } else { power(n.unsigned_abs()) + 1u8 };
    degrees.iter().map(|n| term(n) * power(n.unsigned_abs() - 1)).product()
}
