//! Why an operation gave no value.

use std::fmt::Display;

use ff_core::formats::{ReadError, WriteError};

use crate::value::{IntoValue, Value};

pub(crate) type Outcome<T = Value> = Result<T, Failure>;

/// Each case but the last becomes an exception.
pub(crate) enum Failure {
    BadInput(String),
    Type(String),
    Index(String),
    DivisionByZero,
    /// The reason, and the pairs of a key and a value that are known.
    Undecided(String, Vec<Value>),
    Fault(String),
    /// The work is too long for the caller's own thread, and is to start again on a pool.
    Deferred,
}

impl Failure {
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self::BadInput(message.to_string())
    }

    pub(crate) fn undecided(reason: impl Display) -> Self {
        Self::Undecided(reason.to_string(), Vec::new())
    }

    /// Adds to what is known, if the question is undecided.
    pub(crate) fn knowing(mut self, key: &str, value: impl IntoValue) -> Self {
        if let Self::Undecided(_, known) = &mut self {
            known.push((key, value).into_value());
        }
        self
    }

    fn sort(error: &dyn Display, is_fault: bool, is_undecided: bool) -> Self {
        if is_fault {
            Self::Fault(error.to_string())
        } else if is_undecided {
            Self::undecided(error)
        } else {
            Self::bad_input(error)
        }
    }
}

macro_rules! failures_from {
    ($($library:ident $({ $case:pat => $failure:expr })?),* $(,)?) => {$(
        impl From<$library::Error> for Failure {
            fn from(error: $library::Error) -> Self {
                let failure = Self::sort(&error, error.is_fault(), error.is_undecided());
                $(if let $case = error {
                    return ($failure)(failure);
                })?
                failure
            }
        }
    )*};
}

failures_from! {
    ff_core { ff_core::Error::DivisionByZero => |_| Self::DivisionByZero },
    meataxe { meataxe::Error::TooManySubmodules { count, .. } => |failure: Self| failure.knowing("count", count) },
    isometry,
    pgroup { pgroup::Error::Incomplete { pieces, .. } => |failure: Self| failure.knowing("pieces_left", pieces) },
    tensor,
    porc { porc::Error::Incomplete { pieces, .. } => |failure: Self| failure.knowing("pieces_left", pieces) },
    recognition { recognition::Error::NoFaithfulAction { order, .. } => |failure: Self| failure.knowing("order", order) },
    conjugacy,
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::BadInput(format!("{}: {}", error.place(), error.cause()))
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::bad_input(error)
    }
}
