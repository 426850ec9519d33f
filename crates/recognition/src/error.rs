//! What can go wrong, by cause.

/// Why a call gave no answer.
///
/// # Examples
/// ```
/// # use ff_core::Context;
/// # use meataxe::group::{ClassicalGroup, Family};
/// # use recognition::CompositionTree;
/// let group = ClassicalGroup::new(Family::GL, 20, 3)?.group();
/// let context = &mut Context::seeded(0).with_timeout(std::time::Duration::ZERO);
/// assert!(CompositionTree::new(&group, context).unwrap_err().is_undecided());
/// # Ok::<(), recognition::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A cause from the linear algebra, or from the [`Context`](ff_core::Context).
    #[error(transparent)]
    Core(#[from] ff_core::Error),

    /// A cause from a module or a stabiliser chain.
    #[error(transparent)]
    Group(meataxe::Error),

    /// A step that cannot fail did. This is a fault in the library, and the text says where.
    #[error("internal fault: {0}")]
    Internal(String),

    /// A word was asked of a tree that was not built [with programs](crate::Search::with_programs).
    #[error("the tree was built without straight-line programs")]
    NoPrograms,

    /// A presented group was shown neither to be finite nor to be infinite.
    #[error("{cause}, and the order of the presented group is not known: {tried}")]
    #[non_exhaustive]
    OrderUnknown {
        /// The budget that ran out.
        cause: String,
        /// How far each method came.
        tried: String,
    },

    /// A coset enumeration ran out of memory. The index may be finite all the same.
    #[error("the enumeration has filled its {memory} bytes with {cosets} cosets, and has not ended")]
    #[non_exhaustive]
    TableFull {
        /// The live cosets at the end.
        cosets: usize,
        /// The budget.
        memory: usize,
    },

    /// A presented group is finite, but no faithful action of it was found within the memory budget.
    #[error("the group has order {order}, but no faithful action on cosets was found within the memory budget")]
    #[non_exhaustive]
    NoFaithfulAction {
        /// Its order.
        order: ff_core::BigUint,
    },

    /// A finite group is needed, and the presented group is infinite for this reason.
    #[error("the group is infinite: {0}")]
    Infinite(String),

    /// A subgroup has infinitely many cosets, since a map from the group onto the integers is trivial on it.
    #[error("the index is infinite: the subgroup lies in the kernel of a map onto the integers")]
    InfiniteIndex,

    /// A pc presentation defines a group smaller than the product of its relative orders. The text shows a conflict.
    #[error("the pc presentation is inconsistent: {0}")]
    Inconsistent(String),

    /// A word has a generator that the group lacks.
    #[error("a word has the generator number {index}, counted from 0, and there are only {count}")]
    #[non_exhaustive]
    NoSuchGenerator {
        /// Its place.
        index: usize,
        /// The number of generators of the group.
        count: usize,
    },
}

impl From<meataxe::Error> for Error {
    fn from(error: meataxe::Error) -> Self {
        match error {
            meataxe::Error::Core(cause) => Self::Core(cause),
            other => Self::Group(other),
        }
    }
}

impl Error {
    /// Whether the input was good and the budget ran out.
    pub fn is_undecided(&self) -> bool {
        match self {
            Self::Core(cause) => cause.is_undecided(),
            Self::Group(cause) => cause.is_undecided(),
            Self::OrderUnknown { .. } | Self::TableFull { .. } | Self::NoFaithfulAction { .. } => true,
            _ => false,
        }
    }

    /// Whether the library found a fault in its own work. That says nothing about the input, and is never undecided.
    pub fn is_fault(&self) -> bool {
        matches!(self, Self::Core(cause) if cause.is_fault()) || matches!(self, Self::Internal(_))
    }

    /// The error of a call whose input has been checked. Only a budget or a limit can rightly stop that, so any other
    /// complaint is about what the library itself has made.
    pub(crate) fn after_good_input(self) -> Self {
        let is_limit = matches!(self, Self::Core(ff_core::Error::TooLarge { .. }));
        if is_limit || self.is_undecided() || self.is_fault() { self } else { Self::Internal(self.to_string()) }
    }

    /// The libraries that find structure get good input, so only their budgets should stop them.
    pub(crate) fn from_isometry(error: isometry::Error) -> Self {
        match error {
            isometry::Error::Core(cause) => Self::Core(cause),
            isometry::Error::Module(cause) => cause.into(),
            other => Self::Internal(other.to_string()),
        }
    }

    pub(crate) fn from_pgroup(error: pgroup::Error) -> Self {
        match error {
            pgroup::Error::Core(cause) => Self::Core(cause),
            pgroup::Error::Group(cause) => cause.into(),
            other => Self::Internal(other.to_string()),
        }
    }

    pub(crate) fn from_tensor(error: tensor::Error) -> Self {
        match error {
            tensor::Error::Core(cause) => Self::Core(cause),
            tensor::Error::Module(cause) => cause.into(),
            other => Self::Internal(other.to_string()),
        }
    }
}

/// Whether an attempt passed a budget of its own, so that another may be made. A deadline is no such budget.
pub(crate) fn is_past_budget(error: &Error) -> bool {
    use ff_core::Error::{OutOfBudget, TooLarge};
    matches!(error, Error::Core(OutOfBudget { .. } | TooLarge { .. }) | Error::Group(meataxe::Error::OutOfMemory(_)))
}

/// Makes an attempt that [passed a budget](is_past_budget) `None`.
pub(crate) fn within_budget<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(error) if is_past_budget(&error) => Ok(None),
        other => other.map(Some),
    }
}

#[test]
fn a_fault_is_not_undecided_and_is_not_passed_over() {
    let from_below = Error::from(meataxe::Error::from(ff_core::Error::Internal("a test")));
    let contradiction = Error::from(meataxe::Error::WrongOrder).after_good_input();
    for fault in [from_below, contradiction, Error::from_tensor(tensor::Error::Reducible)] {
        assert!(fault.is_fault() && !fault.is_undecided());
        assert_eq!(within_budget::<()>(Err(fault.clone())), Err(fault));
    }
    assert!(Error::from(meataxe::Error::OutOfMemory(0)).after_good_input().is_undecided());
}
