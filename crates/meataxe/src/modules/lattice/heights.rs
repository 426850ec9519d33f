//! A basis that shows the whole socle series, in O(gn³) for g arrows, however long the series is.
//!
//! The *height* of a vector is the number of socle layers below its own. That is 0 if the arrows kill it, and otherwise
//! one more than the greatest height of its images. Go up a composition series, and write the images of each new vector
//! in the basis so far, side by side, with the highest coordinates first. Reduce that row by the earlier ones, until it
//! leads where none of them does. Then no combination of basis vectors is lower than its highest term.

use std::ops::Range;

use ff_core::{Context, Element, Field, Matrix};

use super::basic::Arrows;
use crate::Error;

/// The basis so far at one vertex. Its vector number j takes the place of the given one.
struct Vertex<'a> {
    /// The arrows from here, each with the first column of its images.
    arrows: Vec<(&'a Arrows, usize)>,
    /// The given vectors that are still to come.
    waiting: Range<usize>,
    /// The other given vectors, in the new basis.
    coordinates: Matrix,
    heights: Vec<usize>,
    /// For each height, the columns of the images that have it.
    columns: Vec<Vec<usize>>,
    /// For each column, the number of the vector whose images lead there, and those images.
    leaders: Vec<Option<(usize, Matrix)>>,
}

impl<'a> Vertex<'a> {
    fn new(field: &Field, size: usize, own: impl Iterator<Item = &'a Arrows>) -> Self {
        let mut width = 0;
        let mut arrows = Vec::new();
        for own in own {
            arrows.push((own, width));
            width += own.blocks.cols();
        }
        let coordinates = Matrix::identity(field, size);
        Self {
            arrows,
            waiting: 0..size,
            coordinates,
            heights: vec![0; size],
            columns: Vec::new(),
            leaders: vec![None; width],
        }
    }

    /// The images of given vector j in the new bases, unless they involve a vector that is still to come.
    fn images(&self, j: usize, vertices: &[Self]) -> Result<Option<Matrix>, Error> {
        let mut given = Vec::new();
        for (arrows, _) in &self.arrows {
            let to = &vertices[arrows.to];
            let images = arrows.blocks.row(j).reshape(arrows.count, to.heights.len())?;
            if !images.submatrix(0..arrows.count, to.waiting.clone()).is_zero() {
                return Ok(None);
            }
            given.push((images, &to.coordinates));
        }
        let parts = Vec::from_iter(given.iter().map(|(images, coordinates)| (images * *coordinates).flatten()));
        Ok(Some(Matrix::augment(self.coordinates.field(), 1, &parts)?))
    }

    /// Makes given vector j, which has these images, as low as the earlier ones can. Returns its height.
    fn lower(&mut self, j: usize, mut images: Matrix) -> usize {
        let field = images.field().clone();
        for (height, columns) in self.columns.iter().enumerate().rev() {
            for &column in columns {
                let entry = images.get(0, column);
                if entry == Element::ZERO {
                    continue;
                }
                let Some((earlier, row)) = &self.leaders[column] else {
                    self.leaders[column] = Some((j, images));
                    return height + 1;
                };
                let c = field.mul(entry, field.inverse(row.get(0, column)).expect("a leading entry is not zero"));
                images.add_scaled(field.neg(c), row);
                self.coordinates.set(j, *earlier, c);
            }
        }
        0
    }

    /// Takes note that vector j at the vertex `to` has this height.
    fn note(&mut self, (to, j): (usize, usize), height: usize) {
        for (arrows, start) in self.arrows.iter().filter(|(arrows, _)| arrows.to == to) {
            self.columns.resize(self.columns.len().max(height + 1), Vec::new());
            let size = arrows.blocks.cols() / arrows.count;
            self.columns[height].extend((0..arrows.count).map(|k| start + k * size + j));
        }
    }
}

/// For each vertex, such a basis with its heights, which ascend.
///
/// The given bases follow a composition series, from the bottom or from the top. So at some vertex, the first or the
/// last of the vectors to come has its images among the others.
pub(super) fn adapted_bases(
    field: &Field,
    sizes: &[usize],
    arrows: &[Arrows],
    context: &Context,
) -> Result<Vec<(Matrix, Vec<usize>)>, Error> {
    let vertex = |(i, &size)| Vertex::new(field, size, arrows.iter().filter(|arrows| arrows.from == i));
    let mut vertices = Vec::from_iter(sizes.iter().enumerate().map(vertex));
    while vertices.iter().any(|vertex| !vertex.waiting.is_empty()) {
        context.check()?;
        for i in 0..vertices.len() {
            let Range { start, end } = vertices[i].waiting;
            if start == end {
                continue;
            }
            for (j, rest) in [(start, start + 1..end), (end - 1, start..end - 1)] {
                if let Some(images) = vertices[i].images(j, &vertices)? {
                    let height = vertices[i].lower(j, images);
                    vertices[i].heights[j] = height;
                    vertices[i].waiting = rest;
                    vertices.iter_mut().for_each(|vertex| vertex.note((i, j), height));
                    break;
                }
            }
        }
    }
    let sorted = |Vertex { coordinates, mut heights, .. }| {
        let mut order = Vec::from_iter(0..heights.len());
        order.sort_by_key(|&j| heights[j]);
        heights.sort_unstable();
        Ok((coordinates.inverse()?.select_rows(&order), heights))
    };
    vertices.into_iter().map(sorted).collect()
}
