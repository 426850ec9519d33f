//! Small normal subgroups, found by a descent through the derived series.

use ff_core::{Context, Matrix};
use meataxe::Module;
use meataxe::group::{Group, RandomElements};

use crate::Error;

/// An element that commutes with this many random conjugates is guessed to have an abelian normal closure.
const CONJUGATES: usize = 8;
/// The elements that stand for a normal subgroup, and the rounds in which they are mixed.
const ELEMENTS: usize = 12;
const ROUNDS: usize = 6;

/// Replaces a random element by its commutator with a conjugate, for as long as that is not a scalar. Tells whether
/// that ended within the derived length of a soluble group.
fn descend(random: &mut RandomElements<Matrix>, context: &mut Context) -> Result<(Matrix, bool), Error> {
    let mut y = random.draw(context);
    'descent: for _ in 0..2 * y.rows().max(1).ilog2() + 4 {
        for _ in 0..CONJUGATES {
            context.check()?;
            let z = y.conjugate_by(&random.draw(context))?;
            let commutator = (&z * &y).inverse()? * &y * z;
            if commutator.as_scalar().is_none() {
                y = commutator;
                continue 'descent;
            }
        }
        return Ok((y, true));
    }
    Ok((y, false))
}

/// A guess, which may be wrong either way.
#[doc(hidden)]
pub fn looks_soluble(group: &Group<Matrix>, context: &mut Context) -> Result<bool, Error> {
    Ok(descend(&mut group.random_elements(context)?, context)?.1)
}

/// A vector of a simple submodule for some random elements of a normal subgroup, unless they act irreducibly.
///
/// If they generate enough of that subgroup, the vector lies in one of its homogeneous components. By Clifford's
/// theorem those are blocks.
pub(super) fn vector_of_component(
    random: &mut RandomElements<Matrix>,
    context: &mut Context,
) -> Result<Option<Matrix>, Error> {
    let mut elements = vec![descend(random, context)?.0; ELEMENTS];
    for i in (0..ELEMENTS).cycle().take(ROUNDS * ELEMENTS) {
        context.check()?;
        let other = elements[context.random_index(ELEMENTS)].conjugate_by(&random.draw(context))?;
        elements[i] = &elements[i] * other;
    }
    let series = Module::new(elements)?.composition_series(context)?;
    Ok((series.steps().len() > 1).then(|| series.basis().row(0)))
}
