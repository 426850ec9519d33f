//! Tensor decompositions, and Aschbacher's other geometric classes.

use ff_core::Matrix;
use meataxe::group::Group;
use tensor::{ClassSearch, Decomposition, Finding, Obstruction, Search, Shape, Verdict};

use crate::call::{Call, operations};
use crate::failure::{Failure, Outcome};
use crate::value::{IntoValue, Value, record, results};

results! {
    Shape: shape => <(usize, usize)>::from(shape.dimensions()).into_value();
    Obstruction: obstruction => obstruction.to_string().into_value();
    Decomposition: found => record!(TensorDecomposition(found.basis().clone(), found.factors().to_vec()));
}

fn unsettled(what: &str) -> Failure {
    Failure::undecided(format!("no test settled {what} within the rounds and the time allowed"))
}

fn settled<W>(finding: Finding<W>, witness: fn(W) -> Value) -> Outcome {
    match finding {
        Finding::Found(found) => Ok(witness(found)),
        Finding::Refuted => Ok(Value::None),
        Finding::Undecided => Err(unsettled("the question")),
    }
}

fn classes<'a>(group: &'a Group<Matrix>, rounds: u32, call: &mut Call) -> Outcome<ClassSearch<'a>> {
    Ok(ClassSearch::new(group, call)?.with_rounds(rounds))
}

operations! { call;
    Search tensor_decide(group: &Group<Matrix>, shape: Option<(usize, usize)>, rounds: u32) => {
        let search = Search::new(group).with_rounds(rounds);
        let verdict = match shape {
            Some((u, w)) => search.decide_shape(Shape::new(u, w)?, call)?,
            None => search.decide(call)?,
        };
        match verdict {
            Verdict::Decomposes(found) => (Some(found), Vec::new()),
            Verdict::Indecomposable(excluded) => (None, excluded),
            Verdict::Undecided { excluded, open } => {
                return Err(unsettled("the open shapes").knowing("excluded", excluded).knowing("open", open));
            }
        }
    };
    Search tensor_all(group: &Group<Matrix>, shape: (usize, usize), rounds: u32) => {
        let all = Search::new(group).with_rounds(rounds).all(Shape::new(shape.0, shape.1)?, call)?;
        if !all.is_complete {
            return Err(unsettled("whether there are other decompositions").knowing("found", all.found));
        }
        all.found
    };
    Search tensor_factorise(group: &Group<Matrix>, rounds: u32) => {
        let finest = Search::new(group).with_rounds(rounds).factorise(call)?;
        if !finest.is_complete {
            return Err(unsettled("whether the factors decompose").knowing("decomposition", finest.decomposition));
        }
        finest.decomposition
    };
    Search tensor_over_larger_field(group: &Group<Matrix>, rounds: u32) => {
        Search::new(group).with_rounds(rounds).over_larger_field(call)?
    };
    Search tensor_semilinear(group: &Group<Matrix>, rounds: u32) => {
        Search::new(group).with_rounds(rounds).over_extension(call)?.map(|found| {
            let dimensions = <(usize, usize)>::from(found.dimensions());
            record!(SemilinearProduct(found.degree(), dimensions, found.basis().clone(), found.scalar().clone()))
        })
    };
    Search class_imprimitive(group: &Group<Matrix>, rounds: u32) => {
        settled(classes(group, rounds, call)?.imprimitive(call)?, |found| found.blocks().into_value())?
    };
    Search class_semilinear(group: &Group<Matrix>, rounds: u32) => {
        settled(classes(group, rounds, call)?.semilinear(call)?, |found| {
            record!(FieldStructure(found.degree(), found.basis().clone(), found.scalar().clone()))
        })?
    };
    Search class_subfield(group: &Group<Matrix>, rounds: u32) => {
        settled(classes(group, rounds, call)?.subfield(call)?, |found| {
            record!(SubfieldBasis(found.subfield().clone(), found.basis().clone()))
        })?
    };
    Search class_tensor_induced(group: &Group<Matrix>, rounds: u32) => {
        settled(classes(group, rounds, call)?.tensor_induced(call)?, |found| {
            record!(InducedProduct(found.count(), found.factor_dimension(), found.basis().clone()))
        })?
    };
    Search class_extraspecial(group: &Group<Matrix>, rounds: u32) => {
        settled(classes(group, rounds, call)?.extraspecial(call)?, |found| {
            record!(ExtraspecialSubgroup(found.prime(), found.rank(), found.generators().to_vec()))
        })?
    };
}
