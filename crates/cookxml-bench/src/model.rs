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
    Item(MenuItem),
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct Menu {
    #[serde(rename = "@text")]
    pub text: String,
    #[serde(rename = "@mnemonic")]
    pub mnemonic: Option<char>,
    #[serde(rename = "@enabled")]
    pub enabled: bool,
    #[serde(rename = "@order")]
    pub order: u32,
    #[cook(children)]
    #[serde(rename = "$value", alias = "#content", default)]
    pub entries: Vec<Entry>,
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct MenuItem {
    #[serde(rename = "@text")]
    pub text: String,
    #[serde(rename = "@mnemonic")]
    pub mnemonic: Option<char>,
    #[serde(rename = "@enabled")]
    pub enabled: bool,
    #[serde(rename = "@order")]
    pub order: u32,
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct Catalog {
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
    pub author: String,
    pub title: String,
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct Magazine {
    pub name: String,
    #[cook(children)]
    #[serde(rename = "article", default)]
    pub articles: Vec<Article>,
}

#[derive(Debug, Default, Cook, Deserialize)]
pub struct Article {
    #[serde(rename = "@page")]
    pub page: u32,
    pub headline: String,
}
