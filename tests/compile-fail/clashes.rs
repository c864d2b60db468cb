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
    Open(Texts),
    Close(Texts),
}

fn main() {}
