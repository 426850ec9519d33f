//! The names and orders of the finite simple groups. The orders are the standard ones, as in the ATLAS.

use ff_core::{BigUint, Context, Effort, Factored, Field};
use meataxe::group::{ClassicalOrder, Family, Sign};
use num_integer::Integer;

use super::CompositionFactor;
use crate::Error;

/// The quotient of SL, SU, Sp or Ω by its scalars, where q = pᵉ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Simple {
    pub(crate) family: Family,
    pub(crate) d: usize,
    pub(crate) p: u64,
    pub(crate) e: usize,
}

impl Simple {
    /// The group for matrices over this field.
    pub(crate) fn new(family: Family, d: usize, field: &Field) -> Self {
        Self { family, d, p: field.characteristic(), e: field.degree() / if family == Family::SU { 2 } else { 1 } }
    }

    /// It must fit in a word, as it does for a group of matrices.
    pub(crate) fn q(self) -> u64 {
        self.p.pow(self.e as u32)
    }

    /// The order of SL, SU, Sp or Ω.
    pub(crate) fn cover(self) -> Result<ClassicalOrder, Error> {
        Ok(ClassicalOrder::new(self.family, self.d, &Field::new(self.p)?, self.e)?)
    }

    /// The number of its scalars.
    pub(crate) fn centre(self) -> u64 {
        let q = self.q();
        match self.family {
            Family::SL => (q - 1).gcd(&(self.d as u64)),
            Family::SU => (q + 1).gcd(&(self.d as u64)),
            Family::Sp => 1 + q % 2,
            Family::Omega(sign) if sign != Sign::Zero && q % 2 == 1 => {
                let is_one_modulo_four = q % 4 == 1 || self.d.is_multiple_of(4);
                1 + u64::from(is_one_modulo_four == (sign == Sign::Plus))
            }
            _ => 1,
        }
    }

    pub(crate) fn order(self) -> Result<BigUint, Error> {
        Ok(self.cover()?.value() / self.centre())
    }

    pub(crate) fn factored_order(self, context: &mut Context) -> Result<Factored, Error> {
        let quotient = self.cover()?.factored(context)?.checked_div(&Factored::from_u64(self.centre())?);
        quotient.ok_or_else(|| Error::Internal("the centre does not divide the order".into()))
    }

    /// Whether it is simple, or for Ω⁺(4, q) the product of two simple groups.
    pub(crate) fn is_semisimple(self) -> bool {
        match (self.family, self.d) {
            (_, 0 | 1) | (Family::Omega(_), 2) => false,
            (_, 2) | (Family::Omega(Sign::Zero), 3) | (Family::Omega(Sign::Plus), 4) => self.q() > 3,
            (Family::SU, 3) | (Family::Sp, 4) | (Family::Omega(Sign::Zero), 5) => self.q() > 2,
            _ => true,
        }
    }

    /// Ω(2n + 1, q), if this is PSp(2n, q).
    pub(crate) fn orthogonal_twin(self) -> Self {
        Self { family: Family::Omega(Sign::Zero), d: self.d + 1, ..self }
    }

    /// The name, in the family that is preferred.
    fn name(self) -> String {
        let Self { family, d, p, e } = self;
        let like = |family, d, e| Self { family, d, p, e }.name();
        let q = BigUint::from(p).pow(e as u32);
        match (family, d, u64::try_from(&q).unwrap_or(0)) {
            (Family::SL, 2, 4 | 5) => "A5".into(),
            (Family::SL, 2, 9) => "A6".into(),
            (Family::SL, 4, 2) => "A8".into(),
            (Family::SL, 3, 2) => "PSL(2, 7)".into(),
            (Family::Sp, 4, 3) => "PSU(4, 2)".into(),
            (Family::SU | Family::Sp, 2, _) | (Family::Omega(_), 3, _) | (Family::Omega(Sign::Plus), 4, _) => {
                like(Family::SL, 2, e)
            }
            (Family::Omega(_), 4, _) => like(Family::SL, 2, 2 * e),
            (Family::Omega(Sign::Zero), _, _) if d == 5 || p == 2 => like(Family::Sp, d - 1, e),
            (Family::Omega(Sign::Plus), 6, _) => like(Family::SL, 4, e),
            (Family::Omega(Sign::Minus), 6, _) => like(Family::SU, 4, e),
            (Family::Omega(Sign::Zero), _, _) => format!("Omega({d}, {q})"),
            (Family::Omega(Sign::Plus), _, _) => format!("POmega+({d}, {q})"),
            (Family::Omega(Sign::Minus), _, _) => format!("POmega-({d}, {q})"),
            (Family::SU, _, _) => format!("PSU({d}, {q})"),
            (Family::Sp, _, _) => format!("PSp({d}, {q})"),
            _ => format!("PSL({d}, {q})"),
        }
    }

    /// The factor of a group that [is semisimple](Self::is_semisimple).
    pub(crate) fn factor(self) -> Result<CompositionFactor, Error> {
        if (self.family, self.d) == (Family::Omega(Sign::Plus), 4) {
            return Ok(Self { family: Family::SL, d: 2, ..self }.factor()?.repeated(2));
        }
        Ok(CompositionFactor::new(self.name(), self.order()?))
    }
}

/// The sporadic groups and Tits's group.
const SPORADIC: [(&str, &str); 27] = [
    ("M11", "7920"),
    ("M12", "95040"),
    ("M22", "443520"),
    ("M23", "10200960"),
    ("M24", "244823040"),
    ("J1", "175560"),
    ("J2", "604800"),
    ("J3", "50232960"),
    ("J4", "86775571046077562880"),
    ("HS", "44352000"),
    ("McL", "898128000"),
    ("Suz", "448345497600"),
    ("Co1", "4157776806543360000"),
    ("Co2", "42305421312000"),
    ("Co3", "495766656000"),
    ("He", "4030387200"),
    ("HN", "273030912000000"),
    ("Th", "90745943887872000"),
    ("Fi22", "64561751654400"),
    ("Fi23", "4089470473293004800"),
    ("Fi24'", "1255205709190661721292800"),
    ("B", "4154781481226426191177580544000000"),
    ("M", "808017424794512875886459904961710757005754368000000000"),
    ("O'N", "460815505920"),
    ("Ly", "51765179004000000"),
    ("Ru", "145926144000"),
    ("2F4(2)'", "17971200"),
];

/// The order of the group of this name in that list.
pub(crate) fn sporadic_order(name: &str) -> BigUint {
    let (_, digits) = SPORADIC.iter().find(|(known, _)| *known == name).expect("it is a sporadic group");
    digits.parse().expect("it is a number")
}

/// A family of exceptional groups. The order of its universal group is qᴺ times the terms qⁿ − 1 for the positive
/// entries n and qⁿ + 1 for the entries −n, over the same for the `divisors`.
pub(super) struct Exceptional {
    name: &'static str,
    pub(super) roots: u64,
    pub(super) terms: &'static [i32],
    pub(super) divisors: &'static [i32],
    /// The order of the centre is the gcd of this number and this term.
    centre: (u8, i32),
    /// The only characteristic, if there is one. Then q is an odd power of it.
    pub(super) characteristic: Option<u64>,
}

const fn family(name: &'static str, roots: u64, terms: &'static [i32]) -> Exceptional {
    Exceptional { name, roots, terms, divisors: &[], centre: (1, 1), characteristic: None }
}

pub(super) const EXCEPTIONAL: [Exceptional; 10] = [
    family("G2", 6, &[2, 6]),
    family("F4", 24, &[2, 6, 8, 12]),
    Exceptional { centre: (3, 1), ..family("E6", 36, &[2, 5, 6, 8, 9, 12]) },
    Exceptional { centre: (3, -1), ..family("2E6", 36, &[2, -5, 6, 8, -9, 12]) },
    Exceptional { centre: (2, 1), ..family("E7", 63, &[2, 6, 8, 10, 12, 14, 18]) },
    family("E8", 120, &[2, 8, 12, 14, 18, 20, 24, 30]),
    Exceptional { divisors: &[4], ..family("3D4", 12, &[2, 6, 12]) },
    Exceptional { characteristic: Some(2), ..family("Sz", 2, &[1, -2]) },
    Exceptional { characteristic: Some(3), ..family("Ree", 3, &[1, -3]) },
    Exceptional { characteristic: Some(2), ..family("2F4", 12, &[1, -3, 4, -6]) },
];

impl Exceptional {
    /// The name and order of the simple group in this family whose Sylow p-subgroup has order pᵃ, if there is one.
    pub(super) fn member(&self, p: u64, a: u64) -> Option<(String, BigUint)> {
        let e = a.is_multiple_of(self.roots).then_some(a / self.roots)?;
        let q = BigUint::from(p).pow(e as u32);
        let exists = self.characteristic.is_none_or(|only| p == only && e % 2 == 1 && e > 1);
        let term = |&n: &i32| if n > 0 { q.pow(n.unsigned_abs()) - 1u8 } else { q.pow(n.unsigned_abs()) + 1u8 };
        let above = q.pow(self.roots as u32) * self.terms.iter().map(term).product::<BigUint>();
        let below =
            term(&self.centre.1).gcd(&self.centre.0.into()) * self.divisors.iter().map(term).product::<BigUint>();
        let is_simple = self.name != "G2" || q > 2u8.into();
        (exists && is_simple).then(|| (format!("{}({q})", self.name), above / below))
    }
}

/// A group of Lie type over GF(pᵉ), modulo its centre.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LieType {
    Classical(Simple),
    Exceptional { name: &'static str, p: u64, e: usize },
}

impl LieType {
    fn family(name: &str) -> &'static Exceptional {
        EXCEPTIONAL.iter().find(|family| family.name == name).expect("it is one of the ten")
    }

    /// The group, if it is simple.
    pub(crate) fn factor(self) -> Result<Option<CompositionFactor>, Error> {
        match self {
            Self::Classical(simple) => simple.is_semisimple().then(|| simple.factor()).transpose(),
            Self::Exceptional { name, p, e } => {
                let member = Self::family(name).member(p, Self::family(name).roots * e as u64);
                Ok(member.map(|(name, order)| CompositionFactor::new(name, order)))
            }
        }
    }

    pub(crate) fn factored_order(self, context: &mut Context) -> Result<Factored, Error> {
        let (family, q) = match self {
            Self::Classical(simple) => return simple.factored_order(context),
            Self::Exceptional { name, p, e } => (Self::family(name), p.pow(e as u32)),
        };
        let centre = u64::from(family.centre.0).gcd(&if family.centre.1 > 0 { q - 1 } else { q + 1 });
        let mut above = vec![Factored::from_u64(q)?.pow(family.roots)?];
        let mut below = vec![Factored::from_u64(centre)?];
        let mut minus_one = |n: i32| Factored::power_minus_one(q, n.unsigned_abs() as usize, Effort::Quick, context);
        for &n in family.terms {
            above.push(minus_one(if n > 0 { n } else { 2 * n })?);
        }
        for &n in family.terms.iter().filter(|&&n| n < 0).chain(family.divisors) {
            below.push(minus_one(n)?);
        }
        let quotient = above.iter().product::<Factored>().checked_div(&below.iter().product());
        quotient.ok_or_else(|| Error::Internal("the centre does not divide the order".into()))
    }
}

/// The classical groups whose Sylow p-subgroups have order pᵃ.
fn classical(p: u64, a: u64) -> impl Iterator<Item = Simple> {
    let families = (2..=2 * a.isqrt() as usize + 3).flat_map(|d| {
        let m = d / 2;
        let mut families = vec![(Family::SL, d, d * (d - 1) / 2), (Family::SU, d, d * (d - 1) / 2)];
        if d % 2 == 1 {
            families.push((Family::Omega(Sign::Zero), d, m * m));
        } else {
            families.push((Family::Sp, d, m * m));
            let signs = [Sign::Plus, Sign::Minus].into_iter().filter(|_| m > 3);
            families.extend(signs.map(|sign| (Family::Omega(sign), d, m * (m - 1))));
        }
        families
    });
    let member = move |(family, d, roots): (Family, usize, usize)| {
        let e = (a as usize).is_multiple_of(roots).then_some(a as usize / roots)?;
        p.checked_pow(e as u32).and_then(|q| q.checked_add(1)).map(|_| Simple { family, d, p, e })
    };
    families.filter_map(member).filter(|group| group.is_semisimple())
}

/// The p and a for which pᵃ is the order of a Sylow subgroup, where p fits in a word.
fn sylow_orders(order: &Factored) -> impl Iterator<Item = (u64, u64)> {
    order.primes().filter_map(|(p, a)| Some((u64::try_from(p).ok()?, a)))
}

/// The simple group PSp(2n, q) of this order, if there is one.
pub(crate) fn symplectic_of_order(order: &Factored) -> Result<Option<Simple>, Error> {
    for group in sylow_orders(order).flat_map(|(p, a)| classical(p, a)) {
        if group.family == Family::Sp && group.order()? == order.value() {
            return Ok(Some(group));
        }
    }
    Ok(None)
}

/// The names of the non-abelian simple groups of this order. There are at most two.
pub(crate) fn of_order(order: &Factored) -> Result<Vec<String>, Error> {
    let value = order.value();
    let mut names = Vec::new();
    let mut half_factorial = BigUint::from(12u8);
    for n in 5usize.. {
        half_factorial *= n;
        if half_factorial == value {
            names.push(format!("A{n}"));
        }
        if half_factorial >= value {
            break;
        }
    }
    let digits = value.to_string();
    names.extend(SPORADIC.iter().filter(|(_, order)| *order == digits).map(|(name, _)| name.to_string()));
    for (p, a) in sylow_orders(order) {
        let exceptional = EXCEPTIONAL.iter().filter_map(|family| family.member(p, a));
        names.extend(exceptional.filter(|(_, order)| *order == value).map(|(name, _)| name));
        for group in classical(p, a) {
            if group.order()? == value && !names.contains(&group.name()) {
                names.push(group.name());
            }
        }
    }
    Ok(names)
}
