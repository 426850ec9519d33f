//! The irreducible factors of the polynomial of a large module, in ascending order.
//!
//! Small factors are found degree by degree. A large endomorphism field allows only large ones, which take thousands of
//! products of residues in that way. Over a small field, Berlekamp's method finds them all with one nullspace, of no more
//! than the size of the module: the h with h^q = h modulo m are those that are constant modulo each primary factor.

use ff_core::{Context, Element, IrreducibleFactors, Matrix, Polynomial, ResidueRing};

use super::is_large;
use crate::Error;

/// The factors up to this degree are small.
pub(super) const SMALL_DEGREE: usize = 32;
/// A field is small if the degree of the polynomial is this many times its order.
const DEGREE_PER_ELEMENT: u64 = 4;

/// The factors with their multiplicities, as [`Polynomial::irreducible_factors`] gives them.
pub(super) struct Factors {
    small: IrreducibleFactors,
    limit: usize,
    /// If the large ones are left to Berlekamp's method: what is not yet factorised, and the source of its choices.
    rest: Option<(Polynomial, Context)>,
    /// Those that it has found, descending.
    large: Vec<(Polynomial, usize)>,
}

impl Factors {
    /// Those of a monic polynomial.
    pub(super) fn of(m: &Polynomial, context: &mut Context) -> Result<Self, Error> {
        let small = m.irreducible_factors(context)?;
        let degree = m.degree().unwrap_or(0);
        let pays = is_large(degree, context) && m.field().order() <= degree as u64 / DEGREE_PER_ELEMENT;
        let rest = pays.then(|| {
            let seed = context.random_u64();
            (m.clone(), context.reseeded(seed))
        });
        Ok(Self { small, limit: 0, rest, large: Vec::new() }.up_to_degree(usize::MAX))
    }

    /// Ends the sequence after the factors of this degree, until it is called again.
    pub(super) fn up_to_degree(self, limit: usize) -> Self {
        let small = self.small.up_to_degree(if self.rest.is_some() { limit.min(SMALL_DEGREE) } else { limit });
        Self { small, limit, ..self }
    }

    fn advance(&mut self) -> Result<Option<(Polynomial, usize)>, Error> {
        let small = self.small.next().transpose()?;
        let Some((rest, context)) = &mut self.rest else { return Ok(small) };
        if let Some((f, multiplicity)) = &small {
            *rest = rest.div_rem(&f.pow(*multiplicity))?.0;
            return Ok(small);
        }
        if self.limit > SMALL_DEGREE && !rest.is_constant() {
            self.large = berlekamp(rest, context)?;
            self.large.sort_unstable_by(|a, b| b.cmp(a));
            *rest = Polynomial::one(rest.field());
        }
        Ok(self.large.pop_if(|(f, _)| f.degree() <= Some(self.limit)))
    }
}

impl Iterator for Factors {
    type Item = Result<(Polynomial, usize), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

/// The matrix of h ↦ h^q on the residues modulo m, of degree n ≥ q. Each row is the one before times x^q.
fn frobenius_matrix(m: &Polynomial, n: usize, context: &Context) -> Result<Matrix, Error> {
    let (field, q) = (m.field(), m.field().order() as usize);
    let residue = |j| Ok(Polynomial::monomial(field, Element::ONE, n + j).div_rem(m)?.1);
    let residues = (0..q).map(residue).collect::<Result<Vec<_>, Error>>()?;
    let overflow = Matrix::from_fn(field, q, n, |j, i| residues[j].coefficient(i));
    let mut powers = Matrix::zero(field, n, n);
    powers.set(0, 0, Element::ONE);
    for i in 1..n {
        context.check()?;
        let mut row = Matrix::zero(field, 1, n);
        row.set_submatrix(0, q, &powers.submatrix(i - 1..i, 0..n - q));
        row.add_product(&powers.submatrix(i - 1..i, n - q..n), &overflow);
        powers.set_submatrix(i, 0, &row);
    }
    Ok(powers)
}

/// A polynomial in h that vanishes modulo `part` where h is one of about half of the constants.
fn halving(h: &Polynomial, part: &Polynomial) -> Result<Polynomial, Error> {
    let (field, ring) = (h.field(), ResidueRing::new(part)?);
    let h = ring.reduce(h);
    if field.characteristic() > 2 {
        return Ok(&ring.pow(&h, &(field.order() / 2).into()) - &Polynomial::one(field));
    }
    Ok((1..field.degree()).fold(h.clone(), |trace, _| &ring.mul(&trace, &trace) + &h))
}

/// The irreducible factors of a monic polynomial with their multiplicities, in any order.
fn berlekamp(m: &Polynomial, context: &mut Context) -> Result<Vec<(Polynomial, usize)>, Error> {
    let (field, n) = (m.field(), m.degree().unwrap_or(0));
    if (n as u64) < field.order() {
        return Ok(m.factor(context)?);
    }
    let mut map = frobenius_matrix(m, n, context)?;
    map.add_scalar(field.neg(Element::ONE));
    let fixed = map.nullspace();
    // The parts are coprime, so they are primary once they are as many as that dimension.
    let mut parts = vec![m.clone()];
    while parts.len() < fixed.dimension() {
        let h = fixed.embed(&Matrix::random(field, 1, fixed.dimension(), context))?;
        let h = Polynomial::from_coefficients(field, h.row_entries(0));
        for part in std::mem::take(&mut parts) {
            context.check()?;
            let divisor = part.gcd(&halving(&h, &part)?)?;
            parts.extend([part.div_rem(&divisor)?.0, divisor].into_iter().filter(|f| !f.is_constant()));
        }
    }
    let mut factors = Vec::new();
    for part in parts {
        if part.gcd(&part.derivative())?.is_one() {
            factors.push((part, 1));
        } else {
            factors.extend(part.factor(context)?);
        }
    }
    Ok(factors)
}
