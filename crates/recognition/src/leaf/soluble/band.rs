//! Lower triangular matrices modulo their far corner, stored by diagonals.
//!
//! The first w diagonals of a product depend on those of the factors alone, and cost about dw²/2 operations in place
//! of d³. An entry of GF(pᵉ) is held as its e coefficients over GF(p).

use ff_core::{Element, Field, Matrix};

/// Diagonal k holds the entries (j + k, j): first all the constant coefficients, then all the linear ones, and so on.
/// It is empty if it is as in the identity, and the last one is not empty.
#[derive(Clone, PartialEq)]
pub(crate) struct Band(Vec<Vec<u64>>);

impl Band {
    fn new(mut diagonals: Vec<Vec<u64>>) -> Self {
        while diagonals.pop_if(|last| last.is_empty()).is_some() {}
        Self(diagonals)
    }

    pub(super) fn diagonal(&self, k: usize) -> &[u64] {
        self.0.get(k).map_or(&[], |diagonal| diagonal)
    }

    /// The first diagonal in which it differs from the identity.
    fn depth(&self) -> usize {
        self.0.iter().position(|diagonal| !diagonal.is_empty()).unwrap_or(usize::MAX)
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(|diagonal| size_of_val(diagonal) + size_of_val(&diagonal[..])).sum()
    }
}

/// The arithmetic of bands of one dimension over one field.
#[derive(Clone)]
pub(super) struct Bands {
    pub(super) field: Field,
    pub(super) dimension: usize,
    prime: u64,
    /// 2⁶⁴/p, rounded down.
    reciprocal: u64,
    /// Whether all the products for one entry can be added in a word.
    is_small: bool,
    /// The coefficients of xᵉ.
    top_power: Vec<u64>,
}

impl Bands {
    pub(super) fn new(field: &Field, dimension: usize) -> Self {
        let (prime, degree, polynomial) = (field.characteristic(), field.degree(), field.defining_polynomial());
        let summands = ((dimension + 2) * degree) as u64;
        Self {
            field: field.clone(),
            dimension,
            prime,
            reciprocal: ((1u128 << 64) / u128::from(prime)) as u64,
            is_small: prime.checked_mul(prime).and_then(|square| square.checked_mul(summands)).is_some(),
            top_power: Vec::from_iter((0..degree).map(|i| (prime - polynomial.coefficient(i).number()) % prime)),
        }
    }

    /// The first diagonals of a matrix.
    pub(super) fn band(&self, g: &Matrix, width: usize) -> Band {
        let diagonal = |k: usize| {
            let units = (0..self.field.degree() as u32).map(|i| self.prime.pow(i));
            let plane = |unit| (0..self.dimension - k).map(move |j| g.get(j + k, j).number() / unit % self.prime);
            self.tidy(k, units.flat_map(plane).collect())
        };
        Band::new((0..width).map(diagonal).collect())
    }

    /// The entry (j + k, j).
    pub(super) fn entry(&self, g: &Band, k: usize, j: usize) -> Element {
        let number = match g.diagonal(k) {
            [] => u64::from(k == 0),
            planes => planes.chunks(self.dimension - k).rfold(0, |number, plane| number * self.prime + plane[j]),
        };
        self.field.element(number).expect("the coefficients are reduced")
    }

    pub(super) fn matrix(&self, g: &Band) -> Matrix {
        let entry = |i: usize, j: usize| if j <= i { self.entry(g, i - j, j) } else { Element::ZERO };
        Matrix::from_fn(&self.field, self.dimension, self.dimension, entry)
    }

    /// Empties diagonal k if it is as in the identity.
    fn tidy(&self, k: usize, diagonal: Vec<u64>) -> Vec<u64> {
        let (ones, zeros) = diagonal.split_at(if k == 0 { self.dimension } else { 0 });
        if ones.iter().all(|&x| x == 1) && zeros.iter().all(|&x| x == 0) { Vec::new() } else { diagonal }
    }

    /// Adds products to sums, which are left to be reduced if the prime is small.
    fn accumulate(&self, sums: &mut [u64], left: impl Iterator<Item = u64>, right: &[u64]) {
        let triples = sums.iter_mut().zip(left).zip(right);
        if self.is_small {
            // With narrow factors the compiler uses vector instructions.
            triples.for_each(|((sum, a), &b)| *sum += u64::from(a as u32) * u64::from(b as u32));
        } else {
            let wide = u128::from;
            triples.for_each(|((sum, a), &b)| *sum = ((wide(*sum) + wide(a) * wide(b)) % wide(self.prime)) as u64);
        }
    }

    fn add_multiple(&self, sums: &mut [u64], c: u64, entries: &[u64]) {
        self.accumulate(sums, (0..entries.len()).map(|_| c), entries);
    }

    /// Barrett's reduction, whose quotient is short by at most 1.
    fn reduce(&self, sums: &mut [u64]) {
        for sum in sums {
            let rest = *sum - ((u128::from(*sum) * u128::from(self.reciprocal)) >> 64) as u64 * self.prime;
            *sum = rest.min(rest.wrapping_sub(self.prime));
        }
    }

    /// The first diagonals of the product.
    pub(super) fn product(&self, g: &Band, h: &Band, width: usize) -> Band {
        let count = width.min(g.0.len() + h.0.len());
        Band::new((0..count).map(|k| self.diagonal_of_product(g, h, k)).collect())
    }

    fn diagonal_of_product(&self, g: &Band, h: &Band, k: usize) -> Vec<u64> {
        let (length, degree) = (self.dimension - k, self.field.degree());
        // What meets an empty main diagonal is only added.
        let added = [(g, h), (h, g)].map(|(x, y)| if y.diagonal(0).is_empty() { x.diagonal(k) } else { &[] });
        let mut shifts = (0..=k).filter(|&s| !g.diagonal(k - s).is_empty() && !h.diagonal(s).is_empty()).peekable();
        if let ([only, []] | [[], only], None) = (added, shifts.peek()) {
            return only.to_vec();
        }
        let mut sums = vec![0; (2 * degree - 1) * length];
        added.iter().for_each(|diagonal| self.add_multiple(&mut sums, 1, diagonal));
        for s in shifts {
            for (i, left) in g.diagonal(k - s).chunks(length + s).enumerate() {
                for (j, right) in h.diagonal(s).chunks(self.dimension - s).enumerate() {
                    self.accumulate(&mut sums[(i + j) * length..][..length], left[s..].iter().copied(), right);
                }
            }
        }
        for power in (degree..2 * degree - 1).rev() {
            let (lower, top) = sums.split_at_mut(power * length);
            self.reduce(top);
            let planes = lower[(power - degree) * length..].chunks_mut(length);
            planes
                .zip(&self.top_power)
                .filter(|&(_, &c)| c > 0)
                .for_each(|(plane, &c)| self.add_multiple(plane, c, top));
            sums.truncate(power * length);
        }
        self.reduce(&mut sums);
        self.tidy(k, sums)
    }

    /// Multiplies g by at most de powers with exponents below p, if all lie so deep that this is a sum. Tells whether
    /// they did.
    pub(super) fn add_powers(&self, g: &mut Band, powers: &[(&Band, u64)], width: usize) -> bool {
        let depth = powers.iter().map(|(t, _)| t.depth()).fold(g.depth(), usize::min);
        if depth.saturating_mul(2) < width {
            return false;
        }
        let mut diagonals = std::mem::take(&mut g.0);
        diagonals.resize(width, Vec::new());
        for (k, diagonal) in diagonals.iter_mut().enumerate().skip(depth) {
            let mut sums = std::mem::take(diagonal);
            sums.resize(self.field.degree() * (self.dimension - k), 0);
            powers.iter().for_each(|&(t, n)| self.add_multiple(&mut sums, n, t.diagonal(k)));
            self.reduce(&mut sums);
            *diagonal = self.tidy(k, sums);
        }
        *g = Band::new(diagonals);
        true
    }
}
