//! Interleaved books and magazines with values in child elements, by derive: `cargo run --example catalog [FILE]`.

use std::process::ExitCode;

use cookxml::Cook;
use cookxml_examples::plain;

/// What a library holds.
#[derive(Default, Cook)]
struct Catalog {
    /// The library's name.
    library: String,
    #[cook(children)]
    items: Vec<Item>,
}

#[derive(Cook)]
enum Item {
    Book(Book),
    Magazine(Magazine),
}

#[derive(Default, Cook)]
struct Book {
    #[cook(required)]
    title: String,
    #[cook(rename = "author", separator = ";")]
    authors: Vec<String>,
    year: Option<u16>,
    binding: Binding,
}

#[derive(Debug, Default, Cook)]
enum Binding {
    #[default]
    Paperback,
    Hardback,
}

#[derive(Default, Cook)]
struct Magazine {
    #[cook(required)]
    name: String,
    #[cook(children)]
    articles: Vec<Article>,
}

#[derive(Default, Cook)]
struct Article {
    page: u32,
    headline: String,
}

fn show(catalog: &Catalog) -> String {
    let mut lines: Vec<String> = vec![catalog.library.clone()];
    for item in &catalog.items {
        match item {
            Item::Book(book) => {
                let year: String = book.year.map_or(String::new(), |year| format!(", {year}"));
                lines.push(format!(
                    "  book: {}, by {} ({:?}{year})",
                    book.title,
                    book.authors.join(" and "),
                    book.binding
                ));
            }
            Item::Magazine(magazine) => {
                lines.push(format!("  magazine: {}", magazine.name));
                lines.extend(
                    magazine.articles.iter().map(|article| format!("    page {}: {}", article.page, article.headline)),
                );
            }
        }
    }
    lines.iter().map(|line| plain(line) + "\n").collect()
}

fn main() -> ExitCode {
    cookxml_examples::run(cookxml::library_for::<Catalog>(), include_str!("data/catalog.xml"), show)
}

#[test]
fn keeps_books_and_magazines_in_order() {
    let expected = "\
Harbour Street
  book: Tides & Currents, by The Coastal Survey (Hardback, 1998)
  magazine: Allotment Monthly
    page 4: Beans that climb
    page 11: A year of compost
  book: Knots, by The Sailing Club and The Climbing Club (Paperback)
";
    assert_eq!(show(&cookxml::from_str(include_str!("data/catalog.xml")).unwrap()), expected);
}

#[test]
fn an_author_in_an_attribute_is_one_person() {
    let book: Book = cookxml::from_str(r#"<book title="Emma" author="Jane Austen"/>"#).unwrap();
    assert_eq!(book.authors, ["Jane Austen"]);
}
