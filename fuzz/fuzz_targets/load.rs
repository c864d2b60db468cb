//! Feeds any bytes to the input layer and the walk, with the common library on.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cookxml_tests::exercise(bytes);
});
