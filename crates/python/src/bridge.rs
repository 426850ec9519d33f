//! From Python's values to [`Value`]s, and back.

use std::sync::OnceLock;

use porc::BigInt;
use pyo3::exceptions::{PyIndexError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyBytes, PyDict, PyInt, PyList, PyString, PyTuple, PyType};
use pyo3::{IntoPyObjectExt, intern};

use crate::failure::Failure;
use crate::object::Object;
use crate::value::{BigOrSmall, IntoValue, Value};

/// How deeply lists may be nested. One that holds itself must not overflow the stack.
const MAX_DEPTH: usize = 64;

/// A value of the libraries. Each public class that has one is a subclass.
#[pyclass(frozen, subclass, module = "frattini._native")]
pub(crate) struct Handle(OnceLock<Object>);

#[pymethods]
impl Handle {
    #[new]
    fn new() -> Self {
        Self(OnceLock::new())
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0.get().zip(other.0.get()).is_some_and(|(a, b)| a.equals(b))
    }

    fn __hash__(&self) -> u64 {
        self.0.get().map_or(0, Object::hashed)
    }
}

impl Handle {
    fn object(&self) -> PyResult<&Object> {
        self.0.get().ok_or_else(|| PyTypeError::new_err("the object was not made by its constructor"))
    }
}

/// An instance of a subclass of [`Handle`], made without its constructor.
fn instance<'py>(class: &Bound<'py, PyType>, object: Object) -> PyResult<Bound<'py, PyAny>> {
    static NEW: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = class.py();
    let new = NEW.get_or_try_init(py, || py.get_type::<Handle>().getattr("__new__").map(Bound::unbind))?;
    let instance = new.bind(py).call1((class,))?;
    _ = instance.cast::<Handle>()?.get().0.set(object);
    Ok(instance)
}

/// The same value as an instance of `kind`, with its elements numbered as those of `like` are.
#[pyfunction]
pub(crate) fn recast<'py>(kind: &Bound<'py, PyType>, value: &Handle, like: &Handle) -> PyResult<Bound<'py, PyAny>> {
    instance(kind, Object { native: value.object()?.native.clone(), numbering: like.object()?.numbering.clone() })
}

pub(crate) fn from_python(value: &Bound<'_, PyAny>, depth: usize) -> PyResult<Value> {
    Ok(if value.is_exact_instance_of::<PyInt>() {
        Value::Integer(integer(value)?)
    } else if let Ok(handle) = value.cast::<Handle>() {
        Value::Object(handle.get().object()?.clone())
    } else if value.is_none() {
        Value::None
    } else if let Ok(truth) = value.cast::<PyBool>() {
        Value::Bool(truth.is_true())
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        if depth == MAX_DEPTH {
            return Err(PyValueError::new_err("the lists are nested too deeply"));
        }
        let mut items = Vec::with_capacity(value.len()?);
        for item in value.try_iter()? {
            items.push(from_python(&item?, depth + 1)?);
        }
        Value::List(items)
    } else if let Ok(text) = value.cast::<PyString>() {
        Value::Text(text.to_str()?.into())
    } else if let Ok(bytes) = value.cast::<PyBytes>() {
        Value::Input(bytes.clone().into())
    } else if let Ok(index) = value.call_method0(intern!(value.py(), "__index__")) {
        Value::Index(integer(&index)?)
    } else {
        let message = format!("an argument of the type {} is not expected", value.get_type().name()?);
        return Err(exception(value.py(), Failure::Type(message)));
    })
}

/// Long integers cross in hexadecimal, which takes linear time and has no limit on its length.
fn integer(value: &Bound<'_, PyAny>) -> PyResult<BigOrSmall> {
    if let Ok(small) = value.extract() {
        return Ok(BigOrSmall::Small(small));
    }
    let big = value.extract::<u64>().map(BigInt::from).or_else(|_| {
        let text = value.call_method1("__format__", ("x",))?;
        let digits = text.cast::<PyString>()?.to_str()?.as_bytes();
        BigInt::parse_bytes(digits, 16).ok_or_else(|| PyTypeError::new_err("expected an integer"))
    })?;
    Ok(BigOrSmall::Big(big.into()))
}

pub(crate) fn to_python(py: Python<'_>, value: Value) -> PyResult<Bound<'_, PyAny>> {
    let all = |items: Vec<Value>| items.into_iter().map(|item| to_python(py, item)).collect::<PyResult<Vec<_>>>();
    match value {
        Value::None => Ok(py.None().into_bound(py)),
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Integer(n) | Value::Index(n) => match n {
            BigOrSmall::Small(n) => n.into_bound_py_any(py),
            BigOrSmall::Big(n) => py.get_type::<PyInt>().call1((n.to_str_radix(16), 16)),
        },
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Input(bytes) => Ok(PyBytes::new(py, &bytes).into_any()),
        Value::Output(bytes) => Ok(PyBytes::new(py, &bytes).into_any()),
        Value::List(items) => Ok(PyList::new(py, all(items)?)?.into_any()),
        Value::Tuple(items) => Ok(PyTuple::new(py, all(items)?)?.into_any()),
        Value::Record(name, parts) => class_named(py, name)?.call1(PyTuple::new(py, all(parts)?)?),
        Value::Object(object) => {
            let class = object.native.class();
            instance(
                class.found.get_or_try_init(py, || class_named(py, class.name).map(Bound::unbind))?.bind(py),
                object,
            )
        }
    }
}

fn class_named<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyType>> {
    Ok(py.import("frattini._base")?.getattr("CLASSES")?.get_item(name)?.cast_into()?)
}

pub(crate) fn exception(py: Python<'_>, failure: Failure) -> PyErr {
    let made = |name, message: String, known: Option<Vec<Value>>| {
        let class = py.import("frattini._base")?.getattr(name)?;
        let Some(known) = known else { return class.call1((message,)) };
        class.call1((message, PyDict::from_sequence(&to_python(py, known.into_value())?)?))
    };
    let instance = match failure {
        Failure::BadInput(message) => return PyValueError::new_err(message),
        Failure::Type(message) => made("WrongType", message, None),
        Failure::Index(message) => return PyIndexError::new_err(message),
        Failure::DivisionByZero => made("DivisionByZero", "division by zero".into(), None),
        Failure::Undecided(reason, known) => made("Undecided", reason, Some(known)),
        Failure::Fault(cause) => made("Fault", cause, None),
        Failure::Deferred => made("Fault", "a pool deferred its work".into(), None),
    };
    instance.map_or_else(|error| error, PyErr::from_value)
}
