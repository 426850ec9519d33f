//! A finished tree, and what can be read from it.

use std::fmt;
use std::sync::Arc;

use ff_core::{Context, Factored};
use meataxe::group::{Group, Reduced, Reduction, StraightLineProgram};

use crate::Error;
use crate::answer::{CompositionFactor, Method, Node, Order, Witness};
use crate::element::{Generator, Image, Member};
use crate::series::Series;

/// A group of matrices or permutations, split by homomorphisms until every leaf is a known group.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Matrix};
/// # use meataxe::group::{ClassicalGroup, Family, Group};
/// # use recognition::{CompositionTree, Order};
/// // SL(8, 5) acts on a module and its dual, and so two equal factors are tied together.
/// let (context, sl) = (&mut Context::seeded(0), ClassicalGroup::new(Family::SL, 8, 5)?);
/// let module = sl.group().module()?;
/// let tree = CompositionTree::new(&Group::from_module(&module.direct_sum(&module.dual()?)?)?, context)?;
/// assert_eq!(tree.order(), Order::Exact(sl.order()));
///
/// let one = Matrix::identity(sl.field(), 8);
/// assert!(!tree.contains(&Matrix::direct_sum(sl.field(), [&sl.generators()[0], &one])?, context)?);
/// # Ok::<(), recognition::Error>(())
/// ```
#[derive(Clone)]
pub struct CompositionTree<R> {
    pub(crate) identity: R,
    /// If there is one, then the series is for its quotient.
    pub(crate) reduced: Option<Arc<Reduced>>,
    pub(crate) series: Arc<Series>,
    pub(crate) has_programs: bool,
    pub(crate) is_proved: bool,
}

impl<R: Generator> CompositionTree<R> {
    /// Whether the tree is proved to cover the whole group. If not, it describes a part, which is probably all.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }

    /// The order.
    pub fn order(&self) -> Order {
        let order = self.root().order;
        if self.is_proved { Order::Exact(order) } else { Order::Probable(order) }
    }

    fn reductions(&self) -> &[Reduction] {
        self.reduced.as_ref().map_or(&[], |reduced| reduced.reductions())
    }

    /// The number in [`order`](Self::order), factorised as far as [`Effort::Quick`](ff_core::Effort::Quick) goes.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn factored_order(&self, context: &mut Context) -> Result<Factored, Error> {
        let kernels = self.reductions().iter().map(|reduction| Ok(reduction.kernel_order()?));
        self.series.leaves().map(|leaf| leaf.factored_order(context)).chain(kernels).product()
    }

    /// The identity with a word for g⁻¹, if g sifts.
    fn sift(&self, g: &R, context: &mut Context) -> Result<Option<Member>, Error> {
        if Group::with_identity(&self.identity, vec![g.clone()]).is_err() {
            return Ok(None);
        }
        // The product has at least the degree of the group, whatever g was written with.
        let image = match (self.identity.product(g).into_image(), &self.reduced) {
            (Image::Permutation(g), Some(reduced)) => reduced.image(&g).map(Image::Permutation),
            (image, _) => Some(image),
        };
        let Some(image) = image else { return Ok(None) };
        Ok(self.series.sift(0, Member::without_word(image), context).map_err(Error::after_good_input)?.ok())
    }

    /// Whether g lies in the group. A singular matrix, or one of another size or field, does not.
    ///
    /// "Yes" is always proved, and "no" is if the tree [is](Self::is_proved).
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn contains(&self, g: &R, context: &mut Context) -> Result<bool, Error> {
        Ok(self.sift(g, context)?.is_some())
    }

    /// A program that forms g from the generators, if the tree [contains](Self::contains) it.
    /// See [`Search`](crate::Search) for an example.
    ///
    /// # Errors
    /// [`Error::NoPrograms`] unless the tree was built [with programs](crate::Search::with_programs);
    /// those of [`Context::check`].
    pub fn program(&self, g: &R, context: &mut Context) -> Result<Option<StraightLineProgram>, Error> {
        if !self.has_programs {
            return Err(Error::NoPrograms);
        }
        self.sift(g, context)?.map(|one| one.inverse()?.program().ok_or(Error::NoPrograms)).transpose()
    }

    /// One program for several elements, which forms what their programs share only once.
    #[doc(hidden)]
    pub fn joint_program(&self, elements: &[R], context: &mut Context) -> Result<Option<StraightLineProgram>, Error> {
        if !self.has_programs {
            return Err(Error::NoPrograms);
        }
        let (mut matrices, mut permutations) = (Vec::new(), Vec::new());
        for g in elements {
            match self.sift(g, context)?.map(|one| one.inverse()).transpose()? {
                Some(Member::Matrix(word)) => matrices.push(word),
                Some(Member::Permutation(word)) => permutations.push(word),
                _ => return Ok(None),
            }
        }
        Ok(Some(if matrices.is_empty() {
            StraightLineProgram::of(&permutations)
        } else {
            StraightLineProgram::of(&matrices)
        }))
    }

    /// The composition factors with their multiplicities, in the order in which they first occur from the top.
    ///
    /// A leaf that is a stabiliser chain is split here, through its primitive actions, at about the cost of its chain.
    /// Each factor [says](CompositionFactor::is_proved) whether it is proved. They are those of the whole group if the
    /// tree [is proved](Self::is_proved).
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn composition_factors(&self, context: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        let mut factors = Vec::new();
        for leaf in self.series.leaves() {
            factors.extend(leaf.composition_factors(context).map_err(Error::after_good_input)?);
        }
        for reduction in self.reductions().iter().rev() {
            if let Reduction::Alternating(normal) = reduction {
                let sets = normal.sets();
                factors.push(CompositionFactor::alternating(sets[0].len()).repeated(sets.len() as u64));
            }
        }
        Ok(CompositionFactor::gather(factors))
    }

    /// The tree itself. Nodes with trivial groups are left out.
    pub fn root(&self) -> Node {
        under_reductions(self.series.root(Vec::new()), self.reduced.as_deref())
    }
}

/// The tree of a group, given that of its quotient.
pub(crate) fn under_reductions(root: Node, reduced: Option<&Reduced>) -> Node {
    reduced.iter().flat_map(|reduced| reduced.reductions()).rev().fold(root, above)
}

/// The node for a reduction, given that of its image.
fn above(mut image: Node, reduction: &Reduction) -> Node {
    let role = image.role.clone();
    match reduction {
        Reduction::Subsets(action) => {
            image.role = format!("action on {} letters", action.shape().0);
            Node {
                role,
                method: if action.is_product() { Method::ProductAction } else { Method::Subsets },
                name: None,
                witness: None,
                order: image.order.clone(),
                children: vec![image],
            }
        }
        Reduction::Alternating(normal) => {
            let sets = normal.sets();
            let factor = CompositionFactor::alternating(sets[0].len());
            let name =
                if sets.len() == 1 { factor.name().to_owned() } else { format!("{}^{}", factor.name(), sets.len()) };
            let kernel = Node {
                role: "kernel".into(),
                method: Method::Alternating,
                name: Some(name),
                witness: None,
                order: factor.order().pow(sets.len() as u32),
                children: Vec::new(),
            };
            image.role = "action on orientations and other points".into();
            let order = &image.order * &kernel.order;
            let children = [image, kernel].into_iter().filter(Node::is_shown).collect();
            Node {
                role,
                method: Method::Jordan,
                name: None,
                witness: Some(Witness::Sets(sets.to_vec())),
                order,
                children,
            }
        }
    }
}

impl<R: Generator> fmt::Debug for CompositionTree<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CompositionTree").field("order", &self.order()).finish_non_exhaustive()
    }
}
