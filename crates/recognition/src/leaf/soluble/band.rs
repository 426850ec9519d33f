//! Lower triangular matrices modulo their far corner, stored by diagonals.
//!
//! The first w diagonals of a product depend on those of the factors alone, and cost about dw²/2 operations in place
//! of d³. An entry of GF(pᵉ) is held as its e coefficients over GF(p).

use ff_core::{Element, Field, Matrix};

/// A coefficient, or a sum of products of them. The narrower it is, the more are handled by one instruction.
pub(crate) trait Word: Copy + Default + PartialEq + Into<u64> + Send + Sync + 'static {
    /// Whether it can add up so many products modulo this prime.
    fn fits(prime: u64, summands: usize) -> bool;

    fn new(n: u64) -> Self;

    fn plus_product(self, a: Self, b: Self, prime: u64) -> Self;

    /// The least residue, given 2⁶⁴/p rounded down.
    fn reduced(self, prime: u64, reciprocal: u64) -> Self;
}

/// A word that holds a whole sum. Barrett's quotient is short by at most 1.
macro_rules! narrow_word {
    ($word:ty, $double:ty) => {
        impl Word for $word {
            fn fits(prime: u64, summands: usize) -> bool {
                prime.saturating_mul(prime).saturating_mul(summands as u64) <= Self::MAX.into()
            }

            fn new(n: u64) -> Self {
                n as Self
            }

            #[inline]
            fn plus_product(self, a: Self, b: Self, _: u64) -> Self {
                self + a * b
            }

            #[inline]
            fn reduced(self, prime: u64, reciprocal: u64) -> Self {
                let reciprocal = (reciprocal >> (u64::BITS - Self::BITS)) as Self;
                let quotient = ((<$double>::from(self) * <$double>::from(reciprocal)) >> Self::BITS) as Self;
                let rest = self - quotient * prime as Self;
                rest.min(rest.wrapping_sub(prime as Self))
            }
        }
    };
}

narrow_word!(u16, u32);
narrow_word!(u32, u64);

/// This one is reduced after each product.
impl Word for u64 {
    fn fits(_: u64, _: usize) -> bool {
        true
    }

    fn new(n: u64) -> Self {
        n
    }

    #[inline]
    fn plus_product(self, a: Self, b: Self, prime: u64) -> Self {
        ((u128::from(self) + u128::from(a) * u128::from(b)) % u128::from(prime)) as Self
    }

    fn reduced(self, _: u64, _: u64) -> Self {
        self
    }
}

/// Diagonal k holds the entries (j + k, j): first all the constant coefficients, then all the linear ones, and so on.
/// It is empty if it is as in the identity, and the last one is not empty.
#[derive(Clone, PartialEq)]
pub(crate) struct Band<W>(Vec<Vec<W>>);

impl<W> Band<W> {
    fn new(mut diagonals: Vec<Vec<W>>) -> Self {
        while diagonals.pop_if(|last| last.is_empty()).is_some() {}
        Self(diagonals)
    }

    pub(super) fn diagonal(&self, k: usize) -> &[W] {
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
pub(super) struct Bands<W> {
    pub(super) field: Field,
    pub(super) dimension: usize,
    prime: u64,
    /// 2⁶⁴/p, rounded down.
    reciprocal: u64,
    /// The coefficients of xᵉ.
    top_power: Vec<W>,
}

impl<W: Word> Bands<W> {
    /// The arithmetic, if the word is wide enough.
    pub(super) fn new(field: &Field, dimension: usize) -> Option<Self> {
        let (prime, degree, polynomial) = (field.characteristic(), field.degree(), field.defining_polynomial());
        let negated = |i| W::new((prime - polynomial.coefficient(i).number()) % prime);
        W::fits(prime, (dimension + 2) * degree).then(|| Self {
            field: field.clone(),
            dimension,
            prime,
            reciprocal: ((1u128 << 64) / u128::from(prime)) as u64,
            top_power: (0..degree).map(negated).collect(),
        })
    }

    /// The first diagonals of a matrix.
    pub(super) fn band(&self, g: &Matrix, width: usize) -> Band<W> {
        let diagonal = |k: usize| {
            let units = (0..self.field.degree() as u32).map(|i| self.prime.pow(i));
            let plane = |unit| (0..self.dimension - k).map(move |j| g.get(j + k, j).number() / unit % self.prime);
            self.tidy(k, units.flat_map(plane).map(W::new).collect())
        };
        Band::new((0..width).map(diagonal).collect())
    }

    /// The entry (j + k, j).
    pub(super) fn entry(&self, g: &Band<W>, k: usize, j: usize) -> Element {
        let number = match g.diagonal(k) {
            [] => u64::from(k == 0),
            planes => planes.chunks(self.dimension - k).rfold(0, |number, plane| number * self.prime + plane[j].into()),
        };
        self.field.element(number).expect("the coefficients are reduced")
    }

    pub(super) fn matrix(&self, g: &Band<W>) -> Matrix {
        let entry = |i: usize, j: usize| if j <= i { self.entry(g, i - j, j) } else { Element::ZERO };
        Matrix::from_fn(&self.field, self.dimension, self.dimension, entry)
    }

    /// Empties diagonal k if it is as in the identity.
    fn tidy(&self, k: usize, diagonal: Vec<W>) -> Vec<W> {
        let (ones, zeros) = diagonal.split_at(if k == 0 { self.dimension } else { 0 });
        if ones.iter().all(|&x| x == W::new(1)) && zeros.iter().all(|&x| x == W::new(0)) {
            Vec::new()
        } else {
            diagonal
        }
    }

    fn add_multiple(&self, sums: &mut [W], c: u64, entries: &[W]) {
        let c = W::new(c);
        sums.iter_mut().zip(entries).for_each(|(sum, &x)| *sum = sum.plus_product(c, x, self.prime));
    }

    fn reduce(&self, sums: &mut [W]) {
        sums.iter_mut().for_each(|sum| *sum = sum.reduced(self.prime, self.reciprocal));
    }

    /// The first diagonals of the product.
    pub(super) fn product(&self, g: &Band<W>, h: &Band<W>, width: usize) -> Band<W> {
        let count = width.min(g.0.len() + h.0.len());
        Band::new((0..count).map(|k| self.diagonal_of_product(g, h, k)).collect())
    }

    fn diagonal_of_product(&self, g: &Band<W>, h: &Band<W>, k: usize) -> Vec<W> {
        let (length, degree) = (self.dimension - k, self.field.degree());
        // What meets an empty main diagonal is only added.
        let added = [(g, h), (h, g)].map(|(x, y)| if y.diagonal(0).is_empty() { x.diagonal(k) } else { &[] });
        let mut shifts = (0..=k).filter(|&s| !g.diagonal(k - s).is_empty() && !h.diagonal(s).is_empty()).peekable();
        if let ([only, []] | [[], only], None) = (added, shifts.peek()) {
            return only.to_vec();
        }
        let mut sums = vec![W::new(0); (2 * degree - 1) * length];
        added.iter().for_each(|diagonal| self.add_multiple(&mut sums, 1, diagonal));
        for s in shifts {
            for (i, left) in g.diagonal(k - s).chunks(length + s).enumerate() {
                for (j, right) in h.diagonal(s).chunks(self.dimension - s).enumerate() {
                    let triples = sums[(i + j) * length..].iter_mut().zip(&left[s..]).zip(right);
                    triples.for_each(|((sum, &a), &b)| *sum = sum.plus_product(a, b, self.prime));
                }
            }
        }
        for power in (degree..2 * degree - 1).rev() {
            let (lower, top) = sums.split_at_mut(power * length);
            self.reduce(top);
            let planes = lower[(power - degree) * length..].chunks_mut(length);
            planes
                .zip(&self.top_power)
                .filter(|&(_, &c)| c != W::new(0))
                .for_each(|(plane, &c)| self.add_multiple(plane, c.into(), top));
            sums.truncate(power * length);
        }
        self.reduce(&mut sums);
        self.tidy(k, sums)
    }

    /// Multiplies g by at most de powers with exponents below p, if all lie so deep that this is a sum. Tells whether
    /// they did.
    pub(super) fn add_powers(&self, g: &mut Band<W>, powers: &[(&Band<W>, u64)], width: usize) -> bool {
        let depth = powers.iter().map(|(t, _)| t.depth()).fold(g.depth(), usize::min);
        if depth.saturating_mul(2) < width {
            return false;
        }
        let mut diagonals = std::mem::take(&mut g.0);
        diagonals.resize(width, Vec::new());
        for (k, diagonal) in diagonals.iter_mut().enumerate().skip(depth) {
            let mut sums = std::mem::take(diagonal);
            sums.resize(self.field.degree() * (self.dimension - k), W::new(0));
            powers.iter().for_each(|&(t, n)| self.add_multiple(&mut sums, n, t.diagonal(k)));
            self.reduce(&mut sums);
            *diagonal = self.tidy(k, sums);
        }
        *g = Band::new(diagonals);
        true
    }
}
