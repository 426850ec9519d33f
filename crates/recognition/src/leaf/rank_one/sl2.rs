//! A root group of a subgroup SL(2, q), for the leaves of higher rank.

use ff_core::{Context, Embedding, Field, Matrix, Permutation};
use meataxe::Module;
use meataxe::group::{Group, StraightLineProgram, Tracked};
use num_integer::Integer;

use super::Word;
use super::search::find;
use super::shape::{Series, Shape};
use crate::Error;
use crate::element::{Member, Samples};

/// The action on a least composition factor that is not a line, over a field that contains GF(pᵉ).
fn least_factor(samples: &Samples<Matrix>, e: usize, context: &mut Context) -> Result<Option<Module>, Error> {
    let least = |module: Module, context: &mut Context| {
        let factors = module.composition_factors(context)?;
        let factors = factors.iter().map(|factor| factor.simple()).filter(|simple| simple.dimension() > 1);
        Ok::<_, Error>(factors.min_by_key(|simple| simple.dimension()).map(|simple| simple.module().clone()))
    };
    let field = samples.field();
    let Some(order) = field.characteristic().checked_pow(e.lcm(&field.degree()) as u32) else { return Ok(None) };
    match least(Module::new(samples.images())?, context)? {
        Some(module) if order > field.order() => {
            let embedding = Embedding::new(field, &Field::new(order)?)?;
            let generators = module.generators().iter().map(|g| embedding.matrix_image(g));
            least(Module::new(generators.collect::<Result<_, _>>()?)?, context)
        }
        module => Ok(module),
    }
}

/// A basis over GF(p) of a root group, as words in the samples.
///
/// They must act as SL(2, pᵉ) or its simple quotient on a least composition factor that is not a line. If not, or if the
/// search fails, there is none. Nothing is checked on the rest of the module.
pub(crate) fn root_group_of_sl2(
    samples: &Samples<Matrix>,
    e: usize,
    context: &mut Context,
) -> Result<Option<Vec<Word>>, Error> {
    let shape = Shape { series: Series::Linear, p: samples.field().characteristic(), e };
    let Some(module) = least_factor(samples, e, context)?.filter(|_| shape.is_simple()) else { return Ok(None) };

    // The search carries words alone, and only those that it keeps are evaluated on the samples.
    let group = Group::from_module(&module)?;
    let letters = Group::new(vec![Permutation::identity(0); samples.elements.len()])?.tracked();
    let word = |g: &Matrix, letter: &Tracked<_>| Word { image: g.clone(), lift: Member::Permutation(letter.clone()) };
    let elements = group.generators().iter().zip(letters.generators()).map(|(g, letter)| word(g, letter)).collect();
    let small = Samples { one: word(group.identity(), letters.identity()), elements };
    let Some(leaf) = find(shape, &small, group.memory_in(context), context)? else { return Ok(None) };

    let terms = leaf.group.layers[0].terms.iter();
    let words = terms.filter_map(|g| if let Member::Permutation(word) = &g.lift { Some(word) } else { None });
    let given = Group::with_identity(&samples.one, samples.elements.clone())?;
    Ok(Some(StraightLineProgram::of(words).evaluate(&given, context)?))
}
