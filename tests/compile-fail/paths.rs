use cookxml::Cook;

#[derive(Cook)]
struct Paths {
    #[cook(path = "a//b")]
    empty: u8,
    #[cook(path = "a/@b/c")]
    through: u8,
    #[cook(path = "a/*")]
    any: Vec<u8>,
    #[cook(path = "a/b", namespace = "urn:x")]
    foreign: u8,
    #[cook(rename = "a/b")]
    renamed: u8,
}

#[derive(Cook)]
enum ByName {
    #[cook(default)]
    One(u8),
}

#[derive(Cook)]
#[cook(tag = "kind")]
enum Twice {
    #[cook(default)]
    One,
    #[cook(default)]
    Two,
}

fn main() {}
