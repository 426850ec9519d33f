//! The roots of a classical group and the matrices of its root elements.
//!
//! With a form, the basis is e₁, f₁, …, eᵣ, fᵣ and then at most two anisotropic vectors, of weights ε₁, −ε₁, …, 0. The
//! *partner* a′ of a vector a is the other one of its hyperbolic pair. For SL the basis is e₁, …, eᵣ, with no partners.
//!
//! The *shear* (a, j) with parameter t adds t times the vector j to the vector a, and mends the form by adding multiples
//! of a′. It is a root element, for the root that is the weight of a less the weight of j.

use ff_core::{Context, Element, Embedding, Field, Matrix, Polynomial};
use isometry::Form;
use meataxe::group::{Family, Sign};

use crate::Error;
use crate::answer::Simple;

/// The places (a, j) of two basis vectors.
pub(super) type Shear = (usize, usize);
/// The coefficients of the εᵢ.
pub(super) type Root = Vec<i8>;

pub(super) struct Geometry {
    pub(super) simple: Simple,
    pub(super) field: Field,
    /// The form in the standard basis, and the matrix of its pairing.
    form: Option<(Form, Matrix)>,
    /// The number r.
    pub(super) rank: usize,
}

impl Geometry {
    /// The geometry of a form, and its standard basis.
    pub(super) fn new(simple: Simple, field: &Field, form: Option<&Form>) -> Result<(Self, Matrix), Error> {
        let Some(form) = form else {
            let geometry = Self { simple, field: field.clone(), form: None, rank: simple.d };
            return Ok((geometry, Matrix::identity(field, simple.d)));
        };
        let standard = form.standard_basis().map_err(Error::from_isometry)?;
        let form = Some((standard.shape().clone(), standard.shape().polar().matrix().clone()));
        Ok((Self { simple, field: field.clone(), form, rank: standard.witt_index() }, standard.basis().clone()))
    }

    pub(super) fn is_orthogonal(&self) -> bool {
        matches!(self.simple.family, Family::Omega(_))
    }

    /// The place of eᵢ, counting from 0. For i = r, it is the number of vectors that are not anisotropic.
    pub(super) fn e(&self, i: usize) -> usize {
        if self.form.is_some() { 2 * i } else { i }
    }

    pub(super) fn is_anisotropic(&self, j: usize) -> bool {
        j >= self.e(self.rank)
    }

    pub(super) fn partner(&self, a: usize) -> Option<usize> {
        (self.form.is_some() && !self.is_anisotropic(a)).then_some(a ^ 1)
    }

    /// Whether there is such a shear.
    pub(super) fn has(&self, (a, j): Shear) -> bool {
        !self.is_anisotropic(a) && a != j && !(self.is_orthogonal() && self.partner(a) == Some(j))
    }

    /// The other name (j′, a′) of the same root group, or else the same name.
    pub(super) fn dual(&self, (a, j): Shear) -> Shear {
        self.partner(j).zip(self.partner(a)).unwrap_or((a, j))
    }

    /// Every shear, under one of its names.
    pub(super) fn shears(&self) -> impl Iterator<Item = Shear> {
        itertools::iproduct!(0..self.simple.d, 0..self.simple.d)
            .filter(|&shear| self.has(shear) && shear <= self.dual(shear))
    }

    pub(super) fn root(&self, (a, j): Shear) -> Root {
        let mut root = vec![0; self.rank];
        for (place, sign) in [(a, 1), (j, -1)].into_iter().filter(|&(place, _)| !self.is_anisotropic(place)) {
            let i = place / self.e(1);
            root[i] += if place == self.e(i) { sign } else { -sign };
        }
        root
    }

    /// Shears for the simple roots: the εᵢ − εᵢ₊₁, and then one more if there is a form.
    pub(super) fn simple_shears(&self) -> Vec<Shear> {
        let last = self.e(self.rank - 1);
        let end = match self.simple.family {
            Family::SL => None,
            Family::Omega(Sign::Plus) => Some((last - 2, last + 1)),
            _ if self.e(self.rank) < self.simple.d => Some((last, last + 2)),
            _ => Some((last, last + 1)),
        };
        (1..self.rank).map(|i| (self.e(i - 1), self.e(i))).chain(end).collect()
    }

    /// The shear of a long root group whose radical holds this one.
    pub(super) fn long_shear_over(&self, (a, j): Shear) -> Shear {
        match self.partner(a) {
            Some(partner) if !self.is_orthogonal() => (a, partner),
            _ if self.is_anisotropic(j) => (a, if a < 2 { 2 } else { 0 }),
            _ => (a, j),
        }
    }

    /// The conjugate of a scalar for a unitary group, and otherwise the scalar.
    fn bar(&self, c: Element) -> Element {
        self.field.frobenius(c, self.simple.e % self.field.degree())
    }

    /// A generator of the multiplicative group of GF(q).
    pub(super) fn omega(&self) -> Element {
        self.field.pow(self.field.primitive_element(), (self.field.order() - 1) / (self.simple.q() - 1))
    }

    /// A basis over GF(p) of the parameters of a shear. Those of a unitary transvection have trace zero.
    pub(super) fn parameters(&self, (a, j): Shear) -> Vec<Element> {
        let (field, z) = (&self.field, self.field.primitive_element());
        if self.simple.family == Family::SU && self.partner(a) == Some(j) {
            let skew = field.sub(z, self.bar(z));
            return (0..self.simple.e as u64).map(|k| field.mul(skew, field.pow(self.omega(), k))).collect();
        }
        (0..field.degree() as u64).map(|k| field.pow(z, k)).collect()
    }

    pub(super) fn matrix(&self, (a, j): Shear, t: Element) -> Matrix {
        let field = &self.field;
        let mut g = Matrix::identity(field, self.simple.d);
        g.set(a, j, t);
        let Some(((form, gram), b)) = self.form.as_ref().zip(self.partner(a)).filter(|&(_, b)| b != j) else {
            return g;
        };
        // The entries that pair a with its partner are ±1.
        let factor = field.neg(field.mul(self.bar(t), gram.get(b, a)));
        for z in (0..self.simple.d).filter(|&z| !gram.get(z, j).is_zero()) {
            g.set(z, b, field.mul(factor, gram.get(z, j)));
        }
        if self.is_anisotropic(j) {
            let value = field.mul(field.mul(t, self.bar(t)), form.matrix().get(j, j));
            g.set(a, b, field.neg(field.mul(value, self.unit_trace())));
        }
        g
    }

    /// A scalar c with c + c̄ = 1 for a unitary group, and otherwise 1.
    fn unit_trace(&self) -> Element {
        let (field, z) = (&self.field, self.field.primitive_element());
        if self.simple.family != Family::SU {
            return Element::ONE;
        }
        let candidates = [Element::ONE, z].into_iter();
        candidates
            .filter_map(|c| field.div(c, field.add(c, self.bar(c))))
            .next()
            .expect("the trace is not zero on a basis")
    }

    /// Whether 1 + n is a long root element, given that it lies in Ω.
    pub(super) fn is_long_root(&self, n: &Matrix) -> Result<bool, Error> {
        let rank = if self.is_orthogonal() { 2 } else { 1 };
        if n.rank() != rank || !(n * n).is_zero() {
            return Ok(false);
        }
        let Some((form, _)) = self.form.as_ref().filter(|_| self.is_orthogonal()) else { return Ok(true) };
        Ok(form.restrict(&n.row_space().basis()).map_err(Error::from_isometry)?.matrix().is_zero())
    }

    /// The part n of the transvection 1 + n with this centre, in a symplectic or unitary group with q = 2.
    pub(super) fn transvection(&self, centre: &Matrix) -> Option<Matrix> {
        let (form, gram) = self.form.as_ref()?;
        let twist = form.kind().twist(&self.field).ok()?;
        Some(&(gram * &centre.transpose().frobenius(twist)) * centre)
    }

    /// For Ω⁻, the field GF(q²) if there is one so large, and a singular vector (x, 1) of the anisotropic plane over it.
    pub(super) fn split_plane(&self, context: &mut Context) -> Result<Option<(Embedding, Element)>, Error> {
        let is_minus = self.simple.family == Family::Omega(Sign::Minus);
        let order = self.field.order().checked_pow(2).filter(|_| is_minus);
        let Some(((form, gram), order)) = self.form.as_ref().zip(order) else { return Ok(None) };
        let (embedding, j) = (Embedding::new(&self.field, &Field::new(order)?)?, self.e(self.rank));
        let values = [form.matrix().get(j + 1, j + 1), gram.get(j, j + 1), form.matrix().get(j, j)];
        let f = Polynomial::from_coefficients(embedding.extension(), values.map(|c| embedding.image(c)));
        Ok(f.roots(context)?.first().map(|&x| (embedding, x)))
    }

    /// The dimension over GF(p) of the unipotent radical of the normaliser of a long root group.
    pub(super) fn radical_dimension(&self) -> usize {
        let d = self.simple.d;
        let top = match self.simple.family {
            Family::SL | Family::SU => 2 * (d - 2),
            Family::Sp => d - 2,
            _ => 2 * (d - 4),
        };
        (top + 1) * self.simple.e
    }
}
