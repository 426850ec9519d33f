//! Where an operation runs, and how its caller waits for it.
//!
//! Short work stays on the caller's thread. Long work goes to a pool of its own, while the caller sleeps without the
//! interpreter's lock and wakes to look for signals and to report progress. An interrupted caller does not wait for the
//! work to notice, since one product of matrices is never cut short.
//!
//! The threads of a pool do not survive a fork. So rayon's global pool is never used, and a child starts pools afresh.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use ff_core::support::check_limit;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::bridge::{exception, from_python, to_python};
use crate::call::{Call, Control, Definition, Options, Pace, probe};
use crate::failure::{Failure, Outcome};
use crate::numbering::Numberings;
use crate::stream::Stream;
use crate::value::{Argument, Value};

/// Work on fewer words is too short to be worth releasing the interpreter's lock.
const LOCKED_WORDS: usize = 1 << 8;

/// How long a caller sleeps between two looks for signals.
const NAP: Duration = Duration::from_millis(50);

/// How long after its timeout the work may take to say what it knows.
const GRACE: Duration = Duration::from_secs(1);

/// The stack of a worker: twice that of the main thread of a Linux program.
const STACK_BYTES: usize = 16 << 20;

const MAX_THREADS: u128 = 1024;

/// A function of the table.
#[pyclass(frozen, module = "frattini._native")]
pub(crate) struct Operation(pub(crate) &'static Definition);

#[pymethods]
impl Operation {
    #[pyo3(signature = (*arguments, **options))]
    fn __call__<'py>(
        &self,
        arguments: &Bound<'py, PyTuple>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = arguments.py();
        let mut values = Vec::with_capacity(arguments.len());
        for argument in arguments.iter_borrowed() {
            values.push(from_python(&argument, 0)?);
        }
        let (options, progress) = options.map_or(Ok(Default::default()), read_options)?;
        let outcome = match try_here(py, self.0, &values, options) {
            Err(Failure::Deferred) => run_in_pool(py, self.0, values, options, progress)?,
            outcome => outcome,
        };
        to_python(py, outcome.map_err(|failure| exception(py, failure))?)
    }
}

/// The options, and the callback for progress.
fn read_options<'py>(keywords: &Bound<'py, PyDict>) -> PyResult<(Options, Option<Bound<'py, PyAny>>)> {
    let (py, mut options, mut progress) = (keywords.py(), Options::default(), None);
    for (key, value) in keywords {
        let number = || Option::<u64>::read(&from_python(&value, 0)?).map_err(|failure| exception(py, failure));
        match key.cast::<PyString>()?.to_str()? {
            "seed" => options.seed = number()?.unwrap_or(0),
            "memory" => options.memory = number()?.map(|bytes| bytes.try_into().unwrap_or(usize::MAX)),
            "threads" => {
                let threads = number()?.unwrap_or(0);
                check_limit("the number of threads", threads.into(), MAX_THREADS)
                    .map_err(|e| exception(py, e.into()))?;
                options.threads = threads as usize;
            }
            "timeout" | "progress" if value.is_none() => {}
            "timeout" => match value.extract::<f64>()? {
                seconds if seconds >= 0.0 => options.timeout = Duration::try_from_secs_f64(seconds).ok(),
                _ => {
                    return Err(exception(
                        py,
                        Failure::bad_input("the timeout must be a number of seconds, at least 0"),
                    ));
                }
            },
            "progress" => progress = Some(py.import("frattini._base")?.call_method1("observer", (value,))?),
            other => return Err(PyTypeError::new_err(format!("unexpected keyword argument '{other}'"))),
        }
    }
    Ok((options, progress))
}

/// Runs an operation on this thread. A panic becomes a fault.
fn attempt(definition: &Definition, arguments: &[Value], options: Options, control: Option<Control>) -> Outcome {
    let mut call = Call::new(options, control, Numberings::of(arguments)?);
    let mut outcome = catch_unwind(AssertUnwindSafe(|| (definition.run)(arguments, &mut call))).map_err(|cause| {
        let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
        Failure::Fault(format!("the library panicked: {}", text.unwrap_or("for no stated reason")))
    })?;
    match &mut outcome {
        _ if call.is_overdue() => return Err(Failure::Deferred),
        Ok(value) => call.numberings.bequeath(value),
        Err(Failure::Undecided(_, known)) => known.iter_mut().for_each(|pair| call.numberings.bequeath(pair)),
        Err(_) => {}
    }
    outcome
}

/// Runs an operation on the caller's thread, unless it is long.
fn try_here(py: Python<'_>, definition: &Definition, arguments: &[Value], options: Options) -> Outcome {
    thread_local! {
        /// A pool whose one thread is the caller. Whatever a library gives to rayon here stays here.
        static OWN_POOL: OnceCell<Option<ThreadPool>> = const { OnceCell::new() };
    }
    OWN_POOL.with(|pool| {
        pool.get_or_init(|| ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok());
    });
    let words = if definition.pace == Pace::Instant { 0 } else { arguments.iter().map(Value::words).sum() };
    if Some(words) > definition.pace.short_words() {
        Err(Failure::Deferred)
    } else if words <= LOCKED_WORDS {
        attempt(definition, arguments, options, None)
    } else {
        py.detach(|| attempt(definition, arguments, options, None))
    }
}

/// A pool, with the process that has its threads and the number that was asked for.
struct Pool {
    process: u32,
    threads: usize,
    workers: ThreadPool,
}

/// The pools that no call is using. It is locked only under the interpreter's lock, and so never during a fork.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

impl Pool {
    /// How many idle pools are kept.
    const KEPT: usize = 4;

    fn take(_: Python<'_>, threads: usize) -> Outcome<Self> {
        let (process, mut idle) = (std::process::id(), IDLE.lock().unwrap_or_else(PoisonError::into_inner));
        if idle.first().is_some_and(|pool| pool.process != process) {
            // To drop the pools of the parent would be to wake threads that are not there.
            std::mem::forget(std::mem::take(&mut *idle));
        }
        if let Some(place) = idle.iter().position(|pool| pool.threads == threads) {
            return Ok(idle.remove(place));
        }
        let workers = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
        let workers = workers.map_err(|error| Failure::undecided(format!("the system refuses threads: {error}")))?;
        Ok(Self { process, threads, workers })
    }

    fn give_back(self, _: Python<'_>) {
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        if idle.len() == Self::KEPT {
            idle.remove(0);
        }
        idle.push(self);
    }
}

/// Runs an operation on a pool. The outer error is that of a signal or of the callback.
fn run_in_pool(
    py: Python<'_>,
    definition: &'static Definition,
    arguments: Vec<Value>,
    options: Options,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<Outcome> {
    // Nearly all work needs room for a copy of its input and for a result.
    let room = probe(2 * arguments.iter().map(Value::words).sum::<usize>());
    let pool = match room.and_then(|()| Pool::take(py, options.threads)) {
        Ok(pool) => pool,
        Err(failure) => return Ok(Err(failure)),
    };
    let stream = arguments.first().and_then(|first| <&Stream>::read(first).ok());
    let control = stream.map_or_else(Control::default, |stream| stream.control.clone());
    let (sender, receiver) = mpsc::channel();
    let shared = Some(control.clone());
    pool.workers.spawn(move || _ = sender.send(attempt(definition, &arguments, options, shared)));
    let finished = wait(py, receiver, &control, options.timeout, progress.as_ref());
    if let Ok(Some(outcome)) = finished {
        pool.give_back(py);
        return Ok(outcome);
    }
    // The pool is dropped, and its threads end when the work has seen this.
    control.cancelled.store(true, Relaxed);
    finished.map(|_| Err(ff_core::Error::TimedOut.into()))
}

/// The outcome, or `None` if it is late.
fn wait(
    py: Python<'_>,
    mut receiver: Receiver<Outcome>,
    control: &Control,
    timeout: Option<Duration>,
    progress: Option<&Bound<'_, PyAny>>,
) -> PyResult<Option<Outcome>> {
    let start = Instant::now();
    loop {
        let receiver = &mut receiver;
        let received = py.detach(move || receiver.recv_timeout(NAP));
        py.check_signals()?;
        let latest = control.latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let Some((callback, step)) = progress.zip(latest) {
            callback.call1((step.task, step.done, step.total))?;
        }
        match received {
            Ok(outcome) => return Ok(Some(outcome)),
            Err(RecvTimeoutError::Disconnected) => return Ok(Some(Err(Failure::Fault("a worker was lost".into())))),
            Err(_) if timeout.is_some_and(|timeout| start.elapsed() > timeout.saturating_add(GRACE)) => {
                return Ok(None);
            }
            Err(_) => {}
        }
    }
}
