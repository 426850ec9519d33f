//! Modules, their homomorphisms and their lattices.

use ff_core::{Field, Matrix, Subspace};
use meataxe::{CompositionFactor, Hom, Irreducibility, LoewySeries, Module, SubmoduleLattice};

use super::fields::scalar;
use crate::call::operations;
use crate::failure::Failure;
use crate::object::{natives, words};
use crate::stream::stream;
use crate::value::{Value, record, results};

natives! {
    Module as Module |v| { field: v.field(), words: v.generators().len() * words(v.field(), v.dimension(), v.dimension()), value: v, }
    Hom as Hom |hom| { field: hom.field(), }
    SubmoduleLattice as SubmoduleLattice |lattice| { field: lattice.module().field(), }
}

results! {
    &CompositionFactor: factor => (factor.simple().module().clone(), factor.multiplicity()).into_value();
    LoewySeries<'_>: series => {
        record!(LoewySeries(Value::list(series.submodules()), series.layer_dimensions(), series.multiplicities()))
    };
}

operations! { call;
    Linear module_new(field: &Field, d: usize, generators: Vec<Matrix>) => {
        call.expect(field, d, d)?;
        Module::with_dimension(field, d, generators)?
    };
    Instant module_dimension(v: &Module) => v.dimension();
    Linear module_generators(v: &Module) => v.generators().to_vec();
    Cubic module_submodule(v: &Module, u: &Subspace) => v.submodule(u)?;
    Cubic module_quotient(v: &Module, u: &Subspace) => v.quotient(u)?;
    Cubic module_dual(v: &Module) => v.dual()?;
    Cubic module_in_basis(v: &Module, basis: &Matrix) => v.in_basis(basis)?;
    Cubic module_direct_sum(v: &Module, w: &Module) => v.direct_sum(w)?;
    Cubic module_tensor_product(v: &Module, w: &Module) => {
        let d = v.dimension() * w.dimension();
        call.expect(v.field(), d, d)?;
        call.expect_words(v.generators().len() * words(v.field(), d, d))?;
        v.tensor_product(w)?
    };
    Search module_symmetric_power(v: &Module, k: usize) => v.symmetric_power(k, call)?;
    Search module_exterior_power(v: &Module, k: usize) => v.exterior_power(k, call)?;
    Cubic module_spin(v: &Module, seeds: &Matrix) => v.spin(seeds)?;
    Search module_is_irreducible(v: &Module) => v.is_irreducible(call)?;
    Search module_proper_submodule(v: &Module) => match v.irreducibility(call)? {
        Irreducibility::Reducible(submodule) => Some(submodule),
        _ => None,
    };
    Search module_endomorphism_degree(v: &Module) => match v.irreducibility(call)? {
        Irreducibility::Irreducible(simple) => simple.endomorphism_degree(),
        _ => return Err(Failure::bad_input("the module is not simple")),
    };
    Search module_composition_factors(v: &Module) => Value::list(&v.composition_factors(call)?);
    Search module_composition_series(v: &Module) => {
        let series = v.composition_series(call)?;
        record!(CompositionSeries(Value::list(series.factors()), series.steps().to_vec(), series.basis().clone()))
    };
    Search module_decomposition(v: &Module) => {
        let sum = v.decomposition(call)?;
        let summands = sum.summands().iter().map(|summand| (summand.module().clone(), summand.multiplicity()));
        record!(Decomposition(Value::list(summands), sum.basis().clone()))
    };
    Search module_socle(v: &Module) => v.socle(call)?;
    Search module_radical(v: &Module) => v.radical(call)?;
    Search module_hom(v: &Module, w: &Module) => v.hom(w, call)?;
    Search module_endomorphisms(v: &Module) => v.endomorphisms(call)?;
    Search module_isomorphism_to(v: &Module, w: &Module) => v.isomorphism_to(w, call)?;
    Search module_invariant_forms(v: &Module, kind: &str) => v.invariant_forms(kind.parse()?, call)?;
    Search module_forms_up_to_scalars(v: &Module, kind: &str) => {
        Value::list(v.forms_up_to_scalars(kind.parse()?, call)?.iter().map(|space| {
            let multipliers = Value::list(space.multipliers().iter().map(|&c| scalar(v.field(), c)));
            record!(FormSpace(multipliers, space.basis().to_vec()))
        }))
    };
    Search module_brauer_character(v: &Module) => Value::list(v.brauer_character(call)?.iter().map(|value| {
        let roots = value.roots().map(|(root, multiplicity)| (root.order(), root.exponent(), multiplicity));
        record!(BrauerValue(value.to_string(), Value::list(roots)))
    }));
    Search module_lattice(v: &Module, budget: Option<u64>) => {
        budget.into_iter().fold(v.submodule_lattice(call)?, SubmoduleLattice::with_budget)
    };

    Instant hom_dimension(hom: &Hom) => hom.dimension();
    Search hom_basis(hom: &Hom) => stream!(call, hom.field(), [hom], |_| for x in hom.basis() => x);
    Search hom_random_element(hom: &Hom) => hom.random_element(call);

    Search lattice_factors(lattice: &SubmoduleLattice) => Value::list(lattice.factors());
    Instant lattice_factor_names(lattice: &SubmoduleLattice) => lattice.factor_names();
    Search lattice_count(lattice: &SubmoduleLattice) => lattice.count(call)?;
    Search lattice_count_by_dimension(lattice: &SubmoduleLattice) => lattice.count_by_dimension(call)?;
    Search lattice_socle_series(lattice: &SubmoduleLattice) => lattice.socle_series();
    Search lattice_radical_series(lattice: &SubmoduleLattice) => lattice.radical_series();
    Search lattice_submodules(lattice: &SubmoduleLattice, dimensions: Option<Vec<usize>>) => {
        let dimensions = dimensions.unwrap_or_else(|| (0..=lattice.module().dimension()).collect());
        stream!(call, lattice.module().field(), [lattice], |context|
            for u in lattice.submodules_of_dimensions(dimensions, context) => u?)
    };
    Search lattice_minimal_submodules(lattice: &SubmoduleLattice) => {
        stream!(call, lattice.module().field(), [lattice], |_| for u in lattice.minimal_submodules() => u)
    };
    Search lattice_maximal_submodules(lattice: &SubmoduleLattice) => {
        stream!(call, lattice.module().field(), [lattice], |_| for u in lattice.maximal_submodules() => u)
    };
    Search lattice_hasse_diagram(lattice: &SubmoduleLattice, limit: usize) => {
        let (diagram, names) = (lattice.hasse_diagram(limit, call)?, lattice.factor_names());
        let covers = diagram.covers().iter().map(|cover| (cover.lower, cover.upper, names[cover.factor].as_str()));
        record!(HasseDiagram(diagram.submodules().to_vec(), Value::list(covers)))
    };
}
