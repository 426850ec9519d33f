//! An alternating or symmetric group modulo scalars, in any module: its action on the letters.
//!
//! Matrices xₖ with xₖ³ and (xⱼxₖ)² scalar generate Aₙ modulo scalars, in which they are the 3-cycles (0, 1, k + 2). They
//! are sought among the conjugates of one element, and the relators of the [alternating leaf](Alternating) prove them
//! right. That gives an injective ρ from Aₙ to PGL. An element g maps to the permutation π with ρ(y)ᵍ = ρ(y^π) for all y,
//! if there is one. That is a homomorphism whatever the group is, and the tree goes on with its image and its kernel.
//!
//! Two 3-cycles commute just if they move the same letters or none in common. So π is read from the xⱼ that commute with
//! each xₖᵍ, and is then checked on two generators. Words are mostly tested on a few random vectors, the *probe*. No
//! element is refused until the whole space has been the probe.

use ff_core::{BigUint, Context, Matrix, Permutation};
use meataxe::group::RandomElements;
use num_integer::Integer;

use super::plan::{Place, Plan};
use crate::Error;
use crate::answer::{Method, Witness};
use crate::element::{Image, Kind, Member, normalised};
use crate::leaf::{Alternating, Leaf};
use crate::view::Sight;

/// Below this degree a chain is quick. Reading a 3-cycle needs four disjoint pairs of letters.
const LEAST_LETTERS: usize = 9;
/// Neither A₉ nor its cover has a smaller faithful module, but for the deleted permutation module.
const LEAST_DIMENSION: usize = 8;
/// The elements that are tried for a power that is a 3-cycle. About one in eight has one.
const CANDIDATES: usize = 100;
/// The search ends after so many candidates that passed for 3-cycles and did not lead to an action.
const DISAPPOINTMENTS: usize = 3;
/// All letters count as found after this many useless conjugates for each that there may be. About two in n show the last.
const PATIENCE: usize = 3;
const PROBE_ROWS: usize = 4;

/// A bound on n. Leaving aside the deleted permutation module, the least dimension is about n²/2 or, for a cover, 2^(n/2).
fn most_letters(dimension: usize) -> usize {
    (2 * dimension).isqrt() + 8
}

fn are_proportional(a: &Matrix, b: &Matrix) -> bool {
    normalised(a) == normalised(b)
}

/// The order of a product on the probe, modulo scalars, if it is at most `most`.
fn order_on(probe: &Matrix, word: &[&Matrix], most: usize) -> Option<usize> {
    let mut vectors = probe.clone();
    (1..=most).find(|_| {
        word.iter().for_each(|&g| vectors = &vectors * g);
        are_proportional(&vectors, probe)
    })
}

/// What the powers of an element show.
enum Powers {
    /// It has an order that no permutation of the letters has.
    Foreign,
    PrimeToThree,
    OfOrderThree(Matrix),
}

fn powers(g: &Matrix, letters: usize) -> Result<Powers, Error> {
    let exponent = (1..=letters).filter(|n| n % 3 != 0).fold(BigUint::from(1u8), |exponent, n| exponent.lcm(&n.into()));
    let mut x = g.pow_big(&exponent)?;
    if x.as_scalar().is_some() {
        return Ok(Powers::PrimeToThree);
    }
    for _ in 0..letters.ilog(3) {
        let cube = x.pow(3)?;
        if cube.as_scalar().is_some() {
            return Ok(Powers::OfOrderThree(x));
        }
        x = cube;
    }
    Ok(Powers::Foreign)
}

/// The xₖ, starting with t, unless t is seen to be no 3-cycle: a product of two has order 1, 2, 3 or 5.
///
/// A 3-cycle y that fixes 0 and 1 and takes k + 2 to a new letter takes xₖ to a new cycle.
fn cycles_from(
    t: &Matrix,
    probe: &Matrix,
    random: &mut RandomElements<Matrix>,
    context: &mut Context,
) -> Result<Option<Vec<Matrix>>, Error> {
    let mut cycles = vec![t.clone()];
    let mut useless = 0;
    while useless < PATIENCE * most_letters(t.rows()) {
        context.check()?;
        let y = t.conjugate_by(&random.draw(context))?;
        if matches!(order_on(probe, &[t, &y], 5), None | Some(4)) {
            return Ok(None);
        }
        let inverse = &y * &y;
        let is_new = |k: usize| {
            // The test against xₖ itself fails most often.
            let mut others = cycles[k..].iter().chain(&cycles[..k]);
            others.all(|x| order_on(probe, &[&inverse, &cycles[k], &y, x], 2) == Some(2))
        };
        useless += 1;
        if let Some(k) = (0..cycles.len()).find(|&k| is_new(k)) {
            cycles.push(&inverse * &cycles[k] * &y);
            useless = 0;
        }
    }
    Ok(Some(cycles))
}

/// The homomorphism ρ, and what is needed to read permutations through it.
struct Letters {
    alternating: Alternating,
    one: Matrix,
    probe: Matrix,
    /// The xₖ.
    cycles: Vec<Matrix>,
    /// The involutions that exchange {0, 1} with {2, 3}, {4, 5} and {6, 7}, with their matrices.
    swaps: Vec<(Permutation, Matrix)>,
    /// A cycle that generates Aₙ with x₀, and its matrix.
    long_cycle: (Permutation, Matrix),
}

fn matrix(g: &Member) -> Matrix {
    Matrix::from_image(&g.image()).expect("a word in matrices is a matrix").clone()
}

/// ρ(y), for an even permutation y.
fn represent(alternating: &Alternating, one: &Matrix, y: &Permutation, context: &mut Context) -> Result<Matrix, Error> {
    let one = Member::without_word(Image::Matrix(one.clone()));
    let word = alternating.strip(&Image::Permutation(y.inverse()), &one, context)?;
    word.as_ref().map(matrix).ok_or_else(|| Error::Internal("an even permutation is no product of 3-cycles".into()))
}

impl Letters {
    /// The homomorphism, if the matrices satisfy the relations.
    fn new(cycles: Vec<Matrix>, probe: &Matrix, context: &mut Context) -> Result<Option<Self>, Error> {
        let (n, one) = (cycles.len() + 2, Matrix::identity(probe.field(), probe.cols()));
        let member = |g: Matrix| Member::without_word(Image::Matrix(g));
        let alternating =
            Alternating::with_lifts(member(one.clone()), cycles.into_iter().map(member).collect(), context)?;
        let mut holds = true;
        let mut test = |relator: Member| {
            holds &= relator.image().is_trivial(true);
            Ok(())
        };
        alternating.relators(&mut test, context)?;
        if !holds {
            return Ok(None);
        }
        let mut with_matrix = |cycles: &[Vec<usize>]| {
            let y = Permutation::from_cycles(cycles)?.with_degree(n)?;
            represent(&alternating, &one, &y, context).map(|matrix| (y, matrix))
        };
        let cycles = (2..n).map(|c| Ok(with_matrix(&[vec![0, 1, c]])?.1)).collect::<Result<_, Error>>()?;
        let swaps =
            [2, 4, 6].map(|c| with_matrix(&[vec![0, c], vec![1, c + 1]])).into_iter().collect::<Result<_, _>>()?;
        let long_cycle = with_matrix(&[Vec::from_iter(1 - n % 2..n)])?;
        Ok(Some(Self { alternating, one, probe: probe.clone(), cycles, swaps, long_cycle }))
    }

    fn count(&self) -> usize {
        self.cycles.len() + 2
    }

    /// The letters of a 3-cycle that fixes 0 and 1. Any other commutes with at most one xₖ.
    fn support_off_the_pair(&self, z: &Matrix, probe: &Matrix) -> Option<[usize; 3]> {
        let moved = probe * z;
        let meeting = (2..).zip(&self.cycles).filter(|&(_, x)| !are_proportional(&(&moved * x), &(probe * x * z)));
        Vec::from_iter(meeting.map(|(letter, _)| letter).take(4)).try_into().ok()
    }

    /// The letters of a 3-cycle. It misses one of four disjoint pairs.
    fn support(&self, z: &Matrix, probe: &Matrix) -> Option<[usize; 3]> {
        let swapped = |(swap, h): &(Permutation, Matrix)| {
            Some(self.support_off_the_pair(&(h * z * h), probe)?.map(|letter| swap.image(letter)))
        };
        self.support_off_the_pair(z, probe).or_else(|| self.swaps.iter().find_map(swapped))
    }

    /// The permutation π for g, if it is found with this probe.
    fn read(&self, g: &Matrix, probe: &Matrix, context: &mut Context) -> Result<Option<Permutation>, Error> {
        let inverse = g.inverse()?;
        let conjugate = |x: &Matrix| &inverse * x * g;
        let mut supports = Vec::new();
        for x in &self.cycles {
            context.check()?;
            let Some(support) = self.support(&conjugate(x), probe) else { return Ok(None) };
            supports.push(support);
        }
        let shared = Vec::from_iter(supports[0].into_iter().filter(|letter| supports[1].contains(letter)));
        let &[mut a, mut b] = &shared[..] else { return Ok(None) };
        let others = Vec::from_iter(supports.into_iter().flatten().filter(|letter| !shared.contains(letter)));

        let first = conjugate(&self.cycles[0]);
        let mut is_image = |z: &Matrix, y: Permutation| {
            let expected = represent(&self.alternating, &self.one, &y.with_degree(self.count())?, context)?;
            Ok::<_, Error>(are_proportional(z, &expected))
        };
        if !is_image(&first, Permutation::from_cycles([[a, b, others[0]]])?)? {
            (a, b) = (b, a);
            if !is_image(&first, Permutation::from_cycles([[a, b, others[0]]])?)? {
                return Ok(None);
            }
        }
        let pi = Permutation::from_images([a, b].into_iter().chain(others)).ok();
        let Some(pi) = pi.filter(|pi| pi.degree() == self.count()) else { return Ok(None) };
        let (y, matrix) = &self.long_cycle;
        Ok(is_image(&conjugate(matrix), y.conjugate_by(&pi))?.then_some(pi))
    }

    /// The permutation π for g, if there is one.
    fn image(&self, g: &Matrix, context: &mut Context) -> Result<Option<Permutation>, Error> {
        if g.as_scalar().is_some() {
            return Ok(Some(Permutation::identity(self.count())));
        }
        match self.read(g, &self.probe, context)? {
            None => self.read(g, &self.one, context),
            found => Ok(found),
        }
    }
}

impl Place<'_, Matrix> {
    pub(super) fn three_cycles(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let d = self.samples.dimension();
        if d < LEAST_DIMENSION {
            return Ok(None);
        }
        let mut random = self.samples.group()?.random_elements(context)?;
        let mut disappointments = 0;
        for _ in 0..CANDIDATES {
            context.check()?;
            let t = match powers(&random.draw(context), most_letters(d))? {
                Powers::Foreign => break,
                Powers::PrimeToThree => continue,
                Powers::OfOrderThree(t) => t,
            };
            let probe = Matrix::random(t.field(), PROBE_ROWS, d, context);
            let Some(cycles) = cycles_from(&t, &probe, &mut random, context)? else { continue };
            if let Some(plan) = self.on_letters(cycles, &probe, context)? {
                return Ok(Some(plan));
            }
            disappointments += 1;
            if disappointments == DISAPPOINTMENTS {
                break;
            }
        }
        Ok(None)
    }

    /// The plan, if these are the xₖ of a normal subgroup.
    fn on_letters(&self, cycles: Vec<Matrix>, probe: &Matrix, context: &mut Context) -> Result<Option<Plan>, Error> {
        if cycles.len() + 2 < LEAST_LETTERS {
            return Ok(None);
        }
        let Some(letters) = Letters::new(cycles, probe, context)? else { return Ok(None) };
        for g in &self.samples.elements {
            if letters.image(&g.image, context)?.is_none() {
                return Ok(None);
            }
        }
        let witness = Some(Witness::Elements(letters.cycles.clone()));
        let role = format!("action on {} letters", letters.count());
        let action = self.searching_part(role, Sight::Exact, move |g, context| letters.image(g, context));
        Ok(Some(Plan::split(Method::ThreeCycles, witness, [action, self.kernel()])))
    }
}
