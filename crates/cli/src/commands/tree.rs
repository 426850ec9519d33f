//! A composition tree in an answer, whole or as far as it was built.

use recognition::{Method, Node, PartialTree, Standing, Witness};

use crate::answer::Value;
use crate::failure::Failure;
use crate::report::Report;

/// The key and the value of a witness.
pub(super) fn describe_witness(witness: &Witness) -> Option<(&'static str, Value)> {
    Some(match witness {
        Witness::Basis(basis) => ("basis", basis.clone().into()),
        Witness::Form(form) => ("form", form.matrix().clone().into()),
        Witness::Elements(elements) => ("elements", elements.clone().into()),
        Witness::Vector(vector) => ("vector", vector.clone().into()),
        Witness::Sets(sets) => {
            let from_one = |set: &Vec<usize>| Vec::from_iter(set.iter().map(|point| point + 1));
            ("sets", Vec::from_iter(sets.iter().map(from_one)).into())
        }
        _ => return None,
    })
}

/// The record of a node. Its witness may lie over another field than the generators.
fn describe_node((depth, node): (usize, &Node)) -> Value {
    let mut record =
        vec![("depth", depth.into()), ("role", node.role().into()), ("method", node.method().to_string().into())];
    match node.standing() {
        Standing::Known => record.push(("order", node.order().clone().into())),
        Standing::Likely => record.push(("likely_order", node.order().clone().into())),
        _ => {}
    }
    record.extend(node.name().map(|name| ("name", name.into())));
    record.extend(node.witness().and_then(Witness::field).map(|field| ("field", field.clone().into())));
    record.extend(node.witness().and_then(describe_witness));
    record.into_iter().collect()
}

/// The value of the key `tree`.
pub(super) fn describe_tree(root: &Node, is_for_a_person: bool) -> Value {
    if is_for_a_person {
        Vec::from_iter(root.to_string().lines()).into()
    } else {
        Vec::from_iter(root.descendants().map(describe_node)).into()
    }
}

/// Tells the keys for a search that has not ended with a tree, in place of any that were told before.
pub(super) fn tell_partial(partial: Option<&PartialTree>, is_for_a_person: bool, report: &Report) {
    let answer = &mut report.lock().answer;
    ["likely_order", "tree", "failed_node"].into_iter().for_each(|key| answer.remove(key));
    let Some(partial) = partial else { return };
    if let Some(order) = partial.likely_order() {
        answer.set("likely_order", order.clone().into());
    }
    answer.set("tree", describe_tree(partial.root(), is_for_a_person));
    let place = |failed: &Node| partial.root().descendants().position(|(_, node)| std::ptr::eq(node, failed));
    if let Some(place) = partial.failed_node().and_then(place).filter(|_| !is_for_a_person) {
        answer.set("failed_node", (place + 1).into());
    }
}

impl From<PartialTree> for Failure {
    fn from(partial: PartialTree) -> Self {
        let named = partial.failed_node().filter(|node| node.method() == Method::Named).and_then(Node::name);
        match (Self::from(partial.cause().clone()), named) {
            (Self::Undecided(reason), Some(name)) => {
                Self::Undecided(format!("a section has the element orders of {name}, which is no proof, and {reason}"))
            }
            (failure, _) => failure,
        }
    }
}
