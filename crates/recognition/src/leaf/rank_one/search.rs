//! The search for H, U and w.
//!
//! A generator h of H is a random element of the right order. It fixes two points, which are among its eigenlines. If two
//! images Px and Py of such a point lie in one orbit of H, then a discrete logarithm gives an element xhⁱy⁻¹ that fixes P,
//! and its commutator with h lies in U. For SL(2, q) this is the method of Conder, Leedham-Green and O'Brien (2006).
//!
//! H has at most two large orbits for SL(2, q), about q for SU(3, q) and Sz(q), and about q² for Ree(q). The square root of
//! that many images will have two in one orbit. Any eigenline may be the point, so all are followed at once.

use ff_core::{Context, Element, Embedding, Factored, Field, Matrix};
use meataxe::group::{GroupElement, RandomElements};
use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::roots::{layers, straighten, triangular_order};
use super::shape::Shape;
use super::torus::Torus;
use super::{Bruhat, RankOne, Word, standard};
use crate::Error;
use crate::element::Samples;

/// The random elements that are tried for something that happens at least once in fifteen times.
pub(super) const TRIALS: usize = 250;
/// The images of a point are those under the words in so many random elements, the shortest first.
const MOVES: usize = 8;
/// The search for two images in one orbit takes this multiple of the square root, and a few more.
const PATIENCE: u64 = 8;
const FEW: u64 = 12;
/// The largest square root for which it is made.
const LONGEST_SEARCH: u64 = 1 << 23;
/// What the search keeps for each image.
const BYTES_PER_IMAGE: usize = 48;

/// A random element whose order modulo scalars is that of H, unless one has an order that the group lacks.
fn torus_element(
    shape: Shape,
    random: &mut RandomElements<Word>,
    context: &mut Context,
) -> Result<Option<Word>, Error> {
    let order = shape.torus_order();
    let factors = Factored::from_u64(order)?;
    'trials: for _ in 0..TRIALS {
        context.check()?;
        let g = random.draw(context);
        if g.image.pow_big(&order.into())?.as_scalar().is_none() {
            if shape.allows(&g.image)? {
                continue;
            }
            break;
        }
        for (prime, _) in factors.primes() {
            if g.image.pow_big(&(order / prime))?.as_scalar().is_some() {
                continue 'trials;
            }
        }
        return Ok(Some(g));
    }
    Ok(None)
}

/// A basis of eigenvectors, if there is one, for a matrix of order prime to p.
fn eigenvectors(h: &Matrix, context: &mut Context) -> Result<Option<Matrix>, Error> {
    let components = h.primary_decomposition(context)?;
    if components.iter().any(|(f, _)| f.degree() != Some(1)) {
        return Ok(None);
    }
    let bases = Vec::from_iter(components.iter().map(|(_, space)| space.basis()));
    Ok(Some(Matrix::stack(h.field(), h.rows(), &bases)?))
}

/// The eigenlines that may be points.
fn eigenlines(shape: Shape, h: &Matrix) -> Vec<usize> {
    let values = Vec::from_iter((0..h.rows()).map(|j| h.get(j, j)));
    standard::eigenlines(shape, h.field(), &values)
        .unwrap_or_else(|| (0..h.rows()).filter(|&j| values.iter().filter(|&&c| c == values[j]).count() == 1).collect())
}

/// The group that an element b of the stabiliser of a point gives, with the order of its basis. It is not yet proved.
fn complete(shape: Shape, torus: &Torus, b: &Word, moves: &[Word]) -> Result<Option<(Bruhat, Vec<usize>)>, Error> {
    let u = b.commutator(&torus.generator)?;
    let Some(order) = triangular_order(&u.image) else { return Ok(None) };
    let reordered = |g: &Word| g.with_image(g.image.select_rows(&order).select_cols(&order));
    let (torus, last) = (torus.reordered(&order), order.len() - 1);
    let Some(layers) = layers(reordered(&u), &torus.generator, &shape.layers())? else { return Ok(None) };

    // Some element takes ∞ to 0. Its inverse takes 0 to ∞, and then U, which fixes ∞, brings the image of ∞ to 0.
    let Some(g) = moves.iter().find_map(|g| straighten(&layers, reordered(g), last)) else { return Ok(None) };
    let Some(weyl) = straighten(&layers, g.inverse()?, last) else { return Ok(None) };
    Ok(Some((Bruhat { shape, torus, layers, weyl }, order)))
}

/// The word with this number in the list of all words, where 0 is the empty one.
fn word(number: usize, moves: &[Word], one: &Word) -> Word {
    number.checked_sub(1).map_or_else(|| one.clone(), |n| word(n / MOVES, moves, one).product(&moves[n % MOVES]))
}

/// The leaf, if the samples generate a cover of this group and the searches succeed.
pub(super) fn find(
    shape: Shape,
    samples: &Samples<Matrix>,
    memory: usize,
    context: &mut Context,
) -> Result<Option<RankOne>, Error> {
    let root = u64::try_from(shape.torus_orbits().sqrt()).unwrap_or(u64::MAX);
    let order = shape.p.checked_pow(shape.splitting_degree().lcm(&samples.field().degree()) as u32);
    let Some(order) = order.filter(|_| root <= LONGEST_SEARCH) else { return Ok(None) };
    let mut random = samples.random_elements(context)?;
    let Some(h) = torus_element(shape, &mut random, context)? else { return Ok(None) };

    let field = if order == samples.field().order() { samples.field().clone() } else { Field::new(order)? };
    let embedding = Embedding::new(samples.field(), &field)?;
    let Some(basis) = eigenvectors(&embedding.matrix_image(&h.image)?, context)? else { return Ok(None) };
    let inverse = basis.inverse()?;
    let adapted = |g: &Word| Ok::<_, Error>(g.with_image(&(&basis * &embedding.matrix_image(&g.image)?) * &inverse));
    let (h, one) = (adapted(&h)?, adapted(&samples.one)?);
    let moves = (0..MOVES).map(|_| adapted(&random.draw(context))).collect::<Result<Vec<_>, _>>()?;

    // A line that some move does not spread over the coordinates is no point, and the group may well be reducible.
    let is_spread = |j: usize| (0..h.image.rows()).all(|k| moves.iter().any(|g| g.image.get(j, k) != Element::ZERO));
    let lines = Vec::from_iter(eigenlines(shape, &h.image).into_iter().filter(|&j| is_spread(j)));
    if lines.is_empty() {
        return Ok(None);
    }
    let Some(torus) = Torus::new(h, shape.torus_order(), memory, context)? else { return Ok(None) };

    let count = (PATIENCE * root + FEW) as usize;
    let mut parents = vec![one.image.select_rows(&lines)];
    let mut seen = vec![FxHashMap::default(); lines.len()];
    for number in 1..=count {
        context.check()?;
        if number * lines.len() * BYTES_PER_IMAGE > memory {
            return Err(meataxe::Error::OutOfMemory(memory).into());
        }
        let images = &parents[(number - 1) / MOVES] * &moves[(number - 1) % MOVES].image;
        for (i, &line) in lines.iter().enumerate() {
            let Some(earlier) = torus.orbit_hash(&images, i).and_then(|hash| seen[i].insert(hash, number)) else {
                continue;
            };
            if let Some(b) = torus.bridge(&word(earlier, &moves, &one), &word(number, &moves, &one), line)?
                && let Some((group, order)) = complete(shape, &torus, &b, &moves)?
                && let Some(relators) = group.prove(context)?
            {
                let basis = [basis.select_rows(&order), inverse.select_cols(&order)];
                return Ok(Some(RankOne::new(group, embedding, basis, relators)?));
            }
        }
        if number <= count / MOVES {
            parents.push(images);
        }
    }
    Ok(None)
}
