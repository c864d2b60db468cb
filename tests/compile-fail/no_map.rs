type Names = Vec<String>;

#[derive(cookxml::Cook)]
struct Element {
    #[cook(attributes)]
    rest: Names,
}

fn main() {}
