//! The simple groups of Lie type over one field, each with the terms of its order formula.

use ff_core::BigUint;
use meataxe::group::{Family, Sign};

use super::simple::{EXCEPTIONAL, Simple};
use crate::Error;

/// A factor qᵈ ± 1 of an order formula, with the degree d of the invariant of the Weyl group that it belongs to.
pub(crate) type Term = (u32, BigUint);

/// A simple group of Lie type. PSp(2n, q) also stands for Ω(2n + 1, q), which has the same terms.
pub(crate) struct OrderFormula {
    pub(crate) name: String,
    pub(crate) order: BigUint,
    pub(crate) terms: Vec<Term>,
}

/// qⁿ − 1, or q⁻ⁿ + 1 if n is negative.
fn term(q: &BigUint, n: i32) -> Term {
    let power = q.pow(n.unsigned_abs());
    (n.unsigned_abs(), if n > 0 { power - 1u8 } else { power + 1u8 })
}

impl OrderFormula {
    /// Those over GF(pᵉ) whose terms all pass a test, which must refuse qⁿ ± 1 from some n on.
    pub(crate) fn all(p: u64, e: usize, admits: &dyn Fn(&BigUint) -> bool) -> Result<Vec<Self>, Error> {
        let q = BigUint::from(p).pow(e as u32);
        let admitted = |ns: &mut dyn Iterator<Item = i32>| {
            Vec::from_iter(ns.map(|n| term(&q, n)).take_while(|(_, term)| admits(term)))
        };
        let linear = admitted(&mut (2..));
        let unitary = admitted(&mut (2..).map(|n| if n % 2 == 0 { n } else { -n }));
        let even = admitted(&mut (1..).map(|n| 2 * n));

        let mut classical = Vec::new();
        classical.extend((1..=linear.len()).map(|rank| (Family::SL, rank + 1, linear[..rank].to_vec())));
        classical.extend((2..=unitary.len()).map(|rank| (Family::SU, rank + 1, unitary[..rank].to_vec())));
        classical.extend((2..=even.len()).map(|rank| (Family::Sp, 2 * rank, even[..rank].to_vec())));
        for rank in 4..=even.len() + 1 {
            for (sign, n) in [(Sign::Plus, rank as i32), (Sign::Minus, -(rank as i32))] {
                let last = term(&q, n);
                if admits(&last.1) {
                    classical.push((Family::Omega(sign), 2 * rank, [&even[..rank - 1], &[last]].concat()));
                }
            }
        }

        let mut groups = Vec::new();
        for (family, d, terms) in classical {
            let simple = Simple { family, d, p, e };
            if simple.is_semisimple() {
                let mut name = simple.factor()?.name().to_owned();
                if family == Family::Sp && d > 4 && p > 2 {
                    name = format!("{name} or {}", simple.orthogonal_twin().factor()?.name());
                }
                groups.push(Self { name, order: simple.order()?, terms });
            }
        }
        for family in &EXCEPTIONAL {
            let mut terms = Vec::from_iter(family.terms.iter().map(|&n| term(&q, n)));
            // In ³D₄ the two terms of degree 4 have the product (q¹² − 1)/(q⁴ − 1), and no prime above 3 divides both.
            if let (Some(last), &[n]) = (terms.last_mut(), family.divisors) {
                let (degree, divisor) = term(&q, n);
                *last = (degree, &last.1 / divisor);
            }
            // The degrees for the groups of Suzuki and Ree are those in the square root of q.
            if family.characteristic.is_some() {
                terms.iter_mut().for_each(|(degree, _)| *degree *= 2);
            }
            if terms.iter().all(|(_, term)| admits(term))
                && let Some((name, order)) = family.member(p, family.roots * e as u64)
            {
                groups.push(Self { name, order, terms });
            }
        }
        Ok(groups)
    }
}
