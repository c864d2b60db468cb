use cookxml::Cook;

#[derive(Default, Cook)]
struct Child {}

#[derive(Default, Cook)]
struct Parent {
    #[cook(children)]
    one: Child,
}

fn main() {}
