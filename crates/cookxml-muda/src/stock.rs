//! muda's predefined items, which the system carries out by itself.

use cookxml::{Context, LibraryBuilder, TagBuilder};
use cookxml_gui::{Picture, unhonoured};
use muda::{Icon, PredefinedMenuItem as Item};

use crate::spec::Spec;
use crate::tags::{TOOLKIT, labelled, plain_text};

/// The systems on which muda carries an item out. Elsewhere it shows it greyed.
const ALL: &[&str] = &["macOS", "Windows", "GTK 4", "GTK 3"];
const NOT_GTK3: &[&str] = &["macOS", "Windows", "GTK 4"];
const MAC: &[&str] = &["macOS"];

const SYSTEM: &str = match (cfg!(target_vendor = "apple"), cfg!(windows), cfg!(feature = "gtk4")) {
    (true, _, _) => "macOS",
    (_, true, _) => "Windows",
    (_, _, true) => "GTK 4",
    _ => "GTK 3",
};

type Make = fn(Option<&str>) -> Item;

const ITEMS: [(&str, Make, &[&str], &str); 25] = [
    ("cut", Item::cut, ALL, "Cuts"),
    ("copy", Item::copy, ALL, "Copies"),
    ("paste", Item::paste, ALL, "Pastes"),
    ("selectall", Item::select_all, ALL, "Selects all"),
    ("undo", Item::undo, ALL, "Undoes, but on GTK 3 only in a web view"),
    ("redo", Item::redo, ALL, "Redoes, but on GTK 3 only in a web view"),
    ("minimize", Item::minimize, NOT_GTK3, "Minimizes the window"),
    ("maximize", Item::maximize, NOT_GTK3, "Maximizes the window"),
    ("hide", Item::hide, NOT_GTK3, "Hides the window or application"),
    ("closewindow", Item::close_window, NOT_GTK3, "Closes the window"),
    ("quit", Item::quit, NOT_GTK3, "Ends the application"),
    ("fullscreen", Item::fullscreen, &["macOS", "GTK 4"], "Makes the window fill the screen"),
    ("delete", Item::delete, MAC, "Deletes the selection"),
    ("pasteandmatchstyle", Item::paste_and_match_style, MAC, "Pastes without the text's style"),
    ("actualsize", Item::actual_size, MAC, "Undoes any zoom"),
    ("zoomin", Item::zoom_in, MAC, "Zooms in"),
    ("zoomout", Item::zoom_out, MAC, "Zooms out"),
    ("hideothers", Item::hide_others, MAC, "Hides the other applications"),
    ("showall", Item::show_all, MAC, "Shows all applications"),
    ("services", Item::services, MAC, "The Services menu"),
    ("bringalltofront", Item::bring_all_to_front, MAC, "Raises all the application's windows"),
    ("startspeaking", Item::start_speaking, MAC, "Reads the text aloud"),
    ("stopspeaking", Item::stop_speaking, MAC, "Stops reading aloud"),
    ("startdictation", Item::start_dictation, MAC, "Starts dictation"),
    ("emojiandsymbols", Item::emoji_and_symbols, MAC, "Opens the character palette"),
];

/// Without a `text`, the item has the system's.
fn own_label(spec: &Spec, cx: &mut Context<'_>) -> Option<String> {
    Some(spec.label(cx)).filter(|_| spec.text.is_some())
}

fn stock<'b>(tags: &'b mut LibraryBuilder, name: &str) -> TagBuilder<'b, Spec> {
    tags.tag::<Spec>(name).inherit("stock-item", |spec| spec)
}

pub(crate) fn register(tags: &mut LibraryBuilder) {
    let base = labelled(tags.abstract_tag::<Spec>("stock-item"))
        .doc("An item that the system carries out. It sends no event.");
    unhonoured(base, TOOLKIT, "accelerator action actioncommand actionlistener enabled icon");
    for (name, make, systems, effect) in ITEMS {
        stock(tags, name).doc(&format!("{effect}. It works on {}.", systems.join(", "))).finish_with(
            move |spec, cx| {
                if !systems.contains(&SYSTEM) {
                    cx.warn(format_args!("<{name}> does nothing on {SYSTEM}, and is shown greyed"));
                }
                Ok(make(own_label(&spec, cx).as_deref()))
            },
        );
    }
    stock(tags, "sectionheader")
        .doc("A heading among the items. Outside macOS it is a greyed item.")
        .required("text")
        .finish_with(|spec, cx| Ok(Item::section_header(&spec.label(cx))));
    about(tags);
}

fn about(tags: &mut LibraryBuilder) {
    type Field = fn(&mut Spec) -> &mut Option<String>;
    let fields: [(&str, Field, &str); 9] = [
        ("name", |spec| &mut spec.about.name, "The application's name."),
        ("version", |spec| &mut spec.about.version, "Its version."),
        ("shortversion", |spec| &mut spec.about.short_version, "Its version in short."),
        ("comments", |spec| &mut spec.about.comments, "What it is. macOS does not show this."),
        ("copyright", |spec| &mut spec.about.copyright, "Its copyright notice."),
        ("license", |spec| &mut spec.about.license, "Its licence. macOS does not show this."),
        ("website", |spec| &mut spec.about.website, "Its web address. macOS does not show this."),
        ("websitelabel", |spec| &mut spec.about.website_label, "What the link to that says. macOS does not show this."),
        ("credits", |spec| &mut spec.about.credits, "Its credits. Only macOS shows them."),
    ];
    let about = stock(tags, "about")
        .doc("Opens the system's dialog about the application.")
        .list_setter_with("authors", |spec, author, _| {
            spec.about.authors.get_or_insert_default().push(plain_text(author)?);
            Ok(())
        })
        .separator("authors", ",")
        .setter_doc("authors", "Its authors. macOS does not show them.")
        .setter_with("icon", |spec, Picture { rgba, width, height, .. }, _| {
            spec.about.icon = Some(Icon::from_rgba(rgba, width, height)?);
            Ok(())
        })
        .setter_doc("icon", "The dialog's picture. Windows does not show it.")
        .finish_with(|spec, cx| Ok(Item::about(own_label(&spec, cx).as_deref(), Some(spec.about))));
    fields.into_iter().fold(about, |about, (name, field, doc)| {
        let set = move |spec: &mut Spec, text: String, _: &mut Context<'_>| {
            plain_text(text).map(|text| *field(spec) = Some(text))
        };
        about.setter_with(name, set).setter_doc(name, doc)
    });
}
