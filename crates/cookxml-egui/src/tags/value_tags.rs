//! Values written as elements, for `setas` and `idref`.

use cookxml::LibraryBuilder;
use cookxml_gui::value_tag;
use egui::epaint::MarginF32;
use egui::{Color32, CursorIcon, KeyboardShortcut, Pos2, Vec2};

use crate::icon::Icon;
use crate::values::{Font, Length};

pub(super) fn register(tags: &mut LibraryBuilder) {
    value_tag::<Color32>(tags, "color", "value", "A colour.");
    value_tag::<Font>(tags, "font", "value", "A font.");
    value_tag::<CursorIcon>(tags, "cursor", "type", "A mouse pointer.");
    value_tag::<KeyboardShortcut>(tags, "keystroke", "string", "A key with its modifiers.");
    for name in ["icon", "imageicon", "image"] {
        value_tag::<Icon>(tags, name, "src", "A picture.");
    }
    tags.tag::<Vec2>("dimension")
        .cloneable()
        .doc("A size.")
        .setter_doc("width", "The width.")
        .setter_doc("height", "The height.")
        .setter("width", |size, Length(width)| size.x = width)
        .setter("height", |size, Length(height)| size.y = height);
    tags.tag::<Pos2>("point")
        .cloneable()
        .doc("A position.")
        .setter_doc("x", "The distance from the left.")
        .setter_doc("y", "The distance from the top.")
        .setter("x", |point, Length(x)| point.x = x)
        .setter("y", |point, Length(y)| point.y = y);
    tags.tag::<MarginF32>("insets").cloneable().doc("Room on four sides.").inherit("sides", |sides| sides);
}
