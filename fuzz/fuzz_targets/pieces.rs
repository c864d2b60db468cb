//! Reads any bytes in pieces and as records, and holds both against the whole tree.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length chooses the sizes, so that a seed is a plain document.
    let length: usize = bytes.len();
    cookxml_tests::pieces(bytes, 1 + length % 13, if length % 64 == 0 { 2 } else { 1 });
    cookxml_tests::records(bytes, length % 3, 1 + length % 29, 1 + length % 5);
});
