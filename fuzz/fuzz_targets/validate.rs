//! Validates any bytes, with an external DTD.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cookxml_tests::validate(bytes);
});
