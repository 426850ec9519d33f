//! Algebras of matrices, and their units.

use ff_core::{Field, Matrix, Subspace};
use isometry::{Algebra, Ideal, UnitsOfMatrix};
use meataxe::Module;
use meataxe::group::Group;

use super::known::AnyGroup;
use crate::call::operations;
use crate::object::natives;
use crate::stream::stream;
use crate::value::{Value, record};

#[derive(Clone)]
struct AnyIdeal(Ideal, Field);

natives! {
    Algebra as Algebra |algebra| { field: algebra.field(), }
    AnyIdeal as Ideal |ideal| { field: &ideal.1, }
}

operations! { call;
    Search algebra_enveloping(module: &Module) => Algebra::enveloping(module, call)?;
    Search algebra_centraliser(module: &Module, subspaces: Vec<Subspace>) => match &subspaces[..] {
        [] => Algebra::centraliser(module, call)?,
        subspaces => Algebra::centraliser_stabilising(module, subspaces, call)?,
    };
    Search algebra_stabiliser(first: &Subspace, subspaces: Vec<Subspace>) => {
        Algebra::stabiliser(first.field(), first.ambient_dimension(), &subspaces, call)?
    };
    Search algebra_intersection(a: &Algebra, b: &Algebra) => a.intersection(b, call)?;
    Search algebra_closure(a: &Algebra) => a.closure(call)?;
    Instant algebra_dimensions(a: &Algebra) => (a.dimension(), a.degree());
    Search algebra_natural_module(a: &Algebra) => a.natural_module().clone();
    Search algebra_basis(a: &Algebra) => stream!(call, a.field(), [a], |_| for x in a.basis() => x);
    Cubic algebra_contains(a: &Algebra, x: &Matrix) => a.contains(x);
    Search algebra_lies_in(a: &Algebra, b: &Algebra) => a.is_subalgebra_of(b);
    Search algebra_random_element(a: &Algebra) => a.random_element(call);
    Search algebra_radical(a: &Algebra) => AnyIdeal(a.radical().clone(), a.field().clone());
    Search algebra_radical_powers(a: &Algebra) => {
        Value::list(a.radical_powers(call)?.into_iter().map(|ideal| AnyIdeal(ideal, a.field().clone())))
    };
    Search algebra_simple_components(a: &Algebra) => Value::list(a.simple_components().iter().map(|component| {
        record!(SimpleComponent(component.size(), component.field_degree(), component.multiplicity(), component.idempotent()))
    }));
    Search algebra_unit_group(a: &Algebra, effort: &str) => {
        let units = a.unit_group_with(effort.parse()?, call)?;
        call.expect(a.field(), units.generators().len() * a.degree(), a.degree())?;
        AnyGroup::defined(units.group(), units.is_generation_proved(), Box::new(move |g, _| Ok(units.contains(g))))
    };
    Search matrix_centraliser(a: Matrix, effort: &str) => {
        let units = UnitsOfMatrix::new(&a, true, effort.parse()?, call)?;
        call.expect(a.field(), units.generators().len() * a.rows(), a.rows())?;
        let group = Group::with_dimension(a.field(), a.rows(), units.generators().collect())?.with_order(units.order());
        AnyGroup::defined(group, units.is_generation_proved, Box::new(move |g, _| {
            let fits = g.field() == a.field() && g.shape() == a.shape();
            Ok(fits && &a * g == g * &a && g.rank() == g.rows())
        }))
    };

    Instant ideal_dimension(ideal: &AnyIdeal) => ideal.0.dimension();
    Search ideal_basis(ideal: &AnyIdeal) => stream!(call, &ideal.1, [ideal], |_| for x in ideal.0.basis() => x);
    Cubic ideal_contains(ideal: &AnyIdeal, x: &Matrix) => ideal.0.contains(x);
}
