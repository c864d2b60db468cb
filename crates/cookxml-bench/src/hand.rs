//! The baseline: a tight walk that matches on each name once, and checks no more than it must.

use roxmltree::{Document, Node};

use crate::model::{Article, Book, Catalog, Entry, Item, Magazine, Menu, MenuBar, MenuItem};

pub fn menu(xml: &str) -> Option<MenuBar> {
    Some(MenuBar { entries: entries(Document::parse(xml).ok()?.root_element())? })
}

fn entries(parent: Node<'_, '_>) -> Option<Vec<Entry>> {
    let mut all: Vec<Entry> = Vec::new();
    for node in parent.children().filter(Node::is_element) {
        let mut item: MenuItem = MenuItem::default();
        for attribute in node.attributes() {
            match attribute.name() {
                "text" => item.text = attribute.value().to_owned(),
                "mnemonic" => item.mnemonic = attribute.value().chars().next(),
                "enabled" => item.enabled = attribute.value() == "true",
                "order" => item.order = attribute.value().parse().ok()?,
                _ => return None,
            }
        }
        all.push(match node.tag_name().name() {
            "menuitem" => Entry::Item(item),
            "menu" => Entry::Menu(Menu {
                text: item.text,
                mnemonic: item.mnemonic,
                enabled: item.enabled,
                order: item.order,
                entries: entries(node)?,
            }),
            _ => return None,
        });
    }
    Some(all)
}

pub fn catalog(xml: &str) -> Option<Catalog> {
    let document: Document<'_> = Document::parse(xml).ok()?;
    let mut catalog: Catalog =
        Catalog { library: document.root_element().attribute("library")?.to_owned(), items: Vec::new() };
    for node in document.root_element().children().filter(Node::is_element) {
        catalog.items.push(match node.tag_name().name() {
            "book" => Item::Book(book(node)?),
            "magazine" => Item::Magazine(magazine(node)?),
            _ => return None,
        });
    }
    Some(catalog)
}

fn book(node: Node<'_, '_>) -> Option<Book> {
    let mut book: Book = Book::default();
    for child in node.children().filter(Node::is_element) {
        match child.tag_name().name() {
            "author" => book.author = child.text()?.to_owned(),
            "title" => book.title = child.text()?.to_owned(),
            _ => return None,
        }
    }
    Some(book)
}

fn magazine(node: Node<'_, '_>) -> Option<Magazine> {
    let mut magazine: Magazine = Magazine::default();
    for child in node.children().filter(Node::is_element) {
        match child.tag_name().name() {
            "name" => magazine.name = child.text()?.to_owned(),
            "article" => magazine.articles.push(Article {
                page: child.attribute("page")?.parse().ok()?,
                headline: child.first_element_child()?.text()?.to_owned(),
            }),
            _ => return None,
        }
    }
    Some(magazine)
}
