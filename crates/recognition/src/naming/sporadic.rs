//! The sporadic groups, by their sets of element orders.

use ff_core::BigUint;
use num_integer::Integer;

use super::{Census, Guess, Reading};
use crate::answer::sporadic_order;

/// The element orders that divide no other, computed from GAP's library of character tables. The Monster is left out,
/// as its least dimension is 196,882.
const MAXIMAL_ORDERS: [(&str, &[u8]); 26] = [
    ("M11", &[5, 6, 8, 11]),
    ("M12", &[6, 8, 10, 11]),
    ("M22", &[5, 6, 7, 8, 11]),
    ("M23", &[6, 8, 11, 14, 15, 23]),
    ("M24", &[8, 10, 11, 12, 14, 15, 21, 23]),
    ("J1", &[6, 7, 10, 11, 15, 19]),
    ("J2", &[7, 8, 10, 12, 15]),
    ("J3", &[8, 9, 10, 12, 15, 17, 19]),
    ("J4", &[16, 23, 24, 28, 29, 30, 31, 35, 37, 40, 42, 43, 44, 66]),
    ("HS", &[7, 8, 11, 12, 15, 20]),
    ("McL", &[8, 9, 11, 12, 14, 30]),
    ("Suz", &[11, 13, 14, 15, 18, 20, 21, 24]),
    ("Co1", &[16, 22, 23, 24, 26, 28, 33, 35, 36, 39, 40, 42, 60]),
    ("Co2", &[11, 16, 18, 20, 23, 24, 28, 30]),
    ("Co3", &[14, 18, 20, 21, 22, 23, 24, 30]),
    ("He", &[8, 10, 12, 15, 17, 21, 28]),
    ("HN", &[9, 12, 14, 19, 21, 22, 25, 30, 35, 40]),
    ("Th", &[19, 20, 21, 24, 27, 28, 30, 31, 36, 39]),
    ("Fi22", &[13, 14, 16, 18, 20, 21, 22, 24, 30]),
    ("Fi23", &[16, 17, 22, 23, 24, 26, 27, 28, 35, 36, 39, 42, 60]),
    ("Fi24'", &[16, 17, 22, 23, 24, 26, 27, 28, 29, 33, 35, 36, 39, 42, 45, 60]),
    ("B", &[25, 27, 31, 32, 34, 36, 38, 39, 40, 42, 44, 46, 47, 48, 52, 55, 56, 60, 66, 70]),
    ("O'N", &[11, 12, 15, 16, 19, 20, 28, 31]),
    ("Ly", &[18, 22, 24, 25, 28, 30, 31, 33, 37, 40, 42, 67]),
    ("Ru", &[14, 15, 16, 20, 24, 26, 29]),
    ("2F4(2)'", &[10, 12, 13, 16]),
];

/// A group is named if the census has all of its maximal orders, and no order that it lacks.
pub(super) fn read(census: &Census) -> Reading {
    let mut reading = Reading::Nothing;
    for (name, maximal) in MAXIMAL_ORDERS {
        let maximal = Vec::from_iter(maximal.iter().map(|&n| BigUint::from(n)));
        let has_order = |order| maximal.iter().any(|n| n.is_multiple_of(order));
        if !census.orders.iter().all(has_order) || !maximal.iter().all(|n| census.has_primes_of(n)) {
            continue;
        }
        reading = Reading::Open;
        if maximal.iter().all(|n| census.orders.contains(n)) {
            return Reading::Clear(Guess { name: name.into(), order: sporadic_order(name) });
        }
    }
    reading
}
