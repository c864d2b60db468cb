//! The baseline: a tight walk that matches on each name once, and checks no more than it must.

use roxmltree::{Document, Node};

use crate::model::{
    AUDIT, Article, Book, Catalog, Entry, Item, LEDGER, Ledger, Magazine, Menu, MenuBar, MenuItem, Transaction,
};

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
            "menuitem" => Entry::MenuItem(item),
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

pub fn ledger(xml: &str) -> Option<Ledger> {
    let (document, mut ledger) = (Document::parse(xml).ok()?, Ledger::default());
    for node in document.root_element().first_element_child()?.children().filter(Node::is_element) {
        let mut transaction = Transaction::default();
        for attribute in node.attributes() {
            match (attribute.namespace(), attribute.name()) {
                (None, "transactionIdentifier") => transaction.identifier = attribute.value().parse().ok()?,
                (None, "settlementCurrencyCode") => transaction.currency = attribute.value().to_owned(),
                (Some(AUDIT), "reviewingDepartment") => transaction.department = attribute.value().to_owned(),
                _ => return None,
            }
        }
        for child in node.children().filter(Node::is_element) {
            match (child.tag_name().namespace()?, child.tag_name().name()) {
                (LEDGER, "counterpartyLegalName") => transaction.counterparty = child.text()?.to_owned(),
                (LEDGER, "amountInMinorCurrencyUnits") => transaction.amount = child.text()?.parse().ok()?,
                (AUDIT, "reconciliationRemark") => transaction.remark = child.text()?.to_owned(),
                _ => return None,
            }
        }
        ledger.collection.transactions.push(transaction);
    }
    Some(ledger)
}
