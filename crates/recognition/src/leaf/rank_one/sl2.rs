//! The root groups and the torus of a subgroup SL(2, q), for the leaves of higher rank.

use ff_core::{Context, Embedding, Field, Matrix};
use meataxe::Module;
use meataxe::group::{Group, StraightLineProgram, Tracked};
use num_integer::Integer;

use super::search::find;
use super::shape::{Series, Shape};
use super::{Bruhat, Word};
use crate::Error;
use crate::element::{Member, Samples};

/// Words in the samples, with their images and lifts.
pub(crate) struct Sl2 {
    /// A basis over GF(p) of a root group. Each is the conjugate of the one before it under `torus`.
    pub(crate) upper: Vec<Word>,
    /// Their conjugates under `weyl`.
    pub(crate) lower: Vec<Word>,
    /// With the centre, it generates the group that normalises both root groups.
    pub(crate) torus: Word,
    /// It inverts the torus.
    pub(crate) weyl: Word,
}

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

impl Sl2 {
    /// The elements, if the samples act as SL(2, pᵉ) or its simple quotient on a least composition factor that is not a
    /// line, and the search succeeds. Nothing is checked on the rest of the module.
    pub(crate) fn find(samples: &Samples<Matrix>, e: usize, context: &mut Context) -> Result<Option<Self>, Error> {
        let shape = Shape { series: Series::Linear, p: samples.field().characteristic(), e };
        let Some(module) = least_factor(samples, e, context)?.filter(|_| shape.is_simple()) else { return Ok(None) };

        // The search carries words alone, and only those that it keeps are evaluated on the samples.
        let group = Group::from_module(&module)?;
        let letters = Group::new(vec![ff_core::Permutation::identity(0); samples.elements.len()])?.tracked();
        let word = |image: &Matrix, letter: &Tracked<_>| Word {
            image: image.clone(),
            lift: Member::Permutation(letter.clone()),
        };
        let elements = group.generators().iter().zip(letters.generators()).map(|(g, letter)| word(g, letter)).collect();
        let small = Samples { one: word(group.identity(), letters.identity()), elements };
        let Some(leaf) = find(shape, &small, group.memory_in(context), context)? else { return Ok(None) };

        let Bruhat { torus, layers, weyl, .. } = &leaf.group;
        let found = layers[0].terms.iter().chain([&torus.generator, weyl]);
        let words = found.filter_map(|g| if let Member::Permutation(word) = &g.lift { Some(word) } else { None });
        let given = Group::with_identity(&samples.one, samples.elements.clone())?;
        let mut upper = StraightLineProgram::of(words).evaluate(&given, context)?;
        let (torus, weyl) = (upper[e].clone(), upper[e + 1].clone());
        upper.truncate(e);
        let lower = upper.iter().map(|x| x.conjugate(&weyl)).collect::<Result<_, _>>()?;
        Ok(Some(Self { upper, lower, torus, weyl }))
    }
}
