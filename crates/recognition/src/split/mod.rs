//! What to do at one node: split it, or recognise it as a leaf.
//!
//! Every choice here is a guess from samples, and decides only whether the search succeeds and how long it takes. What
//! is promised is less: each map is a homomorphism on all that it accepts, it accepts the samples, and an element that
//! is trivial in every part of a node is trivial at that node.

mod classical;
mod deleted;
mod elementary;
mod flag;
mod geometric;
mod last_resort;
mod lie;
mod matrices;
mod permutations;
mod plan;
mod rank_one;
mod soluble;
mod three_cycles;

use ff_core::{Context, Matrix};

pub(crate) use plan::{Options, Outcome, Part, Reach};
use plan::{Place, Plan, Settled};

use crate::Error;
use crate::answer::Method;
use crate::element::{Generator, Image, Lifted, Samples};
use crate::leaf::Unipotent;

/// The plan for a node. The first sample is the identity, and no other is trivial.
pub(crate) fn plan(
    part: &Part,
    number: usize,
    samples: Vec<Lifted<Image>>,
    options: Options,
    context: &mut Context,
) -> Result<Plan, Error> {
    let view = &part.view;
    match (&part.settled, &samples[0].image) {
        (Some(Settled::Leaf(method, leaf)), _) => Ok(Plan::leaf(*method, leaf.clone())),
        (Some(Settled::Trivial), _) => Ok(Plan::trivial()),
        (Some(Settled::Unipotent(blocks)), _) => {
            let node = Place { view, number, samples: typed(&samples), options };
            let leaf = Unipotent::new(&node.samples, blocks.clone(), node.needs_no_words(), options.memory, context)?;
            Ok(Plan::leaf(Method::Unipotent, std::sync::Arc::new(leaf)))
        }
        _ if samples.len() == 1 => Ok(Plan::trivial()),
        (Some(Settled::Diagonal), _) => {
            Place::<Matrix> { view, number, samples: typed(&samples), options }.chain(Method::Chain, context)
        }
        (Some(Settled::Named(order)), _) => {
            Place::<Matrix> { view, number, samples: typed(&samples), options }.chain_after_name(order, context)
        }
        (None, Image::Matrix(_)) => Place { view, number, samples: typed(&samples), options }.plan_matrices(context),
        (None, Image::Permutation(_)) => {
            Place { view, number, samples: typed(&samples), options }.plan_permutations(context)
        }
    }
}

fn typed<R: Generator>(samples: &[Lifted<Image>]) -> Samples<R> {
    let typed = |g: &Lifted<Image>| {
        let image = R::from_image(&g.image).expect("a map has images of one kind");
        Lifted { image: image.clone(), lift: g.lift.clone() }
    };
    Samples { one: typed(&samples[0]), elements: samples[1..].iter().map(typed).collect() }
}
