//! Words for all root elements, from the unipotent radical R of the normaliser of one long root group X.
//!
//! Write X = 1 + GF(q)·n. A conjugate Y = 1 + GF(q)·m is *opposite* if nmn ≠ 0, and then m can be scaled to make nmn = n.
//! The projections mn, 1 − mn − nm and nm split the flag im n < ker n < V, and R is the group that is trivial on its
//! sections. It is regular on the opposite groups: the element that takes Y to Y′ is Σ πᵢπ′ᵢ, over the projections.
//!
//! So once R is known, any long root group is carried to Y by linear algebra, and from there to X. Every root element
//! lies in the radical of a long root group, and so is a conjugate of an element of R.
//!
//! Elements of R come cheaply. Each ⟨X, Y⟩ is SL(2, q) and has a diagonal element that acts on the sections of the flag
//! by ω, 1 and ω⁻¹, so the quotient of two of those lies in R. For q = 2 there are commutators instead.

use std::sync::Arc;

use ff_core::{Context, Element, Matrix, Subspace};
use meataxe::group::{Family, GroupElement, RandomElements};
use meataxe::support::Terms;

use super::geometry::{Geometry, Shear};
use super::long_root::{root_element, root_group};
use super::root_group::{RootGroup, nilpotent_part};
use crate::Error;
use crate::element::{Lifted, Samples};

/// The random elements that are tried for something that happens at least once in twenty times.
const TRIALS: usize = 600;

type Word = Lifted<Matrix>;

/// Elements of R.
struct Elements {
    n: Matrix,
    /// A basis through the flag, and its inverse.
    basis: [Matrix; 2],
    terms: Terms<Word>,
    one: Word,
}

pub(super) struct Radical {
    elements: Elements,
    /// The projections for Y, and an element that takes X to Y.
    opposite: ([Matrix; 3], Word),
    random: RandomElements<Word>,
}

/// The scalar κ with nmn = κn.
fn pairing(n: &Matrix, m: &Matrix) -> Element {
    let [n, product] = [n.flatten(), (&(n * m) * n).flatten()];
    n.leading_column(0).and_then(|j| n.field().div(product.get(0, j), n.get(0, j))).unwrap_or(Element::ZERO)
}

/// The projections for m, if it is opposite to n.
fn projections(n: &Matrix, m: &Matrix) -> Option<[Matrix; 3]> {
    let m = m.scaled(n.field().inverse(pairing(n, m))?);
    let [bottom, top] = [&m * n, n * &m];
    let middle = -nilpotent_part(&(&bottom + &top));
    Some([bottom, middle, top])
}

impl Elements {
    fn new(n: Matrix, one: &Word) -> Result<Self, Error> {
        let (field, d, rank) = (n.field(), n.rows(), n.rank());
        let rows = Matrix::stack(field, d, [&n.row_space().basis(), &n.nullspace().basis(), &one.image])?;
        let mut basis = Matrix::zero(field, 0, d);
        let mut span = Subspace::zero(field, d);
        for part in [0..rank, rank..d, d..2 * d] {
            let part = rows.submatrix(part, 0..d);
            basis = Matrix::stack(field, d, [&basis, &part.select_rows(&span.extend(&part)?)])?;
        }
        let terms = Terms::in_blocks(&one.image, vec![0..rank, rank..d - rank, d - rank..d]);
        let inverse = basis.inverse()?;
        Ok(Self { n, basis: [basis, inverse], terms, one: one.clone() })
    }

    fn adapted(&self, g: &Matrix) -> Matrix {
        &(&self.basis[0] * g) * &self.basis[1]
    }

    /// Adds g if it lies in R and is new.
    fn offer(&mut self, g: &Word) {
        let image = self.adapted(&g.image);
        if self.terms.admits(&image) {
            self.terms.insert(g.with_image(image));
        }
    }

    /// Offers what `source` gives until all of R is known, and tells whether that came about.
    fn fill(
        &mut self,
        dimension: usize,
        context: &mut Context,
        mut source: impl FnMut(&mut Context) -> Result<Option<Word>, Error>,
    ) -> Result<bool, Error> {
        let mut useless = 0;
        while self.terms.count() < dimension && useless < TRIALS {
            context.check()?;
            let known = self.terms.count();
            if let Some(g) = source(context)? {
                self.offer(&g);
            }
            useless = if self.terms.count() > known { 0 } else { useless + 1 };
        }
        Ok(self.terms.count() == dimension)
    }

    /// A matrix of R with its word.
    fn word(&self, g: &Matrix) -> Result<Word, Error> {
        let mut rest = self.one.with_image(self.adapted(&g.inverse()?));
        if !self.terms.admits(&rest.image) || !self.terms.strip(&mut rest) {
            return Err(Error::Internal("a root element lies outside its radical".into()));
        }
        Ok(rest.with_image(g.clone()))
    }
}

/// The diagonal element of ⟨X, Xᵍ⟩, if the two are opposite.
fn diagonal_element(geometry: &Geometry, group: &RootGroup, g: &Word, one: &Word) -> Result<Option<Word>, Error> {
    let (field, x) = (&geometry.field, &group.elements[0].image);
    let (n, unit) = (nilpotent_part(x), group.parameter(x));
    let kappa = pairing(&n, &n.conjugate_by(&g.image)?);
    let inverse = g.inverse()?;
    let mut h = one.clone();
    // This is w(ω)w(−1), where w(c) = (1 + cn)(1 − m/κc)(1 + cn).
    for c in [geometry.omega(), field.integer(-1)] {
        let Some(opposite) = field.div(field.neg(unit), field.mul(kappa, c)) else { return Ok(None) };
        group.multiply(&mut h, field.mul(c, unit))?;
        h = h.product(&inverse);
        group.multiply(&mut h, opposite)?;
        h = h.product(g);
        group.multiply(&mut h, field.mul(c, unit))?;
    }
    Ok(Some(h))
}

/// R for the root group of x, if q > 2.
fn by_diagonal_elements(
    geometry: &Geometry,
    samples: &Samples<Matrix>,
    x: &Word,
    random: &mut RandomElements<Word>,
    context: &mut Context,
) -> Result<Option<Elements>, Error> {
    let Some(group) = root_group(geometry, samples, x, random, context)? else { return Ok(None) };
    let mut elements = Elements::new(nilpotent_part(&group.elements[0].image), &samples.one)?;
    group.elements.iter().for_each(|x| elements.offer(x));
    let mut first = None;
    let source = |context: &mut Context| {
        let Some(h) = diagonal_element(geometry, &group, &random.draw(context), &samples.one)? else { return Ok(None) };
        if first.is_none() {
            first = Some(h.inverse()?);
        }
        Ok(first.as_ref().map(|inverse| h.product(inverse)))
    };
    Ok(elements.fill(geometry.radical_dimension(), context, source)?.then_some(elements))
}

/// R for a linear or orthogonal group with q = 2. The commutator of x with a conjugate often lies in it.
fn by_commutators(
    geometry: &Geometry,
    samples: &Samples<Matrix>,
    x: &Word,
    random: &mut RandomElements<Word>,
    context: &mut Context,
) -> Result<Option<Elements>, Error> {
    let mut elements = Elements::new(nilpotent_part(&x.image), &samples.one)?;
    elements.offer(x);
    let source = |context: &mut Context| x.commutator(&x.conjugate(&random.draw(context))?).map(Some);
    Ok(elements.fill(geometry.radical_dimension(), context, source)?.then_some(elements))
}

/// R for a symplectic or unitary group with q = 2.
///
/// The product of commuting transvections with centres a and b lies in the radical for the centre a + b, and so do its
/// conjugates by the transvections that fix that centre.
fn by_conjugates(
    geometry: &Geometry,
    samples: &Samples<Matrix>,
    x: &Word,
    random: &mut RandomElements<Word>,
    context: &mut Context,
) -> Result<Option<Elements>, Error> {
    let mut commuting_with = |n: &Matrix, context: &mut Context| {
        for _ in 0..TRIALS {
            let y = x.conjugate(&random.draw(context))?;
            let m = nilpotent_part(&y.image);
            if (n * &m).is_zero() && m != *n {
                return Ok(Some(y));
            }
        }
        Ok::<_, Error>(None)
    };
    let Some(y) = commuting_with(&nilpotent_part(&x.image), context)? else { return Ok(None) };
    let [a, b] = [x, &y].map(|t| nilpotent_part(&t.image).row_space().basis());
    let Some(n) = geometry.transvection(&(a + b)) else { return Ok(None) };
    let mut elements = Elements::new(n.clone(), &samples.one)?;
    let mut walker = x.product(&y);
    let source = |context: &mut Context| {
        let Some(y) = commuting_with(&n, context)? else { return Ok(None) };
        walker = y.product(&walker).product(&y);
        Ok(Some(walker.clone()))
    };
    Ok(elements.fill(geometry.radical_dimension(), context, source)?.then_some(elements))
}

impl Radical {
    /// The radical, from samples in the standard basis.
    pub(super) fn find(
        geometry: &Geometry,
        samples: &Samples<Matrix>,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let mut random = samples.random_elements(context)?;
        let Some(x) = root_element(geometry, &mut random, context)? else { return Ok(None) };
        let method = match geometry.simple.family {
            _ if geometry.simple.q() > 2 => by_diagonal_elements,
            Family::Sp | Family::SU => by_conjugates,
            _ => by_commutators,
        };
        let Some(elements) = method(geometry, samples, &x, &mut random, context)? else { return Ok(None) };
        for _ in 0..TRIALS {
            let g = random.draw(context);
            if let Some(projections) = projections(&elements.n, &elements.n.conjugate_by(&g.image)?) {
                return Ok(Some(Self { elements, opposite: (projections, g), random }));
            }
        }
        Ok(None)
    }

    /// An element that takes X to the root group of 1 + m.
    fn conjugator(&mut self, m: &Matrix, context: &mut Context) -> Result<Option<Word>, Error> {
        for _ in 0..TRIALS {
            context.check()?;
            let g = self.random.draw(context);
            if let Some(targets) = projections(&self.elements.n, &m.conjugate_by(&g.image)?) {
                let (sources, to_opposite) = &self.opposite;
                let r = &(&sources[0] * &targets[0]) + &(&(&sources[1] * &targets[1]) + &(&sources[2] * &targets[2]));
                return Ok(Some(to_opposite.product(&self.elements.word(&r)?).product(&g.inverse()?)));
            }
        }
        Ok(None)
    }

    /// The root group of a shear.
    pub(super) fn root_group(
        &mut self,
        geometry: &Geometry,
        shear: Shear,
        context: &mut Context,
    ) -> Result<Option<RootGroup>, Error> {
        let long = geometry.long_shear_over(shear);
        let m = nilpotent_part(&geometry.matrix(long, geometry.parameters(long)[0]));
        let Some(t) = self.conjugator(&m, context)? else { return Ok(None) };
        let inverse = t.inverse()?;
        let element = |c| {
            let inside = self.elements.word(&(&(&t.image * &geometry.matrix(shear, c)) * &inverse.image))?;
            Ok(Arc::new(inverse.product(&inside).product(&t)))
        };
        let elements = geometry.parameters(shear).into_iter().map(element).collect::<Result<Vec<_>, Error>>()?;
        Ok(Some(RootGroup::new(shear, elements)))
    }
}
