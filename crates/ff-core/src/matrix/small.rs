//! Matrices with a few dozen entries over a prime field, kept as tables of the direct path.
//!
//! The generation of p-groups multiplies 10⁸ such matrices, and a [`Matrix`] spends more on its shape and storage than
//! on the product. These live on the stack, and their rows are padded to whole vector registers.

use std::iter::zip;
use std::ops::{Mul, MulAssign, Range};

use smallvec::{SmallVec, smallvec};

use crate::kernel::{LANES, PivotList, Prime, Register, Room, Window};
use crate::{Element, Field, Matrix};

/// The registers that need no allocation: enough for an 8 × 8 or a 4 × 16 matrix.
const INLINE: usize = 8;

/// A matrix over a prime field of order below 2¹⁶. The caller answers for matching shapes and primes.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Small {
    prime: Prime,
    rows: usize,
    cols: usize,
    registers: SmallVec<[Register; INLINE]>,
}

impl Clone for Small {
    #[inline]
    fn clone(&self) -> Self {
        Self { registers: SmallVec::from_slice(&self.registers), ..*self }
    }
}

impl Small {
    /// The zero matrix.
    #[inline]
    pub fn zero(prime: Prime, rows: usize, cols: usize) -> Self {
        let len = rows * cols.div_ceil(LANES);
        let registers = if len <= INLINE {
            SmallVec::from_buf_and_len([[0; LANES]; INLINE], len)
        } else {
            smallvec![[0; LANES]; len]
        };
        Self { prime, rows, cols, registers }
    }

    /// The matrix with the residue `entry(i, j)` in row i and column j.
    pub fn from_fn(prime: Prime, rows: usize, cols: usize, entry: impl Fn(usize, usize) -> u16) -> Self {
        let mut matrix = Self::zero(prime, rows, cols);
        for i in 0..rows {
            matrix.row_mut(i).iter_mut().enumerate().for_each(|(j, x)| *x = entry(i, j));
        }
        matrix
    }

    /// The n × n identity matrix.
    pub fn identity(prime: Prime, n: usize) -> Self {
        let mut matrix = Self::zero(prime, n, n);
        (0..n).for_each(|i| matrix.row_mut(i)[i] = 1);
        matrix
    }

    /// The copy of a matrix over a field of prime order.
    pub fn from_matrix(matrix: &Matrix) -> Self {
        let prime = Prime::new(matrix.field().order());
        Self::from_fn(prime, matrix.rows(), matrix.cols(), |i, j| matrix.get(i, j).number() as u16)
    }

    /// The copy over that field.
    pub fn to_matrix(&self, field: &Field) -> Matrix {
        Matrix::from_fn(field, self.rows, self.cols, |i, j| Element(self.row(i)[j].into()))
    }

    /// The order of the field.
    #[inline]
    pub fn prime(&self) -> Prime {
        self.prime
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The registers in a row.
    #[inline(always)]
    fn stride(&self) -> usize {
        self.cols.div_ceil(LANES)
    }

    /// Some of the rows.
    #[inline(always)]
    fn table(&self, rows: Range<usize>) -> Window<&[Register]> {
        let stride = self.stride();
        Window::dense(&self.registers[rows.start * stride..rows.end * stride], rows.len(), stride)
    }

    fn table_mut(&mut self) -> Window<&mut [Register]> {
        let stride = self.stride();
        Window::dense(&mut self.registers, self.rows, stride)
    }

    /// The residues in row i.
    #[inline(always)]
    pub fn row(&self, i: usize) -> &[u16] {
        &self.registers[i * self.stride()..].as_flattened()[..self.cols]
    }

    /// The same, to be replaced by other residues.
    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [u16] {
        let start = i * self.stride();
        &mut self.registers[start..].as_flattened_mut()[..self.cols]
    }

    /// The first column in which row i is not zero.
    #[inline]
    pub fn lead(&self, i: usize) -> Option<usize> {
        self.row(i).iter().position(|&x| x != 0)
    }

    /// Whether a square matrix is the identity.
    pub fn is_identity(&self) -> bool {
        (0..self.rows).all(|i| self.row(i).iter().enumerate().all(|(j, &x)| x == u16::from(i == j)))
    }

    /// Appends row i of a matrix with as many columns.
    pub fn push(&mut self, other: &Self, i: usize) {
        self.registers.extend_from_slice(&other.registers[i * self.stride()..][..self.stride()]);
        self.rows += 1;
    }

    /// Keeps only the first rows.
    #[inline]
    pub fn truncate(&mut self, rows: usize) {
        self.registers.truncate(rows * self.stride());
        self.rows = rows;
    }

    /// These rows, in this order.
    pub fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let mut matrix = Self::zero(self.prime, 0, self.cols);
        rows.into_iter().for_each(|i| matrix.push(self, i));
        matrix
    }

    /// The entries in these rows and columns.
    pub fn submatrix(&self, rows: Range<usize>, cols: Range<usize>) -> Self {
        let mut matrix = Self::zero(self.prime, rows.len(), cols.len());
        rows.enumerate().for_each(|(k, i)| matrix.row_mut(k).copy_from_slice(&self.row(i)[cols.clone()]));
        matrix
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.prime, self.cols, self.rows, |i, j| self.row(j)[i])
    }

    /// Adds c times row j to row i.
    pub fn add_row(&mut self, i: usize, c: u16, j: usize) {
        if c == 0 {
            return;
        }
        let prime = self.prime;
        let stride = self.stride();
        let registers = &mut self.registers[..];
        for k in 0..stride {
            registers[i * stride + k] = prime.plus_multiple(registers[i * stride + k], c, registers[j * stride + k]);
        }
    }

    /// Scales row i to lead with 1, and returns the column in which it leads.
    #[inline]
    pub fn normalise(&mut self, i: usize) -> Option<usize> {
        let lead = self.lead(i)?;
        self.add_row(i, self.prime.inverse(self.row(i)[lead]) - 1, i);
        Some(lead)
    }

    /// The reduced echelon form, without its zero rows.
    pub fn echelon_form(mut self) -> Self {
        let mut pivots = PivotList::new();
        self.prime.eliminate(self.table_mut(), &mut pivots);
        pivots.sort_unstable_by_key(|pivot| pivot.col);
        self.select_rows(pivots.iter().map(|pivot| pivot.row))
    }

    /// The columns in which no row of an echelon matrix leads.
    pub fn free_columns(&self) -> Vec<usize> {
        let mut leads = (0..self.rows).filter_map(|i| self.lead(i)).peekable();
        (0..self.cols).filter(|j| leads.next_if_eq(j).is_none()).collect()
    }

    /// For a reduced echelon matrix, the map that reduces a vector by its rows and keeps the free columns.
    pub fn projection(&self) -> Self {
        let free = self.free_columns();
        let mut projection = Self::zero(self.prime, self.cols, free.len());
        free.iter().enumerate().for_each(|(k, &j)| projection.row_mut(j)[k] = 1);
        for (i, lead) in (0..self.rows).filter_map(|i| self.lead(i)).enumerate() {
            zip(projection.row_mut(lead), &free).for_each(|(x, &j)| *x = self.prime.negative(self.row(i)[j]));
        }
        projection
    }

    /// The inverse of a matrix that has one.
    pub fn inverse(&self) -> Self {
        let mut inverse = self.clone();
        assert!(self.prime.invert(inverse.table_mut()), "the matrix is invertible");
        inverse
    }

    /// The product of some of the rows with another matrix.
    #[inline]
    pub fn rows_times(&self, rows: Range<usize>, other: &Self) -> Self {
        assert_eq!(self.cols, other.rows);
        let mut product = Self::zero(self.prime, rows.len(), other.cols);
        self.prime.multiply(&mut product.registers, self.table(rows), other.table(0..other.rows));
        product
    }
}

impl Mul for &Small {
    type Output = Small;

    #[inline]
    fn mul(self, other: Self) -> Small {
        self.rows_times(0..self.rows, other)
    }
}

/// The product with a square matrix. Moving a new matrix into place would take as long as multiplying one row.
impl MulAssign<&Self> for Small {
    fn mul_assign(&mut self, other: &Self) {
        assert_eq!([self.cols; 2], [other.rows, other.cols]);
        let mut room = Room::<_, { 2 * INLINE }>::new();
        let left = room.filled(self.registers.len(), [0; LANES]);
        left.copy_from_slice(&self.registers);
        let left = Window::dense(&*left, self.rows, self.stride());
        self.prime.multiply(&mut self.registers, left, other.table(0..other.rows));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Context;
    use crate::strategies::config;

    proptest! {
        #![proptest_config(config(200))]

        // The primes lie on both sides of the bounds for sums in 16 bits.
        #[test]
        fn small_matrices_agree_with_matrices(
            p in prop::sample::select(&[2u64, 3, 7, 61, 67, 251, 257, 65521][..]),
            rows in 0..20usize,
            n in 0..42usize,
            seed: u64,
        ) {
            let context = &mut Context::seeded(seed);
            let field = Field::new(p)?;
            let random = Matrix::random(&field, rows, n, context);
            let largest = Matrix::from_fn(&field, rows, n, |_, _| field.integer(-1));
            let g = Matrix::random_invertible(&field, n, context);
            prop_assert_eq!(Small::from_matrix(&g).inverse().to_matrix(&field), g.inverse()?);
            for a in [random, largest] {
                let small = Small::from_matrix(&a);
                prop_assert_eq!((&small * &Small::from_matrix(&g)).to_matrix(&field), &a * &g);
                prop_assert_eq!((&small * &small.transpose()).to_matrix(&field), &a * &a.transpose());
                let mut moved = small.clone();
                moved *= &Small::from_matrix(&g);
                prop_assert_eq!(moved.to_matrix(&field), &a * &g);
                prop_assert_eq!(small.echelon_form().to_matrix(&field), a.row_space().basis());
            }
        }
    }
}
