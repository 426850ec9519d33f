//! The leaf for PSL(2, q), PSU(3, q), Sz(q) or Ree(q), given by matrices of its own characteristic up to scalars.
//!
//! Each is doubly transitive on its *points*, the images of the line of highest weight. The stabiliser of the point ∞ is
//! B = UH, where the p-group U is regular on the other points, and the cyclic group H also fixes the point 0. An element w
//! swaps ∞ and 0, and the group is B ∪ BwU. All of this is found in the given module, and no other is made.
//!
//! | file | step |
//! | --- | --- |
//! | `shape` | the four series, and which of them a module allows |
//! | `search` | finds H, then an element of B, then U and w |
//! | `torus`, `roots` | write the elements of H and of U as words |
//! | `relators` | the presentations, which also prove that the matrices generate the group |
//! | `standard` | compares Sz(q) and Ree(q) with their standard copies |
//! | `sl2` | a root group of a subgroup SL(2, q) of a larger group |

mod relators;
mod roots;
mod search;
mod shape;
mod sl2;
mod standard;
mod torus;

use ff_core::{BigUint, Context, Embedding, Factored, Matrix};
use meataxe::group::GroupElement;

use roots::{Layer, straighten};
use shape::{Series, Shape};
pub(crate) use sl2::root_group_of_sl2;
use torus::Torus;

use super::{Leaf, Omega, Visit};
use crate::Error;
use crate::answer::CompositionFactor;
use crate::element::{Image, Kind, Lifted, Member, Samples};

type Word = Lifted<Matrix>;

/// x, but with no lift if g has none, so that none is computed in vain.
fn like(x: &Word, g: &Word) -> Word {
    if matches!(g.lift, Member::Unwanted) { x.without_lift() } else { x.clone() }
}

/// H, U and w, in a basis whose first vector spans the point 0 and whose last spans ∞.
struct Bruhat {
    shape: Shape,
    torus: Torus,
    layers: Vec<Layer>,
    weyl: Word,
}

impl Bruhat {
    /// The row of a matrix that shows the image of ∞.
    fn last(&self) -> usize {
        self.weyl.image.rows() - 1
    }

    /// The lift of g times the word uh that makes its image a scalar, if there is one with u in these layers.
    fn strip_borel(&self, layers: &[Layer], g: Word) -> Option<Member> {
        self.torus.strip(&straighten(layers, g, 0)?)
    }

    /// The same with a word uh or uwu′h.
    fn strip(&self, layers: &[Layer], g: Word) -> Option<Member> {
        if g.image.get(self.last(), 0).is_zero() {
            return self.strip_borel(layers, g);
        }
        self.strip_borel(layers, straighten(layers, g, self.last())?.product(&self.weyl))
    }
}

pub(crate) struct RankOne {
    group: Bruhat,
    /// Into a field in which H is diagonal.
    embedding: Embedding,
    /// The basis of the group over that field, and its inverse.
    basis: [Matrix; 2],
    generators: Vec<Member>,
    relators: Vec<Member>,
    factor: CompositionFactor,
}

impl RankOne {
    fn new(group: Bruhat, embedding: Embedding, basis: [Matrix; 2], relators: Vec<Member>) -> Result<Self, Error> {
        let generators =
            [&group.layers[0].terms[0], &group.torus.generator, &group.weyl].map(|g| g.lift.clone()).into();
        Ok(Self { factor: group.shape.factor()?, group, embedding, basis, generators, relators })
    }

    /// The leaf, if it is found in the second derived subgroup of an absolutely irreducible group. With it come elements
    /// of that subgroup in whose images its generators are words.
    pub(crate) fn find(
        samples: &Samples<Matrix>,
        memory: usize,
        context: &mut Context,
    ) -> Result<Option<(Self, Vec<Matrix>)>, Error> {
        // Nearly every other group is refused by the order of one element, for which no lift is needed.
        let bare = Samples {
            one: samples.one.without_lift(),
            elements: samples.elements.iter().map(Word::without_lift).collect(),
        };
        let probes = Omega::commutators(&bare, context)?.images();
        'shapes: for shape in Shape::candidates(samples.field(), samples.dimension()) {
            for g in &probes {
                if !shape.allows(g)? {
                    continue 'shapes;
                }
            }
            let commutators = Omega::commutators(samples, context)?;
            if commutators.elements.iter().all(|g| g.image.as_scalar().is_some()) {
                break;
            }
            if let Some(leaf) = search::find(shape, &commutators, memory, context)? {
                return Ok(Some((leaf, commutators.images())));
            }
        }
        Ok(None)
    }

    /// The q of Ree(q), which has many relators. As 7 ∤ q − 1, the determinant is injective on its scalars.
    pub(crate) fn ree_field(&self) -> Option<u64> {
        (self.group.shape.series == Series::Ree).then(|| self.group.shape.q())
    }

    /// Whether the module is the natural one of SL(2, q), Ω(3, q), Ω⁻(4, q) or SU(3, q).
    pub(crate) fn is_natural(&self) -> bool {
        let (shape, f) = (self.group.shape, self.embedding.subfield().degree());
        match (shape.series, self.basis[0].rows()) {
            (Series::Linear, 2 | 3) | (Series::Unitary, 3) => shape.splitting_degree() == f,
            (Series::Linear, 4) => shape.splitting_degree() == 2 * f,
            _ => false,
        }
    }

    /// A bound on the order of the group of outer automorphisms.
    pub(crate) fn outer_bound(&self) -> usize {
        3 * self.group.shape.splitting_degree()
    }

    fn strip_matrix(&self, g: &Matrix, lift: Member) -> Result<Option<Member>, Error> {
        let image = &(&self.basis[0] * &self.embedding.matrix_image(g)?) * &self.basis[1];
        Ok(self.group.strip(&self.group.layers, Word { image, lift }))
    }

    /// Whether a multiple of g lies in the group.
    pub(crate) fn contains(&self, g: &Matrix) -> Result<bool, Error> {
        Ok(self.strip_matrix(g, Member::Unwanted)?.is_some())
    }
}

impl Leaf for RankOne {
    fn generators(&self) -> &[Member] {
        &self.generators
    }

    fn strip(&self, image: &Image, g: &Member, _: &mut Context) -> Result<Option<Member>, Error> {
        Matrix::from_image(image).map_or(Ok(None), |image| self.strip_matrix(image, g.clone()))
    }

    fn relators(&self, visit: Visit, context: &mut Context) -> Result<(), Error> {
        self.relators.iter().cloned().try_for_each(&mut *visit)?;
        if self.ree_field().is_some() && self.group.ree_relators(visit, context)?.is_none() {
            return Err(Error::Internal("a relator of a Ree group is false".into()));
        }
        Ok(())
    }

    fn factored_order(&self, context: &mut Context) -> Result<Factored, Error> {
        self.group.shape.factored_order(context)
    }

    fn order(&self) -> BigUint {
        self.factor.order().clone()
    }

    fn name(&self) -> Option<String> {
        Some(self.factor.name().into())
    }

    fn composition_factors(&self, _: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        Ok(vec![self.factor.clone()])
    }
}
