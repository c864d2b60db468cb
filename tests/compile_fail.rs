//! Misuse of the derive is a compile error on the token.

#[test]
fn misuse_of_the_derive_does_not_compile() {
    trybuild::TestCases::new().compile_fail("compile-fail/*.rs");
}
