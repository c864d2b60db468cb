//! Loads a menu bar into typed structs: `cargo run --example menu [FILE]`.

use std::process::ExitCode;

use cookxml::{InheritableTagLibrary, LibraryBuilder, LibraryError};
use cookxml_examples::plain;

/// What menus and items have in common.
#[derive(Clone, Default)]
struct Label {
    text: String,
    mnemonic: Option<char>,
    accelerator: Option<String>,
    is_disabled: bool,
    order: Option<i32>,
}

#[derive(Clone, Default)]
struct Menu {
    label: Label,
    entries: Vec<Entry>,
}

#[derive(Clone, Default)]
struct MenuItem {
    label: Label,
}

#[derive(Clone)]
enum Entry {
    Menu(Menu),
    Item(MenuItem),
    Separator,
}

#[derive(Default)]
struct MenuBar {
    entries: Vec<Entry>,
}

fn library() -> Result<InheritableTagLibrary, LibraryError> {
    let mut tags: LibraryBuilder = InheritableTagLibrary::builder();
    tags.common();
    tags.abstract_tag::<Label>("labelled")
        .setter("text", |label, text| label.text = text)
        .required("text")
        .setter("mnemonic", |label, mnemonic| label.mnemonic = mnemonic)
        .setter("accelerator", |label, keys| label.accelerator = keys)
        .setter("enabled", |label, enabled: bool| label.is_disabled = !enabled)
        .setter("order", |label, order| label.order = Some(order));
    tags.tag::<MenuBar>("menubar").adder(|bar, entry| bar.entries.push(entry));
    tags.tag::<Menu>("menu")
        .inherit("labelled", |menu| &mut menu.label)
        .adder(|menu, entry| menu.entries.push(entry))
        .cloneable();
    tags.tag::<MenuItem>("menuitem").inherit("labelled", |item| &mut item.label).cloneable();
    tags.tag_with("separator", |_| Ok(Entry::Separator)).cloneable();
    tags.upcast(Entry::Menu).upcast(Entry::Item);
    tags.build()
}

fn line(label: &Label, depth: usize) -> String {
    let details: Vec<String> = [
        label.mnemonic.map(|key| format!("mnemonic {key}")),
        label.accelerator.clone(),
        label.order.map(|order| format!("order {order}")),
        label.is_disabled.then(|| "disabled".to_owned()),
    ]
    .into_iter()
    .flatten()
    .collect();
    let details: String = if details.is_empty() { String::new() } else { format!(" ({})", details.join(", ")) };
    format!("{}{}{}\n", "  ".repeat(depth), plain(&label.text), plain(&details))
}

fn outline(entries: &[Entry], depth: usize) -> String {
    let lines = entries.iter().map(|entry| match entry {
        Entry::Menu(menu) => line(&menu.label, depth) + &outline(&menu.entries, depth + 1),
        Entry::Item(item) => line(&item.label, depth),
        Entry::Separator => String::new(),
    });
    lines.collect()
}

fn main() -> ExitCode {
    cookxml_examples::run(library(), include_str!("data/menu.xml"), |bar: &MenuBar| outline(&bar.entries, 0))
}

#[test]
fn prints_a_line_for_each_menu_and_item() {
    let bar: MenuBar = library().unwrap().load_str(include_str!("data/menu.xml")).unwrap();
    let expected = "\
File (mnemonic F)
  Open... (mnemonic O, Ctrl+O)
  Recent (disabled)
    notes.txt (order 1)
    plan.txt (order 2)
  Quit (Ctrl+Q)
Edit (mnemonic E)
  Copy (Ctrl+C)
  Copy as HTML (Ctrl+Shift+C)
";
    assert_eq!(outline(&bar.entries, 0), expected);
}

#[test]
fn four_mistakes_give_four_diagnostics() {
    let error = library().unwrap().load_str::<MenuBar>(include_str!("data/menu-mistakes.xml")).err().unwrap();
    assert_eq!(
        error.to_string(),
        "<input>:3:6: unknown tag <menuitme>; did you mean `menuitem`?\n\
         <input>:4:15: <menuitem> has no attribute `txet`; did you mean `text`?\n\
         <input>:5:34: invalid value `first` for `order`: expected a whole number\n\
         <input>:6:6: <menuitem> needs `text`"
    );
}
