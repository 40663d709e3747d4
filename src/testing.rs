//! What the unit tests of several modules share.

use proptest::test_runner::{Config, RngSeed};

/// A property-test configuration that tries the same cases on every run.
///
/// `MLAYER_FUZZ=N` tries N times as many, from a fresh seed.
pub fn seeded(cases: u32) -> Config {
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(0x4d4c), failure_persistence: None, ..Config::default() };
    match std::env::var("MLAYER_FUZZ").ok().and_then(|times| times.parse::<u32>().ok()) {
        Some(times) => Config { cases: cases * times, rng_seed: RngSeed::Random, ..config },
        None => config,
    }
}
