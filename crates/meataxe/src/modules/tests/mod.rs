//! Each algorithm against its definition.

mod building;
mod forms;
mod hom;
mod large;
mod routes;
mod simples;
mod splitting;
mod structure;

use std::collections::HashSet;

use ff_core::{Field, Matrix, Permutation, Subspace};

use crate::Module;

/// Every vector of Fⁿ.
fn vectors(field: &Field, n: usize) -> impl Iterator<Item = Matrix> {
    let q = field.order();
    (0..q.pow(n as u32))
        .map(move |k| Matrix::from_fn(field, 1, n, |_, i| field.element(k / q.pow(i as u32) % q).unwrap()))
}

/// The least invariant subspace above `span`, without the spinning under test.
fn invariant_hull(module: &Module, span: Subspace) -> Subspace {
    let larger = module.generators().iter().fold(span.clone(), |sum, g| sum.sum(&span.image(g).unwrap()).unwrap());
    if larger == span { span } else { invariant_hull(module, larger) }
}

/// Every submodule, as a sum of cyclic ones.
fn all_submodules(module: &Module) -> HashSet<Subspace> {
    let cyclic = HashSet::<_>::from_iter(
        vectors(module.field(), module.dimension()).map(|v| invariant_hull(module, v.row_space())),
    );
    cyclic
        .iter()
        .fold(cyclic.clone(), |sums, next| sums.iter().flat_map(|sum| [sum.clone(), sum.sum(next).unwrap()]).collect())
}

/// The flattened matrices X with gX = Xh and UX ≤ W, from the system in mn unknowns.
fn hom_by_definition(source: &Module, target: &Module, pairs: &[(Subspace, Subspace)]) -> Subspace {
    let (field, m, n) = (source.field(), source.dimension(), target.dimension());
    let (left, right) = (Matrix::identity(field, m), Matrix::identity(field, n));
    let commutators = source
        .generators()
        .iter()
        .zip(target.generators())
        .map(|(g, h)| &g.transpose().kronecker(&right).unwrap() - &left.kronecker(h).unwrap());
    let inclusions =
        pairs.iter().map(|(u, w)| u.basis().transpose().kronecker(&w.annihilator().basis().transpose()).unwrap());
    Matrix::augment(field, m * n, &Vec::from_iter(commutators.chain(inclusions))).unwrap().nullspace()
}

/// M₂₄ on 24 points, as PSL(2, 23) on the projective line and Conway's element δ.
pub(crate) fn m24() -> Vec<Permutation> {
    let power = |x: usize, n| (0..n).fold(1, |y, _| y * x % 23);
    let shift = |x| if x == 23 { 23 } else { (x + 1) % 23 };
    let invert = |x| if x % 23 == 0 { 23 - x } else { 23 - power(x, 21) };
    let delta = |x| if x % 23 == 0 { x } else { power(x, 3) * if power(x, 11) == 1 { 18 } else { 9 } % 23 };
    let maps: [&dyn Fn(usize) -> usize; 3] = [&shift, &invert, &delta];
    maps.map(|map| Permutation::from_images((0..24).map(map)).unwrap()).into()
}
