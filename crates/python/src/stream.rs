//! Long lists, which Python takes a few members at a time.
//!
//! Many iterators of the libraries borrow the group or the lattice that they list. An `async` block may own a value and
//! borrow it too, so such a block holds the iterator, and pauses after each member. It needs no thread, and so it
//! survives a fork.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{self, Poll, Waker};
use std::time::{Duration, Instant};

use ff_core::{Context, Field};

use crate::call::{Call, Control};
use crate::failure::{Failure, Outcome};
use crate::object::natives;
use crate::value::{IntoValue, Value};

/// A batch ends once it has taken so long, so that slow members are handed over singly.
const BATCH_TIME: Duration = Duration::from_millis(5);

type Source = Pin<Box<dyn Future<Output = Outcome<()>> + Send>>;

pub(crate) struct Stream {
    /// It is `None` after the end.
    source: Mutex<Option<Source>>,
    outlet: Outlet,
    context: Context,
    field: Option<Field>,
    /// That of the call that began it, which the context of the source obeys.
    pub(crate) control: Control,
}

natives! {
    Stream as Opaque |stream| { field: stream.field.as_ref(), }
}

/// Where a source puts its members.
#[derive(Clone, Default)]
pub(crate) struct Outlet(Arc<Mutex<Vec<Value>>>);

impl Outlet {
    /// Hands over one member, and pauses.
    pub(crate) fn give(&self, member: impl IntoValue) -> impl Future<Output = ()> {
        self.0.lock().expect("nothing panics under this lock").push(member.into_value());
        let mut has_paused = false;
        poll_fn(move |_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending })
    }
}

/// A stream of the items of an iterator, which may borrow the named values and `context`. `field` is that of the items.
macro_rules! stream {
    ($call:ident, $field:expr, [$($owned:ident),*], |$context:pat_param| for $item:pat in $items:expr => $member:expr) => {{
        let (outlet, field) = ($crate::stream::Outlet::default(), Option::<&ff_core::Field>::cloned($field.into()));
        let (inlet, mut context) = (outlet.clone(), ff_core::Context::clone($call));
        $(let $owned = $owned.to_owned();)*
        let source = Box::pin(async move {
            let $context = &mut context;
            for $item in $items {
                let pause = inlet.give($member);
                pause.await;
            }
            Ok(())
        });
        $crate::stream::Stream::new(source, outlet, field, $call)?
    }};
}
pub(crate) use stream;

impl Stream {
    pub(crate) fn new(source: Source, outlet: Outlet, field: Option<Field>, call: &Call) -> Outcome<Self> {
        let control = call.control.clone().ok_or(Failure::Deferred)?;
        Ok(Self { source: Mutex::new(Some(source)), outlet, context: Context::clone(call), field, control })
    }

    /// At most so many more members, and none only at the end. Those before a failure come before it.
    pub(crate) fn batch(&self, most: usize) -> Outcome<Vec<Value>> {
        let mut slot = self.source.lock().map_err(|_| Failure::Fault("the list has panicked before".into()))?;
        let (start, mut waker) = (Instant::now(), task::Context::from_waker(Waker::noop()));
        self.context.check()?;
        for count in 0..most {
            let Some(source) = slot.as_mut().filter(|_| count == 0 || start.elapsed() < BATCH_TIME) else { break };
            match source.as_mut().poll(&mut waker) {
                Poll::Pending => {}
                Poll::Ready(Ok(())) => *slot = None,
                Poll::Ready(Err(failure)) if count == 0 => return Err(failure),
                Poll::Ready(Err(failure)) => {
                    *slot = Some(Box::pin(async { Err(failure) }));
                    break;
                }
            }
        }
        Ok(std::mem::take(&mut self.outlet.0.lock().expect("nothing panics under this lock")))
    }
}
