//! The rule sets of the `cookxml-digester` contender.

use cookxml_digester::{RuleSet, RuleSetBuilder};

use crate::model::{Article, Book, Catalog, Entry, Item, Ledger, Magazine, Menu, MenuBar, MenuItem, Transaction};

pub fn menu() -> Option<RuleSet> {
    let mut rules: RuleSetBuilder = RuleSet::builder();
    rules.register::<MenuBar>();
    rules.at("menubar").create::<MenuBar>();
    rules
        .at("menubar/menu")
        .create::<Menu>()
        .set_properties()
        .set_next(|bar: &mut MenuBar, menu| bar.entries.push(Entry::Menu(menu)));
    rules
        .at("*/menu")
        .create::<Menu>()
        .set_properties()
        .set_next(|outer: &mut Menu, menu| outer.entries.push(Entry::Menu(menu)));
    rules
        .at("*/menuitem")
        .create::<MenuItem>()
        .set_properties()
        .set_next(|menu: &mut Menu, item| menu.entries.push(Entry::MenuItem(item)));
    rules.build().ok()
}

pub fn catalog() -> Option<RuleSet> {
    let mut rules: RuleSetBuilder = RuleSet::builder();
    rules.register::<Catalog>();
    rules.at("catalog").create::<Catalog>().set_properties();
    rules
        .at("catalog/book")
        .create::<Book>()
        .set_next(|catalog: &mut Catalog, book| catalog.items.push(Item::Book(book)));
    rules.at("catalog/book/author").body(|book: &mut Book, author| book.author = author);
    rules.at("catalog/book/title").body(|book: &mut Book, title| book.title = title);
    rules
        .at("catalog/magazine")
        .create::<Magazine>()
        .set_next(|catalog: &mut Catalog, magazine| catalog.items.push(Item::Magazine(magazine)));
    rules.at("catalog/magazine/name").body(|magazine: &mut Magazine, name| magazine.name = name);
    rules
        .at("catalog/magazine/article")
        .create::<Article>()
        .set_properties()
        .set_next(|magazine: &mut Magazine, article| magazine.articles.push(article));
    rules.at("catalog/magazine/article/headline").body(|article: &mut Article, headline| article.headline = headline);
    rules.build().ok()
}

pub fn ledger() -> Option<RuleSet> {
    let mut rules: RuleSetBuilder = RuleSet::builder();
    rules.register::<Ledger>();
    rules.at("ledger").create::<Ledger>();
    rules
        .at("*/accountingTransaction")
        .create::<Transaction>()
        .set_properties()
        .set_next(|ledger: &mut Ledger, it| ledger.collection.transactions.push(it));
    rules.at("*/counterpartyLegalName").body(|it: &mut Transaction, name| it.counterparty = name);
    rules.at("*/amountInMinorCurrencyUnits").body(|it: &mut Transaction, amount| it.amount = amount);
    rules.at("*/reconciliationRemark").body(|it: &mut Transaction, remark| it.remark = remark);
    rules.build().ok()
}
