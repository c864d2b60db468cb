//! The structs that every contender builds.
//!
//! hard-xml and instant-xml both claim `#[xml]`, so each has a copy of them in `peers`. Results are
//! compared by their `Debug` text, which is the same for all.

#![allow(dead_code, reason = "the fields are read through `Debug`")]

use cookxml::Cook;
use serde::Deserialize;

#[derive(Debug, Default, Cook, Deserialize)]
pub struct MenuBar {
    #[cook(children)]
    #[serde(rename = "$value", alias = "#content", default)]
    pub entries: Vec<Entry>,
}

#[derive(Debug, Cook, Deserialize)]
pub enum Entry {
    #[serde(rename = "menu")]
    Menu(Menu),
    #[serde(rename = "menuitem")]
    MenuItem(MenuItem),
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct Menu {
    #[cook(required)]
    #[serde(rename = "@text")]
    pub text: String,
    #[serde(rename = "@mnemonic")]
    pub mnemonic: Option<char>,
    #[cook(required)]
    #[serde(rename = "@enabled")]
    pub enabled: bool,
    #[cook(required)]
    #[serde(rename = "@order")]
    pub order: u32,
    #[cook(children)]
    #[serde(rename = "$value", alias = "#content", default)]
    pub entries: Vec<Entry>,
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct MenuItem {
    #[cook(required)]
    #[serde(rename = "@text")]
    pub text: String,
    #[serde(rename = "@mnemonic")]
    pub mnemonic: Option<char>,
    #[cook(required)]
    #[serde(rename = "@enabled")]
    pub enabled: bool,
    #[cook(required)]
    #[serde(rename = "@order")]
    pub order: u32,
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct Catalog {
    #[cook(required)]
    #[serde(rename = "@library")]
    pub library: String,
    #[cook(children)]
    #[serde(rename = "$value", alias = "#content", default)]
    pub items: Vec<Item>,
}

#[derive(Debug, Cook, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Item {
    Book(Book),
    Magazine(Magazine),
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct Book {
    #[cook(required)]
    pub author: String,
    #[cook(required)]
    pub title: String,
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct Magazine {
    #[cook(required)]
    pub name: String,
    #[cook(children)]
    #[serde(rename = "article", default)]
    pub articles: Vec<Article>,
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct Article {
    #[cook(required)]
    #[serde(rename = "@page")]
    pub page: u32,
    #[cook(required)]
    pub headline: String,
}

pub const LEDGER: &str = "urn:example:accounting:ledger:2";
pub const AUDIT: &str = "urn:example:accounting:audit:1";

#[derive(Debug, Default, Cook, Deserialize)]
#[cook(namespace = LEDGER)]
pub struct Ledger {
    #[cook(rename = "transactionCollection", required)]
    #[serde(rename = "transactionCollection")]
    pub collection: TransactionCollection,
}

#[derive(Debug, Default, Cook, Deserialize)]
#[cook(rename = "transactionCollection")]
pub struct TransactionCollection {
    #[cook(children)]
    #[serde(rename = "accountingTransaction", default)]
    pub transactions: Vec<Transaction>,
}

#[derive(Debug, Default, Cook, Deserialize)]
#[cook(rename = "accountingTransaction")]
pub struct Transaction {
    #[cook(rename = "transactionIdentifier", required)]
    #[serde(rename = "@transactionIdentifier")]
    pub identifier: u64,
    #[cook(rename = "settlementCurrencyCode", required)]
    #[serde(rename = "@settlementCurrencyCode")]
    pub currency: String,
    #[cook(rename = "reviewingDepartment", namespace = AUDIT, required)]
    #[serde(rename = "@reviewingDepartment", alias = "@audit:reviewingDepartment")]
    pub department: String,
    #[cook(rename = "counterpartyLegalName", required)]
    #[serde(rename = "counterpartyLegalName")]
    pub counterparty: String,
    #[cook(rename = "amountInMinorCurrencyUnits", required)]
    #[serde(rename = "amountInMinorCurrencyUnits")]
    pub amount: i64,
    #[cook(rename = "reconciliationRemark", namespace = AUDIT, required)]
    #[serde(rename = "reconciliationRemark", alias = "audit:reconciliationRemark")]
    pub remark: String,
}
