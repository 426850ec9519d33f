//! The constructive leaf, for every family and every way of finding its root groups.

use recognition::ff_core::{Context, Matrix};
use recognition::meataxe::group::{ClassicalGroup, Family, Sign};
use recognition::{Method, Node};

use crate::{checked_tree, disguised};

fn check(cases: &[(Family, usize, u64)]) {
    for (seed, &(family, d, q)) in (0..).zip(cases) {
        let context = &mut Context::seeded(seed);
        let classical = ClassicalGroup::new(family, d, q).unwrap();
        // So little memory leaves no room for a chain.
        let group = disguised(classical.generators().to_vec(), context).with_memory(1 << 20);
        let tree = checked_tree(&group, &classical.order(), true, context);
        let is_leaf = |node: &Node| node.method() == Method::Classical && node.name().is_some();
        assert!(tree.root().descendants().any(|(_, node)| is_leaf(node)), "{family:?} {d} {q}: {}", tree.root());
        let other = Matrix::random_invertible(classical.field(), d, context);
        let is_member = family == Family::GL || family == Family::SL && other.determinant().unwrap().number() == 1;
        assert_eq!(tree.contains(&other, context), Ok(is_member));
    }
}

#[test]
fn linear() {
    check(&[(Family::SL, 3, 3), (Family::GL, 3, 4), (Family::SL, 7, 2), (Family::GL, 4, 9), (Family::GL, 6, 7)]);
    check(&[(Family::SL, 3, 64), (Family::GL, 5, 101)]);
}

/// Over these fields a root element is not found by chance.
#[test]
fn large_fields() {
    use Sign::{Minus, Plus, Zero};
    check(&[
        (Family::GL, 3, 1_000_000_009),
        (Family::SL, 3, 1 << 18),
        (Family::Sp, 4, 1 << 12),
        (Family::Sp, 4, 19683),
    ]);
    check(&[(Family::SU, 4, 10007), (Family::SU, 5, 256), (Family::SU, 4, 343), (Family::SO(Zero), 5, 100_003)]);
    check(&[(Family::Omega(Plus), 8, 65537), (Family::GO(Minus), 6, 1_000_003), (Family::Omega(Minus), 6, 256)]);
}

#[test]
fn symplectic() {
    check(&[(Family::Sp, 4, 3), (Family::Sp, 4, 4), (Family::Sp, 8, 2), (Family::Sp, 6, 9), (Family::Sp, 10, 5)]);
}

#[test]
fn unitary() {
    check(&[(Family::SU, 4, 3), (Family::GU, 5, 2), (Family::GU, 6, 2), (Family::GU, 5, 4), (Family::SU, 7, 3)]);
    check(&[(Family::GU, 6, 5), (Family::SU, 5, 9)]);
}

#[test]
fn orthogonal() {
    use Sign::{Minus, Plus, Zero};
    check(&[(Family::GO(Zero), 5, 5), (Family::Omega(Zero), 7, 3), (Family::SO(Zero), 9, 9)]);
    check(&[
        (Family::GO(Plus), 6, 5),
        (Family::Omega(Plus), 10, 2),
        (Family::GO(Plus), 8, 4),
        (Family::SO(Plus), 8, 3),
    ]);
    check(&[
        (Family::GO(Minus), 6, 7),
        (Family::GO(Minus), 8, 2),
        (Family::Omega(Minus), 6, 4),
        (Family::SO(Minus), 10, 3),
    ]);
}
