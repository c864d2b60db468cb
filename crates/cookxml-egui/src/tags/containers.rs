//! Panels, toolbars, menu bars, and the split, scroll and tabbed panes.

use cookxml::{BoxError, Constants, Context, Diagnostic, DiagnosticKind, LibraryBuilder};
use egui::scroll_area::ScrollBarVisibility;

use super::{
    Placed, WidgetTag, check_selected_index, family, heir, orientation, unhonoured, warn_once, widget_tag, with_control,
};
use crate::controls::{MenuBar, Panel, Scroll, Separator, Split};
use crate::layout::{Axis, Layout, LayoutKind, Place, Side, Tab};
use crate::values::{Length, Number, chosen};
use crate::{EventKind, Tabs, Widget};

pub(super) fn register(tags: &mut LibraryBuilder) {
    family(tags, "container", "component")
        .doc("It holds widgets, directly or inside a layout.")
        .adder_with(|container, child, cx| add_placed(container, Placed(child, Place::Free), cx))
        .adder_with(add_placed)
        .adder_with(|container, layout, _| set_layout(container, layout));
    heir(tags, "panel", "container", || Panel).doc("A container. Without a layout, its widgets flow in centred rows.");

    let toolbar = heir(tags, "toolbar", "container", || Panel)
        .doc("A row or column of widgets.")
        .setter_doc("orientation", "Whether it is a row, as at first, or a column.")
        .on_start(|toolbar, _| {
            toolbar.state_mut().layout = Some(toolbar_layout(0));
            Ok(())
        })
        .setter_via("orientation", orientation(), |toolbar, axis| {
            toolbar.state_mut().layout = Some(toolbar_layout(axis))
        })
        // A separator runs across its toolbar.
        .on_end(|toolbar, _| {
            let is_column: bool = matches!(toolbar.state().layout, Some(Layout { kind: LayoutKind::Box, axis: 1, .. }));
            for child in toolbar.children().iter().filter(|child| child.tag() == "toolbar-separator") {
                child
                    .control::<Separator>()
                    .into_iter()
                    .for_each(|mut separator| separator.axis = usize::from(!is_column));
            }
            Ok(())
        });
    unhonoured(toolbar, "borderpainted floatable margin rollover");
    widget_tag(tags, "toolbar-separator", Separator::default).doc("A line across a toolbar.");
    widget_tag(tags, "separator", Separator::default)
        .doc("A line, in a menu or among widgets.")
        .setter_doc("orientation", "The way in which the line runs, outside a menu.")
        .control_setter_via("orientation", orientation(), |separator: &mut Separator, axis| separator.axis = axis);
    widget_tag(tags, "menusplit", Separator::default).doc("A line in a menu.");

    family(tags, "menus", "component")
        .doc("It holds menus, menu items and separators, or any other widget.")
        .adder_with(|menu, entry, _| Ok(menu.add(entry, Place::Free)?));
    heir(tags, "menubar", "menus", || MenuBar).doc("A row of menus.");

    panes(tags);
    tabs(tags);
}

fn toolbar_layout(axis: Axis) -> Layout {
    Layout { axis, gap: egui::Vec2::splat(4.0), ..Layout::new(LayoutKind::Box) }
}

pub(super) fn set_layout(container: &mut Widget, layout: Layout) -> Result<(), BoxError> {
    let mut state = container.state_mut();
    if std::mem::replace(&mut state.has_own_layout, true) {
        return Err(Diagnostic::new(DiagnosticKind::Duplicate, "it has a layout already").into());
    }
    state.layout = Some(layout);
    Ok(())
}

pub(super) fn add_placed(
    container: &mut Widget,
    Placed(child, place): Placed,
    cx: &mut Context<'_>,
) -> Result<(), BoxError> {
    container.add(child.clone(), place)?;
    // A layout reaches its container after the widgets inside it.
    let container: Widget = container.clone();
    cx.defer(move |_| Ok(check_place(&container, &child, &child.state().place, &container.state().children)?));
    Ok(())
}

/// Whether the container's layout has such a place, and gives it to none of `siblings` that come before `child`.
pub(crate) fn check_place(
    container: &Widget,
    child: &Widget,
    place: &Place,
    siblings: &[Widget],
) -> Result<(), Diagnostic> {
    let misplaced = |message: &str| Err(Diagnostic::new(DiagnosticKind::MisplacedTag, message));
    match (container.state().layout_kind(), place, place.side()) {
        (_, Place::Tab(_), _) => misplaced("a <tab> needs a <tabbedpane> around it"),
        (Some(LayoutKind::GridBag), Place::Cell(_), _) => Ok(()),
        (_, Place::Cell(_), _) => misplaced("<gridbagconstraints> need a <gridbaglayout>"),
        (Some(LayoutKind::Border), Place::Named(name), None) => {
            let unknown: Diagnostic =
                Diagnostic::new(DiagnosticKind::InvalidValue, format_args!("a border layout has no location `{name}`"));
            let unknown: Diagnostic = unknown.suggesting(name, Side::ALL.map(Side::name));
            Err(match unknown.suggestion() {
                Some(_) => unknown,
                None => unknown.with_help("it has `North`, `South`, `East`, `West` and `Center`"),
            })
        }
        (Some(LayoutKind::Border), _, Some(side)) => {
            match siblings.iter().find(|other| other.state().place.side() == Some(side)) {
                Some(first) if first != child => Err(Diagnostic::new(
                    DiagnosticKind::Duplicate,
                    format_args!("{} has a widget already", side.name()),
                )
                .with_note("that is here", first.location().clone())),
                _ => Ok(()),
            }
        }
        (Some(LayoutKind::Card | LayoutKind::Overlay), ..) | (_, Place::Free, _) => Ok(()),
        _ => misplaced("a <constraint> needs a <borderlayout> or a <cardlayout>"),
    }
}

/// Puts a widget on one side of a split pane: on the given one, or else on the first that is free.
fn add_side(split: &mut Widget, child: Widget, side: Option<usize>) -> Result<(), BoxError> {
    let is_free =
        |side: &usize| split.children().iter().all(|other| other.state().place.name() != Some(Split::SIDES[*side]));
    let side: Option<usize> = side.map_or_else(|| (0..2).find(is_free), |side| Some(side).filter(is_free));
    let side: usize =
        side.ok_or_else(|| Diagnostic::new(DiagnosticKind::Duplicate, "each of its two sides holds only one widget"))?;
    Ok(split.add(child, Place::Named(Split::SIDES[side].to_owned()))?)
}

fn panes(tags: &mut LibraryBuilder) {
    let directions: Constants<Axis> = Constants::new([("HORIZONTAL_SPLIT", 0), ("VERTICAL_SPLIT", 1)]);
    let split = widget_tag(tags, "splitpane", Split::default)
        .doc("Two widgets with a divider that can be dragged.")
        .setter_doc("orientation", "Whether the two stand side by side, as at first, or one above the other.")
        .setter_doc("dividerlocation", "The first side's length.")
        .setter_doc("dividersize", "The divider's thickness.")
        .setter_doc(
            "resizeweight",
            "The first side's share of the spare room, from 0 to 1, until the divider is placed.",
        )
        .setter_doc("leftcomponent", "The first widget.")
        .setter_doc("rightcomponent", "The second widget.")
        .control_setter_via("orientation", directions, |split: &mut Split, axis| split.axis = axis)
        .control_setter("dividerlocation", |split: &mut Split, Length(length)| split.location = Some(length))
        .control_setter("dividersize", |split: &mut Split, Length(length)| split.thickness = length)
        .control_setter("resizeweight", |split: &mut Split, Number(weight)| {
            split.weight = weight.clamp(0.0, 1.0) as f32
        })
        .setter_with("leftcomponent", |split, child, _| add_side(split, child, Some(0)))
        .alias("leftcomponent", "topcomponent")
        .setter_with("rightcomponent", |split, child, _| add_side(split, child, Some(1)))
        .alias("rightcomponent", "bottomcomponent")
        .adder_with(|split, child, _| add_side(split, child, None));
    unhonoured(split, "continuouslayout onetouchexpandable");

    let policy = |axis: &str| {
        let policies = [
            ("AS_NEEDED", ScrollBarVisibility::VisibleWhenNeeded),
            ("ALWAYS", ScrollBarVisibility::AlwaysVisible),
            ("NEVER", ScrollBarVisibility::AlwaysHidden),
        ];
        Constants::new(policies.map(|(name, policy)| (format!("{axis}_SCROLLBAR_{name}"), policy)))
    };
    let set_view = |scroll: &mut Widget, child: Widget, _: &mut Context<'_>| -> Result<(), BoxError> {
        if !scroll.children().is_empty() {
            return Err(Diagnostic::new(DiagnosticKind::Duplicate, "it holds only one widget")
                .with_help("put the widgets in a <panel>")
                .into());
        }
        Ok(scroll.add(child, Place::Free)?)
    };
    widget_tag(tags, "scrollpane", Scroll::default)
        .doc("Scrolls one widget. Lists, tables, trees and text areas scroll without it too.")
        .setter_doc("horizontalscrollbarpolicy", "When the bar is shown. With `NEVER`, it does not scroll sideways.")
        .setter_doc("verticalscrollbarpolicy", "When the bar is shown. With `NEVER`, it does not scroll up and down.")
        .setter_doc("viewportview", "The widget that it scrolls.")
        .control_setter_via("horizontalscrollbarpolicy", policy("HORIZONTAL"), |scroll: &mut Scroll, bar| {
            scroll.bars[0] = bar
        })
        .control_setter_via("verticalscrollbarpolicy", policy("VERTICAL"), |scroll: &mut Scroll, bar| {
            scroll.bars[1] = bar
        })
        .setter_with("viewportview", set_view)
        .adder_with(set_view);
}

fn tabs(tags: &mut LibraryBuilder) {
    let sides: Constants<Side> =
        Constants::new([("TOP", Side::North), ("BOTTOM", Side::South), ("LEFT", Side::West), ("RIGHT", Side::East)]);
    widget_tag(tags, "tabbedpane", Tabs::default)
        .doc("Pages, each inside a `tab`.")
        .setter_doc("tabplacement", "The side that the tabs are on. It starts as `TOP`.")
        .setter_doc("selectedindex", "The page that is shown, counted from 0.")
        .setter_doc("tablayoutpolicy", "Tabs that do not fit always scroll; `WRAP_TAB_LAYOUT` is a warning.")
        .control_setter_via("tabplacement", sides, |tabs: &mut Tabs, side| tabs.placement = Some(side))
        .setter_with("selectedindex", |widget, index, cx| {
            check_selected_index(cx, widget, index, |tabs| tabs.state().children.len());
            with_control(widget, |tabs: &mut Tabs| tabs.selected = index)
        })
        .setter_with("tablayoutpolicy", |_, TabPolicy { wraps }, cx| {
            if wraps {
                warn_once(cx, "`WRAP_TAB_LAYOUT` has no effect in egui; tabs that do not fit scroll".to_owned());
            }
            Ok(())
        })
        .listener(EventKind::Change)
        .adder_with(|tabs, page, _| Ok(tabs.add(page, Place::Free)?))
        .adder_with(|tabs, Placed(page, place), _| match place {
            Place::Tab(_) => Ok(tabs.add(page, place)?),
            _ => Err("a <tabbedpane> takes no constraints".into()),
        });
    tags.constants([("SCROLL_TAB_LAYOUT", TabPolicy { wraps: false }), ("WRAP_TAB_LAYOUT", TabPolicy { wraps: true })]);

    let tab = tags
        .tag::<Tab>("tab")
        .no_add()
        .doc("Makes the widget inside it a page of the `tabbedpane` around it.")
        .setter_doc("title", "What the tab says.")
        .setter_doc("icon", "The picture before its title.")
        .setter_doc("tooltiptext", "What is shown while the pointer rests on the tab.")
        .setter_doc("foreground", "The colour of its title.")
        .setter_doc("background", "The colour behind its title.")
        .setter_doc("mnemonic", "The letter that shows the page, with Alt.")
        .setter_doc("enabled", "Whether the user can choose it.")
        .setter("title", |tab, title| tab.title = title)
        .setter("icon", |tab, icon| tab.icon = Some(icon))
        .setter("tooltiptext", |tab, text| tab.tooltip = Some(text))
        .setter("foreground", |tab, color| tab.foreground = chosen(color))
        .setter("background", |tab, color| tab.background = chosen(color))
        .setter("mnemonic", |tab, letter| tab.mnemonic = Some(letter))
        .setter("enabled", |tab, enabled: bool| tab.is_disabled = !enabled)
        .adder_with(|tab, page, cx| cx.add_to_ancestor(Placed(page, Place::Tab(Box::new(tab.clone())))));
    unhonoured(tab, "disabledicon displayedmnemonicindex");
}

#[derive(Clone)]
struct TabPolicy {
    wraps: bool,
}
