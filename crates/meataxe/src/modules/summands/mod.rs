//! Direct summands, and isomorphism of arbitrary modules.

mod cancel;
mod regular;
mod sampled;

use ff_core::{Context, Matrix};

use super::hom::Maps;
use super::is_large;
use crate::{Error, Hom, Module};
use cancel::CommonSummand;

/// Random homomorphisms that are tried as isomorphisms before the modules are decomposed.
const ISOMORPHISM_TRIES: usize = 8;
/// Between large modules, a map that is nearly invertible will do.
const CANCELLING_TRIES: usize = 2;
/// An endomorphism ring of dimension h is small if h² is at most this many times the dimension d of the module.
/// Splitting the ring takes up to h⁵ steps, and splitting the module under it up to d⁴.
const SMALL_RING: usize = 16;

/// The summands up to isomorphism, each with a basis of the sum of its copies.
type Isotypic = Vec<(Summand, Matrix)>;

/// An indecomposable module, and how often it is a direct summand. See [`Decomposition`].
#[derive(Clone, Debug)]
pub struct Summand {
    module: Module,
    multiplicity: usize,
}

impl Summand {
    /// The indecomposable module.
    pub fn module(&self) -> &Module {
        &self.module
    }

    /// The number of summands that are isomorphic to it.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }
}

/// A module as a direct sum of indecomposable ones, which are unique up to isomorphism (Krull and Schmidt).
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Permutation};
/// # use meataxe::Module;
/// let g = Permutation::from_cycles([vec![0, 1, 2], vec![3, 4, 5], vec![6]])?;
/// let module = Module::from_permutations(&Field::new(3)?, &[g])?;
/// let sum = module.decomposition(&mut Context::seeded(0))?;
/// assert_eq!(Vec::from_iter(sum.summands().iter().map(|s| (s.module().dimension(), s.multiplicity()))), [(1, 1), (3, 2)]);
/// assert_eq!(sum.endomorphisms().dimension(), 17);
/// assert!(sum.verify(&module));
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decomposition {
    summands: Vec<Summand>,
    basis: Matrix,
    endomorphisms: Hom,
}

impl Decomposition {
    /// The summands up to isomorphism, ascending by dimension and then by multiplicity.
    pub fn summands(&self) -> &[Summand] {
        &self.summands
    }

    /// A matrix B for which each BgB⁻¹ has along its diagonal the matrices of the summands, in their order and
    /// with their multiplicities, and zeros elsewhere.
    pub fn basis(&self) -> &Matrix {
        &self.basis
    }

    /// The endomorphisms of the whole module, from which the summands were found.
    pub fn endomorphisms(&self) -> &Hom {
        &self.endomorphisms
    }

    /// Whether the basis shows `module` to be the direct sum of the summands.
    pub fn verify(&self, module: &Module) -> bool {
        let block_diagonal = |i: usize| {
            let blocks =
                self.summands.iter().flat_map(|s| std::iter::repeat_n(&s.module.generators()[i], s.multiplicity));
            Matrix::direct_sum(module.field(), blocks)
        };
        self.summands.iter().all(|summand| summand.module.check_same_algebra(module).is_ok())
            && module.in_basis(&self.basis).is_ok_and(|adapted| {
                adapted.generators().iter().enumerate().all(|(i, g)| block_diagonal(i).as_ref() == Ok(g))
            })
    }

    /// Each summand, with the rows of the basis for all its copies.
    fn isotypic_bases(&self) -> impl Iterator<Item = (&Summand, Matrix)> {
        self.summands.iter().scan(0, |end, summand| {
            let start = std::mem::replace(end, *end + summand.multiplicity * summand.module.dimension());
            Some((summand, self.basis.submatrix(start..*end, 0..self.basis.cols())))
        })
    }
}

impl Module {
    /// Writes the module as a direct sum of indecomposable ones.
    ///
    /// The summands are the images of primitive idempotents of the endomorphism ring. These come from the
    /// [condensation](Self::condensation) of that ring if it is small, and otherwise of this space under it.
    ///
    /// # Errors
    /// As for [`hom`](Self::hom).
    pub fn decomposition(&self, context: &mut Context) -> Result<Decomposition, Error> {
        let d = self.dimension();
        let endomorphisms = self.endomorphisms(context)?;
        let mut found = match endomorphisms.dimension() {
            1 => vec![(Summand { module: self.clone(), multiplicity: 1 }, Matrix::identity(self.field(), d))],
            _ if endomorphisms.generators().is_some() => self.summands_from_samples(&endomorphisms, context)?,
            h if h < d && h * h <= SMALL_RING * d => self.summands_from_regular_module(&endomorphisms, context)?,
            _ => self.summands_from_samples(&endomorphisms, context)?,
        };
        found.sort_by_cached_key(|(summand, _)| (summand.module.dimension(), summand.multiplicity));
        let (summands, bases): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        Ok(Decomposition { summands, basis: Matrix::stack(self.field(), d, &bases)?, endomorphisms })
    }

    /// Between indecomposable modules, the maps that are no isomorphisms form a subspace, which endomorphisms keep. So
    /// any generators will show one.
    fn isomorphism_of_indecomposables(&self, other: &Self, context: &mut Context) -> Result<Option<Matrix>, Error> {
        if !self.has_traces_of(other) {
            return Ok(None);
        }
        let (hom, is_invertible) = (self.hom(other, context)?, |map: &Matrix| map.rank() == self.dimension());
        Ok(match hom.generators() {
            Some(maps) => maps.iter().find(|map| is_invertible(map)).cloned(),
            None => hom.basis().find(is_invertible),
        })
    }

    /// An isomorphism to `other`, if there is one: an invertible X with gX = Xh for corresponding generators.
    ///
    /// The answer that there is none is proved too, by the decompositions into indecomposable summands, or for one
    /// large generator by the rational canonical forms.
    ///
    /// # Errors
    /// As for [`hom`](Self::hom).
    ///
    /// # Examples
    /// ```
    /// # use ff_core::{Context, Field, Matrix};
    /// # use meataxe::Module;
    /// let (field, context) = (Field::new(2)?, &mut Context::seeded(0));
    /// let swap = Module::new(vec![Matrix::from_rows(&field, [[0, 1], [1, 0]])?])?;
    /// let jordan = Module::new(vec![Matrix::from_rows(&field, [[1, 1], [0, 1]])?])?;
    /// assert!(swap.is_homomorphism(&jordan, &swap.isomorphism_to(&jordan, context)?.unwrap()));
    /// assert_eq!(swap.isomorphism_to(&Module::new(vec![Matrix::identity(&field, 2)])?, context)?, None);
    /// # Ok::<(), meataxe::Error>(())
    /// ```
    pub fn isomorphism_to(&self, other: &Self, context: &mut Context) -> Result<Option<Matrix>, Error> {
        self.check_same_algebra(other)?;
        if !self.has_traces_of(other) {
            return Ok(None);
        }
        let (d, is_large) = (self.dimension(), is_large(self.dimension(), context));
        if let ([g], [h], true) = (self.generators(), other.generators(), is_large) {
            return Ok(g.similarity_to(h, context)?);
        }
        let mut maps = self.maps_to(other, &[], context)?;
        if maps.is_zero() && d > 0 {
            return Ok(None);
        }
        let tries = if is_large && matches!(maps, Maps::Open(_)) { CANCELLING_TRIES } else { ISOMORPHISM_TRIES };
        let (rank, phi) = greatest_rank(&mut maps, tries, context)?;
        if rank == d {
            return Ok(Some(phi));
        } else if maps.is_zero() {
            return Ok(None);
        }
        // Over a small field, with many summands, isomorphisms are rare among the homomorphisms.
        if let Some(maps) = is_large.then_some(maps) {
            let (rank, psi) = greatest_rank(&mut maps.reversed([self, other], context)?, tries, context)?;
            if rank == d {
                return Ok(Some(psi.inverse()?));
            } else if let Some(common) = CommonSummand::of(&phi, &psi, context)? {
                return common.complete([self, other], context);
            }
        }
        self.match_summands(other, context)
    }

    /// An isomorphism to a module of the same dimension, if their summands can be paired off.
    fn match_summands(&self, other: &Self, context: &mut Context) -> Result<Option<Matrix>, Error> {
        let (field, d) = (self.field(), self.dimension());
        let (source, target) = (self.decomposition(context)?, other.decomposition(context)?);
        let mut images = Vec::new();
        'summands: for summand in source.summands() {
            for (partner, rows) in
                target.isotypic_bases().filter(|(partner, _)| partner.multiplicity == summand.multiplicity)
            {
                if let Some(map) = summand.module.isomorphism_of_indecomposables(&partner.module, context)? {
                    images.push(&Matrix::direct_sum(field, std::iter::repeat_n(&map, summand.multiplicity))? * &rows);
                    continue 'summands;
                }
            }
            return Ok(None);
        }
        Ok(Some(&source.basis.inverse()? * &Matrix::stack(field, d, &images)?))
    }
}

/// The best of a few random square maps, with its rank. The first that is invertible ends the search.
fn greatest_rank(maps: &mut Maps, tries: usize, context: &mut Context) -> Result<(usize, Matrix), Error> {
    let first = maps.random_element(context)?;
    let mut best = (first.rank(), first);
    for _ in 1..tries {
        if best.0 < best.1.rows() {
            context.check()?;
            let map = maps.random_element(context)?;
            best = std::cmp::max_by_key(best, (map.rank(), map), |(rank, _)| *rank);
        }
    }
    Ok(best)
}
