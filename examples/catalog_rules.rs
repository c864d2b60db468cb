//! The catalog again, by path rules and typed closures: `cargo run --example catalog_rules [FILE]`.
//!
//! It picks out the titles and headlines, and passes over all else.

use std::process::ExitCode;

use cookxml::{Error, Input};
use cookxml_digester::{Param, RuleSet, RuleSetBuilder};
use cookxml_examples::plain;

#[derive(Default)]
struct Catalog {
    library: String,
    items: Vec<Item>,
}

#[derive(Default)]
struct Item {
    title: String,
    articles: Vec<(u32, String)>,
}

fn contents(input: Input<'_>) -> Result<String, Error> {
    let mut rules: RuleSetBuilder = RuleSet::builder();
    rules.at("catalog").create::<Catalog>().attribute("library", |catalog: &mut Catalog, name| catalog.library = name);
    rules.at("catalog/?").create::<Item>().set_next(|catalog: &mut Catalog, item| catalog.items.push(item));
    for title in ["catalog/book/title", "catalog/magazine/name"] {
        rules.at(title).body(|item: &mut Item, title| item.title = title);
    }
    rules
        .at("*/article")
        .call(|item: &mut Item, article| item.articles.push(article))
        .param(Param::attribute(0, "page"));
    rules.at("*/article/headline").param(Param::body(1));

    let catalog: Catalog = rules.build()?.load(input)?;
    let mut lines: Vec<String> = vec![catalog.library];
    for item in catalog.items {
        lines.push(format!("  {}", item.title));
        lines.extend(item.articles.iter().map(|(page, headline)| format!("    page {page}: {headline}")));
    }
    Ok(lines.iter().map(|line| plain(line) + "\n").collect())
}

fn main() -> ExitCode {
    cookxml_examples::finish(contents(
        std::env::args_os().nth(1).map_or(Input::text(include_str!("data/catalog.xml")), Input::path),
    ))
}

#[test]
fn lists_titles_and_headlines() {
    let expected = "\
Harbour Street
  Tides & Currents
  Allotment Monthly
    page 4: Beans that climb
    page 11: A year of compost
  Knots
";
    assert_eq!(contents(include_str!("data/catalog.xml").into()).unwrap(), expected);
}
