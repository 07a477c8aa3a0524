//! Opens an index, and then queries it. The files in `tests/golden` are the seeds.

#![no_main]

#[path = "../../tests/suite/stored/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    exercise::reseal(&mut bytes);
    let _ = exercise::exercise(&bytes);
});
