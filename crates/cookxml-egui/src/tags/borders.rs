//! The borders. Each is a helper that finishes as a `Border`.

use cookxml::{Constants, Diagnostic, DiagnosticKind, LibraryBuilder};
use egui::Align;
use egui::epaint::MarginF32;

use super::{horizontal, unhonoured};
use crate::border::{Border, Matte, Relief, Title};
use crate::values::{Length, chosen};

pub(super) fn register(tags: &mut LibraryBuilder) {
    tags.cloneable::<Border>();
    tags.abstract_tag::<MarginF32>("sides")
        .doc("Four lengths, together or one by one.")
        .setter_doc("insets", "All four.")
        .setter_doc("top", "The length at the top.")
        .setter_doc("left", "The length at the left.")
        .setter_doc("bottom", "The length at the bottom.")
        .setter_doc("right", "The length at the right.")
        .setter("insets", |sides, insets| *sides = insets)
        .setter("top", |sides, Length(top)| sides.top = top)
        .setter("left", |sides, Length(left)| sides.left = left)
        .setter("bottom", |sides, Length(bottom)| sides.bottom = bottom)
        .setter("right", |sides, Length(right)| sides.right = right);
    tags.tag::<MarginF32>("emptyborder")
        .inherit("sides", |sides| sides)
        .doc("Room around a widget.")
        .finish(Border::Empty);

    let matte = tags
        .tag::<Matte>("matteborder")
        .inherit("sides", |matte| &mut matte.insets)
        .doc("Bands of one colour.")
        .setter_doc("mattecolor", "The bands' colour. Without it, egui's.")
        .setter("mattecolor", |matte, color| matte.color = chosen(color))
        .alias("mattecolor", "color")
        .finish(Border::Matte);
    unhonoured(matte, "tileicon");
    tags.tag_with("lineborder", |_| Ok(Matte::thin_line()))
        .doc("A line around a widget.")
        .setter_doc("color", "The line's colour. Without it, egui's.")
        .setter_doc("thickness", "The line's width. It starts at 1.")
        .setter("color", |line, color| line.color = chosen(color))
        .setter("thickness", |line, Length(thickness)| line.insets = MarginF32::same(thickness))
        .finish(Border::Line);

    tags.abstract_tag::<Relief>("relief")
        .doc("A border in two tones.")
        .setter_doc("type", "Whether it looks sunken or raised.")
        .setter_doc("highlight", "The light tone.")
        .setter_doc("shadow", "The dark tone.")
        .setter_via("type", Constants::new([("LOWERED", false), ("RAISED", true)]), |relief, raised| {
            relief.is_raised = raised
        })
        .setter("highlight", |relief, color| relief.highlight = chosen(color))
        .alias("highlight", "highlightouter")
        .setter("shadow", |relief, color| relief.shadow = chosen(color))
        .alias("shadow", "shadowouter");
    tags.tag::<Relief>("etchedborder")
        .inherit("relief", |relief| relief)
        .doc("A groove or a ridge.")
        .finish(Border::Etched);
    let bevel = tags
        .tag::<Relief>("bevelborder")
        .inherit("relief", |relief| relief)
        .doc("A sunken or raised edge.")
        .required("type")
        .finish(Border::Bevel);
    unhonoured(bevel, "highlightinner shadowinner soft");

    // Swing's `CENTER` is a justification, but has the number of `TOP`, and real documents use it so.
    let positions: Constants<(bool, Align)> = Constants::new([
        ("ABOVE_TOP", (false, Align::Max)),
        ("TOP", (false, Align::Center)),
        ("BELOW_TOP", (false, Align::Min)),
        ("ABOVE_BOTTOM", (true, Align::Min)),
        ("BOTTOM", (true, Align::Center)),
        ("BELOW_BOTTOM", (true, Align::Max)),
        ("DEFAULT_POSITION", (false, Align::Center)),
        ("CENTER", (false, Align::Center)),
    ]);
    tags.tag::<Title>("titledborder")
        .doc("A title on the border inside it, or else on an etched one.")
        .setter_doc("title", "What it says.")
        .setter_doc("titlefont", "The title's font.")
        .setter_doc("titlecolor", "The title's colour.")
        .setter_doc("titlejustification", "Where along the side the title stands.")
        .setter_doc("titleposition", "The title's side, and whether it is above, on or below the line.")
        .setter("title", |title, text| title.text = text)
        .setter("titlefont", |title, font| title.font = Some(font))
        .setter("titlecolor", |title, color| title.color = chosen(color))
        .setter_via("titlejustification", horizontal().with("DEFAULT_JUSTIFICATION", || Align::Min), |title, align| {
            title.justification = Some(align)
        })
        .setter_via("titleposition", positions, |title, (bottom, frame_at)| {
            (title.is_at_bottom, title.frame_at) = (bottom, Some(frame_at))
        })
        .adder_with(|title, frame, _| match title.frame.replace(frame) {
            Some(_) => Err(Diagnostic::new(DiagnosticKind::Duplicate, "it holds only one border").into()),
            None => Ok(()),
        })
        .finish(|title| Border::Titled(Box::new(title)));
    tags.tag::<Vec<Border>>("compoundborder")
        .doc("Borders inside each other, the outermost first.")
        .adder(Vec::push)
        .finish(Border::Compound);
}
