//! The values of the libraries that Python holds by handles.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use ff_core::Field;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

use crate::numbering::Numbering;

/// A class of the package, which is looked up when it is first needed.
pub(crate) struct Class {
    pub(crate) name: &'static str,
    pub(crate) found: PyOnceLock<Py<PyType>>,
}

/// A type that Python holds. The macro [`natives`] implements this.
pub(crate) trait Native: Any + Send + Sync {
    fn own_class() -> &'static Class
    where
        Self: Sized;

    fn class(&self) -> &'static Class;

    /// The field whose elements it holds.
    fn field(&self) -> Option<&Field> {
        None
    }

    /// Roughly how many words of memory it takes, where that tells how long an operation on it may be.
    fn words(&self) -> usize {
        1
    }

    /// Its value, unless it equals only itself.
    fn comparable(&self) -> Option<&dyn Comparable> {
        None
    }
}

/// `Eq` and `Hash`, for a trait object.
pub(crate) trait Comparable: Any {
    fn equals(&self, other: &dyn Any) -> bool;
    fn hashed(&self) -> u64;
}

impl<T: Any + Eq + Hash> Comparable for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn hashed(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        hasher.finish()
    }
}

/// Gives each type its Python class, and any of the optional methods of [`Native`].
macro_rules! natives {
    ($($type:ty as $class:ident $(|$it:ident|)? {
        $(field: $field:expr,)? $(words: $words:expr,)? $(value: $value:expr,)?
    })*) => {$(
        $crate::object::natives!(@one $type, $class, ($($it)? unused), ($($field)?), ($($words)?), ($($value)?));
    )*};
    (@one $type:ty, $class:ident, ($it:ident $($_:ident)?), ($($field:expr)?), ($($words:expr)?), ($($value:expr)?)) => {
        impl $crate::object::Native for $type {
            fn own_class() -> &'static $crate::object::Class {
                static CLASS: $crate::object::Class =
                    $crate::object::Class { name: stringify!($class), found: pyo3::sync::PyOnceLock::new() };
                &CLASS
            }

            fn class(&self) -> &'static $crate::object::Class {
                Self::own_class()
            }

            $(fn field(&self) -> Option<&ff_core::Field> {
                let $it = self;
                $field.into()
            })?

            $(fn words(&self) -> usize {
                let $it = self;
                $words
            })?

            $(fn comparable(&self) -> Option<&dyn $crate::object::Comparable> {
                let $it = self;
                Some($value)
            })?
        }
    };
}
pub(crate) use natives;

/// A shared value, and how its user numbers the elements of its field if not as the libraries do.
#[derive(Clone)]
pub(crate) struct Object {
    pub(crate) native: Arc<dyn Native>,
    pub(crate) numbering: Option<Arc<Numbering>>,
}

impl Object {
    pub(crate) fn new(native: impl Native) -> Self {
        Self { native: Arc::new(native), numbering: None }
    }

    pub(crate) fn get<T: Native>(&self) -> Option<&T> {
        (&*self.native as &dyn Any).downcast_ref()
    }

    pub(crate) fn equals(&self, other: &Self) -> bool {
        let values = self.native.comparable().zip(other.native.comparable());
        self.numbering == other.numbering
            && (Arc::ptr_eq(&self.native, &other.native) || values.is_some_and(|(a, b)| a.equals(b)))
    }

    pub(crate) fn hashed(&self) -> u64 {
        self.native.comparable().map_or_else(|| Arc::as_ptr(&self.native).addr() as u64, Comparable::hashed)
    }
}

/// The words that so many entries take, within a small factor.
pub(crate) fn words(field: &Field, rows: usize, cols: usize) -> usize {
    let bits = match field.characteristic() {
        p @ (2 | 3) => p as usize - 1,
        p => (p.ilog2() as usize + 1).next_power_of_two().max(8),
    };
    cols.saturating_mul(bits).div_ceil(64).saturating_mul(rows).saturating_mul(field.degree())
}
