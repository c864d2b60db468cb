//! The system's own menus from XML, through [`muda`]: for winit, tao, GTK and tray icons.
//!
//! ```
//! use cookxml_muda::muda::Menu;
//!
//! let bar: Menu = cookxml_muda::library().load_str(
//!     r#"<menubar>
//!          <menu text="File" mnemonic="F">
//!            <menuitem text="Save" accelerator="control S" actionlistener="save"/>
//!          </menu>
//!        </menubar>"#,
//! )?;
//! assert_eq!(bar.items()[0].as_submenu().unwrap().items()[0].id(), "save");
//! # Ok::<(), cookxml::Error>(())
//! ```
//!
//! [`library`] gives muda's own objects. [`Menus`] adds events as your enum, items by `id`, and radio groups. The
//! vocabulary is that of `cookxml-egui`, so one file serves both. Start with the [guide].
//!
//! On Linux and the BSDs, turn on the feature `gtk3` or `gtk4`. Without one, menus load but cannot be shown.

#[cfg(any(doc, doctest))]
#[doc = include_str!("../docs/muda.md")]
pub mod guide {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

mod keys;
mod menus;
mod spec;
mod stock;
mod tags;
mod wiring;

pub use cookxml;
pub use cookxml_gui::{Bundle, Locale, NAMESPACE};
pub use menus::{Event, Menus};
pub use muda;
pub use tags::library;
