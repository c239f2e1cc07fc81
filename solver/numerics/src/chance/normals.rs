//! Normal numbers for a batch of paths, by the ziggurat method (Marsaglia and Tsang, 2000, J. Stat. Softw. 5(8)).
//!
//! `rand_distr` has the same method, one number at a time. This is quicker, because a draw gives two numbers, each with
//! 8 bits for its layer and 24 for its place, and the rare slow cases wait until the quick ones are done.

use std::array::from_fn;
use std::sync::LazyLock;

use rnought_expr::{LANES, Lanes};

use crate::random::Random;

const LAYERS: usize = 256;
/// Where the tail starts, and the area of each layer, under exp(−x²/2).
const TAIL: f64 = 3.654_152_885_361_009;
const AREA: f64 = 0.004_928_673_233_99;
/// A place is an odd number between this and its negative.
const PLACES: f64 = (1 << 24) as f64;
/// So many are drawn at once: one for each bit of a `u64`.
const AHEAD: usize = 64;

#[derive(Clone, Copy)]
struct Layer {
    /// Its half-width over `PLACES`.
    spacing: f64,
    /// Places no further from zero than this lie wholly under the curve.
    inner: i32,
}

struct Ziggurat {
    layers: [Layer; LAYERS],
    /// The curve's height at the foot of each layer, and at the top of the last.
    heights: [f64; LAYERS + 1],
}

static ZIGGURAT: LazyLock<Ziggurat> = LazyLock::new(Ziggurat::new);

fn bell(x: f64) -> f64 {
    (-0.5 * x * x).exp()
}

/// A word's layer and place.
#[inline(always)]
fn split(word: u32) -> (usize, i32) {
    (word as usize % LAYERS, (word.cast_signed() >> 7) | 1)
}

impl Ziggurat {
    fn new() -> Self {
        // The lowest layer is widened by the area of the tail.
        let mut widths = [0.0; LAYERS + 1];
        (widths[0], widths[1]) = (AREA / bell(TAIL), TAIL);
        for layer in 1..LAYERS - 1 {
            widths[layer + 1] = (-2.0 * (AREA / widths[layer] + bell(widths[layer])).ln()).sqrt();
        }
        let layer =
            |i: usize| Layer { spacing: widths[i] / PLACES, inner: (PLACES * widths[i + 1] / widths[i]) as i32 };
        Self { layers: from_fn(layer), heights: widths.map(bell) }
    }

    /// Fills one lane. Each pass is a loop of its own, so that what it needs stays in registers.
    fn fill(&self, stream: &mut Random, drawn: &mut [Lanes; AHEAD], lane: usize) {
        let (mut words, mut left) = ([0; AHEAD], 0u64);
        stream.words(&mut words);
        for (value, &word) in drawn.iter_mut().zip(&words) {
            let (layer, place) = split(word);
            let Layer { spacing, inner } = self.layers[layer];
            value.0[lane] = spacing * f64::from(place);
            left = 2 * left + u64::from((place + inner).cast_unsigned() > 2 * inner.cast_unsigned());
        }
        while left != 0 {
            let index = AHEAD - 1 - left.trailing_zeros() as usize;
            drawn[index].0[lane] = self.slow(stream, words[index]);
            left &= left - 1;
        }
    }

    /// For a word in the tail or at a layer's end.
    fn slow(&self, stream: &mut Random, word: u32) -> f64 {
        let (layer, place) = split(word);
        let x = self.layers[layer].spacing * f64::from(place);
        if layer == 0 {
            // Marsaglia (1964), Technometrics 6, 101–102.
            loop {
                let past = stream.exponential() / TAIL;
                if past * past < 2.0 * stream.exponential() {
                    return (TAIL + past).copysign(x);
                }
            }
        }
        let (foot, top) = (self.heights[layer], self.heights[layer + 1]);
        if foot + stream.uniform() * (top - foot) < bell(x) { x } else { stream.normal() }
    }
}

/// Each lane's own stream.
pub struct Normals {
    streams: [Random; LANES],
    drawn: Box<[Lanes; AHEAD]>,
    used: usize,
}

impl Normals {
    /// For the runs from `first` on.
    pub fn new(seed: u64, first: usize) -> Self {
        let streams = from_fn(|lane| Random::new(seed, (first + lane) as u64));
        Self { streams, drawn: Box::new([Lanes::ZERO; AHEAD]), used: AHEAD }
    }

    #[inline(always)]
    pub fn next(&mut self) -> &Lanes {
        if self.used == AHEAD {
            self.draw();
        }
        self.used += 1;
        &self.drawn[self.used - 1]
    }

    #[inline(never)]
    fn draw(&mut self) {
        for (lane, stream) in self.streams.iter_mut().enumerate() {
            ZIGGURAT.fill(stream, &mut self.drawn, lane);
        }
        self.used = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const COUNT: usize = 8_000_000;

    fn draws() -> Vec<f64> {
        let mut normals = Normals::new(1, 0);
        (0..COUNT / LANES).flat_map(|_| normals.next().0).collect()
    }

    /// Shares above each value, from Abramowitz and Stegun (1964), table 26.1.
    #[test]
    fn both_sides_follow_the_normal_distribution_into_the_tails() {
        let draws = draws();
        for (value, share) in [
            (0.0, 0.5),
            (0.1, 0.460_172_2),
            (0.5, 0.308_537_5),
            (1.0, 0.158_655_3),
            (2.0, 0.022_750_1),
            (3.0, 1.349_90e-3),
            (3.5, 2.326_3e-4),
            (4.0, 3.167_1e-5),
        ] {
            for sign in [1.0, -1.0] {
                let count = draws.iter().filter(|x| sign * **x > value).count() as f64;
                let expected = share * COUNT as f64;
                assert!(
                    (count - expected).abs() < 4.0 * (expected * (1.0 - share)).sqrt(),
                    "{count} past {}",
                    sign * value
                );
            }
        }
    }

    #[test]
    fn the_variance_is_one_and_neighbours_in_time_or_lane_are_uncorrelated() {
        let draws = draws();
        let product = |lag: usize| draws.iter().zip(&draws[lag..]).map(|(a, b)| a * b).sum::<f64>() / COUNT as f64;
        let error = 4.0 / (COUNT as f64).sqrt();
        assert!((product(0) - 1.0).abs() < 2f64.sqrt() * error, "{}", product(0));
        assert!(product(1).abs() < error && product(LANES).abs() < error);
    }

    #[test]
    fn the_top_layer_has_the_area_of_the_rest() {
        let Ziggurat { layers, heights } = Ziggurat::new();
        assert!((layers[LAYERS - 1].spacing * PLACES * (1.0 - heights[LAYERS - 1]) / AREA - 1.0).abs() < 1e-7);
    }
}
