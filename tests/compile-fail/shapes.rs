use std::collections::HashMap;

use cookxml::Cook;

#[derive(Default, Cook)]
struct Child {}

#[derive(Default, Cook)]
struct Shapes {
    #[cook(wrapped = "entry")]
    entries: HashMap<String, String>,
    #[cook(children)]
    unkeyed: HashMap<String, Child>,
    #[cook(attributes)]
    rest: Vec<String>,
    #[cook(location)]
    at: usize,
    borrowed: &'static str,
}

#[derive(Default, Cook)]
struct Borrowing<'a> {
    text: std::borrow::Cow<'a, str>,
}

#[derive(Default, Cook)]
struct Pair(u8, #[cook(text)] u8);

#[derive(Cook)]
union Either {
    small: u8,
}

fn main() {}
