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

#[derive(Clone)]
pub(crate) enum Layout {
    Flow {
        align: Align,
        gap: Vec2,
    },
    Box {
        axis: Axis,
        gap: f32,
    },
    Border {
        gap: Vec2,
    },
    /// A count of 0 means as many as are needed. Unless it is compact, all cells are equal.
    Grid {
        rows: usize,
        columns: usize,
        gap: Vec2,
        margin: Vec2,
        is_compact: bool,
    },
    GridBag,
    Card {
        margin: Vec2,
    },
    Overlay,
}

impl Default for Layout {
    fn default() -> Layout {
        Layout::Flow { align: Align::Center, gap: Vec2::splat(5.0) }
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
    pub(crate) fn size(&self, items: &[Item]) -> Size {
        Size::flexible(self.extent(items, |size| size.preferred), self.extent(items, |size| size.minimum))
    }

    fn extent(&self, items: &[Item], which: Which) -> Vec2 {
        let largest = || items.iter().fold(Vec2::ZERO, |most, item| most.max(which(&item.size)));
        match *self {
            Layout::Flow { gap, .. } => {
                lines::extent(items.iter().map(|item| item.size.preferred), 0, gap.x) + gap * 2.0
            }
            Layout::Box { axis, gap } => lines::extent(items.iter().map(|item| which(&item.size)), axis, gap),
            Layout::Border { gap } => lines::border_extent(items, gap, which),
            Layout::Grid { .. } | Layout::GridBag => grid::Grid::new(self, items).extent(which),
            Layout::Card { margin } => largest() + margin * 2.0,
            Layout::Overlay => largest(),
        }
    }

    /// A rectangle for each item.
    pub(crate) fn arrange(&self, items: &[Item], room: Rect) -> Vec<Rect> {
        match *self {
            Layout::Flow { align, gap } => lines::flow(items, room, align, gap),
            Layout::Box { axis, gap } => lines::line(items, room, axis, gap),
            Layout::Border { gap } => lines::border(items, room, gap),
            Layout::Grid { .. } | Layout::GridBag => grid::Grid::new(self, items).arrange(room),
            Layout::Card { margin } => vec![room.shrink2(margin); items.len()],
            Layout::Overlay => items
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
