//! The routes for modules with many factors or many endomorphisms. A pinned context gives the plain ones.

use ff_core::strategies::{EVERY_KIND_OF_FIELD, config};
use ff_core::{Context, Field, Matrix, Permutation, Polynomial, Subspace};
use proptest::prelude::*;

use super::hom::span;
use super::hom_by_definition;
use super::splitting::shape;
use crate::modules::hom::relations::Relations;
use crate::strategies::{module, module_pair, permutation_group};
use crate::{Error, Module};

pub(super) fn in_random_basis(module: &Module, context: &mut Context) -> Module {
    module.in_basis(&Matrix::random_invertible(module.field(), module.dimension(), context)).unwrap()
}

/// The dihedral group on n points.
fn dihedral(n: usize, q: u64) -> Module {
    let generators = [Permutation::from_images((1..n).chain([0])), Permutation::from_images((0..n).rev())];
    Module::from_permutations(&Field::new(q).unwrap(), &generators.map(Result::unwrap)).unwrap()
}

fn permutation_module() -> impl Strategy<Value = Module> {
    let orders = prop::sample::select(&[2, 3, 4, 7, 251, 2147483647][..]);
    (permutation_group(1..=40), orders).prop_map(|(group, q)| {
        let generators = [group.generators(), std::slice::from_ref(group.identity())].concat();
        Module::from_permutations(&Field::new(q).unwrap(), &generators).unwrap()
    })
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn sections_are_the_diagonal_blocks_of_a_triangular_form(
        module in prop_oneof![module(EVERY_KIND_OF_FIELD, 1..=12), module(&[2, 3], 1..=70), permutation_module()],
        seed: u64,
    ) {
        let (field, n, context) = (module.field(), module.dimension(), &mut Context::seeded(seed));
        let one = Matrix::identity(field, n);
        let sections = module.sections(&one, context)?;
        if !sections.is_empty() {
            let adapted = module.in_basis(&Matrix::stack(field, n, sections.iter().map(|(_, rows)| rows))?)?;
            let mut start = 0;
            for (section, _) in &sections {
                let end = start + section.dimension();
                for (g, block) in adapted.generators().iter().zip(section.generators()) {
                    prop_assert_eq!(&g.submatrix(start..end, start..end), block);
                    prop_assert!(g.submatrix(start..end, end..n).is_zero());
                }
                start = end;
            }
        }
        let series = module.chop(one, true, context)?;
        prop_assert!(series.verify(&module));
        prop_assert_eq!(series.blocks().map(|(_, rows)| rows.len()).sum::<usize>(), n);
        prop_assert_eq!(shape(series.factors()), shape(&module.composition_factors(context)?));
    }

    #[test]
    fn random_relations_solve_the_full_system(
        [a, b] in prop_oneof![module_pair(&[2, 3, 4], 1..=14), module_pair(EVERY_KIND_OF_FIELD, 1..=7)],
        seed: u64,
    ) {
        let context = &mut Context::seeded(seed);
        for target in [&a, &b] {
            let relations = Relations::new(&a, target, a.dimension(), context)?;
            let Some(relations) = relations else { continue };
            let (hom, all) = (relations.solve(context)?, hom_by_definition(&a, target, &[]));
            prop_assert_eq!(&span(&hom), &all);
            if *target == a {
                // The generators generate the ring.
                let one = Matrix::identity(a.field(), a.dimension());
                let on_the_right = hom.generators().unwrap().iter().map(|x| one.kronecker(x).unwrap());
                prop_assert_eq!(Module::new(on_the_right.collect())?.spin(&one.flatten())?, all);
            }
        }
    }
}

#[test]
fn a_dihedral_two_group_is_uniserial_on_its_points() -> Result<(), Error> {
    let (natural, context) = (dihedral(256, 2), &mut Context::seeded(0));
    for module in [in_random_basis(&natural, context), natural] {
        assert!(module.composition_series(context)?.verify(&module));
        let lattice = module.submodule_lattice(context)?;
        assert_eq!(lattice.radical_series().layer_dimensions(), [1; 256]);
        assert!(
            lattice.socle_series().submodules().step_by(37).eq(lattice.radical_series().submodules().rev().step_by(37))
        );
        // The endomorphisms are as many as the orbits of the stabiliser of a point.
        let sum = module.decomposition(context)?;
        assert!(sum.endomorphisms().generators().is_some() && sum.verify(&module));
        assert_eq!((sum.summands().len(), sum.endomorphisms().dimension()), (1, 129));
    }
    Ok(())
}

#[test]
fn large_modules_have_the_factors_and_summands_of_the_plain_routes() -> Result<(), Error> {
    // 3 has the order 138 modulo 139, so one factor has a field of degree 69. The others have many factors.
    for (n, q) in [(139, 3), (144, 2), (132, 23)] {
        let (module, context) = (dihedral(n, q), &mut Context::seeded(0));
        let answers = [context.pinned(), context.clone()].map(|mut context| {
            let sum = module.decomposition(&mut context).unwrap();
            assert!(sum.verify(&module));
            let sizes = Vec::from_iter(sum.summands().iter().map(|s| (s.module().dimension(), s.multiplicity())));
            (shape(&module.composition_factors(&mut context).unwrap()), sizes, sum.endomorphisms().dimension())
        });
        assert_eq!(answers[0], answers[1]);
        assert_eq!(answers[1].2, n / 2 + 1);
    }
    Ok(())
}

#[test]
fn large_modules_are_isomorphic_just_if_their_jordan_blocks_agree() -> Result<(), Error> {
    let (field, context) = (Field::new(2)?, &mut Context::seeded(0));
    // Jordan blocks for x + 1, and blocks for other primes that make isomorphisms rare.
    let mut make = |sizes: &[usize], generators: usize| {
        let unipotent = sizes.iter().map(|&size| Polynomial::from_integers(&field, [1, 1]).pow(size));
        let others = [&[0, 1][..], &[1, 1, 1], &[1, 1, 0, 1]].map(|f| Polynomial::from_integers(&field, f.to_vec()));
        let blocks = Vec::from_iter(unipotent.chain(others.clone()).chain(others).map(|f| f.companion_matrix()));
        let g = Matrix::direct_sum(&field, &blocks).unwrap();
        in_random_basis(&Module::new((1..=generators as i64).map(|k| g.pow(k).unwrap()).collect()).unwrap(), context)
    };
    for generators in [1, 2] {
        for (sizes, others) in [(&[70, 50, 3][..], &[70, 51, 2][..]), (&[130], &[129, 1]), (&[120, 2, 2], &[120, 3, 1])]
        {
            let [module, same, other] = [sizes, sizes, others].map(|sizes| make(sizes, generators));
            let context = &mut Context::seeded(1);
            let map = module.isomorphism_to(&same, context)?.expect("the blocks agree");
            assert!(module.is_homomorphism(&same, &map) && map.rank() == module.dimension());
            assert_eq!(module.isomorphism_to(&other, context)?, None);
            // Two blocks have as many homomorphisms as the smaller has elements.
            let unipotent: usize = sizes.iter().flat_map(|a| others.iter().map(move |b| a.min(b))).sum();
            assert_eq!(module.hom(&other, context)?.dimension(), unipotent + 4 * 6);
        }
    }
    Ok(())
}

#[test]
fn a_permutation_spins_as_its_matrix_does() -> Result<(), Error> {
    let (module, context) = (dihedral(300, 3), &mut Context::seeded(0));
    let (field, g) = (module.field(), &module.generators()[0]);
    // These are wide enough to be permuted, and lie in the submodule of the vectors of period 100.
    let seeds = &Matrix::random(field, 40, 300, context) * &(&(&g.pow(100)? + &g.pow(200)?) + &g.pow(0)?);
    let periodic: Subspace = (&g.pow(100)? - &g.pow(0)?).nullspace();
    assert_eq!(module.spin(&seeds)?, periodic);
    assert_eq!(crate::modules::spin::Action::of(g).on_rows(&seeds), &seeds * g);
    Ok(())
}
