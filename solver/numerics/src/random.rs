//! Seeded random numbers. Each run has a stream of its own, so a result does not depend on how runs are shared out.

use rand_distr::{Binomial, Distribution, Exp1, Gamma, Poisson, StandardNormal, StandardUniform};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64, stream: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(32) ^ stream))
    }

    /// Two from each draw.
    #[inline(always)]
    pub fn words(&mut self, words: &mut [u32]) {
        let mut own = self.0.clone();
        for pair in words.as_chunks_mut().0 {
            let bits = own.next_u64();
            *pair = [bits as u32, (bits >> 32) as u32];
        }
        self.0 = own;
    }

    /// From 0 up to but not including 1.
    pub fn uniform(&mut self) -> f64 {
        StandardUniform.sample(&mut self.0)
    }

    #[inline]
    pub fn normal(&mut self) -> f64 {
        StandardNormal.sample(&mut self.0)
    }

    pub fn exponential(&mut self) -> f64 {
        Exp1.sample(&mut self.0)
    }

    /// With a mean of 1.
    pub fn gamma(&mut self, shape: f64) -> f64 {
        Gamma::new(shape, 1.0 / shape).map_or(1.0, |gamma| gamma.sample(&mut self.0))
    }

    pub fn binomial(&mut self, trials: f64, chance: f64) -> f64 {
        Binomial::new(trials.round() as u64, chance).map_or(f64::NAN, |binomial| binomial.sample(&mut self.0) as f64)
    }

    /// From 0 up to but not including `count`.
    pub fn below(&mut self, count: usize) -> usize {
        (self.uniform() * count as f64) as usize
    }

    pub fn poisson(&mut self, mean: f64) -> f64 {
        Poisson::new(mean).map_or(mean.round(), |poisson| poisson.sample(&mut self.0))
    }
}
