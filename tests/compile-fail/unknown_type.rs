#[derive(Default)]
struct Colour;

#[derive(Default, cookxml::Cook)]
struct Label {
    colour: Option<Colour>,
}

fn main() {}
