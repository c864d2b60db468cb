//! Draws rows. They are painted, and are no egui buttons, so that the whole control is one Tab stop.

use egui::accesskit::Role;
use egui::style::ScrollAnimation;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Color32, Id, Layout, Rect, Response, ScrollArea, Sense, StrokeKind, TextFormat, Ui, UiBuilder, Vec2,
    WidgetInfo,
};

use crate::View;

/// The room on either side of a row's text.
const PADDING: f32 = 4.0;

/// How a control's rows look.
pub(crate) struct RowStyle {
    /// The control's.
    pub(crate) id: Id,
    pub(crate) height: f32,
    pub(crate) has_focus: bool,
    pub(crate) format: TextFormat,
}

impl RowStyle {
    pub(crate) fn of(view: &View<'_>) -> RowStyle {
        let color: Color32 = view.own_color().unwrap_or(view.ui.visuals().widgets.inactive.text_color());
        let italics: bool = view.widget.state().font.as_ref().is_some_and(|font| font.is_italic);
        RowStyle {
            id: view.id(),
            height: (view.text_size("m").y + 4.0).max(view.ui.spacing().interact_size.y),
            has_focus: view.ui.is_enabled() && view.ui.memory(|memory| memory.has_focus(view.id())),
            format: TextFormat { italics, ..TextFormat::simple(view.font(), color) },
        }
    }

    /// How many rows fit into `height`.
    pub(crate) fn page(&self, height: f32) -> usize {
        (height / self.height) as usize
    }

    /// A row that takes clicks, with its highlight and its name for screen readers.
    pub(crate) fn row(
        &self,
        ui: &Ui,
        rect: Rect,
        position: usize,
        role: Role,
        name: &str,
        is_selected: bool,
    ) -> Response {
        let response: Response = ui.interact(rect, self.id.with(position), Sense::CLICK);
        let name: &str = if name.trim().is_empty() { "(empty)" } else { name };
        response.widget_info(|| WidgetInfo::labeled(role, ui.is_enabled(), name));
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_selected(is_selected));
        if is_selected || response.hovered() {
            let visuals = ui.visuals();
            let fill: Color32 =
                if is_selected { visuals.selection.bg_fill } else { visuals.widgets.hovered.weak_bg_fill };
            ui.painter().rect_filled(rect, 0.0, fill);
        }
        response
    }

    /// Marks the row or cell that the keys act on.
    pub(crate) fn cursor(&self, ui: &Ui, rect: Rect, node: Id) {
        if self.has_focus {
            ui.painter().rect_stroke(rect, 0.0, ui.visuals().selection.stroke, StrokeKind::Inside);
            ui.ctx().accesskit_node_builder(self.id, |control| control.set_active_descendant(node.accesskit_id()));
        }
    }

    /// One line of text, cut short if need be.
    pub(crate) fn text(&self, ui: &Ui, rect: Rect, text: &str, align: Align, is_selected: bool) {
        let color: Color32 = if is_selected { ui.visuals().selection.stroke.color } else { self.format.color };
        let room: Rect = rect.shrink2(Vec2::new(PADDING, 0.0));
        // No screen is wider than this, and all of a text would be shaped.
        let start: String = text.chars().take(1000).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let mut job = LayoutJob::single_section(start, TextFormat { color, ..self.format.clone() });
        job.wrap = TextWrapping::truncate_at_width(room.width().max(0.0));
        let galley = ui.painter().layout_job(job);
        let at = egui::Align2([align, Align::Center]).align_size_within_rect(galley.size(), room).min;
        ui.painter().galley(at.round(), galley, color);
    }
}

/// Draws a control's frame, which takes the focus, and gives the `Ui` inside it.
pub(crate) fn framed(view: &mut View<'_>, role: Role, is_multiple: bool, takes_clicks: bool) -> (Response, Ui) {
    let (rect, id) = (view.rect(), view.id());
    let response: Response = view.ui.interact(rect, id, Sense::focusable_noninteractive());
    response.widget_info(|| WidgetInfo::labeled(role, view.ui.is_enabled(), view.name()));
    if is_multiple {
        view.ui.ctx().accesskit_node_builder(id, |node| node.set_multiselectable());
    }
    let is_pressed: bool = view.ui.input(|input| input.pointer.any_pressed() || input.pointer.any_click());
    if takes_clicks && is_pressed && view.ui.is_enabled() && view.ui.rect_contains_pointer(rect) {
        response.request_focus();
    }
    let visuals = view.ui.visuals();
    let stroke = if response.has_focus() { visuals.selection.stroke } else { visuals.widgets.noninteractive.bg_stroke };
    let fill: Color32 = view.widget.state().fill().unwrap_or(visuals.text_edit_bg_color());
    view.ui.painter().rect(rect, 0.0, fill, stroke, StrokeKind::Inside);
    // A row that scrolls into the place of another is no fault.
    view.ui.ctx().allow_widget_id_changes_in(rect);

    let inside: Rect = rect.shrink2((rect.size() / 2.0).min(Vec2::splat(2.0)));
    let builder = UiBuilder::new().max_rect(inside).layout(Layout::top_down(Align::Min)).accessibility_parent(id);
    let mut ui: Ui = view.ui.new_child(builder);
    ui.shrink_clip_rect(inside);
    (response, ui)
}

/// Calls `show` for each of `count` rows that is in sight, after scrolling to `reveal`.
pub(crate) fn scroll_rows(
    ui: &mut Ui,
    area: ScrollArea,
    style: &RowStyle,
    count: usize,
    reveal: Option<usize>,
    mut show: impl FnMut(&mut Ui, usize, Rect),
) {
    ui.spacing_mut().item_spacing.y = 0.0;
    area.id_salt(style.id).show_rows(ui, style.height, count, |ui, shown| {
        let size = Vec2::new(ui.available_width(), style.height);
        if let Some(position) = reveal {
            let offset = Vec2::new(0.0, (position as f32 - shown.start as f32) * style.height);
            ui.scroll_to_rect_animation(
                Rect::from_min_size(ui.max_rect().min + offset, size),
                None,
                ScrollAnimation::none(),
            );
        }
        for position in shown {
            let (_, rect) = ui.allocate_space(size);
            show(ui, position, rect);
        }
    });
}
