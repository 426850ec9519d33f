//! What operations take and give, and its conversion from and to the types of the libraries.

use std::collections::{BTreeMap, BTreeSet};

use ff_core::{BigUint, Factored};
use porc::{BigInt, BigRational};
use pyo3::pybacked::PyBackedBytes;

use crate::failure::{Failure, Outcome};
use crate::object::{Native, Object};

/// A Python value, in a form that needs no interpreter.
pub(crate) enum Value {
    None,
    Bool(bool),
    Integer(BigOrSmall),
    /// Something that is not an `int` but converts to one. It may be an element of another package's field, so it is
    /// never taken for the number of an element.
    Index(BigOrSmall),
    Text(String),
    /// Bytes that Python lends.
    Input(PyBackedBytes),
    /// Bytes for Python.
    Output(Vec<u8>),
    List(Vec<Value>),
    Tuple(Vec<Value>),
    /// A call of the class of this name, in the package, with these arguments.
    Record(&'static str, Vec<Value>),
    Object(Object),
}

/// An integer. Only one that does not fit in a word is big.
pub(crate) enum BigOrSmall {
    Small(i64),
    Big(Box<BigInt>),
}

impl Value {
    /// Roughly how many words of memory it stands for, as a measure of the work on it.
    pub(crate) fn words(&self) -> usize {
        match self {
            Self::Object(object) => object.native.words(),
            Self::List(items) => items.iter().map(Self::words).sum(),
            Self::Input(bytes) => bytes.len() / 8,
            Self::Text(text) => text.len(),
            Self::Integer(BigOrSmall::Big(n)) => n.bits() as usize,
            _ => 1,
        }
    }

    /// The error for this value in the place of another kind.
    pub(crate) fn unexpected(&self, wanted: &str) -> Failure {
        let found = match self {
            Self::None => "None",
            Self::Bool(_) => "bool",
            Self::Integer(_) | Self::Index(_) => "int",
            Self::Text(_) => "str",
            Self::Input(_) | Self::Output(_) => "bytes",
            Self::List(_) | Self::Tuple(_) => "list",
            Self::Record(name, _) => name,
            Self::Object(object) => object.native.class().name,
        };
        Failure::Type(format!("expected {wanted}, found {found}"))
    }

    /// The list of these items.
    pub(crate) fn list<T: IntoValue>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(T::into_value).collect())
    }
}

/// An instance of a Python class, from its name and its arguments.
macro_rules! record {
    ($name:ident($($part:expr),* $(,)?)) => {
        $crate::value::Value::Record(stringify!($name), vec![$($crate::value::IntoValue::into_value($part)),*])
    };
}
pub(crate) use record;

/// The types of the arguments of operations.
pub(crate) trait Argument<'a>: Sized {
    fn read(value: &'a Value) -> Outcome<Self>;
}

impl<'a> Argument<'a> for &'a Value {
    fn read(value: &'a Value) -> Outcome<Self> {
        Ok(value)
    }
}

impl<'a, T: Native> Argument<'a> for &'a T {
    fn read(value: &'a Value) -> Outcome<Self> {
        let found = if let Value::Object(object) = value { object.get() } else { None };
        found.ok_or_else(|| value.unexpected(T::own_class().name))
    }
}

/// The types of which operations take copies.
macro_rules! copied {
    ($($type:ty),*) => {$(
        impl Argument<'_> for $type {
            fn read(value: &Value) -> Outcome<Self> {
                <&Self>::read(value).cloned()
            }
        }
    )*};
}
copied!(ff_core::Matrix, ff_core::Permutation, ff_core::Polynomial, ff_core::Subspace, ff_core::formats::GivenGroup);
copied!(isometry::Classical, isometry::Form, pgroup::pc::PcElement, pgroup::pc::PcSubgroup);
copied!(porc::Porc, porc::PorcOverFields);

impl Argument<'_> for bool {
    fn read(value: &Value) -> Outcome<Self> {
        if let Value::Bool(truth) = value { Ok(*truth) } else { Err(value.unexpected("bool")) }
    }
}

impl<'a> Argument<'a> for &'a str {
    fn read(value: &'a Value) -> Outcome<Self> {
        if let Value::Text(text) = value { Ok(text) } else { Err(value.unexpected("str")) }
    }
}

impl Argument<'_> for String {
    fn read(value: &Value) -> Outcome<Self> {
        <&str>::read(value).map(str::to_owned)
    }
}

impl<'a> Argument<'a> for &'a [u8] {
    fn read(value: &'a Value) -> Outcome<Self> {
        if let Value::Input(bytes) = value { Ok(bytes) } else { Err(value.unexpected("bytes")) }
    }
}

impl<'a> Argument<'a> for &'a [Value] {
    fn read(value: &'a Value) -> Outcome<Self> {
        if let Value::List(items) = value { Ok(items) } else { Err(value.unexpected("list")) }
    }
}

impl<'a, T: Argument<'a>> Argument<'a> for Option<T> {
    fn read(value: &'a Value) -> Outcome<Self> {
        if let Value::None = value { Ok(None) } else { T::read(value).map(Some) }
    }
}

impl<'a, T: Argument<'a>> Argument<'a> for Vec<T> {
    fn read(value: &'a Value) -> Outcome<Self> {
        let mut items = Vec::new();
        for item in <&[Value]>::read(value)? {
            items.push(T::read(item)?);
        }
        Ok(items)
    }
}

impl Argument<'_> for BTreeSet<usize> {
    fn read(value: &Value) -> Outcome<Self> {
        Ok(Vec::<usize>::read(value)?.into_iter().collect())
    }
}

impl Argument<'_> for BigInt {
    fn read(value: &Value) -> Outcome<Self> {
        match value {
            Value::Integer(n) | Value::Index(n) => Ok(match n {
                BigOrSmall::Small(n) => (*n).into(),
                BigOrSmall::Big(n) => (**n).clone(),
            }),
            _ => Err(value.unexpected("int")),
        }
    }
}

impl Argument<'_> for BigUint {
    fn read(value: &Value) -> Outcome<Self> {
        BigInt::read(value)?.try_into().map_err(|_| Failure::bad_input("the number must not be negative"))
    }
}

/// The types of the results of operations.
pub(crate) trait IntoValue {
    fn into_value(self) -> Value;
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Argument<'_> for $type {
            fn read(value: &Value) -> Outcome<Self> {
                let fitted = match value {
                    Value::Integer(BigOrSmall::Small(n)) => Self::try_from(*n).ok(),
                    _ => Self::try_from(BigInt::read(value)?).ok(),
                };
                fitted.ok_or_else(|| out_of_range(value, Self::MIN as i128, Self::MAX as i128))
            }
        }

        impl IntoValue for $type {
            fn into_value(self) -> Value {
                i64::try_from(self).map_or_else(|_| BigInt::from(self).into_value(), |n| Value::Integer(BigOrSmall::Small(n)))
            }
        }
    )*};
}
integers!(u16, u32, u64, usize, i64, i128);

fn out_of_range(value: &Value, least: i128, most: i128) -> Failure {
    let short = BigInt::read(value).ok().filter(|n| n.bits() <= u128::BITS.into());
    let shown = short.map_or("the number".into(), |n| n.to_string());
    Failure::BadInput(format!("{shown} is out of range: it must be from {least} to {most}"))
}

macro_rules! results {
    ($($type:ty: $value:ident => $conversion:expr;)*) => {$(
        impl $crate::value::IntoValue for $type {
            fn into_value(self) -> $crate::value::Value {
                let $value = self;
                $conversion
            }
        }
    )*};
}
pub(crate) use results;

results! {
    Value: value => value;
    bool: truth => Value::Bool(truth);
    String: text => Value::Text(text);
    &str: text => Value::Text(text.into());
    BigInt: n => Value::Integer(i64::try_from(&n).map_or_else(|_| BigOrSmall::Big(n.into()), BigOrSmall::Small));
    BigUint: n => BigInt::from(n).into_value();
    BigRational: x => x.into_raw().into_value();
    BTreeMap<BigUint, BigUint>: counts => Value::list(counts);
    BTreeSet<usize>: set => Value::list(set);
    Factored: n => {
        let own = |(base, exponent): (&BigUint, u64)| (base.clone(), exponent);
        (Value::list(n.primes().map(own)), Value::list(n.composites().map(own))).into_value()
    };
}

impl<T: Native> IntoValue for T {
    fn into_value(self) -> Value {
        Value::Object(Object::new(self))
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn into_value(self) -> Value {
        self.map_or(Value::None, T::into_value)
    }
}

impl<T: IntoValue> IntoValue for Vec<T> {
    fn into_value(self) -> Value {
        Value::list(self)
    }
}

macro_rules! tuples {
    ($(($($part:ident: $type:ident),*))*) => {$(
        impl<$($type: IntoValue),*> IntoValue for ($($type),*) {
            fn into_value(self) -> Value {
                let ($($part),*) = self;
                Value::Tuple(vec![$($part.into_value()),*])
            }
        }

        impl<'a, $($type: Argument<'a>),*> Argument<'a> for ($($type),*) {
            fn read(value: &'a Value) -> Outcome<Self> {
                let [$($part),*] = <&[Value]>::read(value)? else { return Err(value.unexpected("a tuple of another length")) };
                Ok(($($type::read($part)?),*))
            }
        }
    )*};
}
tuples!((a: A, b: B)(a: A, b: B, c: C)(a: A, b: B, c: C, d: D));
