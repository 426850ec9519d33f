//! The search for H, U and w.
//!
//! A generator h of H is a random element of the right order. It fixes two points, which are among its eigenlines. If two
//! images Px and Py of such a point lie in one orbit of H, then a discrete logarithm gives an element xhⁱy⁻¹ that fixes P,
//! and its commutator with h lies in U. For SL(2, q) this is the method of Conder, Leedham-Green and O'Brien (2006).
//!
//! H has at most two large orbits for SL(2, q), and about q for SU(3, q) and Sz(q). The square root of that many images will
//! have two in one orbit. Several eigenlines may be the point, so all are followed at once.
//!
//! In Ree(q), the centraliser of the involution of H is 2 × PSL(2, q). The same search there gives a subgroup Z of order q in
//! U, and ZH has about q orbits.

use ff_core::{BigUint, Context, Embedding, Factored, Field, Matrix};
use meataxe::group::{Group, GroupElement, RandomElements};
use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::roots::{Layer, layers, straighten, triangular_order};
use super::shape::{Series, Shape};
use super::torus::Torus;
use super::{Bruhat, RankOne, Word, standard};
use crate::Error;
use crate::element::{Member, Samples};

/// The random elements that are tried for something that happens at least once in fifteen times.
pub(super) const TRIALS: usize = 250;
/// The images of a point are those under the words in so many random elements, the shortest first.
const MOVES: usize = 8;
/// The search for two images in one orbit takes this multiple of the square root, and a few more.
const PATIENCE: u64 = 12;
const FEW: u64 = 24;
/// The most orbits for which it is made.
const MOST_ORBITS: u64 = 1 << 45;
/// So many random elements nearly always generate PSL(2, q), for q ≥ 27.
const CENTRALISING: usize = 4;
/// What the search keeps for each image in its table, beside a share of a vector.
const BYTES_PER_IMAGE: usize = 72;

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

/// A basis of eigenvectors, if there is one, for a matrix of order prime to p. It has the standard order if there is one.
fn eigenvectors(shape: Shape, h: &Matrix, context: &mut Context) -> Result<Option<Matrix>, Error> {
    let (field, components) = (h.field(), h.primary_decomposition(context)?);
    if components.iter().any(|(f, _)| f.degree() != Some(1)) {
        return Ok(None);
    }
    let bases = Vec::from_iter(components.iter().map(|(_, space)| space.basis()));
    let basis = Matrix::stack(field, h.rows(), &bases)?;
    let values = components.iter().flat_map(|(f, space)| vec![field.neg(f.coefficient(0)); space.dimension()]);
    Ok(standard::eigenvector_order(shape, field, &Vec::from_iter(values)).map(|order| basis.select_rows(&order)))
}

/// The eigenlines that may be points. The eigenvalue of a point is simple, and w takes it from μ to μ^−q.
fn eigenlines(shape: Shape, h: &Matrix) -> Vec<usize> {
    let (field, d) = (h.field(), h.rows());
    if matches!(shape.series, Series::Suzuki | Series::Ree) {
        return vec![d - 1];
    }
    let values = Vec::from_iter((0..d).map(|j| h.get(j, j)));
    let is_simple = |j: usize| values.iter().filter(|&&c| c == values[j]).count() == 1;
    let is_second_of_pair =
        |j: usize| field.inverse(field.pow(values[j], shape.q())).is_some_and(|c| values[..j].contains(&c));
    (0..d).filter(|&j| is_simple(j) && is_second_of_pair(j)).collect()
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

/// The images of some eigenlines under the words in a few elements.
struct Images<'a> {
    shape: Shape,
    torus: &'a Torus,
    lines: &'a [usize],
    moves: &'a [Word],
    one: &'a Word,
    /// The group Z, if it is known. Then there is one line.
    known: Option<Layer>,
    memory: usize,
}

impl Images<'_> {
    /// The word with this number in the list of all words, where 0 is the empty one.
    fn word(&self, number: usize) -> Word {
        let Some(n) = number.checked_sub(1) else { return self.one.clone() };
        self.word(n / MOVES).product(&self.moves[n % MOVES])
    }

    /// g times the element of Z that takes the point in a row to the chosen one of its orbit. H permutes those.
    fn reduced(&self, g: Word, row: usize) -> Option<Word> {
        match &self.known {
            Some(z) => z.clear(g, row),
            None => Some(g),
        }
    }

    /// The first thing that `accept` makes of an element that fixes one of the lines.
    fn search<T>(
        &self,
        context: &mut Context,
        accept: impl Fn(&Word, &mut Context) -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        let count = (PATIENCE * self.shape.orbits().isqrt() + FEW) as usize;
        let mut parents = vec![self.one.image.select_rows(self.lines)];
        let mut seen = vec![FxHashMap::default(); self.lines.len()];
        for number in 1..=count {
            context.check()?;
            if number * self.lines.len() * (BYTES_PER_IMAGE + self.one.image.cols()) > self.memory {
                return Err(meataxe::Error::OutOfMemory(self.memory).into());
            }
            let image = &parents[(number - 1) / MOVES] * &self.moves[(number - 1) % MOVES].image;
            if number <= count / MOVES {
                parents.push(image.clone());
            }
            let Some(rows) = self.reduced(Word { image, lift: Member::Unwanted }, 0) else { continue };
            for (i, &line) in self.lines.iter().enumerate() {
                if let Some(hash) = self.torus.orbit_hash(&rows.image, i)
                    && let Some(earlier) = seen[i].insert(hash, number)
                    && let [Some(x), Some(y)] = [earlier, number].map(|n| self.reduced(self.word(n), line))
                    && let Some(b) = self.torus.bridge(&x, &y, line)?
                    && let Some(found) = accept(&b, context)?
                {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// The group Z of Ree(q).
    ///
    /// By Bray's method, if iiᵍ has an odd order that divides n, then g(iiᵍ)^((n − 1)/2) commutes with the involution i.
    fn root_group(
        &self,
        mut draw: impl FnMut(&mut Context) -> Result<Word, Error>,
        context: &mut Context,
    ) -> Result<Option<Layer>, Error> {
        let (h, q) = (&self.torus.generator, BigUint::from(self.shape.q()));
        let i = h.power(&(self.torus.order / 2).into(), context)?;
        let half = (&q - 1u8) * (q.pow(3) + 1u8) / 8u8 * 9u8 / 2u8;
        let mut moves = Vec::new();
        for _ in 0..TRIALS {
            let g = draw(context)?;
            let c = g.product(&i.product(&i.conjugate(&g)?).power(&half, context)?);
            if &c.image * &i.image == &i.image * &c.image {
                moves.push(c);
            }
            if moves.len() == CENTRALISING {
                break;
            }
        }
        let mut random = Group::with_identity(self.one, moves)?.random_elements(context)?;
        let moves = Vec::from_iter((0..MOVES).map(|_| random.draw(context)));
        // The points that i fixes have zeros in the odd places.
        let shape = Shape { series: Series::Linear, ..self.shape };
        let Some(torus) = Torus::new(h.product(h), shape.torus_order(), &[0, 2], self.memory, context)? else {
            return Ok(None);
        };
        let inside = Images { shape, torus: &torus, moves: &moves, known: None, ..*self };
        inside.search(context, |b, _| Layer::new(b.commutator(h)?, h, shape.e))
    }
}

/// The leaf, if the samples generate a cover of this group and the searches succeed.
pub(super) fn find(
    shape: Shape,
    samples: &Samples<Matrix>,
    memory: usize,
    context: &mut Context,
) -> Result<Option<RankOne>, Error> {
    let order = shape.p.checked_pow(shape.splitting_degree().lcm(&samples.field().degree()) as u32);
    let Some(order) = order.filter(|_| shape.orbits() <= MOST_ORBITS) else { return Ok(None) };
    let mut random = samples.random_elements(context)?;
    let Some(h) = torus_element(shape, &mut random, context)? else { return Ok(None) };

    let field = if order == samples.field().order() { samples.field().clone() } else { Field::new(order)? };
    let embedding = Embedding::new(samples.field(), &field)?;
    let Some(basis) = eigenvectors(shape, &embedding.matrix_image(&h.image)?, context)? else { return Ok(None) };
    let inverse = basis.inverse()?;
    let adapted = |g: &Word| Ok::<_, Error>(g.with_image(&(&basis * &embedding.matrix_image(&g.image)?) * &inverse));
    let (h, one) = (adapted(&h)?, adapted(&samples.one)?);
    let mut draw = |context: &mut Context| adapted(&random.draw(context));
    let moves = (0..MOVES).map(|_| draw(context)).collect::<Result<Vec<_>, _>>()?;

    // The images of a point span the space. This refuses a reducible group before any logarithm is taken.
    let is_spread = |j: usize| (0..h.image.rows()).all(|k| moves.iter().any(|g| !g.image.get(j, k).is_zero()));
    let lines = Vec::from_iter(eigenlines(shape, &h.image).into_iter().filter(|&j| is_spread(j)));
    if lines.is_empty() {
        return Ok(None);
    }
    let places = Vec::from_iter(0..h.image.rows());
    let Some(torus) = Torus::new(h, shape.torus_order(), &places, memory, context)? else { return Ok(None) };
    let mut images = Images { shape, torus: &torus, lines: &lines, moves: &moves, one: &one, known: None, memory };
    if shape.series == Series::Ree {
        let Some(z) = images.root_group(draw, context)? else { return Ok(None) };
        images.known = Some(z);
    }
    images.search(context, |b, context| {
        let Some((group, order)) = complete(shape, &torus, b, &moves)? else { return Ok(None) };
        let Some(relators) = group.prove(context)? else { return Ok(None) };
        let basis = [basis.select_rows(&order), inverse.select_cols(&order)];
        RankOne::new(group, embedding.clone(), basis, relators).map(Some)
    })
}
