//! The stock controls.

mod button;
mod choice;
mod color;
mod label;
mod menu;
mod number_field;
mod panel;
mod panes;
mod range;
mod table;
mod tabs;
mod text;
mod tree;
mod window;

pub use button::Button;
pub(crate) use button::{ButtonKind, Group};
pub use choice::Choice;
pub(crate) use choice::{Items, Sharers};
pub use color::ColorChooser;
pub use label::Label;
pub(crate) use menu::{Menu, MenuBar, PopupMenu, Separator, entries, is_entry, is_in_menu};
pub(crate) use panel::Panel;
pub(crate) use panes::{Scroll, Split};
pub use range::Range;
pub(crate) use range::RangeKind;
pub(crate) use table::Column;
pub use table::{SortOrder, Table};
pub use tabs::Tabs;
pub(crate) use tabs::tab;
pub use text::TextField;
pub(crate) use text::{TextKind, clear_history, select_all};
pub use tree::{Tree, TreeNode};
pub use window::Window;
pub(crate) use window::{OnClose, Windows, show_floating, watch_viewport};
