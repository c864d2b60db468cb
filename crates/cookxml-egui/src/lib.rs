//! egui windows from XML.

mod border;
mod control;
mod controls;
mod draw;
mod event;
mod gui;
mod icon;
mod keys;
mod layout;
mod live;
mod resolver;
mod tags;
mod values;
mod widget;

pub use control::{Control, Size, View};
pub use controls::{Button, Choice, Label, Range, Tabs, TextField, Window};
pub use cookxml;
#[cfg(feature = "viewer")]
pub use eframe;
pub use egui;
pub use event::{Event, EventKind};
pub use gui::Gui;
pub use live::LiveGui;
pub use resolver::ClassPathResolver;
pub use tags::{NAMESPACE, WidgetTag, library, widget_tag};
pub use widget::Widget;
