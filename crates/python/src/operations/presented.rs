//! Groups that are given by generators and relations.

use ff_core::formats::{GivenGroup, Word};
use recognition::presented::{AbelianInvariants, CosetTable, PresentedGroup, PresentedOrder, evaluate};

use super::known::AnyGroup;
use crate::call::operations;
use crate::failure::{Failure, Outcome};
use crate::object::natives;
use crate::value::{record, results};

/// A presented group, with a text that is read as it again.
pub(super) struct Presented {
    group: PresentedGroup,
    text: String,
}

/// A table of cosets, with the names of the generators.
struct Cosets(CosetTable, Vec<String>);

natives! {
    Presented as PresentedGroup |presented| { value: &presented.text, }
    Cosets as CosetTable {}
}

results! {
    AbelianInvariants: invariants => record!(AbelianInvariants(invariants.free_rank, invariants.torsion));
}

/// The words in a text, separated by commas.
fn words(text: &str, names: &[String]) -> Outcome<Vec<Word>> {
    Ok(if text.is_empty() { Vec::new() } else { Word::read_list("<words>", text.as_bytes(), names)? })
}

pub(super) fn word(text: &str, names: &[String]) -> Outcome<Word> {
    let [word] = words(text, names)?.try_into().map_err(|_| Failure::bad_input("expected one word"))?;
    Ok(word)
}

operations! { call;
    Search presented_new(given: &GivenGroup) => match given {
        GivenGroup::Presentation(given) => Presented { group: PresentedGroup::new(given), text: given.to_string() },
        GivenGroup::PcPresentation(given) => {
            Presented { group: PresentedGroup::from_pc_presentation(given, call)?, text: given.to_string() }
        }
        GivenGroup::Quotient(_) => return Err(Failure::bad_input("the text states a p-quotient: make it a PGroup")),
        _ => return Err(Failure::bad_input("expected a presentation, found permutations or matrices")),
    };
    Instant presented_text(presented: &Presented) => presented.text.as_str();
    Instant presented_names(presented: &Presented) => presented.group.names().to_vec();
    Search presented_order(presented: &Presented) => match presented.group.order(call)? {
        PresentedOrder::Finite(order) => (Some(order), None),
        PresentedOrder::Infinite(reason) => (None, Some(reason.to_string())),
    };
    Search presented_abelian_invariants(presented: &Presented) => presented.group.abelian_invariants(call)?;
    Search presented_permutation_group(presented: &Presented) => presented.group.permutation_group(call)?;
    Search presented_cosets(presented: &Presented, subgroup: &str) => {
        let names = presented.group.names();
        Cosets(presented.group.cosets(&words(subgroup, names)?, call)?, names.to_vec())
    };
    Search presented_evaluate(presented: &Presented, text: &str, images: &AnyGroup) => {
        evaluate(&word(text, presented.group.names())?, &images.permutations()?.group)?
    };

    Instant cosets_index(cosets: &Cosets) => cosets.0.index();
    Search cosets_action(cosets: &Cosets) => cosets.0.action().clone();
    Search cosets_contains(cosets: &Cosets, text: &str) => cosets.0.contains(&word(text, &cosets.1)?)?;
    Search cosets_abelian_invariants(cosets: &Cosets) => cosets.0.abelian_invariants(call)?;
}
