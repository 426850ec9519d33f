//! The stand-in for a leaf that is only [named](crate::naming). A series that has one proves nothing.
//!
//! It writes no words. To reach its kernel it raises an element to the order of its image, and those powers are its
//! relators too. They generate the centre of a cover, and nearly always any other kernel, as a normal subgroup.

use ff_core::{BigUint, Context, Effort, Factored, Matrix};

use super::{Leaf, Visit};
use crate::Error;
use crate::answer::CompositionFactor;
use crate::element::{Image, Kind, Lifted, Member, Samples};
use crate::naming::Guess;

/// The random elements whose powers are relators. In 2.Ru only one in twelve shows the centre.
const RELATORS: usize = 100;

pub(crate) struct Named {
    guess: Guess,
    samples: Samples<Matrix>,
    generators: Vec<Member>,
}

/// The least power of g whose image is a scalar.
fn power_in_kernel(g: &Lifted<Matrix>, context: &mut Context) -> Result<Member, Error> {
    let order = g.image.projective_order(context)?.multiple().value();
    Ok(g.with_image(ff_core::Permutation::identity(0)).power(&order, context)?.lift)
}

impl Named {
    pub(crate) fn new(guess: Guess, samples: &Samples<Matrix>) -> Self {
        Self { guess, samples: samples.clone(), generators: samples.lifts() }
    }
}

impl Leaf for Named {
    fn generators(&self) -> &[Member] {
        &self.generators
    }

    fn strip(&self, image: &Image, g: &Member, context: &mut Context) -> Result<Option<Member>, Error> {
        let lifted = Matrix::from_image(image).map(|image| Lifted { image: image.clone(), lift: g.clone() });
        lifted.map(|g| power_in_kernel(&g, context)).transpose()
    }

    fn relators(&self, visit: Visit, context: &mut Context) -> Result<(), Error> {
        let mut random = self.samples.random_elements(context)?;
        (0..RELATORS).try_for_each(|_| visit(power_in_kernel(&random.draw(context), context)?))
    }

    fn factored_order(&self, context: &mut Context) -> Result<Factored, Error> {
        Ok(Factored::of(&self.guess.order, Effort::Quick, context)?)
    }

    fn order(&self) -> BigUint {
        self.guess.order.clone()
    }

    fn name(&self) -> Option<String> {
        Some(self.guess.name.clone())
    }

    fn composition_factors(&self, _: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        Ok(vec![CompositionFactor::unproved(self.guess.name.clone(), self.order())])
    }
}
