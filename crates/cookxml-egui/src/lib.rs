//! egui windows from XML in CookSwing's vocabulary, with live reload.
//!
//! A document loads into a retained tree of widgets. The application draws it in any [`egui::Ui`],
//! gets its own enum back as events, and reads and writes widgets by `id`.
//!
//! ```
//! use cookxml_egui::{Gui, Range, egui};
//!
//! #[derive(cookxml::Cook)]
//! enum Action { SetVolume }
//!
//! let gui = Gui::<Action>::load_typed(r#"<panel><slider id="volume" value="7" changelistener="set-volume"/></panel>"#)?;
//! // In each frame, with any `Ui`:
//! egui::__run_test_ui(|ui| {
//!     for event in gui.show(ui) {
//!         match event.name {
//!             Action::SetVolume => println!("{}", gui.get::<Range>("volume").unwrap().value),
//!         }
//!     }
//! });
//! assert_eq!(gui.get::<Range>("volume")?.value, 7.0);
//! # Ok::<(), cookxml::Error>(())
//! ```
//!
//! Start with the [guide](guide::egui). The [tag reference](guide::egui_tags) lists each tag and
//! attribute.
//!
//! | To | Use |
//! |---|---|
//! | Load and draw a document | [`Gui`], or [`LiveGui`] to reload it when it is saved |
//! | Hear what the user did | [`Event`], [`EventKind`] |
//! | Show, hide, enable or walk widgets | [`Widget`] |
//! | Read and set their state | [`Label`], [`Button`], [`TextField`], [`Choice`], [`Range`], [`Table`], [`Tree`], [`ColorChooser`], [`Tabs`], [`Window`] |
//! | Fill a form from a struct, and read it back | `Gui::fill`, `Gui::read`, `Gui::submit`: see [data](guide::egui_data) |
//! | Add, remove and change widgets | [`Gui::append`], [`Gui::set`], [`Fragment`] |
//! | Load with options | [`library`], [`Locale`], [`Bundle`], [`ClassPathResolver`] |
//! | Add a widget of your own | [`Control`], [`View`], [`Size`], [`widget_tag`], [`WidgetTag`] |
//!
//! The feature `serde`, on by default, is for forms. `viewer` builds the `cookxml-view` program, and re-exports `eframe`.

mod border;
mod colors;
mod command;
mod control;
mod controls;
mod draw;
mod event;
#[cfg(feature = "serde")]
mod form;
mod fragment;
mod gui;
#[cfg(any(doc, doctest))]
pub mod guide;
mod icon;
mod interact;
mod keyboard;
mod layout;
mod live;
mod recorder;
mod resolver;
mod rows;
mod state;
mod tags;
mod values;
mod widget;

pub use control::{Control, Size, View};
pub use controls::{
    Button, Choice, ColorChooser, Label, Range, SortOrder, Table, Tabs, TextField, Tree, TreeNode, Window,
};
pub use cookxml;
pub use cookxml_gui::{Bundle, Locale};
#[cfg(feature = "viewer")]
pub use eframe;
pub use egui;
pub use event::{Event, EventKind};
#[cfg(feature = "serde")]
pub use form::{FieldError, FormError};
pub use fragment::Fragment;
pub use gui::{Gui, WidgetRef};
pub use live::LiveGui;
pub use resolver::ClassPathResolver;
pub use tags::{NAMESPACE, WidgetTag, library, widget_tag};
pub use widget::Widget;
