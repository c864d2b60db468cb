//! The structs of `model` again, for the peers whose attributes or types clash with the others'.

#![allow(dead_code, reason = "the fields are read through `Debug`")]

pub mod hard {
    use hard_xml::XmlRead;

    #[derive(Debug, XmlRead)]
    #[xml(tag = "menubar")]
    pub struct MenuBar {
        #[xml(child = "menu", child = "menuitem")]
        entries: Vec<Entry>,
    }

    #[derive(Debug, XmlRead)]
    enum Entry {
        #[xml(tag = "menu")]
        Menu(Menu),
        #[xml(tag = "menuitem")]
        MenuItem(MenuItem),
    }

    #[derive(Debug, XmlRead)]
    #[xml(tag = "menu")]
    struct Menu {
        #[xml(attr = "text")]
        text: String,
        #[xml(attr = "mnemonic")]
        mnemonic: Option<char>,
        #[xml(attr = "enabled")]
        enabled: bool,
        #[xml(attr = "order")]
        order: u32,
        #[xml(child = "menu", child = "menuitem")]
        entries: Vec<Entry>,
    }

    #[derive(Debug, XmlRead)]
    #[xml(tag = "menuitem")]
    pub struct MenuItem {
        #[xml(attr = "text")]
        text: String,
        #[xml(attr = "mnemonic")]
        mnemonic: Option<char>,
        #[xml(attr = "enabled")]
        enabled: bool,
        #[xml(attr = "order")]
        order: u32,
    }

    #[derive(Debug, XmlRead)]
    #[xml(tag = "catalog")]
    pub struct Catalog {
        #[xml(attr = "library")]
        library: String,
        #[xml(child = "book", child = "magazine")]
        items: Vec<Item>,
    }

    #[derive(Debug, XmlRead)]
    enum Item {
        #[xml(tag = "book")]
        Book(Book),
        #[xml(tag = "magazine")]
        Magazine(Magazine),
    }

    #[derive(Debug, XmlRead)]
    #[xml(tag = "book")]
    pub struct Book {
        #[xml(flatten_text = "author")]
        author: String,
        #[xml(flatten_text = "title")]
        title: String,
    }

    #[derive(Debug, XmlRead)]
    #[xml(tag = "magazine")]
    pub struct Magazine {
        #[xml(flatten_text = "name")]
        name: String,
        #[xml(child = "article")]
        articles: Vec<Article>,
    }

    #[derive(Debug, XmlRead)]
    #[xml(tag = "article")]
    pub struct Article {
        #[xml(attr = "page")]
        page: u32,
        #[xml(flatten_text = "headline")]
        headline: String,
    }

    // hard-xml knows no namespaces, and matches names as they are written.
    #[derive(Debug, XmlRead)]
    #[xml(tag = "ledger")]
    pub struct Ledger {
        #[xml(child = "transactionCollection")]
        collection: TransactionCollection,
    }

    #[derive(Debug, XmlRead)]
    #[xml(tag = "transactionCollection")]
    struct TransactionCollection {
        #[xml(child = "accountingTransaction")]
        transactions: Vec<Transaction>,
    }

    #[derive(Debug, XmlRead)]
    #[xml(tag = "accountingTransaction")]
    struct Transaction {
        #[xml(attr = "transactionIdentifier")]
        identifier: u64,
        #[xml(attr = "settlementCurrencyCode")]
        currency: String,
        #[xml(attr = "audit:reviewingDepartment")]
        department: String,
        #[xml(flatten_text = "counterpartyLegalName")]
        counterparty: String,
        #[xml(flatten_text = "amountInMinorCurrencyUnits")]
        amount: i64,
        #[xml(flatten_text = "audit:reconciliationRemark")]
        remark: String,
    }
}

pub mod instant {
    use instant_xml::FromXml;

    use crate::model::{AUDIT, LEDGER};

    #[derive(Debug, FromXml)]
    #[xml(rename = "menubar")]
    pub struct MenuBar {
        entries: Vec<Entry>,
    }

    #[derive(Debug, FromXml)]
    #[xml(forward)]
    enum Entry {
        Menu(Menu),
        MenuItem(MenuItem),
    }

    #[derive(Debug, FromXml)]
    #[xml(rename = "menu")]
    struct Menu {
        #[xml(attribute)]
        text: String,
        #[xml(attribute)]
        mnemonic: Option<char>,
        #[xml(attribute)]
        enabled: bool,
        #[xml(attribute)]
        order: u32,
        entries: Vec<Entry>,
    }

    #[derive(Debug, FromXml)]
    #[xml(rename = "menuitem")]
    pub struct MenuItem {
        #[xml(attribute)]
        text: String,
        #[xml(attribute)]
        mnemonic: Option<char>,
        #[xml(attribute)]
        enabled: bool,
        #[xml(attribute)]
        order: u32,
    }

    #[derive(Debug, FromXml)]
    #[xml(rename = "catalog")]
    pub struct Catalog {
        #[xml(attribute)]
        library: String,
        items: Vec<Item>,
    }

    #[derive(Debug, FromXml)]
    #[xml(forward)]
    enum Item {
        Book(Book),
        Magazine(Magazine),
    }

    #[derive(Debug, FromXml)]
    #[xml(rename = "book")]
    pub struct Book {
        author: String,
        title: String,
    }

    #[derive(Debug, FromXml)]
    #[xml(rename = "magazine")]
    pub struct Magazine {
        name: String,
        articles: Vec<Article>,
    }

    #[derive(Debug, FromXml)]
    #[xml(rename = "article")]
    pub struct Article {
        #[xml(attribute)]
        page: u32,
        headline: String,
    }

    #[derive(Debug, FromXml)]
    #[xml(rename = "ledger", ns(LEDGER))]
    pub struct Ledger {
        collection: TransactionCollection,
    }

    #[derive(Debug, FromXml)]
    #[xml(rename = "transactionCollection", ns(LEDGER))]
    struct TransactionCollection {
        transactions: Vec<Transaction>,
    }

    #[derive(Debug, FromXml)]
    #[xml(rename = "accountingTransaction", ns(LEDGER, audit = AUDIT))]
    struct Transaction {
        #[xml(attribute, rename = "transactionIdentifier")]
        identifier: u64,
        #[xml(attribute, rename = "settlementCurrencyCode")]
        currency: String,
        #[xml(attribute, rename = "reviewingDepartment", ns(AUDIT))]
        department: String,
        #[xml(rename = "counterpartyLegalName")]
        counterparty: String,
        #[xml(rename = "amountInMinorCurrencyUnits")]
        amount: i64,
        #[xml(rename = "reconciliationRemark", ns(AUDIT))]
        remark: String,
    }
}

pub mod with_deser {
    use std::fmt;

    use deser::Deserialize;
    use deser_xml::{Mixed, SkipWhitespace};

    /// Unlike children keep their order only in a `Mixed`, which must be shown as the others' `Vec` is.
    macro_rules! shown_with_list {
        ($name:ident { $($field:ident,)* [$list:ident] }) => {
            impl fmt::Debug for $name {
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.debug_struct(stringify!($name))
                        $(.field(stringify!($field), &self.$field))*
                        .field(stringify!($list), &self.$list.0)
                        .finish()
                }
            }
        };
    }

    shown_with_list!(MenuBar { [entries] });
    shown_with_list!(Menu { text, mnemonic, enabled, order, [entries] });
    shown_with_list!(Catalog { library, [items] });

    #[derive(Deserialize)]
    pub struct MenuBar {
        #[deser(flatten)]
        entries: Mixed<Entry, SkipWhitespace>,
    }

    #[derive(Debug, Deserialize)]
    enum Entry {
        #[deser(rename = "menu")]
        Menu(Menu),
        #[deser(rename = "menuitem")]
        MenuItem(MenuItem),
    }

    #[derive(Deserialize)]
    struct Menu {
        #[deser(rename = "@text")]
        text: String,
        #[deser(rename = "@mnemonic")]
        mnemonic: Option<char>,
        #[deser(rename = "@enabled")]
        enabled: bool,
        #[deser(rename = "@order")]
        order: u32,
        #[deser(flatten)]
        entries: Mixed<Entry, SkipWhitespace>,
    }

    #[derive(Debug, Deserialize)]
    struct MenuItem {
        #[deser(rename = "@text")]
        text: String,
        #[deser(rename = "@mnemonic")]
        mnemonic: Option<char>,
        #[deser(rename = "@enabled")]
        enabled: bool,
        #[deser(rename = "@order")]
        order: u32,
    }

    #[derive(Deserialize)]
    pub struct Catalog {
        #[deser(rename = "@library")]
        library: String,
        #[deser(flatten)]
        items: Mixed<Item, SkipWhitespace>,
    }

    #[derive(Debug, Deserialize)]
    #[deser(rename_all = "lowercase")]
    enum Item {
        Book(Book),
        Magazine(Magazine),
    }

    #[derive(Debug, Deserialize)]
    struct Book {
        author: String,
        title: String,
    }

    #[derive(Debug, Deserialize)]
    struct Magazine {
        name: String,
        #[deser(rename = "article")]
        articles: Vec<Article>,
    }

    #[derive(Debug, Deserialize)]
    struct Article {
        #[deser(rename = "@page")]
        page: u32,
        headline: String,
    }

    // By default, deser-xml matches names as they are written.
    #[derive(Debug, Deserialize)]
    pub struct Ledger {
        #[deser(rename = "transactionCollection")]
        collection: TransactionCollection,
    }

    #[derive(Debug, Deserialize)]
    struct TransactionCollection {
        #[deser(rename = "accountingTransaction")]
        transactions: Vec<Transaction>,
    }

    #[derive(Debug, Deserialize)]
    struct Transaction {
        #[deser(rename = "@transactionIdentifier")]
        identifier: u64,
        #[deser(rename = "@settlementCurrencyCode")]
        currency: String,
        #[deser(rename = "@audit:reviewingDepartment")]
        department: String,
        #[deser(rename = "counterpartyLegalName")]
        counterparty: String,
        #[deser(rename = "amountInMinorCurrencyUnits")]
        amount: i64,
        #[deser(rename = "audit:reconciliationRemark")]
        remark: String,
    }
}
