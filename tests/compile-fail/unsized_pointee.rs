#[derive(cookxml::Cook)]
struct Job {
    home: Box<std::path::Path>,
}

fn main() {}
