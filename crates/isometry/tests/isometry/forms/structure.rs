//! Adjoint algebras, centroids and orthogonal summands against a list of all matrices.

use ff_core::strategies::{config, field};
use ff_core::{Context, Field, Matrix, Subspace};
use isometry::FormKind::*;
use isometry::{Error, Form, FormSystem};
use proptest::prelude::*;

use super::{below, random_form, systems};

fn all_matrices(field: &Field, d: usize) -> Vec<Matrix> {
    let q = field.order();
    let entry = |number: u64, place: usize| field.element(number / q.pow(place as u32) % q).unwrap();
    (0..q.pow((d * d) as u32)).map(|number| Matrix::from_fn(field, d, d, |i, j| entry(number, i * d + j))).collect()
}

/// The pairings of the rows of x with those of y, on both sides of each form.
fn pairings(system: &FormSystem, x: &Matrix, y: &Matrix) -> Vec<Matrix> {
    let sides = system.forms().iter().flat_map(|form| [form.polar(), form.polar().transpose()]);
    sides.map(|form| form.pairings(x, y).unwrap()).collect()
}

fn small_systems() -> impl Strategy<Value = [FormSystem; 2]> {
    prop_oneof![systems(&[2], 3), systems(&[3, 4, 5], 2)]
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn the_adjoint_algebra_and_the_centroid_are_as_defined([system, _] in small_systems(), seed: u64) {
        let context = &mut Context::seeded(seed);
        let (field, d) = (system.field(), system.dimension());
        let one = Matrix::identity(field, d);
        let all = all_matrices(field, d);
        let on_right = Vec::from_iter(all.iter().map(|y| pairings(&system, &one, y)));
        let is_degenerate = on_right[1..].contains(&on_right[0]);
        let twisted = system.forms().iter().filter(|form| [Hermitian, Sesquilinear].contains(&form.kind())).count();
        let adjoints = match system.adjoint_algebra(context) {
            Err(Error::Sesquilinear) => { prop_assert!(0 < twisted && twisted < system.forms().len()); return Ok(()) }
            Err(Error::Degenerate(_)) => { prop_assert!(is_degenerate); return Ok(()) }
            adjoints => adjoints?,
        };
        let centroid = if twisted == 0 { Some(system.centroid(context)?) } else { None };
        let flat = |matrices: Vec<Matrix>| Vec::from_iter(matrices.iter().step_by(2).map(Matrix::flatten));
        let span = Matrix::stack(field, d * d, &flat(pairings(&system, &one, &one)))?.row_space();
        for x in &all {
            let on_left = pairings(&system, x, &one);
            let adjoint = on_right.iter().position(|other| *other == on_left).map(|i| all[i].clone());
            prop_assert_eq!(&adjoints.adjoint(x).ok(), &adjoint);
            let is_scalar = adjoint.as_ref() == Some(x) && flat(on_left).iter().all(|row| span.contains(row).unwrap());
            prop_assert!(centroid.as_ref().is_none_or(|centroid| centroid.contains(x) == is_scalar));
        }
    }

    #[test]
    fn summands_are_orthogonal_and_indecomposable(
        [system, _] in prop_oneof![systems(&[2], 8), systems(&[3, 4, 5, 9], 6)],
        seed: u64,
    ) {
        let (field, d) = (system.field(), system.dimension());
        let summands = Vec::from_iter(system.orthogonal_summands(&mut Context::seeded(seed))?.iter().map(Subspace::basis));
        let basis = Matrix::stack(field, d, &summands)?;
        prop_assert_eq!((basis.rows(), basis.rank()), (d, d));
        for (i, summand) in summands.iter().enumerate() {
            prop_assert!(summands[..i].iter().all(|other| pairings(&system, summand, other).iter().all(Matrix::is_zero)));
            let n = summand.rows();
            if field.order().saturating_pow((n * n) as u32) <= 1 << 10 {
                let splits = |e: &Matrix| {
                    let [part, rest] = [e.row_space(), e.nullspace()].map(|space| &space.basis() * summand);
                    e * e == *e && (1..n).contains(&e.rank()) && pairings(&system, &part, &rest).iter().all(Matrix::is_zero)
                };
                prop_assert!(!all_matrices(field, n).iter().any(splits));
            }
        }
    }
}

#[test]
fn a_scalar_from_another_field_is_refused() {
    let form = Form::new(Symmetric, Matrix::identity(&Field::new(3).unwrap(), 2)).unwrap();
    let stranger = Field::new(25).unwrap().element(23).unwrap();
    assert_eq!(form.checked_scaled(stranger), Err(ff_core::Error::NotInField { number: 23, order: 3 }.into()));
}

proptest! {
    #![proptest_config(config(6))]

    /// From dimension 24 on, singular forms are followed along their chains, but not under a pinned context.
    #[test]
    fn singular_forms_have_the_group_of_the_general_system(field in field(&[2, 3, 4, 5]), count in 2..=3usize, seed: u64) {
        let context = &mut Context::seeded(seed);
        // Alternating forms of odd dimension are singular. The last summand is regular, or has a second chain.
        let sizes = [15 + 2 * below(3, context), 9 + below(2, context)];
        let basis = Matrix::random_invertible(&field, sizes[0] + sizes[1], context);
        let forms = (0..count).map(|_| {
            let blocks = sizes.map(|n| random_form(Alternating, &field, n, 1, context).matrix().clone());
            Form::new(Alternating, Matrix::direct_sum(&field, &blocks).unwrap()).unwrap()
        });
        let system = FormSystem::new(forms.collect())?;
        let other = system.restrict(&basis)?;
        let (group, general) = (other.isometry_group(context)?, system.isometry_group(&mut context.pinned())?);
        prop_assert!(group.verify());
        prop_assert_eq!((group.order(), group.factors()), (general.order(), general.factors()));
        let g = system.isometry_to(&other, context)?.expect("they differ by a basis");
        prop_assert_eq!(other.restrict(&g)?, system);
    }
}

/// Two generic alternating forms in dimension 2m + 1 are one block of Kronecker, whose group is q²ᵐ:(q − 1).
#[test]
fn a_large_kronecker_block_has_its_group() -> Result<(), isometry::Error> {
    let (m, context) = (33, &mut Context::seeded(0));
    for q in [2, 5] {
        let field = ff_core::Field::new(q)?;
        let basis = Matrix::random_invertible(&field, 2 * m + 1, context);
        let form = |shift| {
            let mut half = Matrix::zero(&field, 2 * m + 1, 2 * m + 1);
            half.set_submatrix(0, m + shift, &Matrix::identity(&field, m));
            Form::new(Alternating, &half - &half.transpose())
        };
        let group = FormSystem::new(vec![form(0)?, form(1)?])?.restrict(&basis)?.isometry_group(context)?;
        assert!(group.verify());
        assert_eq!(group.order(), ff_core::BigUint::from(q).pow(2 * m as u32) * (q - 1));
        // The unipotent radical is elementary abelian with (g − 1)(h − 1) = 0, so it is spanned by the g − 1.
        let one = Matrix::identity(&field, 2 * m + 1);
        let nilpotent = group.generators().iter().map(|g| g - &one).filter(|x| (x * x).is_zero());
        let rows = Vec::from_iter(nilpotent.map(|x| x.flatten()));
        assert_eq!(Matrix::stack(&field, one.rows() * one.rows(), &rows)?.rank(), 2 * m);
    }
    Ok(())
}
