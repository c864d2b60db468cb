use cookxml::Cook;

#[derive(Default, Cook)]
struct Fields {
    #[cook(requierd)]
    misspelt: String,
    #[cook(rename = text)]
    unquoted: String,
    #[cook(skip, required)]
    contradictory: String,
    #[cook(rename = "a", rename = "b")]
    twice: String,
    #[cook(rename = "two words")]
    unwritable: String,
    #[cook(key = name)]
    keyed: Vec<String>,
}

#[derive(Default, Cook)]
#[cook(delayed)]
struct NotShared {}

#[derive(Default, Cook)]
#[cook(rename_all = "Title Case")]
struct Cased {}

fn main() {
    // A failed derive causes no further error where it is used.
    let _ = cookxml::from_str::<Fields>("");
}
