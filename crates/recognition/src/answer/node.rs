//! The tree as a user sees it.

use std::fmt::{self, Write};

use ff_core::{BigUint, Field, Matrix};
use isometry::Form;

/// An order with more digits than this is drawn as its first digits and a power of ten.
const DIGITS: usize = 24;

/// How a node was split, or how a leaf was recognised. `Display` gives a few words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// It keeps a flag of subspaces.
    Reducible,
    /// It permutes the summands of a direct sum, or blocks of points.
    Imprimitive,
    /// It is semilinear over a larger field.
    Semilinear,
    /// It keeps a tensor product.
    TensorProduct,
    /// Up to scalars, it can be written over a subfield.
    Subfield,
    /// It normalises an extraspecial group.
    Extraspecial,
    /// It permutes the factors of a tensor product.
    TensorInduced,
    /// It contains SL, SU, Sp or Ω in its natural representation.
    Classical,
    /// It permutes the lines ⟨eᵢ − eⱼ⟩ of a deleted permutation module.
    DeletedModule,
    /// It has several orbits on points.
    Intransitive,
    /// Its points are the k-subsets of some letters.
    Subsets,
    /// It has a normal product of alternating groups, by Jordan's theorem.
    Jordan,
    /// An alternating group on its points, or a product of them.
    Alternating,
    /// A nilpotent group of permutations.
    Nilpotent,
    /// A group of block unitriangular matrices.
    Unipotent,
    /// A group of scalars, or a subgroup of the multiplicative group of a larger field.
    Cyclic,
    /// A stabiliser chain.
    Chain,
    /// The trivial group.
    Trivial,
    /// Its points are lists of coordinates, and it lies in a wreath product in its product action.
    ProductAction,
    /// A soluble group of permutations, or a group of triangular matrices.
    Soluble,
    /// Its points are the vectors or the lines of a vector space.
    Linear,
    /// It contains SL(2, q), SU(3, q), a Suzuki group or a small Ree group, in a module of its own characteristic.
    RankOne,
    /// It normalises a group of Lie type of rank two or more, in a module of its own characteristic.
    LieType,
    /// It permutes the 3-cycles of an alternating group, modulo scalars.
    ThreeCycles,
    /// Modulo scalars it seems to be almost simple. This and the next three occur only in a
    /// [`PartialTree`](crate::PartialTree).
    NearlySimple,
    /// A leaf whose name and order are guessed from the orders of random elements.
    Named,
    /// The node at which the search stopped.
    Unrecognised,
    /// A node that the search did not reach.
    Waiting,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reducible => "reducible",
            Self::Imprimitive => "imprimitive",
            Self::Semilinear => "semilinear",
            Self::TensorProduct => "tensor product",
            Self::Subfield => "subfield",
            Self::Extraspecial => "extraspecial",
            Self::TensorInduced => "tensor induced",
            Self::Classical => "classical",
            Self::RankOne => "rank one",
            Self::DeletedModule => "deleted permutation module",
            Self::Intransitive => "intransitive",
            Self::Subsets => "subsets",
            Self::ProductAction => "product action",
            Self::Soluble => "soluble",
            Self::Linear => "linear",
            Self::Jordan => "normal alternating",
            Self::Alternating => "alternating",
            Self::Nilpotent => "nilpotent",
            Self::Unipotent => "unipotent",
            Self::Cyclic => "cyclic",
            Self::Chain => "stabiliser chain",
            Self::Trivial => "trivial",
            Self::LieType => "Lie type",
            Self::ThreeCycles => "three-cycles",
            Self::NearlySimple => "nearly simple",
            Self::Named => "only named",
            Self::Unrecognised => "not recognised",
            Self::Waiting => "not reached",
        })
    }
}

/// What the [order](Node::order) of a node means. See [`PartialTree`](crate::PartialTree) for where it can be in doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Standing {
    /// It is the order of the group at the node if the tree is proved, and otherwise a divisor of that.
    Known,
    /// It rests on a leaf that is [only named](Method::Named), and is proved in neither direction.
    Likely,
    /// It counts only the leaves that were made, and others are missing.
    Unfinished,
}

/// The structure that the group at a node keeps, in the coordinates or the points of that node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Witness {
    /// A basis B, as rows, for which the BgB⁻¹ show the structure. They are block lower triangular, block monomial,
    /// blown up from the larger field, Kronecker products, or multiples of matrices over the subfield.
    Basis(Matrix),
    /// The form of a classical group, which is kept up to scalars.
    Form(Form),
    /// Generators of the extraspecial group; the 3-cycles (1, 2, k) of an alternating group; or, at a node that is
    /// [not recognised](Method::Unrecognised), the matrices that stood for its group.
    Elements(Vec<Matrix>),
    /// A vector whose line has a short orbit.
    Vector(Matrix),
    /// Sets of points: orbits, blocks, or those of the alternating groups.
    Sets(Vec<Vec<usize>>),
}

impl Witness {
    /// The field of its matrices, if it has any.
    pub fn field(&self) -> Option<&Field> {
        match self {
            Self::Basis(matrix) | Self::Vector(matrix) => Some(matrix.field()),
            Self::Form(form) => Some(form.field()),
            Self::Elements(elements) => elements.first().map(Matrix::field),
            Self::Sets(_) => None,
        }
    }
}

/// A node of a [`CompositionTree`](crate::CompositionTree). `Display` draws it with all below it, a node to a line.
///
/// The first child is an image of the group at the node, the second an image of the kernel, and so on. A group of
/// matrices that is known only up to scalars is taken modulo them.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Permutation};
/// # use meataxe::group::Group;
/// # use recognition::{Method, Search};
/// let group = Group::<Permutation>::new(vec!["(1,2,3)".parse()?, "(1,4)(2,5)(3,6)".parse()?])?;
/// let root = Search::new(&group).with_inner_chains(false).run(&mut Context::seeded(0))?.root();
/// assert_eq!(root.method(), Method::Imprimitive);
/// assert_eq!(root.children()[0].to_string(), "action on 2 blocks: stabiliser chain, of order 2\n");
/// assert!(root.to_dot().starts_with("digraph"));
/// # Ok::<(), recognition::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub(crate) role: String,
    pub(crate) method: Method,
    pub(crate) name: Option<String>,
    pub(crate) witness: Option<Witness>,
    pub(crate) order: BigUint,
    pub(crate) children: Vec<Node>,
}

impl Node {
    /// A node of order 1.
    pub(crate) fn bare(role: String, method: Method) -> Self {
        Self { role, method, name: None, witness: None, order: 1u8.into(), children: Vec::new() }
    }

    /// A node whose group is trivial is left out of a tree.
    pub(crate) fn is_shown(&self) -> bool {
        self.order != 1u8.into() || self.standing() != Standing::Known
    }

    /// What it is to its parent, in words that are meant for a person.
    pub fn role(&self) -> &str {
        &self.role
    }

    /// How it was split or recognised.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The name of a leaf that is a simple or classical group.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The structure that it keeps, if the method has one.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }

    /// The order of its group. Unless it is a leaf, that is the product of those of the children.
    pub fn order(&self) -> &BigUint {
        &self.order
    }

    /// What its order means. It is [`Standing::Known`] throughout a [`CompositionTree`](crate::CompositionTree).
    pub fn standing(&self) -> Standing {
        let own = match self.method {
            Method::Named => Standing::Likely,
            Method::Unrecognised | Method::Waiting => Standing::Unfinished,
            _ => Standing::Known,
        };
        self.children.iter().map(Self::standing).fold(own, Standing::max)
    }

    /// The children, from the top of the group down.
    pub fn children(&self) -> &[Self] {
        &self.children
    }

    /// This node and all below it, each before its children and with its depth.
    pub fn descendants(&self) -> impl Iterator<Item = (usize, &Self)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            pending.extend(node.children.iter().rev().map(|child| (depth + 1, child)));
            Some((depth, node))
        })
    }

    fn label(&self) -> String {
        let digits = self.order.to_string();
        let order = match digits.len() {
            length if length <= DIGITS => digits,
            length => format!("{}.{}e{}", &digits[..1], &digits[1..3], length - 1),
        };
        let name = self.name.as_ref().map_or(String::new(), |name| format!(" {name}"));
        match self.standing() {
            Standing::Known => format!("{}{name}, of order {order}", self.method),
            Standing::Likely => format!("{}{name}, of likely order {order}", self.method),
            Standing::Unfinished => format!("{}{name}", self.method),
        }
    }

    /// The tree in the DOT language of Graphviz.
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph composition_tree {\n  node [shape=box];\n");
        let mut ancestors = Vec::new();
        for (number, (depth, node)) in self.descendants().enumerate() {
            ancestors.truncate(depth);
            _ = writeln!(dot, "  {number} [label=\"{}\"];", node.label());
            if let Some(parent) = ancestors.last() {
                _ = writeln!(dot, "  {parent} -> {number} [label=\"{}\"];", node.role);
            }
            ancestors.push(number);
        }
        dot + "}\n"
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.descendants()
            .try_for_each(|(depth, node)| writeln!(f, "{}{}: {}", "  ".repeat(depth), node.role, node.label()))
    }
}
