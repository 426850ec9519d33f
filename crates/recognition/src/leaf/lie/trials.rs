//! Long searches through random elements, which form a word only for the one that is found.

use ff_core::{Context, Matrix};
use meataxe::group::{GroupElement, RandomElements};

use super::{Attempt, Word};
use crate::element::Samples;

/// Each element that is drawn is multiplied by this many earlier ones.
const POOL: usize = 48;

pub(super) struct Trials {
    random: RandomElements<Word>,
    pool: Vec<Word>,
    /// How many of the products of the last with the others have been tried.
    tried: usize,
}

impl Trials {
    pub(super) fn new(samples: &Samples<Matrix>, context: &mut Context) -> Attempt<Self> {
        let mut random = samples.random_elements(context)?;
        Ok(Self { pool: vec![random.draw(context)], random, tried: 0 })
    }

    /// A random element that is all but independent of the last.
    pub(super) fn draw(&mut self, context: &mut Context) -> Word {
        self.random.draw(context);
        self.random.draw(context)
    }

    /// The first element that passes the test, while the budget lasts.
    pub(super) fn find(
        &mut self,
        budget: &mut u64,
        context: &mut Context,
        test: &mut dyn FnMut(&Matrix, &mut Context) -> Attempt<bool>,
    ) -> Attempt<Option<Word>> {
        while *budget > 0 {
            *budget -= 1;
            context.check()?;
            if self.tried + 1 == self.pool.len() {
                if self.pool.len() > POOL {
                    self.pool.remove(0);
                }
                let g = self.draw(context);
                self.pool.push(g);
                self.tried = 0;
            }
            let (g, h) = (&self.pool[self.tried], &self.pool[self.pool.len() - 1]);
            self.tried += 1;
            if test(&(&g.image * &h.image), context)? {
                return Ok(Some(g.product(h)));
            }
        }
        Ok(None)
    }
}
