//! Forms, their groups, and classical groups.

use ff_core::{Field, Matrix, Subspace};
use isometry::{Classical, Form, FormSystem};
use meataxe::group::Group;

use super::fields::scalar;
use super::known::AnyGroup;
use crate::call::operations;
use crate::object::{natives, words};
use crate::value::{Value, record};

natives! {
    Form as Form |form| { field: form.field(), words: form.matrix().words(), value: form, }
    FormSystem as FormSystem |system| {
        field: system.field(),
        words: system.forms().len() * words(system.field(), system.dimension(), system.dimension()),
        value: system,
    }
    Classical as Classical |group| { field: group.field(), }
}

operations! { call;
    Cubic form_new(kind: &str, matrix: Matrix) => Form::new(kind.parse()?, matrix)?;
    Instant form_kind(form: &Form) => form.kind().to_string().to_lowercase();
    Linear form_matrix(form: &Form) => form.matrix().clone();
    Cubic form_polar(form: &Form) => form.polar();
    Cubic form_value(form: &Form, v: &Matrix) => scalar(form.field(), form.value(v)?);
    Cubic form_pairings(form: &Form, left: &Matrix, right: &Matrix) => {
        call.expect(form.field(), left.rows(), right.rows())?;
        form.pairings(left, right)?
    };
    Cubic form_restrict(form: &Form, rows: &Matrix) => {
        call.expect(form.field(), rows.rows(), rows.rows())?;
        form.restrict(rows)?
    };
    Cubic form_perpendicular(form: &Form, u: &Subspace) => form.perpendicular(u)?;
    Cubic form_radical(form: &Form) => form.radical();
    Search form_standard_basis(form: &Form) => {
        let found = form.standard_basis()?;
        record!(StandardBasis(found.form_type().to_string(), found.witt_index(), found.basis().clone(), found.shape().clone()))
    };

    Linear system_new(field: &Field, d: usize, forms: Vec<Form>) => {
        call.expect(field, d, d)?;
        FormSystem::with_dimension(field, d, forms)?
    };
    Instant system_dimension(system: &FormSystem) => system.dimension();
    Linear system_forms(system: &FormSystem) => system.forms().to_vec();
    Cubic system_radical(system: &FormSystem) => system.radical();
    Cubic system_is_isometry(system: &FormSystem, g: &Matrix) => system.is_isometry(g);
    Search system_isometry_group(system: &FormSystem, effort: &str) => {
        let found = system.isometry_group_with(effort.parse()?, call)?;
        let factors = Value::list(found.factors().iter().map(|factor| {
            record!(ClassicalFactor(factor.to_string(), factor.dimension(), factor.field_degree(), factor.order()))
        }));
        let (group, is_proved, unipotent) = (found.group(), found.is_generation_proved(), found.unipotent_order().value());
        (AnyGroup::defined(group, is_proved, Box::new(move |g, _| Ok(found.contains(g)))), unipotent, factors)
    };
    Search system_isometry_to(system: &FormSystem, other: &FormSystem) => system.isometry_to(other, call)?;
    Search system_pseudo_isometry_group(system: &FormSystem, effort: &str) => {
        let found = system.pseudo_isometry_group_with(effort.parse()?, call)?;
        let (group, is_proved, span) = (found.group(), found.is_generation_proved(), found.span_dimension());
        (AnyGroup::defined(group, is_proved, Box::new(move |g, _| Ok(found.contains(g)))), span)
    };
    Search system_pseudo_isometry_to(system: &FormSystem, other: &FormSystem) => {
        let map = system.pseudo_isometry_to(other, call)?;
        map.map(|map| record!(PseudoIsometry(map.matrix().clone(), map.coefficients().clone())))
    };
    Search system_adjoint_algebra(system: &FormSystem) => system.adjoint_algebra(call)?.algebra().clone();
    Search system_centroid(system: &FormSystem) => system.centroid(call)?;
    Search system_orthogonal_summands(system: &FormSystem) => system.orthogonal_summands(call)?;

    Search classical_new(group: &Group<Matrix>, form: Option<&Form>, assumes: bool) => match form {
        Some(form) => Classical::recognise_with_form(group, form, call)?,
        None if assumes => Classical::assume(group, call)?,
        None => Classical::recognise(group, call)?,
    };
    Instant classical_name(group: &Classical) => group.to_string();
    Instant classical_family(group: &Classical) => group.family().to_string();
    Instant classical_form(group: &Classical) => group.form().cloned();
    Search classical_order(group: &Classical) => group.order();
    Search classical_intersection(groups: Vec<Classical>) => {
        let found = Classical::intersection(&groups, call)?;
        let (group, is_proved) = (found.group(), found.is_generation_proved());
        AnyGroup::defined(group, is_proved, Box::new(move |g, context| Ok(found.contains(g, context)?)))
    };
}
