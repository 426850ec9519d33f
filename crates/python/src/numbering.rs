//! The numbers of the elements of a field that its user gives by a polynomial other than the Conway polynomial.
//!
//! The libraries number c₀ + c₁z + … as c₀ + c₁p + …, for the root z of the Conway polynomial. The user does the same
//! with a root of the other polynomial, which is taken to be the root with the least number, as it is in files. Every
//! object that is made from such a field carries its numbering, so numbers are translated only as they cross.

use std::sync::Arc;

use ff_core::{Context, Element, Field, Matrix, Polynomial};

use crate::failure::{Failure, Outcome};
use crate::value::Value;

/// The largest field whose translations are kept in tables.
const TABLE_ORDER: u64 = 1 << 16;

pub(crate) struct Numbering {
    /// The user's polynomial, over the prime field.
    pub(crate) modulus: Polynomial,
    /// From the user's numbers to the libraries'.
    pub(crate) inward: Translation,
    pub(crate) outward: Translation,
}

impl PartialEq for Numbering {
    fn eq(&self, other: &Self) -> bool {
        self.modulus == other.modulus
    }
}

/// A map of numbers that is linear in their digits.
pub(crate) struct Translation {
    field: Field,
    /// The images of 1, p, p², …
    images: Vec<Element>,
    table: Vec<u64>,
}

impl Translation {
    fn new(field: &Field, images: Vec<Element>) -> Self {
        let mut translation = Self { field: field.clone(), images, table: Vec::new() };
        if field.order() <= TABLE_ORDER {
            translation.table = (0..field.order()).map(|number| translation.of(number)).collect();
        }
        translation
    }

    /// The image of a number below the order of the field.
    pub(crate) fn of(&self, mut number: u64) -> u64 {
        if !self.table.is_empty() {
            return self.table[number as usize];
        }
        let (field, p) = (&self.field, self.field.characteristic());
        let mut sum = Element::ZERO;
        for &image in &self.images {
            sum = field.add(sum, field.mul(field.integer((number % p) as i64), image));
            number /= p;
        }
        sum.number()
    }
}

impl Numbering {
    /// The numbering by a polynomial, or `None` if it is that of the libraries.
    pub(crate) fn new(field: &Field, coefficients: &[u64], context: &mut Context) -> Outcome<Option<Self>> {
        let (prime_field, p, e) = (field.prime_field(), field.characteristic(), field.degree());
        let coefficients = coefficients.iter().map(|&c| prime_field.element(c)).collect::<Result<Vec<_>, _>>()?;
        let modulus = Polynomial::from_coefficients(prime_field, coefficients).monic();
        if modulus.degree() != Some(e) || !modulus.is_irreducible(context)? {
            return Err(Failure::BadInput(format!("the modulus of {field} must be irreducible of degree {e}")));
        } else if e == 1 || modulus == field.defining_polynomial() {
            return Ok(None);
        }
        let root = Polynomial::from_coefficients(field, modulus.coefficients()).roots(context)?[0];
        let powers = Vec::from_iter((0..e).map(|i| field.pow(root, i as u64)));
        let digit = |i: usize, j| prime_field.integer((powers[i].number() / p.pow(j as u32) % p) as i64);
        let inverse = Matrix::from_fn(prime_field, e, e, digit).inverse()?;
        let row = |i| field.element(inverse.row_entries(i).rfold(0, |number, digit| number * p + digit.number()));
        let outward = Translation::new(field, (0..e).map(row).collect::<Result<_, _>>()?);
        Ok(Some(Self { modulus, inward: Translation::new(field, powers), outward }))
    }

    fn is_of(&self, field: &Field) -> bool {
        self.inward.field == *field
    }
}

/// The numberings of the arguments of one call. Its results inherit them.
#[derive(Clone, Default)]
pub(crate) struct Numberings(Vec<Arc<Numbering>>);

impl Numberings {
    /// Those of some arguments. Two for one field are refused, since no isomorphism between them is the natural one.
    pub(crate) fn of(arguments: &[Value]) -> Outcome<Self> {
        let mut numberings = Self::default();
        numberings.gather(arguments);
        if !numberings.0.is_empty() {
            numberings.check(arguments)?;
        }
        Ok(numberings)
    }

    fn gather(&mut self, values: &[Value]) {
        for value in values {
            match value {
                Value::List(items) => self.gather(items),
                Value::Object(object) => self.0.extend(object.numbering.clone().filter(|own| !self.0.contains(own))),
                _ => {}
            }
        }
    }

    fn check(&self, values: &[Value]) -> Outcome<()> {
        for value in values {
            if let Value::List(items) = value {
                self.check(items)?;
            } else if let Value::Object(object) = value
                && let Some(field) = object.native.field()
                && self.get(field) != object.numbering.as_ref()
            {
                let advice = "use `over` to identify them";
                return Err(Failure::BadInput(format!("two copies of {field} have different polynomials: {advice}")));
            }
        }
        Ok(())
    }

    pub(crate) fn get(&self, field: &Field) -> Option<&Arc<Numbering>> {
        self.0.iter().find(|numbering| numbering.is_of(field))
    }

    /// Gives each object in a result the numbering of its field.
    pub(crate) fn bequeath(&self, result: &mut Value) {
        match result {
            _ if self.0.is_empty() => {}
            Value::List(items) | Value::Tuple(items) | Value::Record(_, items) => {
                items.iter_mut().for_each(|item| self.bequeath(item));
            }
            Value::Object(object) => object.numbering = object.native.field().and_then(|f| self.get(f)).cloned(),
            _ => {}
        }
    }
}
