//! Split panes and scroll panes.

use egui::scroll_area::ScrollBarVisibility;
use egui::{CursorIcon, Rect, Response, ScrollArea, Sense, Vec2};

use crate::layout::Axis;
use crate::{Choice, Control, Size, Table, TextField, Tree, View, Widget};

pub(crate) struct Split {
    pub(crate) axis: Axis,
    /// The first side's length, once it is set or dragged.
    pub(crate) location: Option<f32>,
    pub(crate) thickness: f32,
    /// The first side's share of the spare room, until the location is set.
    pub(crate) weight: f32,
    is_dragged: bool,
}

impl Default for Split {
    fn default() -> Split {
        Split { axis: 0, location: None, thickness: 6.0, weight: 0.0, is_dragged: false }
    }
}

impl Split {
    pub(crate) const SIDES: [&'static str; 2] = ["first", "second"];

    fn sides(split: &Widget) -> [Option<Widget>; 2] {
        Split::SIDES.map(|side| {
            split.children().into_iter().find(|child| child.is_visible() && child.state().place.name() == Some(side))
        })
    }

    fn sizes(sides: &[Option<Widget>; 2]) -> [Size; 2] {
        sides.each_ref().map(|side| side.as_ref().map_or(Size::default(), |side| side.state().size))
    }
}

impl Control for Split {
    fn size(&self, view: &mut View<'_>) -> Size {
        let [first, second]: [Size; 2] = Split::sizes(&Split::sides(view.widget));
        let joined = |first: Vec2, second: Vec2| {
            let mut size: Vec2 = first.max(second);
            size[self.axis] = first[self.axis] + self.thickness + second[self.axis];
            size
        };
        Size::flexible(joined(first.preferred, second.preferred), joined(first.minimum, second.minimum))
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let (axis, rect, sides): (Axis, Rect, [Option<Widget>; 2]) =
            (self.axis, view.rect(), Split::sides(view.widget));
        let [first, second]: [f32; 2] = Split::sizes(&sides).map(|size| size.preferred[axis]);
        let room: f32 = (rect.size()[axis] - self.thickness).max(0.0);
        let location: f32 = self.location.unwrap_or(first + (room - first - second) * self.weight).clamp(0.0, room);
        let part = |from: f32, to: f32| {
            let mut part: Rect = rect;
            (part.min[axis], part.max[axis]) = (rect.min[axis] + from, rect.min[axis] + to);
            part
        };
        let rects: [Rect; 2] = [part(0.0, location), part(location + self.thickness, room + self.thickness)];
        for (side, rect) in sides.iter().zip(rects) {
            side.iter().for_each(|side| view.pass.draw(view.ui, side, rect));
        }
        let divider: Rect = part(location, location + self.thickness);
        let response: Response = view
            .ui
            .interact(divider, view.id(), Sense::DRAG)
            .on_hover_and_drag_cursor([CursorIcon::ResizeColumn, CursorIcon::ResizeRow][axis]);
        view.ui.painter().rect_filled(
            divider.shrink(self.thickness / 3.0),
            0.0,
            view.ui.style().interact(&response).bg_fill,
        );
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            (self.location, self.is_dragged) = (Some(pointer[axis] - rect.min[axis] - self.thickness / 2.0), true);
        }
        None
    }

    fn keep_input(&mut self, old: &Widget) {
        if let Some(old) = old.control::<Split>().filter(|old| old.is_dragged) {
            (self.location, self.is_dragged) = (old.location, true);
        }
    }
}

#[derive(Default)]
pub(crate) struct Scroll {
    /// When each axis has a bar. One that never has does not scroll.
    pub(crate) bars: [ScrollBarVisibility; 2],
}

fn content(scroll: &Widget) -> Option<Widget> {
    scroll.children().into_iter().find(Widget::is_visible)
}

fn scrolls_itself(widget: &Widget) -> bool {
    widget.is::<Choice>() || widget.is::<TextField>() || widget.is::<Table>() || widget.is::<Tree>()
}

impl Control for Scroll {
    fn size(&self, view: &mut View<'_>) -> Size {
        Size::flexible(content(view.widget).map_or(Vec2::ZERO, |child| child.state().size.preferred), Vec2::splat(24.0))
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let child: Widget = content(view.widget)?;
        if scrolls_itself(&child) {
            let rect: Rect = view.rect();
            view.pass.draw(view.ui, &child, rect);
            return None;
        }
        let scrolls: [bool; 2] = self.bars.map(|bar| bar != ScrollBarVisibility::AlwaysHidden);
        let is_always: bool = self.bars.contains(&ScrollBarVisibility::AlwaysVisible);
        let area: ScrollArea = ScrollArea::new(scrolls)
            .id_salt(view.id())
            .auto_shrink(false)
            .min_scrolled_width(0.0)
            .min_scrolled_height(0.0);
        area.scroll_bar_visibility(if is_always {
            ScrollBarVisibility::AlwaysVisible
        } else {
            ScrollBarVisibility::VisibleWhenNeeded
        })
        .show_viewport(view.ui, |ui, shown| {
            let preferred: Vec2 = child.state().size.preferred;
            let size: [f32; 2] =
                [0, 1].map(|axis| shown.size()[axis].max(if scrolls[axis] { preferred[axis] } else { 0.0 }));
            let rect: Rect = Rect::from_min_size(ui.max_rect().min, size.into());
            ui.expand_to_include_rect(rect);
            view.pass.draw(ui, &child, rect);
        });
        None
    }
}
