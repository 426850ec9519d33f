//! The operations, a file for each topic. They call the libraries, and their documentation is that of the package.

mod algebras;
mod arrays;
mod enumeration;
mod fields;
mod files;
mod forms;
mod generation;
mod geometry;
mod groups;
mod known;
mod matrices;
mod modules;
mod permutations;
mod pgroups;
mod polynomials;
mod presented;

use crate::call::{Definition, operations};
use crate::stream::Stream;
use crate::value::Value;

pub(crate) static ALL: [&[Definition]; 16] = [
    OPERATIONS,
    algebras::OPERATIONS,
    arrays::OPERATIONS,
    enumeration::OPERATIONS,
    fields::OPERATIONS,
    files::OPERATIONS,
    forms::OPERATIONS,
    generation::OPERATIONS,
    geometry::OPERATIONS,
    groups::OPERATIONS,
    matrices::OPERATIONS,
    modules::OPERATIONS,
    permutations::OPERATIONS,
    pgroups::OPERATIONS,
    polynomials::OPERATIONS,
    presented::OPERATIONS,
];

operations! { call;
    Search stream_batch(stream: &Stream, most: usize) => stream.batch(most)?;
    Instant field_of(value: &Value) => match value {
        Value::Object(object) => object.native.field().cloned(),
        _ => None,
    };
}
