use cookxml::Cook;

#[derive(Default, Cook)]
struct Names {
    text: String,
    #[cook(alias = "text")]
    label: String,
}

#[derive(Default, Cook)]
struct Texts {
    #[cook(text)]
    first: String,
    #[cook(text)]
    second: String,
}

#[derive(Default, Cook)]
struct Children {
    #[cook(children)]
    left: Vec<Names>,
    #[cook(children)]
    right: Vec<Names>,
}

#[derive(Cook)]
enum Action {
    Open,
    #[cook(rename = "open")]
    Close,
}

#[derive(Cook)]
enum Unknowns {
    #[cook(other)]
    First,
    #[cook(other)]
    Second(String),
}

#[derive(Cook)]
struct Forms {
    #[cook(attribute)]
    id: u8,
    #[cook(attribute, rename = "id")]
    again: u8,
}

fn main() {}
