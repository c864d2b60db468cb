use cookxml::Cook;

#[derive(Cook)]
struct Fields {
    #[cook(rename = "@id")]
    id: u8,
    #[cook(rename = "$text")]
    body: String,
    #[cook(default = "default_name")]
    name: String,
    #[cook(flatten)]
    base: u8,
    #[cook(deserialize_with = "parse")]
    size: u8,
    #[cook(required, default)]
    both: u8,
}

#[derive(Cook)]
#[cook(deny_unknown_fields)]
struct Strict {}

#[derive(Cook)]
#[cook(untagged)]
enum Guess {
    Number(u8),
}

fn main() {}
