//! The routes for large modules, against formulas and definitions. A pinned context gives the plain routes.

use std::collections::HashMap;

use ff_core::strategies::{config, field};
use ff_core::{Context, Field, Matrix, Permutation, Polynomial, Subspace};
use proptest::prelude::*;

use super::large::in_random_basis;
use super::splitting::shape;
use crate::support::Partition;
use crate::{Error, Module};

/// The symmetric group on n points, acting on the orbits of some lists. A list counts as a set if `as_sets`.
fn symmetric(n: usize, lists: &[&[usize]], as_sets: bool) -> Vec<Permutation> {
    let generators = [Vec::from_iter([1, 0].into_iter().chain(2..n)), Vec::from_iter((1..n).chain([0]))];
    let mut points = Vec::from_iter(lists.iter().map(|list| list.to_vec()));
    let mut places = HashMap::<_, _>::from_iter(points.iter().cloned().zip(0..));
    let mut images = [Vec::new(), Vec::new()];
    while images[0].len() < points.len() {
        for (g, images) in generators.iter().zip(&mut images) {
            let mut image = Vec::from_iter(points[images.len()].iter().map(|&x| g[x]));
            if as_sets {
                image.sort_unstable();
            }
            images.push(*places.entry(image.clone()).or_insert_with(|| {
                points.push(image);
                points.len() - 1
            }));
        }
    }
    images.map(|images| Permutation::from_images(images).unwrap()).into()
}

/// Generator k adds 1 to digit k of a number in base p: always, or for the Sylow subgroup if the higher digits are 0.
fn digit_shifts(p: usize, digits: u32, is_sylow: bool) -> Vec<Permutation> {
    let shift = |unit: usize| {
        let moved = move |x: usize| x - x / unit % p * unit + (x / unit + 1) % p * unit;
        Permutation::from_images((0..p.pow(digits)).map(|x| if is_sylow && x >= unit * p { x } else { moved(x) }))
    };
    (0..digits).map(|k| shift(p.pow(k)).unwrap()).collect()
}

fn permutation_module(q: u64, generators: &[Permutation]) -> Module {
    Module::from_permutations(&Field::new(q).unwrap(), generators).unwrap()
}

#[test]
fn permutation_modules_have_the_factors_of_the_plain_route() -> Result<(), Error> {
    let context = &mut Context::seeded(0);
    let cases = [
        // Few suborbits.
        (symmetric(13, &[&[0, 1, 2]], true), &[2, 3, 4, 251][..]),
        // Several orbits, and many suborbits.
        (symmetric(12, &[&[0, 1, 2], &[0, 1], &[]], true), &[2, 5]),
        (symmetric(6, &[&[0, 1, 2, 3]], false), &[2, 3]),
        // The centraliser has order 2.
        (symmetric(17, &[&[0, 1]], false), &[2, 9]),
        (digit_shifts(3, 5, true), &[2, 9]),
        (digit_shifts(2, 8, true), &[3]),
    ];
    for (generators, orders) in cases {
        for &q in orders {
            let module = permutation_module(q, &generators);
            let series = module.composition_series(context)?;
            assert!(series.verify(&module));
            assert_eq!(series.blocks().map(|(_, rows)| rows.len()).sum::<usize>(), module.dimension());
            assert_eq!(shape(series.factors()), shape(&module.composition_factors(&mut context.pinned())?));
        }
    }
    Ok(())
}

#[test]
fn a_sylow_subgroup_is_uniserial_on_its_points() -> Result<(), Error> {
    let context = &mut Context::seeded(1);
    for (p, digits) in [(2, 8), (3, 5), (131, 1)] {
        let natural = permutation_module(p as u64, &digit_shifts(p, digits, true));
        for module in [in_random_basis(&natural, context), natural] {
            assert!(module.composition_series(context)?.verify(&module));
            let (lattice, layers) = (module.submodule_lattice(context)?, vec![1; module.dimension()]);
            assert_eq!(lattice.socle_series().layer_dimensions(), layers);
            assert_eq!(lattice.radical_series().layer_dimensions(), layers);
        }
    }
    Ok(())
}

#[test]
fn homomorphisms_of_permutation_modules_are_as_many_as_the_orbits_on_pairs() -> Result<(), Error> {
    let context = &mut Context::seeded(2);
    let sets = symmetric(11, &[&[0, 1, 2]], true);
    let several = symmetric(11, &[&[0, 1], &[0], &[], &[0, 1, 2]], true);
    for (q, source, target) in [(2, &sets, &several), (3, &several, &sets), (4, &several, &several)] {
        let (m, n) = (source[0].degree(), target[0].degree());
        let on_pairs = |(g, h): (&Permutation, &Permutation)| {
            Permutation::from_images((0..m * n).map(|k| g.image(k / n) * n + h.image(k % n))).unwrap()
        };
        let mut orbits = Partition::orbits(m * n, &Vec::from_iter(source.iter().zip(target).map(on_pairs)));
        let count = (0..m * n).filter(|&k| orbits.root(k) == k).count();
        let (source, target) = (permutation_module(q, source), permutation_module(q, target));
        for source in [in_random_basis(&source, context), source] {
            let hom = source.hom(&target, context)?;
            assert_eq!(hom.dimension(), count);
            assert!(source.is_homomorphism(&target, &hom.random_element(context)));
        }
    }
    Ok(())
}

#[test]
fn a_large_endomorphism_field_has_its_degree() -> Result<(), Error> {
    let context = &mut Context::seeded(3);
    for (q, size, degree) in [(2, 2, 64), (3, 4, 33), (4, 8, 16), (251, 1, 128)] {
        let field = Field::new(q)?;
        let f = loop {
            let f = &Polynomial::random(&field, degree, context) + &Polynomial::x(&field).pow(degree);
            if f.is_irreducible(context)? {
                break f;
            }
        };
        // The scalars of the large field, and matrices over F that generate all those of their size.
        let mut shift = Matrix::zero(&field, size, size);
        (1..size).for_each(|i| shift.set(i - 1, i, field.integer(1)));
        let one = Matrix::identity(&field, degree);
        let scalar = Matrix::identity(&field, size).kronecker(&f.companion_matrix())?;
        let module = Module::new(vec![shift.kronecker(&one)?, shift.transpose().kronecker(&one)?, scalar])?;
        let factors = in_random_basis(&module, context).composition_factors(context)?;
        assert_eq!(shape(&factors), [(size * degree, degree, 1)]);
    }
    Ok(())
}

#[test]
fn one_matrix_has_the_large_factors_of_its_polynomial() -> Result<(), Error> {
    let context = &mut Context::seeded(5);
    for q in [2, 3, 4, 9, 31] {
        let field = Field::new(q)?;
        let mut irreducible = |degree| loop {
            let f = &Polynomial::random(&field, degree, context) + &Polynomial::x(&field).pow(degree);
            if f.is_irreducible(context).unwrap() {
                break f;
            }
        };
        // Some have one degree, and some multiplicities are multiples of the characteristic.
        let expected = [(33, 33, 1), (33, 33, 2), (33, 33, 3), (40, 40, 1), (40, 40, 1)];
        let product = expected.iter().fold(Polynomial::one(&field), |m, &(d, _, k)| &m * &irreducible(d).pow(k));
        let module = in_random_basis(&Module::new(vec![product.companion_matrix()])?, context);
        let series = module.composition_series(context)?;
        assert!(series.verify(&module));
        assert_eq!(shape(series.factors()), expected);
    }
    Ok(())
}

#[test]
fn regular_modules_in_two_bases_are_isomorphic() -> Result<(), Error> {
    let context = &mut Context::seeded(4);
    for q in [2, 3] {
        let regular = permutation_module(q, &symmetric(5, &[&[0, 1, 2, 3]], false));
        let module = regular.direct_sum(&permutation_module(q, &symmetric(5, &[&[0, 1, 2]], false)))?;
        let other = in_random_basis(&module, context);
        let map = module.isomorphism_to(&other, context)?.expect("they differ by a basis");
        assert!(module.is_homomorphism(&other, &map) && map.rank() == module.dimension());
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(24))]

    /// Block triangular matrices with few kinds of diagonal block have long series, with arrows among several vertices.
    #[test]
    fn a_long_loewy_series_is_that_of_the_definition(
        field in field(&[2, 3, 4, 251]),
        count in 1..=4usize,
        steps in 8..=20usize,
        seed: u64,
    ) {
        let context = &mut Context::seeded(seed);
        let kinds = [1, 1, 2].map(|d| Vec::from_iter((0..count).map(|_| Matrix::random(&field, d, d, context))));
        let choices = 1 + context.random_index(kinds.len());
        let order = Vec::from_iter((0..steps).map(|_| context.random_index(choices)));
        let generators = (0..count).map(|k| {
            let diagonal = Matrix::direct_sum(&field, order.iter().map(|&kind| &kinds[kind][k])).unwrap();
            &diagonal + &Matrix::random(&field, diagonal.rows(), diagonal.rows(), context).upper_triangle(2)
        });
        let module = Module::new(generators.collect())?;
        let module = in_random_basis(&module, context);
        let mut radicals = |module: &Module| {
            let mut terms = vec![Subspace::full(&field, module.dimension())];
            while let Some(last) = terms.last().filter(|last| !last.is_zero()) {
                let radical = module.submodule(last).unwrap().radical(context).unwrap();
                terms.push(last.embed(&radical.basis()).unwrap().row_space());
            }
            terms
        };
        let (expected, of_dual) = (radicals(&module), radicals(&module.transpose()));
        let lattice = module.submodule_lattice(context)?;
        prop_assert_eq!(Vec::from_iter(lattice.radical_series().submodules()), expected);
        let socles = Vec::from_iter(of_dual.iter().map(Subspace::annihilator));
        prop_assert_eq!(Vec::from_iter(lattice.socle_series().submodules()), socles);
    }
}
