//! Elements with a repeated eigenvalue, without q random trials.
//!
//! A power x of a random element often has the eigenvalues λ and λ⁻¹ in GF(q), once each, and is trivial elsewhere. In SL it
//! is a scalar times a matrix with the one eigenvalue λ ≠ 1. Put s = λᵏ. Then s times the characteristic polynomial of gxᵏ is
//! A + Bs + Cs², for three polynomials that do not depend on k. So the s for which it has a double root solve an equation,
//! and k is a discrete logarithm.

use ff_core::{BigUint, Context, Element, Matrix, Polynomial, ResidueRing};
use meataxe::group::{Family, GroupElement, discrete_logarithm};
use num_integer::Integer;

use super::geometry::Geometry;
use crate::Error;
use crate::element::Lifted;

/// The largest index of ⟨λ⟩ in GF(q)*, beyond what the determinant forces. One solution in so many is of use.
const LARGEST_INDEX: u64 = 4;

/// The powers of x.
pub(super) struct Pencil {
    x: Lifted<Matrix>,
    /// The matrix x without its scalar.
    matrix: Matrix,
    lambda: Element,
    order: u64,
}

/// The exponent that makes x of an element with these factors in its characteristic polynomial; λ; and the scalar.
fn exponent(geometry: &Geometry, factors: &[Polynomial]) -> Result<Option<(BigUint, Element, Element)>, Error> {
    let (field, family, q) = (&geometry.field, geometry.simple.family, BigUint::from(geometry.simple.q()));
    let root = |f: &Polynomial| (f.degree() == Some(1)).then(|| field.neg(f.coefficient(0)));
    let power = |c, n: &BigUint| field.pow(c, u64::try_from(n % (field.order() - 1)).expect("it is a residue"));
    let Some(first) = factors.iter().find_map(root) else { return Ok(None) };
    if family == Family::SL {
        // On the irreducible hyperplane this power is the determinant there.
        let n = (q.pow(geometry.simple.d as u32 - 1) - 1u8) / (q - 1u8);
        let lambda = field.mul(power(first, &n), first);
        return Ok(field.inverse(first).filter(|_| factors.len() == 2).map(|scalar| (n, lambda, scalar)));
    }
    // The roots of a factor that is its own dual have norm 1. All but two linear factors must be of that kind.
    let (mut n, mut others) = (&q + 1u8, Vec::new());
    for f in factors {
        let degree = f.degree().unwrap_or(0) as u32;
        let bound = q.pow(if family == Family::SU { degree } else { degree / 2 }) + 1u8;
        if ResidueRing::new(f)?.pow(&Polynomial::x(field), &bound).is_one() {
            n = n.lcm(&bound);
        } else {
            others.push(root(f));
        }
    }
    let [Some(c), Some(_)] = others[..] else { return Ok(None) };
    let lambda = power(c, &n);
    Ok(Some((n, lambda, Element::ONE)))
}

impl Pencil {
    /// The pencil of a power of g, if it has one. At least about one element in d does.
    pub(super) fn of(geometry: &Geometry, g: &Lifted<Matrix>, context: &mut Context) -> Result<Option<Self>, Error> {
        let (field, simple) = (&geometry.field, geometry.simple);
        let factors = g.image.characteristic_polynomial()?.factor(context)?;
        if factors.iter().any(|&(_, multiplicity)| multiplicity > 1) {
            return Ok(None);
        }
        let factors = Vec::from_iter(factors.into_iter().map(|(f, _)| f));
        let Some((n, lambda, scalar)) = exponent(geometry, &factors)? else { return Ok(None) };
        let order = field.element_order(lambda).unwrap_or(1);
        let forced = if simple.family == Family::SL { simple.centre() } else { 1 };
        if order <= 2 || (simple.q() - 1) / order > LARGEST_INDEX * forced {
            return Ok(None);
        }
        let x = g.power(&n, context)?;
        Ok(field.inverse(scalar).map(|c| Self { matrix: x.image.scaled(c), x, lambda, order }))
    }

    /// A, B and C, from the values at s = 1, λ and λ² by divided differences.
    fn coefficients(&self, g: &Matrix) -> Result<[Polynomial; 3], Error> {
        let field = g.field();
        let s = [0, 1, 2].map(|k| field.pow(self.lambda, k));
        let value = |k: usize| (g * &self.matrix.pow(k as i64)?).characteristic_polynomial().map(|f| f.scaled(s[k]));
        let values = [value(0)?, value(1)?, value(2)?];
        let over =
            |f: Polynomial, i: usize, j: usize| f.scaled(field.inverse(field.sub(s[i], s[j])).expect("λ² is not 1"));
        let slope = over(&values[1] - &values[0], 1, 0);
        let c = over(&over(&values[2] - &values[1], 2, 1) - &slope, 2, 0);
        let b = &slope - &c.scaled(field.add(s[0], s[1]));
        Ok([&(&values[0] - &b) - &c, b, c])
    }

    /// An element gxᵏ with a repeated eigenvalue of the kind that a long root element can commute with, if there is one.
    pub(super) fn degenerate(
        &self,
        geometry: &Geometry,
        g: &Lifted<Matrix>,
        context: &mut Context,
    ) -> Result<Option<Lifted<Matrix>>, Error> {
        let field = &geometry.field;
        let polynomials = self.coefficients(&g.image)?;
        let derivatives = polynomials.each_ref().map(Polynomial::derivative);
        let minor = |i: usize, j: usize| &(&polynomials[i] * &derivatives[j]) - &(&polynomials[j] * &derivatives[i]);
        // The resultant in s of the characteristic polynomial and its derivative. For SL, A is zero.
        let equation = match geometry.simple.family {
            Family::SL => minor(1, 2),
            Family::Sp => Polynomial::from_integers(field, [-1, 1]),
            _ => &minor(0, 2).pow(2) - &(&minor(0, 1) * &minor(1, 2)),
        };
        let roots = |f: Polynomial, context: &mut Context| if f.is_zero() { Ok(Vec::new()) } else { f.roots(context) };
        for mu in roots(equation, context)? {
            if geometry.is_orthogonal() && field.mul(mu, mu) == Element::ONE {
                continue;
            }
            let at_mu =
                |three: &[Polynomial; 3]| Polynomial::from_coefficients(field, three.iter().map(|f| f.evaluate(mu)));
            for s in roots(at_mu(&polynomials).gcd(&at_mu(&derivatives))?, context)? {
                if field.pow(s, self.order) == Element::ONE
                    && let Some(k) = discrete_logarithm(field, s, self.lambda, context)?
                {
                    return Ok(Some(g.product(&self.x.power(&(BigUint::from(k) + self.order), context)?)));
                }
            }
        }
        Ok(None)
    }
}
