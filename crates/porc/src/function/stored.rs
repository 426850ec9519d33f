//! The form in which `serde` and Python store a function. It is kept from release to release.

use ff_core::support::{check_limit, check_prime};
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::One;

use super::basis::{Gcd, PRIME_POWER_LIMIT};
use super::{Polynomial, Porc};
use crate::error::Error;

/// c₀ + c₁p + …, times gcd(p − a, m) for each pair (a, m). The moduli are powers of ascending primes.
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(deny_unknown_fields))]
struct Term {
    gcds: Vec<(u64, u64)>,
    coefficients: Vec<String>,
}

#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename = "Porc", deny_unknown_fields))]
struct Stored {
    terms: Vec<Term>,
    exceptions: Vec<(u64, String)>,
}

fn rational(text: &str) -> Result<BigRational, Error> {
    let unreadable = |_| ff_core::Error::Parse { what: "rational", text: text.into(), expected: "a or a/b".into() };
    Ok(text.parse().map_err(unreadable)?)
}

impl Stored {
    fn new(function: &Porc) -> Self {
        let terms = function.terms.iter().map(|(gcd, f)| Term {
            gcds: gcd.0.iter().map(|local| (local.residue, local.modulus)).collect(),
            coefficients: f.coefficients().iter().map(BigRational::to_string).collect(),
        });
        let exceptions = function.exceptions().into_iter().map(|(p, value)| (p, value.to_string()));
        Self { terms: terms.collect(), exceptions: exceptions.collect() }
    }

    fn restore(self) -> Result<Porc, Error> {
        let mut function = Porc::default();
        for Term { gcds, coefficients } in self.terms {
            let coefficients: Vec<_> = coefficients.iter().map(|c| rational(c)).try_collect()?;
            let denominator = coefficients.iter().fold(BigInt::one(), |common, c| common.lcm(c.denom()));
            let numerators = coefficients.iter().map(|c| (c * &denominator).to_integer()).collect();
            function.add_term(Gcd::checked(gcds)?, Polynomial::new(numerators, denominator));
        }
        for (p, value) in self.exceptions {
            check_limit("an exceptional prime", p.into(), PRIME_POWER_LIMIT.into())?;
            check_prime(p)?;
            function.set(p, rational(&value)?);
        }
        Ok(function)
    }
}

/// The fields of [`Stored`] and of each [`Term`], in order.
type Parts = (Vec<(Vec<(u64, u64)>, Vec<String>)>, Vec<(u64, String)>);

impl Porc {
    /// The stored form, without `serde`.
    #[doc(hidden)]
    pub fn to_parts(&self) -> Parts {
        let Stored { terms, exceptions } = Stored::new(self);
        (terms.into_iter().map(|term| (term.gcds, term.coefficients)).collect(), exceptions)
    }

    /// The function with this stored form.
    #[doc(hidden)]
    pub fn from_parts((terms, exceptions): Parts) -> Result<Self, Error> {
        let terms = terms.into_iter().map(|(gcds, coefficients)| Term { gcds, coefficients }).collect();
        Stored { terms, exceptions }.restore()
    }
}

#[cfg(feature = "serde")]
ff_core::stored_as!(Porc, Stored, |function| Stored::new(function), |stored| stored.restore());
#[cfg(feature = "serde")]
ff_core::stored_as!(crate::Family);
