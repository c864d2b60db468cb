//! Layouts and constraints. Widgets are written inside them, and pass through to the container.

use cookxml::{
    BoxError, Constants, Context, Converter, Diagnostic, DiagnosticKind, LibraryBuilder, Syntax, TagBuilder,
};
use egui::Align2;

use super::component::Popup;
use super::{Placed, horizontal, unhonoured};
use crate::layout::{Axis, Cell, Layout, LayoutKind, Place};
use crate::values::{Length, Number};

fn layout<'b>(tags: &'b mut LibraryBuilder, kind: LayoutKind, base: &str, doc: &str) -> TagBuilder<'b, Layout> {
    tags.tag_with(kind.tag(), move |_| Ok(Layout::new(kind))).inherit(base, |layout| layout).doc(doc)
}

pub(super) fn register(tags: &mut LibraryBuilder) {
    tags.abstract_tag::<Layout>("layout")
        .doc("Sets how the container around it places the widgets inside it.")
        .adder_with(|_, child, cx| cx.add_to_ancestor(Placed(child, Place::Free)))
        .adder_with(|_, placed: Placed, cx| cx.add_to_ancestor(placed))
        .adder_with(|_, popup: Popup, cx| cx.add_to_ancestor(popup));
    tags.abstract_tag::<Layout>("gapped-layout")
        .inherit("layout", |layout| layout)
        .doc("A layout with room between its widgets.")
        .setter_doc("hgap", "The room between columns.")
        .setter_doc("vgap", "The room between rows.")
        .setter("hgap", |layout, Length(gap)| layout.gap.x = gap)
        .setter("vgap", |layout, Length(gap)| layout.gap.y = gap);
    tags.abstract_tag::<Layout>("rows-layout")
        .inherit("gapped-layout", |layout| layout)
        .doc("A layout that fills rows. If `rows` is given, it decides the number of columns.")
        .setter_doc("rows", "The number of rows; 0 is as many as are needed.")
        .setter_doc("columns", "The number of columns; 0 is as many as are needed.")
        .setter("rows", |layout, rows: u16| layout.rows = rows.into())
        .setter("columns", |layout, columns: u16| layout.columns = columns.into());

    let flow = layout(
        tags,
        LayoutKind::Flow,
        "gapped-layout",
        "Rows at preferred sizes, wrapped like words. The gaps start at 5.",
    )
    .on_start(|layout, _| {
        layout.gap = Layout::default().gap;
        Ok(())
    })
    .setter_via("alignment", horizontal(), |layout, align| layout.align = align)
    .setter_doc("alignment", "Where each row stands. It starts in the centre.");
    unhonoured(flow, "alignonbaseline");
    layout(tags, LayoutKind::Border, "gapped-layout", "Four sides and a centre, each chosen by a `constraint`.");
    layout(tags, LayoutKind::Card, "gapped-layout", "One widget at a time, each named by a `constraint`.");
    layout(tags, LayoutKind::Overlay, "layout", "Widgets on top of each other, the first uppermost.");
    layout(tags, LayoutKind::GridBag, "layout", "A grid whose cells are set by `gridbagconstraints`.");
    layout(tags, LayoutKind::Grid, "rows-layout", "Equal cells.");
    layout(tags, LayoutKind::SpringGrid, "rows-layout", "A grid with a margin.")
        .setter("initialx", |layout, Length(margin)| layout.margin.x = margin)
        .setter("initialy", |layout, Length(margin)| layout.margin.y = margin)
        .setter_doc("initialx", "The margin at the left and right.")
        .setter_doc("initialy", "The margin at the top and bottom.")
        .setter("compact", |layout, compact| layout.is_compact = compact)
        .setter_doc("compact", "Whether each row and column starts at its own widgets' size.");
    let axes: Constants<Axis> = Constants::new([("X_AXIS", 0), ("Y_AXIS", 1), ("LINE_AXIS", 0), ("PAGE_AXIS", 1)]);
    layout(tags, LayoutKind::Box, "layout", "One row or column.")
        .setter_via("ctor", axes, |layout, axis| layout.axis = axis)
        .required("ctor")
        .setter_doc("ctor", "Whether it is a row or a column.");

    tags.tag::<String>("constraint")
        .shared()
        .no_add()
        .doc("Gives the widget inside it a border location or a card's name.")
        .setter("location", |constraint, location| *constraint = location)
        .alias("location", "name")
        .required("location")
        .setter_doc("location", "`North`, `South`, `East`, `West` or `Center`; or a card's name.")
        .adder_with(|name, child, cx| cx.add_to_ancestor(Placed(child, Place::Named(name.clone()))));
    constraints(tags);
}

/// A grid position or span: a number, or one of AWT's two names.
struct Tracks {
    names: &'static [(&'static str, i32)],
}

impl Tracks {
    const MOST: i32 = 1000;
}

impl Converter<i32> for Tracks {
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<i32, BoxError> {
        let named: Option<i32> =
            self.names.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim())).map(|(_, number)| *number);
        let wrong = || {
            Diagnostic::new(DiagnosticKind::InvalidValue, format_args!("expected {}", self.syntax()))
                .suggesting(text, self.names.iter().map(|(name, _)| *name))
        };
        Ok(named
            .or_else(|| text.trim().parse().ok().filter(|number| (-1..=Tracks::MOST).contains(number)))
            .ok_or_else(wrong)?)
    }

    fn syntax(&self) -> Syntax {
        let names: Syntax = Syntax::Constants(self.names.iter().map(|(name, _)| (*name).to_owned()).collect());
        Syntax::Either(vec![Syntax::Integer { min: -1, max: Tracks::MOST as u128 }, names])
    }
}

fn constraints(tags: &mut LibraryBuilder) {
    let fills: Constants<[bool; 2]> = Constants::new([
        ("NONE", [false; 2]),
        ("HORIZONTAL", [true, false]),
        ("VERTICAL", [false, true]),
        ("BOTH", [true; 2]),
    ]);
    let anchors = [
        ("NORTH", "PAGE_START", Align2::CENTER_TOP),
        ("NORTHEAST", "FIRST_LINE_END", Align2::RIGHT_TOP),
        ("EAST", "LINE_END", Align2::RIGHT_CENTER),
        ("SOUTHEAST", "LAST_LINE_END", Align2::RIGHT_BOTTOM),
        ("SOUTH", "PAGE_END", Align2::CENTER_BOTTOM),
        ("SOUTHWEST", "LAST_LINE_START", Align2::LEFT_BOTTOM),
        ("WEST", "LINE_START", Align2::LEFT_CENTER),
        ("NORTHWEST", "FIRST_LINE_START", Align2::LEFT_TOP),
    ];
    let names = [("CENTER", Align2::CENTER_CENTER)]
        .into_iter()
        .chain(anchors.map(|(compass, _, anchor)| (compass, anchor)))
        .chain(anchors.map(|(_, relative, anchor)| (relative, anchor)));
    let tag = tags
        .tag::<Cell>("gridbagconstraints")
        .shared()
        .no_add()
        .reusable_id()
        .doc("Gives each widget inside it a cell. Named again by `idref`, it keeps its values, so that only changes need be written.")
        .setter_doc("fill", "The ways in which the widget is stretched to its cell.")
        .setter_doc("anchor", "Where in its cell it stands.")
        .setter_doc("insets", "The room around it.")
        .setter_via("fill", fills, |cell, fill| cell.fill = fill)
        .setter_via("anchor", Constants::new(names), |cell, anchor| cell.anchor = anchor)
        .setter("insets", |cell, insets| cell.insets = insets)
        .adder_with(|cell, child, cx| cx.add_to_ancestor(Placed(child, Place::Cell(*cell))));
    [["gridx", "gridwidth", "weightx", "ipadx"], ["gridy", "gridheight", "weighty", "ipady"]]
        .into_iter()
        .enumerate()
        .fold(tag, |tag, (axis, [at, span, weight, padding])| {
            let track: &str = ["column", "row"][axis];
            tag.setter_via(at, Tracks { names: &[("RELATIVE", -1)] }, move |cell, track| cell.at[axis] = track)
                .setter_via(span, Tracks { names: &[("REMAINDER", 0), ("RELATIVE", -1)] }, move |cell, tracks| {
                    cell.span[axis] = tracks
                })
                .setter_with(weight, move |cell, Number(weight), _| {
                    cell.weight[axis] =
                        Some(weight as f32).filter(|weight| *weight >= 0.0).ok_or("expected a number, 0 or more")?;
                    Ok(())
                })
                .setter(padding, move |cell, Length(length)| cell.padding[axis] = length)
                .setter_doc(
                    at,
                    &format!("Its first {track}, counted from 0. `RELATIVE`, as at first, is after the last widget."),
                )
                .setter_doc(
                    span,
                    &format!(
                        "How many {track}s it takes. `REMAINDER` reaches the last, and `RELATIVE` the one before."
                    ),
                )
                .setter_doc(weight, &format!("Its {track}'s share of the spare room."))
                .setter_doc(padding, &format!("What is added to its {}.", ["width", "height"][axis]))
        });
}
