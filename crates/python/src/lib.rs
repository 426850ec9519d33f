//! The native part of the Python package: a table of operations on opaque handles, and the means to run them.
//!
//! Every public class is written in Python, as a subclass of `Handle`, and its methods call the operations. So each
//! signature and each docstring stands once. An operation sees only a list of [`value::Value`]s, which belong to Rust,
//! so it can run on any thread, without the interpreter's lock, and can outlive a caller who was interrupted.

mod bridge;
mod call;
mod failure;
mod numbering;
mod object;
mod operations;
mod run;
mod stream;
mod value;

use pyo3::prelude::*;
use pyo3::types::PyDict;

// The pools of `run` rely on the interpreter's lock to be at rest during a fork.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let operations = PyDict::new(module.py());
    for definition in operations::ALL.into_iter().flatten() {
        operations.set_item(definition.name, run::Operation(definition))?;
    }
    module.add("OPERATIONS", operations)?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<bridge::Handle>()?;
    module.add_class::<run::Operation>()?;
    module.add_function(wrap_pyfunction!(bridge::recast, module)?)
}
