//! PSL(2, q) and PGL(2, q) on the q + 1 points of the projective line.
//!
//! The stabiliser of ∞ consists of maps x ↦ ax + b. So a commutator there is a translation, say by 1, and its
//! conjugates by the powers of one such map are the translations by 1, a, a², …. They number the other points.
//!
//! That shows G to be doubly transitive. If its generators are Möbius maps, it has two Sylow subgroups of PGL(2, q) for
//! the characteristic, and these generate PSL(2, q).

use ff_core::{Context, Element, Field, Permutation, Polynomial};
use meataxe::group::Group;

use super::Stabiliser;
use crate::Error;

/// The maps x ↦ ax + b that are tried. One fails if a lies in a subfield.
const TRIALS: usize = 3;

pub(crate) struct ProjectiveLine {
    pub(crate) field: Field,
    /// The homogeneous coordinates of each point.
    coordinates: Vec<[Element; 2]>,
    /// The points ∞, 0 and 1.
    frame: [usize; 3],
    /// Whether the group has index 2 over PSL(2, q).
    pub(crate) is_extended: bool,
}

impl ProjectiveLine {
    /// Looks for the coordinates of a transitive group of degree 5 or more. Failure proves nothing.
    pub(crate) fn find(group: &Group<Permutation>, context: &mut Context) -> Result<Option<Self>, Error> {
        let Ok(field) = Field::new(group.identity().degree() as u64 - 1) else { return Ok(None) };
        let mut stabiliser = Stabiliser::new(group, context)?;
        let translation = stabiliser.draw(context).commutator(&stabiliser.draw(context));
        if !translation.pow(field.characteristic() as i64).is_identity() {
            return Ok(None);
        }
        for _ in 0..TRIALS {
            if let Some(mut line) = Self::numbered(&field, &translation, &stabiliser.draw(context), context)? {
                let squares = group.generators().iter().map(|g| line.has_square_determinant(g));
                let Some(squares) = squares.collect::<Option<Vec<_>>>() else { return Ok(None) };
                line.is_extended = squares.contains(&false);
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    /// The line on which these act as x ↦ x + 1 and x ↦ ax + b, with the points 0 and 1 of the group as ∞ and 0.
    fn numbered(
        field: &Field,
        translation: &Permutation,
        affine: &Permutation,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let (p, e) = (field.characteristic() as usize, field.degree());
        // The digits of a place in this list are the coefficients of its point as a polynomial in a.
        let (mut points, mut translation) = (vec![1], translation.clone());
        for _ in 0..e {
            for earlier in 0..(p - 1) * points.len() {
                points.push(translation.image(points[earlier]));
            }
            translation = translation.conjugate_by(affine);
        }
        let Some(top) = points.iter().position(|&point| point == translation.image(1)) else { return Ok(None) };
        let lower = (0..e as u32).map(|i| -((top / p.pow(i) % p) as i64));
        let roots = Polynomial::from_integers(field, lower.chain([1])).roots(context)?;
        let Some(&a) = roots.iter().find(|&&a| field.element_degree(a) == e) else { return Ok(None) };

        let mut values = vec![Element::ZERO];
        for power in (0..e as u64).map(|i| field.pow(a, i)) {
            for earlier in 0..(p - 1) * values.len() {
                values.push(field.add(values[earlier], power));
            }
        }
        let infinity = [Element::ONE, Element::ZERO];
        let mut coordinates = vec![infinity; points.len() + 1];
        points.iter().zip(values).for_each(|(&point, x)| coordinates[point] = [x, Element::ONE]);
        let is_onto = !coordinates[1..].contains(&infinity);
        Ok(is_onto.then(|| Self { field: field.clone(), coordinates, frame: [0, 1, points[1]], is_extended: false }))
    }

    /// If g is a Möbius map, whether it lies in PSL(2, q).
    fn has_square_determinant(&self, g: &Permutation) -> Option<bool> {
        let (field, g) = (&self.field, g.with_degree(self.coordinates.len()).ok()?);
        let bracket = |v: [Element; 2], w: [Element; 2]| field.sub(field.mul(v[0], w[1]), field.mul(v[1], w[0]));
        // The rows of the matrix are the multiples of the images of ∞ and 0 that add up to the image of 1.
        let [u, v, w] = self.frame.map(|point| self.coordinates[g.image(point)]);
        let rows = [(u, bracket(w, v)), (v, bracket(u, w))].map(|(row, c)| row.map(|x| field.mul(c, x)));
        let image =
            |[x, y]: [Element; 2]| [0, 1].map(|j| field.add(field.mul(x, rows[0][j]), field.mul(y, rows[1][j])));
        let mut pairs = self.coordinates.iter().zip(g.images());
        let is_induced = pairs.all(|(&point, target)| bracket(image(point), self.coordinates[target]).is_zero());
        is_induced.then(|| field.is_square(bracket(rows[0], rows[1])))
    }

    pub(crate) fn contains(&self, g: &Permutation) -> bool {
        self.has_square_determinant(g).is_some_and(|is_square| is_square || self.is_extended)
    }
}
