//! The stock controls.

mod button;
mod choice;
mod label;
mod menu;
mod panel;
mod panes;
mod range;
mod tabs;
mod text;
mod window;

pub use button::Button;
pub(crate) use button::{ButtonKind, Group};
pub use choice::Choice;
pub(crate) use choice::Sharers;
pub use label::Label;
pub(crate) use menu::{Menu, MenuBar, PopupMenu, Separator, entries, is_entry, is_in_menu};
pub(crate) use panel::Panel;
pub(crate) use panes::{Scroll, Split};
pub use range::Range;
pub(crate) use range::RangeKind;
pub use tabs::Tabs;
pub use text::TextField;
pub(crate) use text::TextKind;
pub use window::Window;
pub(crate) use window::{OnClose, Windows, show_floating, watch_viewport};
