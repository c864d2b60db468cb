//! AWT's layouts, as functions from sizes to rectangles.
//!
//! They are written here and not taken from taffy, because CSS's grid and flexbox share out room
//! by other rules: a grid-bag weight divides only what is left over, and has no CSS equivalent.

mod grid;
mod lines;
mod place;

use egui::{Align, Rect, Vec2};

pub(crate) use place::{Cell, Place, Side, Tab};

use crate::{Size, Widget};

/// 0 is horizontal and 1 is vertical, as `Vec2` is indexed.
pub(crate) type Axis = usize;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LayoutKind {
    Flow,
    Box,
    Border,
    Grid,
    SpringGrid,
    GridBag,
    Card,
    Overlay,
}

impl LayoutKind {
    pub(crate) fn tag(self) -> &'static str {
        match self {
            LayoutKind::Flow => "flowlayout",
            LayoutKind::Box => "boxlayout",
            LayoutKind::Border => "borderlayout",
            LayoutKind::Grid => "gridlayout",
            LayoutKind::SpringGrid => "springgridlayout",
            LayoutKind::GridBag => "gridbaglayout",
            LayoutKind::Card => "cardlayout",
            LayoutKind::Overlay => "overlaylayout",
        }
    }
}

/// A layout's attributes as they were written, so that one of them can be set again. Each kind reads only some.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) kind: LayoutKind,
    pub(crate) gap: Vec2,
    pub(crate) margin: Vec2,
    /// A count of 0 means as many as are needed.
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    /// Unless a grid is compact, all its cells are equal.
    pub(crate) is_compact: bool,
    pub(crate) align: Align,
    pub(crate) axis: Axis,
}

impl Default for Layout {
    fn default() -> Layout {
        Layout { gap: Vec2::splat(5.0), ..Layout::new(LayoutKind::Flow) }
    }
}

/// A child as a layout sees it.
pub(crate) struct Item {
    pub(crate) size: Size,
    pub(crate) place: Place,
}

impl Item {
    /// A container's visible children, and an item for each.
    pub(crate) fn inside(container: &Widget) -> (Vec<Widget>, Vec<Item>) {
        let children: Vec<Widget> = container.children().into_iter().filter(Widget::is_visible).collect();
        let items: Vec<Item> = children.iter().map(Item::of).collect();
        (children, items)
    }

    fn of(widget: &Widget) -> Item {
        let state = widget.state();
        Item { size: state.size, place: state.place.clone() }
    }
}

/// Chooses the preferred or the minimum size.
type Which = fn(&Size) -> Vec2;

impl Layout {
    pub(crate) fn new(kind: LayoutKind) -> Layout {
        let (gap, margin) = (Vec2::ZERO, Vec2::ZERO);
        Layout { kind, gap, margin, rows: 0, columns: 0, is_compact: false, align: Align::Center, axis: 0 }
    }

    pub(crate) fn size(&self, items: &[Item]) -> Size {
        Size::flexible(self.extent(items, |size| size.preferred), self.extent(items, |size| size.minimum))
    }

    fn extent(&self, items: &[Item], which: Which) -> Vec2 {
        let largest = || items.iter().fold(Vec2::ZERO, |most, item| most.max(which(&item.size)));
        let Layout { gap, axis, .. } = *self;
        match self.kind {
            LayoutKind::Flow => lines::extent(items.iter().map(|item| item.size.preferred), 0, gap.x) + gap * 2.0,
            LayoutKind::Box => lines::extent(items.iter().map(|item| which(&item.size)), axis, gap[axis]),
            LayoutKind::Border => lines::border_extent(items, gap, which),
            LayoutKind::Grid | LayoutKind::SpringGrid | LayoutKind::GridBag => {
                grid::Grid::new(self, items).extent(which)
            }
            LayoutKind::Card => largest() + gap * 2.0,
            LayoutKind::Overlay => largest(),
        }
    }

    /// A rectangle for each item.
    pub(crate) fn arrange(&self, items: &[Item], room: Rect) -> Vec<Rect> {
        let Layout { gap, axis, align, .. } = *self;
        match self.kind {
            LayoutKind::Flow => lines::flow(items, room, align, gap),
            LayoutKind::Box => lines::line(items, room, axis, gap[axis]),
            LayoutKind::Border => lines::border(items, room, gap),
            LayoutKind::Grid | LayoutKind::SpringGrid | LayoutKind::GridBag => {
                grid::Grid::new(self, items).arrange(room)
            }
            LayoutKind::Card => vec![room.shrink2(gap); items.len()],
            LayoutKind::Overlay => items
                .iter()
                .map(|item| Rect::from_center_size(room.center(), item.size.maximum.min(room.size())))
                .collect(),
        }
    }
}

/// Lengths between their minimums and their preferred values that fit into `room` if they can.
/// AWT jumps straight to the minimums, which makes text fields collapse.
fn shrunk(preferred: &[f32], minimum: &[f32], room: f32) -> Vec<f32> {
    let (most, least): (f32, f32) = (preferred.iter().sum(), minimum.iter().sum());
    let share: f32 = if most > least { ((room - least) / (most - least)).clamp(0.0, 1.0) } else { 1.0 };
    preferred.iter().zip(minimum).map(|(preferred, minimum)| minimum + (preferred - minimum) * share).collect()
}
