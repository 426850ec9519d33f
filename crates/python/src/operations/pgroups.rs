//! p-groups by pc presentations: their elements, subgroups and maps.

use ff_core::formats::GivenGroup;
use pgroup::pc::{
    AutomorphismGroup, Homomorphism, InputGroup, InputQuotient, Laws, PQuotient, PcElement, PcGroup, PcSubgroup,
};

use super::known::{AnyGroup, either};
use super::presented::word;
use crate::call::{Call, operations};
use crate::failure::{Failure, Outcome};
use crate::object::natives;
use crate::stream::stream;
use crate::value::{Argument, Value, record};

natives! {
    PcGroup as PGroup |group| { value: group, }
    // Collection may take time cubic in the length.
    PcElement as PcElement |x| { words: x.group().length().pow(2), value: x, }
    PcSubgroup as PcSubgroup {}
    Homomorphism as PcHomomorphism {}
    AutomorphismGroup as AutomorphismGroup {}
}

impl Argument<'_> for Laws {
    fn read(value: &Value) -> Outcome<Self> {
        let (exponent, is_metabelian, words): (Option<u64>, bool, Vec<&str>) = Argument::read(value)?;
        let laws = Self::new().with_exponent(exponent.unwrap_or(0));
        let laws = if is_metabelian { laws.with_metabelian() } else { laws };
        Ok(words.into_iter().try_fold(laws, Self::with_law)?)
    }
}

fn input(source: &Value, call: &mut Call) -> Outcome<InputGroup> {
    Ok(match <&AnyGroup>::read(source) {
        Ok(AnyGroup::Matrices(known)) => InputGroup::Matrices(known.group.clone()),
        Ok(AnyGroup::Permutations(known)) => InputGroup::Permutations(known.group.clone()),
        Err(_) => InputGroup::new(GivenGroup::read(source)?, call)?,
    })
}

fn product(x: &PcElement, y: &PcElement) -> Outcome<PcElement> {
    if x.group() == y.group() { Ok(x * y) } else { Err(pgroup::Error::OtherGroup.into()) }
}

/// The map that takes the generator of a cyclic group to x.
fn cyclic_map(x: PcElement, call: &mut Call) -> Outcome<Homomorphism> {
    let group = x.group().clone();
    let cyclic = PcGroup::p_quotient(&"< a | >".parse()?, group.prime(), Some(group.class()), call)?;
    Ok(Homomorphism::new(&cyclic, &group, &[x])?)
}

operations! { call;
    Search pgroup_new(source: &Value, prime: Option<u64>, class: Option<usize>, laws: Laws, limits: (usize, usize)) => {
        let input = input(source, call)?;
        let search = input.p_group().with_laws(laws).with_limits(limits.0, limits.1);
        let search = prime.into_iter().fold(search, InputQuotient::with_prime);
        let search = class.into_iter().fold(search, InputQuotient::with_class);
        (search.run(call)?, input.names().to_vec())
    };
    Search pgroup_elementary_abelian(p: u64, d: usize) => PcGroup::elementary_abelian(p, d)?;
    Search pgroup_quotient(group: &PcGroup, class: Option<usize>, laws: Laws) => {
        class.into_iter().fold(PQuotient::new(group.prime()).with_laws(laws), PQuotient::with_class).of_group(group, call)?
    };
    Search pgroup_to_parts(group: &PcGroup) => group.to_parts();
    Search pgroup_from_parts(parts: &Value) => {
        PcGroup::from_parts(Argument::read(parts)?).map_err(Failure::BadInput)?
    };
    Instant pgroup_prime(group: &PcGroup) => group.prime();
    Instant pgroup_ranks(group: &PcGroup) => group.ranks();
    Instant pgroup_generators(group: &PcGroup) => group.generators();
    Instant pgroup_pc_generators(group: &PcGroup) => group.pc_generators();
    Instant pgroup_identity(group: &PcGroup) => group.identity();
    Instant pgroup_as_subgroup(group: &PcGroup) => group.as_subgroup();
    Search pgroup_to_notation(group: &PcGroup, notation: Option<&str>) => match notation {
        Some(notation) => group.to_notation(notation.parse()?),
        None => group.to_string(),
    };
    Search pgroup_code(group: &PcGroup) => group.code();
    Search pgroup_evaluate(group: &PcGroup, text: &str, names: Vec<String>) => group.evaluate(&word(text, &names)?)?;
    Search pgroup_subgroup(group: &PcGroup, h: Vec<PcElement>) => group.subgroup(&h, call)?;
    Search pgroup_normal_closure(group: &PcGroup, h: Vec<PcElement>) => group.normal_closure(&h, call)?;
    Search pgroup_centre(group: &PcGroup) => group.centre(call)?;
    Search pgroup_derived_subgroup(group: &PcGroup) => group.derived_subgroup(call)?;
    Search pgroup_frattini_subgroup(group: &PcGroup) => group.frattini_subgroup();
    Search pgroup_agemo(group: &PcGroup, j: usize) => group.agemo(j, call)?;
    Search pgroup_omega(group: &PcGroup, j: usize) => group.omega(j, call)?;
    Search pgroup_maximal_subgroups(group: &PcGroup) => stream!(call, None, [group], |_| for m in group.maximal_subgroups() => m);
    Search pgroup_lower_central_series(group: &PcGroup) => group.lower_central_series(call)?;
    Search pgroup_upper_central_series(group: &PcGroup) => group.upper_central_series(call)?;
    Search pgroup_derived_series(group: &PcGroup) => group.derived_series(call)?;
    Search pgroup_p_central_series(group: &PcGroup) => group.lower_exponent_p_central_series();
    Search pgroup_jennings_series(group: &PcGroup) => {
        Value::list(group.jennings_series(call)?.into_iter().map(|term| (term.weight, term.subgroup)))
    };
    Search pgroup_exponent(group: &PcGroup) => group.exponent(call)?;
    Search pgroup_abelian_invariants(group: &PcGroup) => group.abelian_invariants(call)?;
    Search pgroup_schur_multiplier(group: &PcGroup) => group.schur_multiplier(call)?;
    Search pgroup_schur_cover(group: &PcGroup) => group.schur_cover(call)?;
    Search pgroup_p_cover(group: &PcGroup) => {
        let cover = group.p_cover(call)?;
        record!(Cover(cover.projection().clone(), cover.multiplicator(), cover.nucleus()))
    };
    Search pgroup_nuclear_rank(group: &PcGroup) => group.nuclear_rank(call)?;
    Search pgroup_class_count(group: &PcGroup) => group.class_count(call)?;
    Search pgroup_class_sizes(group: &PcGroup) => group.class_sizes(call)?;
    Search pgroup_conjugacy_classes(group: &PcGroup) => {
        stream!(call, None, [group], |context| for class in group.conjugacy_classes(context) => class?)
    };
    Search pgroup_character_degrees(group: &PcGroup) => group.character_degrees(call)?;
    Search pgroup_satisfies(group: &PcGroup, laws: Laws) => laws.hold_in(group, call)?;
    Search pgroup_isomorphism_to(group: &PcGroup, other: &PcGroup) => group.isomorphism_to(other, call)?;
    Search pgroup_standardise(group: &PcGroup) => {
        let standard = group.standardise(call)?;
        record!(StandardPresentation(standard.group, standard.isomorphism, PcGroup::STANDARD_VERSION))
    };
    Search pgroup_automorphism_group(group: &PcGroup, subgroups: Vec<PcSubgroup>) => match &subgroups[..] {
        [] => group.automorphism_group(call)?,
        subgroups => group.automorphism_group_stabilising(subgroups, call)?,
    };

    Instant pc_group(x: &PcElement) => x.group().clone();
    Instant pc_exponents(x: &PcElement) => x.exponents();
    Instant pc_text(x: &PcElement) => x.to_string();
    Cubic pc_mul(x: &PcElement, y: &PcElement) => product(x, y)?;
    Cubic pc_pow(x: &PcElement, n: i64) => x.pow(n);
    Cubic pc_conjugate_by(x: &PcElement, y: &PcElement) => x.conjugate_by(y)?;
    Cubic pc_commutator(x: &PcElement, y: &PcElement) => x.commutator(y)?;
    Cubic pc_order(x: &PcElement) => x.order();
    Search pc_word(x: &PcElement, names: Vec<String>) => x.word_in(&names)?;
    Search pc_value_in(x: PcElement, group: &AnyGroup) => {
        let map = cyclic_map(x, call)?;
        either!(group => map.images_in(&group.group)?.pop())
    };

    Instant subgroup_parent(h: &PcSubgroup) => h.parent().clone();
    Instant subgroup_order(h: &PcSubgroup) => h.order();
    Instant subgroup_generators(h: &PcSubgroup) => h.generators();
    Cubic subgroup_contains(h: &PcSubgroup, x: &PcElement) => h.contains(x);
    Search subgroup_minimal_generators(h: &PcSubgroup) => h.minimal_generators(call)?;
    Search subgroup_is_normal(h: &PcSubgroup) => h.is_normal();
    Search subgroup_embedding(h: &PcSubgroup) => h.embedding(call)?;
    Search subgroup_quotient(h: &PcSubgroup) => h.quotient(call)?;
    Search subgroup_commutator(h: &PcSubgroup, k: &PcSubgroup) => h.commutator_subgroup(k, call)?;
    Search subgroup_centraliser(g: &PcSubgroup, h: Vec<PcElement>) => g.centraliser(&h, call)?;
    Search subgroup_normaliser(g: &PcSubgroup, h: Vec<PcElement>) => g.normaliser(&h, call)?;
    Search subgroup_intersection(g: &PcSubgroup, h: Vec<PcElement>) => g.intersection(&h, call)?;
    Search subgroup_conjugate_elements(g: &PcSubgroup, x: Vec<PcElement>, y: Vec<PcElement>) => {
        g.conjugate_elements(&x, &y, call)?
    };
    Search subgroup_conjugate_subgroups(g: &PcSubgroup, h: Vec<PcElement>, k: Vec<PcElement>) => {
        g.conjugate_subgroups(&h, &k, call)?
    };

    Search map_new(source: &PcGroup, target: &PcGroup, images: Vec<PcElement>) => Homomorphism::new(source, target, &images)?;
    Instant map_ends(map: &Homomorphism) => (map.source().clone(), map.target().clone());
    Instant map_images(map: &Homomorphism) => map.images();
    Cubic map_image(map: &Homomorphism, x: &PcElement) => map.image(x)?;
    Search map_then(map: &Homomorphism, other: &Homomorphism) => map.then(other)?;
    Search map_inverse(map: &Homomorphism) => map.inverse().ok_or_else(|| Failure::bad_input("the map is not bijective"))?;
    Search map_is_bijective(map: &Homomorphism) => map.is_bijective();
    Search map_kernel(map: &Homomorphism) => map.kernel();
    Search map_image_subgroup(map: &Homomorphism) => map.image_subgroup();

    Instant automorphisms_group(automorphisms: &AutomorphismGroup) => automorphisms.group().clone();
    Instant automorphisms_order(automorphisms: &AutomorphismGroup) => automorphisms.order();
    Search automorphisms_inner_order(automorphisms: &AutomorphismGroup) => automorphisms.inner_order();
    Search automorphisms_outer_order(automorphisms: &AutomorphismGroup) => automorphisms.outer_order();
    Search automorphisms_generators(automorphisms: &AutomorphismGroup) => automorphisms.generators();
    Search automorphisms_contains(automorphisms: &AutomorphismGroup, map: &Homomorphism) => automorphisms.contains(map);
}
