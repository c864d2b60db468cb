//! Captures any document as nodes, and writes it out again.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cookxml_tests::capture(bytes);
});
