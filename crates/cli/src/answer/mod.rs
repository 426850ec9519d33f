//! An answer: keys with values, which can be written for a person, as JSON or as a GAP record.

mod gap;
mod json;
mod packed;
#[cfg(test)]
mod tests;
mod text;

use std::io::{self, Write};

use ff_core::formats::GapNotation;
use ff_core::{BigUint, Element, Factored, Field, Matrix, Permutation};

#[derive(Clone, Copy)]
pub(crate) enum Style {
    Text,
    Json,
    Gap,
}

/// Keys and their values, in the order in which they are printed.
#[derive(Clone, Default)]
pub(crate) struct Answer(Vec<(&'static str, Value)>);

/// The type of a value decides how it is written, so commands pass their results to `into`.
#[derive(Clone)]
pub(crate) enum Value {
    /// `null` in JSON and `fail` in GAP.
    Unknown,
    Truth(bool),
    /// A dimension, a multiplicity or an index: a number in JSON.
    Number(usize),
    /// A count of any size: a decimal string in JSON.
    Count(BigUint),
    /// An order: a decimal string in JSON, and factorised for a person.
    Order(Factored),
    Text(String),
    /// A GAP expression, which is a string anywhere else. It is never made from the text of a file.
    Expression(String),
    /// The order of the field, in JSON and in GAP.
    Field(Field),
    /// In JSON and for a person, its number.
    Element(Field, Element),
    /// In JSON, the rows of numbers of elements.
    Matrix(Matrix),
    /// In JSON, the images of 1, 2, …
    Permutation(Permutation),
    List(Vec<Value>),
    /// A list that a person sees in one table with the columns next to it.
    Column(Vec<Value>),
    /// A person sees a list of records as a table.
    Record(Answer),
}

impl Answer {
    fn get(&mut self, key: &str) -> Option<&mut Value> {
        self.0.iter_mut().find_map(|(other, value)| (*other == key).then_some(value))
    }

    pub(crate) fn set(&mut self, key: &'static str, value: Value) {
        match self.get(key) {
            Some(old) => *old = value,
            None => self.0.push((key, value)),
        }
    }

    pub(crate) fn remove(&mut self, key: &str) {
        self.0.retain(|(other, _)| *other != key);
    }

    pub(crate) fn rename(&mut self, key: &str, new: &'static str) {
        self.0.iter_mut().filter(|(other, _)| *other == key).for_each(|(other, _)| *other = new);
    }

    /// Adds a text to the list under `key`, unless it is there.
    pub(crate) fn add_text(&mut self, key: &'static str, text: String) {
        let Some(Value::List(texts)) = self.get(key) else { return self.set(key, vec![text].into()) };
        if !texts.iter().any(|other| matches!(other, Value::Text(other) if *other == text)) {
            texts.push(text.into());
        }
    }

    pub(crate) fn add_column(&mut self, key: &'static str, length: usize) {
        if self.get(key).is_none() {
            self.0.push((key, Value::Column(vec![Value::Unknown; length])));
        }
    }

    pub(crate) fn set_cell(&mut self, key: &'static str, index: usize, value: Value) {
        let Some(Value::Column(cells)) = self.get(key) else { panic!("the column {key} was not added") };
        cells[index] = value;
    }

    /// Matrices go out entry by entry, so `out` should be buffered.
    pub(crate) fn write(&self, style: Style, out: &mut impl Write) -> io::Result<()> {
        match style {
            Style::Text => text::write(self, out),
            Style::Json => json::write(self, out),
            Style::Gap => gap::write(self, out),
        }
    }
}

impl Value {
    /// Writes it in full, as a member of a list that is written while it is found.
    pub(crate) fn write_member(
        &self,
        style: Style,
        notation: &mut GapNotation,
        out: &mut impl Write,
    ) -> io::Result<()> {
        match style {
            Style::Text => writeln!(out, "{}", text::line(self, notation)?),
            Style::Json => Ok(serde_json::to_writer(out, self)?),
            Style::Gap => gap::write_value(self, notation, out),
        }
    }
}

macro_rules! values_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

values_from!(
    bool => Truth, usize => Number, BigUint => Count, Factored => Order, &str => Text, String => Text,
    Field => Field, Matrix => Matrix, Permutation => Permutation
);

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(members: Vec<T>) -> Self {
        Self::List(members.into_iter().map(T::into).collect())
    }
}

/// A record, as in `[("dimension", 6), ("multiplicity", 2)].into()`.
impl<T: Into<Value>, const N: usize> From<[(&'static str, T); N]> for Value {
    fn from(components: [(&'static str, T); N]) -> Self {
        Self::Record(Answer(components.into_iter().map(|(key, value)| (key, value.into())).collect()))
    }
}

/// A record whose keys are known only at run time.
impl FromIterator<(&'static str, Value)> for Value {
    fn from_iter<I: IntoIterator<Item = (&'static str, Value)>>(components: I) -> Self {
        Self::Record(Answer(components.into_iter().collect()))
    }
}
