//! From the planes of a matrix to the numbers of its entries, and back.

use bytemuck::{cast, cast_slice, cast_slice_mut};

use crate::kernel::division_free::{Square, TINY};
use crate::kernel::{Block, Direct, Layout, Room, ViewMut, Window};
use crate::{Field, Matrix};

/// A table of the direct path with up to 32 × 32 entries needs no allocation.
pub(super) type TableRoom = Room<Block, 256>;

/// Swaps the bits 8i + j and 8j + i. In characteristic 2, eight columns of eight planes are such a square, and its
/// transpose has a byte of each of eight numbers.
#[inline]
fn transpose_bits(mut x: u64) -> u64 {
    for (shift, mask) in [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0x0000_0000_f0f0_f0f0)] {
        let difference = (x ^ x >> shift) & mask;
        x ^= difference ^ difference << shift;
    }
    x
}

impl Matrix {
    /// The table of this matrix for the direct path. It has at least one column.
    pub(super) fn table<'a>(&self, direct: Direct, room: &'a mut TableRoom) -> ViewMut<'a> {
        let layout = self.layout();
        let width = direct.width(self.cols);
        let mut table = Window::dense(room.filled(self.rows * width, [0; 4]), self.rows, width);
        match (self.field.characteristic(), self.field.degree()) {
            (2 | 5 | 7 | 11 | 13, 1) => table.data.copy_from_slice(&self.data),
            (2, _) if direct.has_bytes() => self.unpack_octets(Layout::BINARY, table.reborrow()),
            (3, _) if direct.has_bytes() => self.unpack_octets(Layout::TERNARY, table.reborrow()),
            (0x1_0000_0000.., _) => (0..self.rows).for_each(|i| {
                let entries = table.row(i).as_flattened_mut().iter_mut().step_by(2);
                entries.zip(self.line(0, i).as_flattened()).for_each(|(entry, &number)| *entry = number);
            }),
            (_, 1) => layout.unpack_blocks(table.reborrow(), self.stacked()),
            _ => self.unpack_extension(table.reborrow()),
        }
        table
    }

    /// Writes the numbers of the entries over zeros. They must fit.
    #[inline(always)]
    pub(super) fn fill_square(&self, square: &mut Square) {
        if self.field.logarithms().is_some() {
            let blocks = square.as_flattened_mut().as_chunks_mut().0;
            return self.unpack_extension(Window::strided(blocks, self.rows, self.cols.div_ceil(4), TINY / 4));
        }
        for (i, row) in square[..self.rows].iter_mut().enumerate() {
            if self.field.degree() == 1 {
                self.layout().unpack(&mut row[..self.cols], self.line(0, i), |number, residue| *number = residue);
            } else {
                row.iter_mut().zip(self.row_entries(i)).for_each(|(number, entry)| *number = entry.0);
            }
        }
    }

    /// Writes the numbers, four to a block, for a field with logarithms.
    fn unpack_extension(&self, mut table: ViewMut) {
        match self.field.characteristic() {
            2 => (0..self.rows).for_each(|i| self.unpack_binary_row(i, table.row(i).as_flattened_mut())),
            3 => self.unpack_quads(Layout::TERNARY, table),
            _ => self.unpack_quads(Layout::BYTES, table),
        }
    }

    /// The numbers are below 16, so Horner's rule works on eight at once.
    #[inline(always)]
    fn unpack_octets(&self, layout: Layout, mut table: ViewMut) {
        let p = self.field.characteristic();
        let data = &self.data[..];
        for t in (0..self.field.degree()).rev() {
            for i in 0..self.rows {
                let row = &data[(t * self.rows + i) * self.width..];
                for (j, octet) in table.row(i).as_flattened_mut()[..self.cols.div_ceil(8)].iter_mut().enumerate() {
                    *octet = *octet * p + layout.octet(row, j);
                }
            }
        }
    }

    /// The numbers are below 2¹⁶, so Horner's rule works on four at once.
    #[inline(always)]
    fn unpack_quads(&self, layout: Layout, mut table: ViewMut) {
        let p = self.field.characteristic();
        let e = self.field.degree();
        let data = &self.data[..];
        for i in 0..self.rows {
            for (j, block) in table.row(i).iter_mut().enumerate() {
                let mut quad = 0;
                for t in (0..e).rev() {
                    quad = quad * p + layout.quad(&data[(t * self.rows + i) * self.width..], j);
                }
                *block = cast::<_, [u16; 4]>(quad).map(u64::from);
            }
        }
    }

    /// Writes the numbers of the entries of row i, a plane at a time. There must be one target for each column.
    #[doc(hidden)]
    pub fn row_numbers(&self, i: usize, numbers: &mut [u64]) {
        assert!(i < self.rows && numbers.len() == self.cols, "no such row in a matrix of shape {:?}", self.shape());
        let (layout, p, e) = (self.layout(), self.field.characteristic(), self.field.degree());
        if p == 2 && (2..=16).contains(&e) && self.cols > 0 {
            return self.unpack_binary_row(i, numbers);
        }
        layout.unpack(numbers, self.line(e - 1, i), |number, digit| *number = digit);
        for t in (0..e - 1).rev() {
            layout.unpack(numbers, self.line(t, i), |number, digit| *number = *number * p + digit);
        }
    }

    /// Writes the numbers of row i, for a field of order 2ᵉ ≤ 2¹⁶.
    fn unpack_binary_row(&self, i: usize, numbers: &mut [u64]) {
        let e = self.field.degree();
        let bytes: &[u8] = cast_slice(self.row_planes(i).data);
        let plane = self.rows * self.width * size_of::<Block>();
        for (j, numbers) in numbers.chunks_mut(8).enumerate() {
            let square = |planes: std::ops::Range<usize>| {
                transpose_bits(planes.rfold(0, |square, t| square << 8 | u64::from(bytes[t * plane + j])))
            };
            let low = square(0..e.min(8));
            let high = square(8..e);
            for (k, number) in numbers.iter_mut().enumerate() {
                *number = low >> (8 * k) & 0xff | (high >> (8 * k) & 0xff) << 8;
            }
        }
    }

    /// The matrix with this table of the direct path, which is spoilt.
    pub(super) fn from_table(field: &Field, direct: Direct, mut table: ViewMut, cols: usize) -> Self {
        let mut matrix = Self::zero(field, table.rows, cols);
        match field.characteristic() {
            2 | 5 | 7 | 11 | 13 if field.degree() == 1 => matrix.data.copy_from_slice(table.data),
            2 if direct.has_bytes() => matrix.pack_octets(Layout::BINARY, table),
            3 if direct.has_bytes() => matrix.pack_octets(Layout::TERNARY, table),
            0x1_0000_0000.. => (0..table.rows).for_each(|i| {
                let numbers = table.row(i).as_flattened().iter().step_by(2);
                matrix
                    .line_mut(0, i)
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(numbers)
                    .for_each(|(entry, &number)| *entry = number);
            }),
            3 if field.order() < 256 => matrix.pack_quads(Layout::TERNARY, table),
            5.. if field.order() < 256 => matrix.pack_quads(Layout::BYTES, table),
            _ => (0..table.rows).for_each(|i| matrix.pack_row(i, &mut table.row(i).as_flattened_mut()[..cols])),
        }
        matrix
    }

    /// Cuts eight numbers at once into digits. For p ≤ 3, a number below 16 times ⌈32/p⌉ fits a byte, and the top three
    /// bits of that are its quotient by p.
    #[inline(always)]
    fn pack_octets(&mut self, layout: Layout, mut table: ViewMut) {
        let p = self.field.characteristic();
        let reciprocal = if p == 2 { 16 } else { 11 };
        let data = &mut self.data[..];
        for t in 0..self.field.degree() {
            for i in 0..self.rows {
                let row = &mut data[(t * self.rows + i) * self.width..];
                for (j, octet) in table.row(i).as_flattened_mut()[..self.cols.div_ceil(8)].iter_mut().enumerate() {
                    let quotients = (*octet * reciprocal) >> 5 & 0x0707_0707_0707_0707;
                    layout.put_octet(row, j, *octet - p * quotients);
                    *octet = quotients;
                }
            }
        }
    }

    /// Cuts four numbers at once into digits, for a field of odd order below 256.
    ///
    /// With 2ᵏ ≤ p < 2ᵏ⁺¹, a number times ⌈2ᵏ⁺⁸/p⌉ fits a 16-bit lane. For each such field that is not prime, the top
    /// bits of that are the quotient by p.
    #[inline(always)]
    fn pack_quads(&mut self, layout: Layout, mut table: ViewMut) {
        let p = self.field.characteristic();
        let e = self.field.degree();
        let shift = 8 + p.ilog2();
        let reciprocal = (self.field.modulus().reciprocal >> (64 - shift)) + 1;
        let mask = (0xffff >> shift) * 0x0001_0001_0001_0001;
        let width = self.width;
        let data = &mut self.data[..];
        for i in 0..table.rows {
            let rows = table.rows;
            for (j, block) in table.row(i).iter().enumerate() {
                let mut quad = block[0] | block[1] << 16 | block[2] << 32 | block[3] << 48;
                for t in 0..e - 1 {
                    let quotients = (quad * reciprocal) >> shift & mask;
                    layout.put_quad(&mut data[(t * rows + i) * width..], j, quad - p * quotients);
                    quad = quotients;
                }
                layout.put_quad(&mut data[((e - 1) * rows + i) * width..], j, quad);
            }
        }
    }

    /// Writes row i, which is zero, from the numbers of its entries, and spoils those.
    pub(super) fn pack_row(&mut self, i: usize, numbers: &mut [u64]) {
        let layout = self.layout();
        let modulus = self.field.modulus();
        let e = self.field.degree();
        if e > 1 && modulus.p == 2 {
            return self.pack_binary_row(i, numbers);
        }
        let mut room = Room::<u64, 64>::new();
        let digits = room.filled(if e > 1 { numbers.len() } else { 0 }, 0);
        for t in 0..e - 1 {
            for (number, digit) in numbers.iter_mut().zip(&mut *digits) {
                (*number, *digit) = modulus.div_rem(*number);
            }
            layout.pack(self.line_mut(t, i), digits);
        }
        layout.pack(self.line_mut(e - 1, i), numbers);
    }

    fn pack_binary_row(&mut self, i: usize, numbers: &[u64]) {
        let e = self.field.degree();
        let plane = self.rows * self.width * size_of::<Block>();
        let bytes: &mut [u8] = cast_slice_mut(&mut self.data[i * self.width..]);
        for (j, numbers) in numbers.chunks(8).enumerate() {
            for first in (0..e).step_by(8) {
                let square =
                    transpose_bits(numbers.iter().rfold(0, |square, number| square << 8 | number >> first & 0xff));
                for t in first..e.min(first + 8) {
                    bytes[t * plane + j] = (square >> (8 * (t - first))) as u8;
                }
            }
        }
    }
}
