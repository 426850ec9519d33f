//! The entries of a matrix as they cross in bulk: lists of rows, and arrays of little-endian integers.

use ff_core::{Element, Field, Matrix};

use super::fields::{entry, multiple_of_one, not_a_number};
use crate::call::{Call, operations};
use crate::failure::{Failure, Outcome};
use crate::value::{Argument, IntoValue, Value};

/// The words that an integer in a list takes on its way to Python.
const LISTED_WORDS: usize = 12;

fn from_rows(field: &Field, rows: &[Value], read: &dyn Fn(&Value) -> Outcome<Element>, call: &Call) -> Outcome<Matrix> {
    let cols = rows.first().map_or(Ok(0), |row| <&[Value]>::read(row).map(<[_]>::len))?;
    call.expect(field, rows.len(), cols)?;
    let mut entries = Vec::with_capacity(cols);
    for row in rows {
        let row = <&[Value]>::read(row)?;
        if row.len() != cols {
            return Err(Failure::BadInput(format!("one row has {cols} entries, and another has {}", row.len())));
        }
        for value in row {
            entries.push(read(value)?);
        }
    }
    Ok(Matrix::from_fn(field, rows.len(), cols, |i, j| entries[i * cols + j]))
}

/// The matrix whose entries have N bytes each.
fn unpack<const N: usize>(
    field: &Field,
    (rows, cols): (usize, usize),
    bytes: &[u8],
    is_signed: bool,
    call: &Call,
) -> Outcome<Matrix> {
    let (entries, []) = bytes.as_chunks::<N>() else { return Err(wrong_length()) };
    if rows.checked_mul(cols) != Some(entries.len()) {
        return Err(wrong_length());
    }
    let number = |entry: &[u8; N]| {
        let mut word = [0; 8];
        word[..N].copy_from_slice(entry);
        u64::from_le_bytes(word)
    };
    let negative = 1 << (8 * N - 1);
    let bound = if is_signed { field.order().min(negative) } else { field.order() };
    if let Some(bad) = entries.iter().map(number).find(|&n| n >= bound) {
        let wrap = if is_signed && bad >= negative { 1 << (8 * N) } else { 0 };
        return Err(not_a_number(field, &(i128::from(bad) - wrap).into_value()));
    }
    let element = |number| field.element(number).unwrap_or(Element::ZERO);
    Ok(match call.numberings.get(field) {
        None => Matrix::from_fn(field, rows, cols, |i, j| element(number(&entries[i * cols + j]))),
        Some(own) => Matrix::from_fn(field, rows, cols, |i, j| element(own.inward.of(number(&entries[i * cols + j])))),
    })
}

fn wrong_length() -> Failure {
    Failure::bad_input("the data do not have the length of the matrix")
}

/// The entries, row by row, in N bytes each.
fn pack<const N: usize>(a: &Matrix, call: &Call) -> Outcome<Vec<u8>> {
    // Python copies them.
    call.expect_words(2 * a.rows() * a.cols() * N / 8)?;
    let mut bytes = vec![0; a.rows() * a.cols() * N];
    let mut numbers = vec![0; if a.rows() == 0 { 0 } else { a.cols() }];
    for (i, row) in bytes.as_chunks_mut::<N>().0.chunks_mut(a.cols().max(1)).enumerate() {
        a.row_numbers(i, &mut numbers);
        if let Some(own) = call.numberings.get(a.field()) {
            numbers.iter_mut().for_each(|number| *number = own.outward.of(*number));
        }
        for (target, number) in row.iter_mut().zip(&numbers) {
            *target = std::array::from_fn(|byte| (number >> (8 * byte)) as u8);
        }
    }
    Ok(bytes)
}

operations! { call;
    Linear matrix_from_rows(field: &Field, rows: &[Value]) => {
        from_rows(field, rows, &|value| entry(field, value, call), call)?
    };
    Linear matrix_from_integers(field: &Field, rows: &[Value]) => {
        from_rows(field, rows, &|value| multiple_of_one(field, value), call)?
    };
    Linear matrix_from_bytes(field: &Field, shape: (usize, usize), bytes: &[u8], width: usize, is_signed: bool) => {
        call.expect(field, shape.0, shape.1)?;
        let unpack = match width {
            1 => unpack::<1>,
            2 => unpack::<2>,
            4 => unpack::<4>,
            8 => unpack::<8>,
            _ => return Err(wrong_length()),
        };
        unpack(field, shape, bytes, is_signed, call)?
    };
    Linear matrix_to_bytes(a: &Matrix) => {
        let (width, bytes) = match a.field().order() - 1 {
            ..=0xff => (1usize, pack::<1>(a, call)?),
            0x100..=0xffff => (2, pack::<2>(a, call)?),
            0x1_0000..=0xffff_ffff => (4, pack::<4>(a, call)?),
            _ => (8, pack::<8>(a, call)?),
        };
        (width, Value::Output(bytes))
    };
    Linear matrix_to_rows(a: &Matrix) => {
        call.expect_words(a.rows() * a.cols().max(1) * LISTED_WORDS)?;
        Value::list((0..a.rows()).map(|i| Value::list(a.row_entries(i).map(|x| call.number(a.field(), x)))))
    };
}
