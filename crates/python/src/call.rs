//! What an operation is, and what it is given besides its arguments.

use std::cell::OnceCell;
use std::hint::black_box;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ff_core::{Context, Element, Field, Matrix, Progress};

use crate::failure::{Failure, Outcome};
use crate::numbering::Numberings;
use crate::object::words;
use crate::value::Value;

/// How long a search may keep the caller's own thread, where it cannot be interrupted.
const TRIAL_TIME: Duration = Duration::from_millis(10);

/// An allocation of fewer words is taken to succeed.
const PROBED_WORDS: usize = 1 << 17;

/// How the time of an operation depends on the size of its arguments.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    /// Not at all, and it is short.
    Instant,
    /// In proportion.
    Linear,
    /// As that of a product of matrices does, or else it watches its context.
    Cubic,
    /// It may be long for any input.
    Search,
}

impl Pace {
    /// The most words of input for which it takes some milliseconds, and so may stay on the caller's thread.
    pub(crate) fn short_words(self) -> Option<usize> {
        match self {
            Self::Instant => Some(usize::MAX),
            Self::Linear => Some(1 << 20),
            Self::Cubic => Some(1 << 14),
            Self::Search => None,
        }
    }
}

pub(crate) struct Definition {
    pub(crate) name: &'static str,
    pub(crate) pace: Pace,
    pub(crate) run: fn(&[Value], &mut Call) -> Outcome,
}

/// Defines the table `OPERATIONS`. Each body may use `?`, and knows its [`Call`] by the name that comes first.
macro_rules! operations {
    ($call:ident; $($pace:ident $name:ident($($argument:ident: $type:ty),* $(,)?) => $body:expr;)*) => {
        pub(super) static OPERATIONS: &[$crate::call::Definition] = &[$($crate::call::Definition {
            name: stringify!($name),
            pace: $crate::call::Pace::$pace,
            run: |arguments, #[allow(unused_variables)] $call| {
                let [$($argument),*] = arguments else { return Err($crate::call::miscounted()) };
                $(let $argument: $type = $crate::value::Argument::read($argument)?;)*
                Ok($crate::value::IntoValue::into_value($body))
            },
        }),*];
    };
}
pub(crate) use operations;

pub(crate) fn miscounted() -> Failure {
    Failure::Fault("an operation was given the wrong number of arguments".into())
}

/// The keyword arguments that every long call takes, but for the callback.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub(crate) seed: u64,
    pub(crate) timeout: Option<Duration>,
    pub(crate) memory: Option<usize>,
    /// Zero leaves the number to rayon.
    pub(crate) threads: usize,
}

/// What a waiting caller shares with the work.
#[derive(Clone, Default)]
pub(crate) struct Control {
    pub(crate) cancelled: Arc<AtomicBool>,
    pub(crate) latest: Arc<Mutex<Option<Progress>>>,
}

/// One run of an operation. It stands for its [`Context`], which is made only if it is needed.
pub(crate) struct Call {
    options: Options,
    /// A trial, on the caller's own thread, has none.
    pub(crate) control: Option<Control>,
    pub(crate) numberings: Numberings,
    context: OnceCell<Box<Context>>,
}

impl Call {
    pub(crate) fn new(options: Options, control: Option<Control>, numberings: Numberings) -> Self {
        Self { options, control, numberings, context: OnceCell::new() }
    }

    /// Whether it is a trial whose time ran out. Its result may then be less than a full run would find.
    pub(crate) fn is_overdue(&self) -> bool {
        self.control.is_none() && self.context.get().is_some_and(|context| context.check().is_err())
    }

    /// Leaves the caller's thread, if the work `is_long`.
    pub(crate) fn defer_if(&self, is_long: bool) -> Outcome<()> {
        if is_long && self.control.is_none() { Err(Failure::Deferred) } else { Ok(()) }
    }

    /// Prepares for a result of this shape, which may be far larger than the arguments.
    pub(crate) fn expect(&self, field: &Field, rows: usize, cols: usize) -> Outcome<()> {
        Matrix::check_size(field, rows, cols)?;
        // A row takes at least four words.
        self.expect_words(words(field, rows, cols).max(4 * rows))
    }

    /// The same for any result of so many words.
    pub(crate) fn expect_words(&self, words: usize) -> Outcome<()> {
        self.defer_if(Some(words) > Pace::Linear.short_words())?;
        probe(words)
    }

    /// The element with the user's number.
    pub(crate) fn element(&self, field: &Field, number: u64) -> Outcome<Element> {
        let element = field.element(number)?;
        Ok(self.numberings.get(field).map_or(Ok(element), |own| field.element(own.inward.of(number)))?)
    }

    /// The user's number for an element.
    pub(crate) fn number(&self, field: &Field, element: Element) -> u64 {
        self.numberings.get(field).map_or(element.number(), |own| own.outward.of(element.number()))
    }

    fn new_context(&self) -> Box<Context> {
        let Options { seed, timeout, memory, .. } = self.options;
        let context = memory.into_iter().fold(Context::seeded(seed), Context::with_memory);
        let Some(Control { cancelled, latest }) = self.control.clone() else {
            return context.with_timeout(timeout.map_or(TRIAL_TIME, |own| own.min(TRIAL_TIME))).into();
        };
        let observer = move |progress| {
            if let Ok(mut latest) = latest.try_lock() {
                *latest = Some(progress);
            }
        };
        let context = context.with_cancellation(cancelled).with_progress(observer);
        timeout.into_iter().fold(context, Context::with_timeout).into()
    }
}

impl Deref for Call {
    type Target = Context;

    fn deref(&self) -> &Context {
        self.context.get_or_init(|| self.new_context())
    }
}

impl DerefMut for Call {
    fn deref_mut(&mut self) -> &mut Context {
        self.context.get_or_init(|| self.new_context());
        self.context.get_mut().expect("it has just been made")
    }
}

/// Asks the system for so many words, and gives them back. Rust ends the process if an ordinary allocation fails.
pub(crate) fn probe(words: usize) -> Outcome<()> {
    let mut room = Vec::<u64>::new();
    if words >= PROBED_WORDS && room.try_reserve_exact(words).is_err() {
        return Err(Failure::undecided(format!("the system refuses {} MiB of memory", words >> 17)));
    }
    black_box(room);
    Ok(())
}
