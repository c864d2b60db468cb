//! What the address book does. It needs no window, so a test drives it too.

use std::fs;

use cookxml::{BoxError, Cook, Input, MemoryResolver};
use cookxml_egui::{Event, Fragment, Gui, Locale, Table, egui, library};
use serde::{Deserialize, Serialize};

#[derive(Cook)]
pub enum Action {
    Select,
    New,
    Save,
    AskDelete,
    Delete,
    Cancel,
    ChooseFile,
    Open,
    OpenRecent,
    Language,
}

#[derive(Default, Serialize, Deserialize)]
enum Group {
    #[default]
    Friends,
    Work,
}

#[derive(Default, Serialize, Deserialize)]
struct Contact {
    name: String,
    email: String,
    age: Option<u8>,
    group: Group,
}

pub struct Contacts {
    pub gui: Gui<Action>,
    people: Vec<Contact>,
    /// The files that have been opened, the present one first.
    recent: Vec<String>,
}

fn load(locale: &str) -> Result<Gui<Action>, cookxml::Error> {
    let files = MemoryResolver::new()
        .file("texts.properties", include_str!("texts.properties"))
        .file("texts_ja.properties", include_str!("texts_ja.properties"));
    let input = Input::text(include_str!("contacts.xml")).name("contacts.xml").resolver(files);
    Gui::load_typed_with(library().loader().value(Locale::new(locale)), input)
}

impl Contacts {
    pub fn new() -> Result<Contacts, cookxml::Error> {
        Ok(Contacts { gui: load("en")?, people: Vec::new(), recent: Vec::new() })
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        for event in self.gui.show(ui) {
            if let Err(error) = self.answer(event).and_then(|()| self.refresh()) {
                self.gui.set("status", "text", error).expect("the document has a status line");
            }
        }
    }

    fn answer(&mut self, event: Event<Action>) -> Result<(), BoxError> {
        let row: Option<usize> = self.gui.get::<Table>("people")?.selected().first().copied();
        match event.name {
            Action::Select => self.edit(row)?,
            Action::New => {
                self.edit(None)?;
                self.gui.widget("name")?.request_focus();
            }
            Action::Save => match self.gui.submit::<Contact>()? {
                Some(contact) if contact.name.trim().is_empty() => {
                    self.gui.widget("name")?.set_error(Some(&self.gui.translation("no-name")?));
                }
                Some(contact) => self.store(row, Some(contact))?,
                None => {}
            },
            Action::AskDelete => self.gui.set("confirm", "visible", row.is_some())?,
            Action::Delete => self.store(row, None)?,
            Action::Cancel => self.gui.set("confirm", "visible", false)?,
            Action::ChooseFile => self.gui.set("chooser", "visible", true)?,
            Action::Open => self.open(self.gui.widget("path")?.text().unwrap_or_default())?,
            Action::OpenRecent => self.open(event.command.unwrap_or_default())?,
            Action::Language => {
                let old = std::mem::replace(&mut self.gui, load(&event.command.unwrap_or_default())?);
                self.gui.keep_input(&old);
            }
        }
        Ok(())
    }

    fn edit(&mut self, row: Option<usize>) -> Result<(), BoxError> {
        self.gui.get::<Table>("people")?.select(row);
        Ok(self.gui.fill(row.map_or(&Contact::default(), |row| &self.people[row]))?)
    }

    /// Adds, replaces or deletes a contact, and writes the file.
    fn store(&mut self, row: Option<usize>, contact: Option<Contact>) -> Result<(), BoxError> {
        let (at, is_kept) = (row.unwrap_or(self.people.len()), contact.is_some());
        self.people.splice(at..row.map_or(at, |row| row + 1), contact);
        self.gui.set("confirm", "visible", false)?;
        self.refresh().and_then(|()| self.edit(is_kept.then_some(at)))?;
        Ok(self.recent.first().map_or(Ok(()), |path| fs::write(path, serde_json::to_vec(&self.people)?))?)
    }

    /// A file that is not there yet is made from the contacts that are shown.
    fn open(&mut self, path: String) -> Result<(), BoxError> {
        self.gui.set("chooser", "visible", false)?;
        match fs::exists(&path)? {
            true => self.people = serde_json::from_slice(&fs::read(&path)?)?,
            false => fs::write(&path, serde_json::to_vec(&self.people)?)?,
        }
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.edit(None)
    }

    fn refresh(&mut self) -> Result<(), BoxError> {
        self.gui.get::<Table>("people")?.fill(&self.people)?;
        let items = self.recent.iter().map(|path| Fragment::template("recent-file").var("path", path));
        self.gui.replace_children("recent", items.collect::<Fragment>())?;
        Ok(self.recent.first().map_or(Ok(()), |path| self.gui.set("status", "text", path))?)
    }
}
