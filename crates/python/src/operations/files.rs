//! Reading and writing files. Python opens them, and their contents cross as bytes.

use ff_core::formats::{Format, GivenGroup, Located, Object, Reader};
use ff_core::{Field, Matrix, Permutation, Polynomial};
use meataxe::group::Group;

use crate::call::operations;
use crate::failure::{Failure, Outcome};
use crate::object::natives;
use crate::value::{Argument, IntoValue, Value, record};

natives! {
    GivenGroup as Opaque {}
}

/// From the names and the contents of the files, the order of the field, the notation and the name of the value.
impl Argument<'_> for Reader {
    fn read(value: &Value) -> Outcome<Self> {
        let (files, q, notation, name): (&Value, Option<u64>, Option<&str>, Option<&str>) = Argument::read(value)?;
        let reader = Self::new(q.map(Field::new).transpose()?.as_ref());
        let reader = notation.map(str::parse).transpose()?.into_iter().fold(reader, Self::with_notation);
        let mut reader = name.into_iter().fold(reader, Self::with_name);
        for (name, contents) in Vec::<(&str, &[u8])>::read(files)? {
            reader.read(name, contents)?;
        }
        Ok(reader)
    }
}

/// What the user should be told.
fn notes(reader: &Reader) -> Value {
    let notes = reader.notes().into_iter().map(|note| format!("{}: {}", note.place, note.value));
    let asking = reader.readings().iter().filter(|reading| reading.asks_about_automorphisms);
    let warning = "asks about an automorphism group, and is read as the group itself";
    Value::list(notes.chain(asking.map(|reading| format!("{} {warning}", reading.file))))
}

fn object_to_value(object: Located<Object>) -> Outcome {
    Ok(match object.value {
        Object::Matrix(a) => a.into_value(),
        Object::Permutation(g) => g.into_value(),
        Object::Polynomial(f) => f.into_value(),
        Object::IntegerMatrix(a) => Value::list((0..a.shape().0).map(|i| a.row(i).to_vec())),
        _ => return Err(Failure::BadInput(format!("{}: this object has no type in Python", object.place))),
    })
}

impl Argument<'_> for Object {
    fn read(value: &Value) -> Outcome<Self> {
        let matrix = Matrix::read(value).map(Self::Matrix);
        let found = matrix.or_else(|_| Permutation::read(value).map(Self::Permutation));
        let found = found.or_else(|_| Polynomial::read(value).map(Self::Polynomial));
        found.map_err(|_| value.unexpected("Matrix, Permutation or Polynomial"))
    }
}

operations! { call;
    Search read_objects(reader: Reader) => {
        (notes(&reader), reader.into_objects()?.into_iter().map(object_to_value).collect::<Outcome<Vec<_>>>()?)
    };
    Search read_group(reader: Reader) => (notes(&reader), match reader.into_group()? {
        given @ GivenGroup::Permutations(_) => (false, Group::<Permutation>::try_from(given)?.into_value()),
        given @ GivenGroup::Matrices(_) => (false, Group::<Matrix>::try_from(given)?.into_value()),
        given => (matches!(given, GivenGroup::Quotient(_)), given.into_value()),
    });
    Search read_readings(reader: Reader) => (notes(&reader), Value::list(reader.readings().iter().cloned().map(|reading| {
        let notations = Value::list(reading.notations.iter().map(ToString::to_string));
        record!(Reading(reading.file, notations, reading.taken, reading.not_taken, reading.passed_over))
    })));
    Search write_objects(objects: Vec<Object>, format: &str) => {
        let mut bytes = Vec::new();
        format.parse::<Format>()?.write(&mut bytes, &objects)?;
        Value::Output(bytes)
    };
}
