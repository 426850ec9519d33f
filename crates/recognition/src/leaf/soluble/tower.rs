//! The layers of a soluble permutation group, from a product of iterated wreath products that holds it.
//!
//! A transitive group with m maximal blocks lies in H ≀ P, where P is its action on the blocks, and H is what the
//! stabiliser of one induces on it. For that, each block is numbered as an image of the first (Kaloujnine and
//! Krasner). H is split again, until it is primitive or small. So an orbit becomes a tree, and each *storey* of it has
//! one [local group](super::local) that acts on the children of every node. A layer of that group, taken at all the
//! nodes of the storey, is a layer of the whole.

use std::collections::BTreeMap;

use ff_core::{Context, Field, Matrix, Permutation};
use itertools::Itertools;
use meataxe::group::Group;
use meataxe::support::Partition;

use super::Layers;
use super::local::Local;
use crate::Error;
use crate::element::{Image, Kind};
use crate::sets::SetAction;

/// A group with this many composition factors is not split. The closer the tower fits, the sooner layers are full.
const SMALL_GROUP: usize = 16;

pub(crate) struct Tower {
    /// The points, so that those below each node are consecutive. The fixed ones come last.
    points: Vec<usize>,
    /// The place of each point in that list.
    places: Vec<usize>,
    moved: usize,
    storeys: Vec<Storey>,
    layers: Vec<Layer>,
}

/// The field of a layer, and its parts in different orbits: a storey, and a layer of its local group.
type Layer = (Field, Vec<(usize, usize)>);

struct Storey {
    /// The places of its orbit.
    places: std::ops::Range<usize>,
    /// The number of points below a child.
    size: usize,
    local: Local,
}

/// What the search for a tower finds.
pub(crate) enum Shape {
    Soluble(Tower),
    /// The group is transitive and insoluble, but the kernel of its action on these blocks is soluble.
    SolubleBlocks(Vec<Vec<usize>>),
    Other,
}

/// Maximal blocks of a transitive group, unless it is primitive.
fn maximal_blocks(group: &Group<Permutation>, context: &mut Context) -> Result<Option<Vec<Vec<usize>>>, Error> {
    let Some(blocks) = group.blocks(context)? else { return Ok(None) };
    let action = SetAction::new(group.identity().degree(), blocks.clone());
    let images = group.generators().iter().filter_map(|g| action.image(g)).unique().collect();
    let union = |parts: Vec<usize>| parts.into_iter().flat_map(|part| blocks[part].clone()).collect();
    Ok(Some(match maximal_blocks(&Group::with_degree(blocks.len(), images)?.with_memory_of(group), context)? {
        Some(coarser) => coarser.into_iter().map(union).collect(),
        None => blocks,
    }))
}

/// The points of a transitive group as a block and then its images, with generators of P and of H.
fn embed(degree: usize, generators: &[Permutation], block: &[usize]) -> (Vec<usize>, [Vec<Permutation>; 2]) {
    let (size, mut points, mut places) = (block.len(), block.to_vec(), vec![usize::MAX; degree]);
    points.iter().enumerate().for_each(|(place, &point)| places[point] = place);
    for start in (0..degree).step_by(size) {
        for g in generators {
            if places[g.image(points[start])] == usize::MAX {
                for place in start..start + size {
                    places[g.image(points[place])] = points.len();
                    points.push(g.image(points[place]));
                }
            }
        }
    }
    let permutation = |images: Vec<usize>| Permutation::from_images(images).expect("the group keeps its blocks");
    let top = |g: &Permutation| points.chunks(size).map(|block| places[g.image(block[0])] / size).collect();
    let pairs = generators.iter().cartesian_product(points.chunks(size));
    let inner = pairs.map(|(g, block)| block.iter().map(|&point| places[g.image(point)] % size).collect_vec());
    let groups = [generators.iter().map(top).map(permutation).collect(), inner.unique().map(permutation).collect()];
    (points, groups)
}

/// Puts the points of an orbit in order. Returns the local groups from the top down, each with the size of a child.
/// One that is insoluble is `None`, and ends the list if `stops`.
fn storeys(
    orbit: &mut [usize],
    mut generators: Vec<Permutation>,
    stops: bool,
    memory: usize,
    context: &mut Context,
) -> Result<Vec<(Option<Local>, usize)>, Error> {
    let (mut found, mut degree) = (Vec::new(), orbit.len());
    let last = loop {
        if let Some(local) = Local::new(degree, &generators, SMALL_GROUP, context)? {
            break Some(local);
        }
        let group = Group::with_degree(degree, generators)?.with_memory(memory);
        let Some(blocks) = maximal_blocks(&group, context)? else {
            break Local::new(degree, group.generators(), usize::MAX, context)?;
        };
        let (order, [top, inner]) = embed(degree, group.generators(), &blocks[0]);
        for node in orbit.chunks_mut(degree) {
            let points = Vec::from_iter(order.iter().map(|&place| node[place]));
            node.copy_from_slice(&points);
        }
        let local = Local::new(blocks.len(), &top, usize::MAX, context)?;
        if local.is_none() && stops {
            break None;
        }
        (degree, generators) = (blocks[0].len(), inner);
        found.push((local, degree));
    };
    found.push((last, 1));
    Ok(found)
}

impl Tower {
    pub(crate) fn find(
        degree: usize,
        generators: &[Permutation],
        memory: usize,
        context: &mut Context,
    ) -> Result<Shape, Error> {
        let (mut points, mut all) = (Vec::new(), Vec::new());
        let mut places = vec![usize::MAX; degree];
        for mut orbit in Partition::orbits(degree, generators).parts() {
            orbit.iter().enumerate().for_each(|(place, &point)| places[point] = place);
            let restriction = |g: &Permutation| Permutation::from_images(orbit.iter().map(|&x| places[g.image(x)]));
            let images = generators.iter().map(restriction).collect::<Result<_, _>>()?;
            let is_transitive = orbit.len() == degree;
            let found = storeys(&mut orbit, images, !is_transitive, memory, context)?;
            match found.iter().rfind(|(local, _)| local.is_none()) {
                Some((_, 1)) => return Ok(Shape::Other),
                Some(&(_, size)) => return Ok(Shape::SolubleBlocks(orbit.chunks(size).map(sorted).collect())),
                None => {}
            }
            let range = points.len()..points.len() + orbit.len();
            let storey =
                |(local, size): (Option<Local>, _)| Some(Storey { places: range.clone(), size, local: local? });
            all.extend(found.into_iter().filter_map(storey));
            points.extend(orbit);
        }
        let moved = points.len();
        points.extend((0..degree).filter(|&point| places[point] == usize::MAX));
        points.iter().enumerate().for_each(|(place, &point)| places[point] = place);
        Ok(Shape::Soluble(Self { points, places, moved, layers: merged_layers(&all)?, storeys: all }))
    }

    /// Whether g permutes the children of a storey, and acts at each node as an element of the local group.
    fn respects(&self, g: &Permutation, storey: &Storey) -> bool {
        let Storey { places, size, local } = storey;
        let child_of = |place: usize| {
            let image = self.places[g.image(self.points[place])];
            places.contains(&image).then(|| (image - places.start) / size)
        };
        storey.nodes().all(|node| {
            let child = |i: usize| (node + i * size..node + (i + 1) * size).map(child_of).all_equal_value().ok()?;
            let images = (0..local.degree()).map(|i| Some(child(i)? % local.degree())).collect::<Option<Vec<_>>>();
            images.and_then(|images| Permutation::from_images(images).ok()).is_some_and(|g| local.contains(&g))
        })
    }
}

fn sorted(points: &[usize]) -> Vec<usize> {
    points.iter().copied().sorted().collect()
}

impl Storey {
    /// The places at which its nodes start.
    fn nodes(&self) -> impl ExactSizeIterator<Item = usize> {
        self.places.clone().step_by(self.size * self.local.degree())
    }
}

/// The layers of all orbits. Those with one prime are merged where the order within each orbit allows it.
fn merged_layers(storeys: &[Storey]) -> Result<Vec<Layer>, Error> {
    let mut orbits = BTreeMap::<usize, Vec<(usize, usize)>>::new();
    for (number, storey) in storeys.iter().enumerate() {
        let downwards = (0..storey.local.layers.len()).rev().map(|layer| (number, layer));
        orbits.entry(storey.places.start).or_default().extend(downwards);
    }
    let prime = |&(storey, layer): &(usize, usize)| storeys[storey].local.layers[layer].prime;
    let mut layers = Vec::new();
    // The longest series must not wait, or there would be more layers.
    while let Some(p) = orbits.values().max_by_key(|parts| parts.len()).and_then(|parts| parts.last()).map(prime) {
        let parts = orbits.values_mut().filter_map(|parts| parts.pop_if(|part| prime(part) == p));
        layers.push((Field::new(p)?, parts.collect()));
    }
    layers.reverse();
    Ok(layers)
}

impl Layers for Tower {
    type Element = Permutation;

    fn shapes(&self) -> Vec<(Field, usize)> {
        let dimension = |&(storey, layer): &(usize, usize)| {
            self.storeys[storey].nodes().len() * self.storeys[storey].local.layers[layer].steps.len()
        };
        self.layers.iter().map(|(field, parts)| (field.clone(), parts.iter().map(dimension).sum())).collect()
    }

    fn element(&self, image: &Image) -> Option<Permutation> {
        let g = Permutation::from_image(image)?.with_degree(self.points.len()).ok()?;
        let fixes_the_rest = self.points[self.moved..].iter().all(|&point| g.image(point) == point);
        (fixes_the_rest && self.storeys.iter().all(|storey| self.respects(&g, storey))).then_some(g)
    }

    fn vector(&self, g: &Permutation, layer: usize, _: &Context) -> Result<Option<Matrix>, Error> {
        let ((field, parts), mut coordinates) = (&self.layers[layer], Vec::new());
        let mut images = Vec::new();
        for &(storey, layer) in parts {
            let storey @ Storey { size, local, .. } = &self.storeys[storey];
            for node in storey.nodes() {
                let offset = |child: usize| self.places[g.image(self.points[node + child * size])] - node;
                images.clear();
                images.extend(local.base_of(layer).map(|child| (offset(child) as u32 / *size as u32) as usize));
                local.coordinates(layer, &mut images, &mut coordinates);
            }
        }
        Ok(coordinates.iter().any(|&c| c > 0).then(|| Matrix::from_numbers(field, [coordinates])).transpose()?)
    }

    fn product(&self, g: &Permutation, h: &Permutation, _: usize) -> Permutation {
        g * h
    }

    fn inverse(&self, g: &Permutation) -> Permutation {
        g.inverse()
    }

    fn bytes(&self, g: &Permutation) -> usize {
        size_of::<u32>() * g.degree()
    }
}
