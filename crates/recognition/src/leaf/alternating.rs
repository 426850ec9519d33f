//! The leaf for an alternating group on its n points.
//!
//! The nice generators are the 3-cycles xₖ = (a, b, cₖ), for the n − 2 points cₖ other than a and b. The relations
//! xₖ³ = (xⱼxₖ)² = 1 define Aₙ (Carmichael). Here xₖ is the conjugate of x₀ by sᵏ, where s takes each cₖ to the next.
//! If n is even, s also swaps a and b, and every other conjugate is inverted. So xⱼxₖ is conjugate to x₀xₖ₋ⱼ or to
//! x₀⁻¹xₖ₋ⱼ⁻¹, and the relations with j = 0 imply the rest.

use ff_core::{BigUint, Context, Factored, Permutation};
use meataxe::group::{AlternatingSets, GroupElement, RandomElements};

use super::{Leaf, Visit};
use crate::Error;
use crate::answer::CompositionFactor;
use crate::element::{Image, Kind, Lifted, Member, Samples};

/// The search gives up after this many random elements, times n·log n. It needs about a third of n·log n.
const PATIENCE: usize = 200;

type Element = Lifted<Permutation>;

pub(crate) struct Alternating {
    cycles: Cycles,
    /// x₀ and s.
    generators: Vec<Member>,
}

/// Some of the 3-cycles (a, b, c).
struct Cycles {
    a: usize,
    b: usize,
    /// For each point c, its cycle.
    through: Vec<Option<Element>>,
}

/// A power of g that is a 3-cycle, if there is one.
fn three_cycle(g: &Element, context: &Context) -> Result<Option<Element>, Error> {
    let support: usize = g.image.cycles().iter().map(Vec::len).filter(|length| length % 3 == 0).sum();
    (support == 3).then(|| g.power(&(g.image.order() / 3u8), context)).transpose()
}

impl Cycles {
    /// The cycle of one point alone.
    fn new(x: Element) -> Self {
        let [a, b, c] = x.image.cycles()[0][..] else { unreachable!("it is a 3-cycle") };
        let mut through = vec![None; x.image.degree()];
        through[c] = Some(x);
        Self { a, b, through }
    }

    fn reaches(&self, point: usize) -> bool {
        point == self.a || point == self.b || self.through[point].is_some()
    }

    /// The other points, ascending.
    fn others(&self) -> impl Iterator<Item = (usize, &Element)> {
        self.through.iter().enumerate().filter_map(|(c, x)| Some((c, x.as_ref()?)))
    }

    /// Adds the new points of a 3-cycle y, if it also moves a known one.
    fn extend(&mut self, mut y: Element) -> Result<(), Error> {
        // Conjugates by the known cycles move y off a and b, if there is room.
        for _ in 0..2 {
            let moves = |point: usize| y.image.image(point) != point;
            let Some((_, x)) = self.others().find(|&(c, _)| !moves(c)) else { break };
            if moves(self.b) {
                y = y.conjugate(x)?;
            } else if moves(self.a) {
                y = y.conjugate(&x.inverse()?)?;
            }
        }
        let moves = |point: usize| y.image.image(point) != point;
        let support = Vec::from_iter((0..self.through.len()).filter(|&point| moves(point)));
        if !moves(self.a) && !moves(self.b) {
            for &c in support.iter().chain(&support) {
                if let Some(x) = self.through[c].as_ref().filter(|_| !self.reaches(y.image.image(c))) {
                    self.through[y.image.image(c)] = Some(x.conjugate(&y)?);
                }
            }
        }
        Ok(())
    }

    /// The cycles for all points, from conjugates of the first.
    fn find(mut random: RandomElements<Element>, n: usize, context: &mut Context) -> Result<Option<Self>, Error> {
        let mut trials = 0..PATIENCE * n * n.ilog2() as usize;
        let x = loop {
            context.check()?;
            if trials.next().is_none() {
                return Ok(None);
            }
            if let Some(x) = three_cycle(&random.draw(context), context)? {
                break x;
            }
        };
        let support = x.image.cycles().swap_remove(0);
        let mut cycles = Self::new(x.clone());
        let mut known = 3;
        for _ in trials {
            context.check()?;
            let g = random.draw(context);
            let reached = support.iter().filter(|&&point| cycles.reaches(g.image.image(point))).count();
            if reached == 1 || reached == 2 {
                cycles.extend(x.conjugate(&g)?)?;
                known = 2 + cycles.others().count();
            }
            if known == n {
                return Ok(Some(cycles));
            }
        }
        Ok(None)
    }

    /// Multiplies g by the cycles until its image is trivial, and tells whether it was even.
    fn strip(&self, g: &mut Element) -> bool {
        for (c, x) in self.others() {
            // The image of c goes to a or b, and from there to c. The points before c stay fixed.
            if let Some(y) = self.through[g.image.image(c)].as_ref().filter(|_| g.image.image(c) != c) {
                *g = g.product(y);
            }
            while g.image.image(c) != c {
                *g = g.product(x);
            }
        }
        g.image.is_identity()
    }
}

impl Alternating {
    /// The leaf for samples that generate the alternating group, of degree 5 or more.
    pub(crate) fn new(
        samples: &Samples<Permutation>,
        memory: usize,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let n = samples.one.image.degree();
        samples.check_room(n, memory)?;
        let cycles = Cycles::find(samples.random_elements(context)?, n, context)?;
        cycles.map(|cycles| Self::from_cycles(cycles, &samples.one, context)).transpose()
    }

    /// The leaf in which these stand for (0, 1, 2), (0, 1, 3) and so on. Its relators show whether they can.
    pub(crate) fn with_lifts(one: Member, lifts: Vec<Member>, context: &mut Context) -> Result<Self, Error> {
        let n = lifts.len() + 2;
        let mut through = vec![None, None];
        for (c, lift) in (2..).zip(lifts) {
            through.push(Some(Lifted { image: Permutation::from_cycles([[0, 1, c]])?.with_degree(n)?, lift }));
        }
        Self::from_cycles(
            Cycles { a: 0, b: 1, through },
            &Lifted { image: Permutation::identity(n), lift: one },
            context,
        )
    }

    /// Forms s, and replaces the cycles by the conjugates of the first.
    fn from_cycles(mut cycles: Cycles, one: &Element, context: &mut Context) -> Result<Self, Error> {
        let n = cycles.through.len();
        let points = Vec::from_iter(cycles.others().map(|(c, _)| c));
        let swap = vec![cycles.a, cycles.b];
        let shift = Permutation::from_cycles([&points].into_iter().chain(n.is_multiple_of(2).then_some(&swap)))?;
        let shift = shift.with_degree(n)?;
        let mut word = one.with_image(shift.inverse());
        cycles.strip(&mut word);
        let s = word.with_image(shift);

        let inverse = s.inverse()?;
        let mut x = cycles.through[points[0]].clone().expect("every point has its cycle");
        let generators = vec![x.lift.clone(), s.lift.clone()];
        for &c in &points[1..] {
            context.check()?;
            x = inverse.product(&x).product(&s);
            if n.is_multiple_of(2) {
                x = x.inverse()?;
            }
            cycles.through[c] = Some(x.clone());
        }
        Ok(Self { cycles, generators })
    }

    fn degree(&self) -> usize {
        self.cycles.through.len()
    }
}

impl Leaf for Alternating {
    fn generators(&self) -> &[Member] {
        &self.generators
    }

    fn strip(&self, image: &Image, g: &Member, _: &mut Context) -> Result<Option<Member>, Error> {
        let Some(image) = Permutation::from_image(image) else { return Ok(None) };
        let mut g = Lifted { image: image.clone(), lift: g.clone() };
        Ok(self.cycles.strip(&mut g).then_some(g.lift))
    }

    fn relators(&self, visit: Visit, context: &mut Context) -> Result<(), Error> {
        let first = &self.generators[0];
        visit(first.times(first).times(first))?;
        for (_, x) in self.cycles.others().skip(1) {
            context.check()?;
            let product = first.times(&x.lift);
            visit(product.times(&product))?;
        }
        Ok(())
    }

    fn factored_order(&self, _: &mut Context) -> Result<Factored, Error> {
        Ok(AlternatingSets::alternating_order(self.degree())?)
    }

    fn order(&self) -> BigUint {
        (3..=self.degree()).product()
    }

    fn name(&self) -> Option<String> {
        Some(format!("A{}", self.degree()))
    }

    fn composition_factors(&self, _: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        Ok(vec![CompositionFactor::alternating(self.degree())])
    }
}
