//! Reads any bytes as a rule file, and applies it to a document.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cookxml_tests::rule_file(bytes);
});
