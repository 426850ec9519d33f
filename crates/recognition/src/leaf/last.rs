//! Leaves that know their order and their elements, but write no words and have no relators.
//!
//! That is enough at a node that sees all of an element, since no kernel is left there. In each case the group is
//! proved to be exactly what the samples generate.

use ff_core::{BigUint, Context, Factored, Matrix};
use isometry::Classical;
use meataxe::group::Family;
use pgroup::permutation::NilpotentGroup;
use pgroup::unipotent::UnipotentGroup;

use super::{Leaf, Visit};
use crate::Error;
use crate::answer::{CompositionFactor, Simple};
use crate::element::{Generator, Image, Member, Samples};
use crate::linear::ProjectiveLine;

pub(crate) enum Known {
    Classical(Box<Classical>),
    Nilpotent(NilpotentGroup),
    Unipotent(Box<UnipotentGroup>),
    Line(ProjectiveLine),
    /// The subgroup of this order in the field that the matrix generates, which is its own centraliser.
    Cyclic(Matrix, Factored),
}

pub(crate) struct Last {
    group: Known,
    generators: Vec<Member>,
    identity: Member,
}

impl Last {
    pub(crate) fn new<R: Generator>(group: Known, samples: &Samples<R>) -> Self {
        Self { group, generators: samples.lifts(), identity: samples.one.lift.clone() }
    }
}

/// The simple section of a classical group, and the index of Ω.
fn parts(group: &Classical, context: &mut Context) -> Result<(Simple, Factored), Error> {
    let simple = Simple::new(group.family(), group.dimension(), group.field());
    Ok((simple, Factored::of(&(group.order() / simple.cover()?.value()), ff_core::Effort::Thorough, context)?))
}

/// The same for a group on the projective line.
fn parts_of_line(line: &ProjectiveLine) -> (Simple, u64) {
    (Simple::new(Family::SL, 2, &line.field), 1 + u64::from(line.is_extended))
}

impl Leaf for Last {
    fn generators(&self) -> &[Member] {
        &self.generators
    }

    fn strip(&self, image: &Image, _: &Member, context: &mut Context) -> Result<Option<Member>, Error> {
        let is_member = match (&self.group, image) {
            (Known::Classical(group), Image::Matrix(g)) => group.contains(g, context).map_err(Error::from_isometry)?,
            (Known::Nilpotent(group), Image::Permutation(g)) => group.contains(g),
            (Known::Unipotent(group), Image::Matrix(g)) => group.contains(g),
            (Known::Line(line), Image::Permutation(g)) => line.contains(g),
            (Known::Cyclic(theta, order), Image::Matrix(g)) => {
                g * theta == theta * g && g.pow_big(&order.value())?.is_identity()
            }
            _ => false,
        };
        Ok(is_member.then(|| self.identity.clone()))
    }

    fn relators(&self, _: Visit, _: &mut Context) -> Result<(), Error> {
        Err(Error::Internal("a leaf without relators has a kernel".into()))
    }

    fn factored_order(&self, context: &mut Context) -> Result<Factored, Error> {
        Ok(match &self.group {
            Known::Classical(group) => {
                let (simple, index) = parts(group, context)?;
                &index * &simple.cover()?.factored(context)?
            }
            Known::Nilpotent(group) => group.factored_order(),
            Known::Unipotent(group) => group.factored_order(),
            Known::Line(line) => {
                let (simple, index) = parts_of_line(line);
                &Factored::from_u64(index)? * &simple.factored_order(context)?
            }
            Known::Cyclic(_, order) => order.clone(),
        })
    }

    fn order(&self) -> BigUint {
        match &self.group {
            Known::Classical(group) => group.order(),
            Known::Nilpotent(group) => group.order(),
            Known::Unipotent(group) => group.order(),
            Known::Line(line) => {
                let (simple, index) = parts_of_line(line);
                simple.order().expect("PSL(2, q) exists") * index
            }
            Known::Cyclic(_, order) => order.value(),
        }
    }

    fn name(&self) -> Option<String> {
        match &self.group {
            Known::Classical(group) => Some(group.to_string()),
            Known::Line(line) => {
                Some(format!("P{}L(2, {})", if line.is_extended { "G" } else { "S" }, line.field.order()))
            }
            _ => None,
        }
    }

    fn composition_factors(&self, context: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        if let Known::Line(line) = &self.group {
            let (simple, index) = parts_of_line(line);
            return Ok([CompositionFactor::cyclic(&Factored::from_u64(index)?), vec![simple.factor()?]].concat());
        }
        let Known::Classical(group) = &self.group else {
            return Ok(CompositionFactor::cyclic(&self.factored_order(context)?));
        };
        let (simple, index) = parts(group, context)?;
        let centre = Factored::from_u64(simple.centre())?;
        Ok([CompositionFactor::cyclic(&index), vec![simple.factor()?], CompositionFactor::cyclic(&centre)].concat())
    }
}
