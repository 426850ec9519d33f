//! The level for elements that are scalar on every section of a flag.
//!
//! The logarithms of the scalars map these elements homomorphically to (Z/(q − 1))ˡ, and the level keeps generators of
//! the image in echelon form.

use std::sync::Arc;

use ff_core::{Context, Matrix};

use super::flag::Flag;
use super::logarithm::{Logarithms, add_product, bezout};
use crate::Error;
use crate::group::GroupElement;
use crate::group::element::multiply_by_power;

#[derive(Clone)]
pub(super) struct Torus<E> {
    pub(super) read: fn(&E) -> &Matrix,
    pub(super) flag: Arc<Flag>,
    logarithms: Logarithms,
    /// For section j, perhaps an element with its logarithms. They start at place j, with a divisor of q − 1.
    pivots: Vec<Option<(E, Vec<u64>)>>,
}

impl<E: GroupElement> Torus<E> {
    pub(super) fn new(read: fn(&E) -> &Matrix, flag: Arc<Flag>) -> Self {
        Self { read, logarithms: Logarithms::new(flag.field()), pivots: vec![None; flag.blocks().len()], flag }
    }

    pub(super) fn emptied(&self) -> Self {
        Self { logarithms: self.logarithms.clone(), ..Self::new(self.read, self.flag.clone()) }
    }

    fn modulus(&self) -> u64 {
        self.flag.field().order() - 1
    }

    /// The generators, each with its order modulo the later ones.
    pub(super) fn steps(&self) -> impl DoubleEndedIterator<Item = (&E, u64)> {
        let pivots = self.pivots.iter().enumerate();
        pivots.filter_map(|(j, pivot)| pivot.as_ref().map(|(t, logarithms)| (t, self.modulus() / logarithms[j])))
    }

    fn logarithms(&self, g: &E) -> Option<Vec<u64>> {
        self.flag.scalars((self.read)(g)).map(|c| self.logarithms.of(c?)).collect()
    }

    /// Multiplies an element and its logarithms by the k-th power of another.
    fn multiply(&self, (g, x): (&mut E, &mut [u64]), (t, y): (&E, &[u64]), k: u64) {
        multiply_by_power(g, t, k);
        x.iter_mut().zip(y).for_each(|(x, &y)| *x = add_product(*x, k, y, self.modulus()));
    }

    /// Clears the logarithms in turn, and returns the place of the first that cannot be cleared.
    fn reduce(&self, g: &mut E, x: &mut [u64]) -> Option<usize> {
        for (j, pivot) in self.pivots.iter().enumerate() {
            match pivot {
                _ if x[j] == 0 => {}
                Some((t, y)) if x[j].is_multiple_of(y[j]) => {
                    let k = (self.modulus() - x[j]) / y[j];
                    self.multiply((g, x), (t, y), k);
                }
                _ => return Some(j),
            }
        }
        None
    }

    pub(super) fn strip(&self, g: &mut E) -> bool {
        (self.read)(g).is_identity() || self.logarithms(g).is_some_and(|mut x| self.reduce(g, &mut x).is_none())
    }

    /// Raises the index with an element that is scalar on every section and does not pass.
    pub(super) fn adjoin(&mut self, mut g: E, identity: &E, context: &Context) -> Result<(), Error> {
        for c in self.flag.scalars((self.read)(&g)).flatten() {
            self.logarithms.admit(c, context)?;
        }
        let mut x = self.logarithms(&g).expect("the scalars are admitted");
        if let Some(j) = self.reduce(&mut g, &mut x) {
            let (mut t, mut y) = (identity.clone(), vec![0; x.len()]);
            let old = self.pivots[j].take();
            let (_, a, b) = bezout(x[j], old.as_ref().map_or(self.modulus(), |old| old.1[j]), self.modulus());
            self.multiply((&mut t, &mut y), (&g, &x), a);
            if let Some(old) = old {
                self.multiply((&mut t, &mut y), (&old.0, &old.1), b);
            }
            self.pivots[j] = Some((t, y));
        }
        Ok(())
    }
}
