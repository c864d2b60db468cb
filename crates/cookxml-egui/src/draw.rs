//! One frame: measure from the leaves up, then draw from the root down.

use egui::accesskit::Invalid;
use egui::containers::menu::MenuState;
use egui::{
    Align, Color32, Direction, Id, LayerId, Layout, Rect, Response, Shape, StrokeKind, TextStyle, Ui, UiBuilder,
    UiKind, Vec2,
};

use crate::command::Command;
use crate::controls::is_entry;
use crate::event::Listener;
use crate::{Event, EventKind, Size, View, Widget, colors};

pub(crate) struct Pass {
    /// Keeps two trees in one application apart.
    pub(crate) salt: Id,
    pub(crate) events: Vec<Event>,
    /// An inner widget's popup menu has taken this frame's click.
    pub(crate) has_popped_up: bool,
    /// Whether a menu, or the list of a combo box, is open.
    pub(crate) has_open_popup: bool,
    /// That of a stock item which was activated.
    pub(crate) command: Option<Command>,
    /// The windows that took input in this frame, each with its layer.
    layers: Vec<(Id, LayerId)>,
}

/// A window's first frame only measures it, and one beneath a modal dialog is out of reach.
pub(crate) fn takes_input(ui: &Ui) -> bool {
    ui.is_enabled() && !ui.is_sizing_pass() && ui.memory(|memory| memory.allows_interaction(ui.layer_id()))
}

impl Pass {
    pub(crate) fn new(salt: Id) -> Pass {
        Pass {
            salt,
            events: Vec::new(),
            has_popped_up: false,
            has_open_popup: false,
            command: None,
            layers: Vec::new(),
        }
    }

    pub(crate) fn layer_of(&self, window: Id) -> Option<LayerId> {
        self.layers.iter().find(|(id, _)| *id == window).map(|&(_, layer)| layer)
    }

    pub(crate) fn window_in(&self, layer: LayerId) -> Option<Id> {
        self.layers.iter().find(|(_, its)| *its == layer).map(|&(id, _)| id)
    }

    pub(crate) fn id(&self, widget: &Widget) -> Id {
        self.salt.with(&widget.state().key)
    }

    /// `text` is the command of a widget that has no `actioncommand`.
    pub(crate) fn emit(&mut self, widget: &Widget, kind: EventKind, text: Option<&str>) {
        self.emit_at(widget, kind, &[], text);
    }

    pub(crate) fn emit_at(&mut self, widget: &Widget, kind: EventKind, path: &[usize], text: Option<&str>) {
        if matches!(
            kind,
            EventKind::Text | EventKind::Item | EventKind::Change | EventKind::Selection | EventKind::Edit
        ) {
            widget.set_error(None);
        }
        let state = widget.state();
        for Listener { name, .. } in state.listeners.iter().filter(|listener| listener.hears(kind)) {
            let command: Option<String> = state.command.as_deref().or(text).map(str::to_owned);
            self.events.push(Event { name: name.clone(), kind, command, source: widget.clone(), path: path.to_vec() });
        }
    }

    /// Measures a widget and all that is inside it.
    pub(crate) fn measure(&mut self, ui: &mut Ui, root: &Widget) {
        for widget in root.descendants(Widget::is_visible).iter().rev() {
            let Some(control) = widget.any_control() else { continue };
            let inner: Size = control.size(&mut View { ui, widget, pass: self, is_entry: false });
            let mut state = widget.state_mut();
            let (frame, least): (Vec2, Vec2) = state
                .border
                .as_ref()
                .map_or(Default::default(), |border| (border.insets(ui).sum(), border.least_size(ui)));
            let preferred: Vec2 = state.preferred_size.unwrap_or((inner.preferred + frame).max(least));
            let below = Vec2::new(0.0, state.error.as_ref().map_or(0.0, |&(_, height)| height));
            state.size = Size {
                preferred: preferred + below,
                minimum: state.minimum_size.unwrap_or((inner.minimum + frame).max(least)).min(preferred) + below,
                maximum: state.maximum_size.unwrap_or(inner.maximum + frame).max(preferred) + below,
            };
        }
    }

    /// Draws the root, or a floating window's content.
    pub(crate) fn draw_window(&mut self, ui: &mut Ui, window: &Widget, rect: Rect) {
        self.layers.extend(takes_input(ui).then(|| (self.id(window), ui.layer_id())));
        self.draw(ui, window, rect);
    }

    /// Draws a measured widget into `rect`.
    pub(crate) fn draw(&mut self, ui: &mut Ui, widget: &Widget, rect: Rect) {
        let rect: Rect = Rect::from_min_size(rect.min.round(), (rect.max.round() - rect.min.round()).max(Vec2::ZERO));
        let rect: Rect = self.draw_error(ui, widget, rect);
        let mut inside: Rect = widget.state().border.as_ref().map_or(rect, |border| rect - border.insets(ui));
        inside.max = inside.max.max(inside.min);
        let builder: UiBuilder = UiBuilder::new()
            .scope_id(self.id(widget).with("ui"))
            .max_rect(inside)
            .layout(Layout::centered_and_justified(Direction::TopDown));
        let mut own: Ui = ui.new_child(builder);
        // Focus rings and hover effects reach a little beyond a widget.
        own.shrink_clip_rect(rect.expand(2.0));
        if let Some(color) = colors::adapt(&mut own, &widget.state()) {
            own.painter().rect_filled(rect, 0.0, color);
        }
        widget.state().border.iter().for_each(|border| border.paint(&mut own, rect));
        let response: Option<Response> = self.show(&mut own, widget, false);
        if let Some(message) = widget.error() {
            let (corners, color) = (ui.visuals().widgets.inactive.corner_radius, ui.visuals().error_fg_color);
            own.painter().rect_stroke(rect, corners, (1.5, color), StrokeKind::Inside);
            response.iter().for_each(|response| {
                ui.ctx().accesskit_node_builder(response.id, |node| {
                    node.set_invalid(Invalid::True);
                    node.set_description(message.as_str());
                });
            });
        }
        self.interact(&own, widget, rect, response);
    }

    /// Draws a widget's error at the bottom of its room, and gives the rest.
    fn draw_error(&self, ui: &mut Ui, widget: &Widget, room: Rect) -> Rect {
        let id: Id = self.id(widget).with("error");
        let Some((message, height)) = &mut widget.state_mut().error else { return room };
        let font = TextStyle::Body.resolve(ui.style());
        let text = ui.painter().layout(message.clone(), font, ui.visuals().error_fg_color, room.width().max(120.0));
        let (rest, below) = room.split_top_bottom_at_y((room.bottom() - *height).max(room.top()));
        // How the text wraps is known only here, so the layout learns of it in the next frame.
        if std::mem::replace(height, text.size().y.ceil() + 2.0) != *height {
            ui.ctx().request_repaint();
            return rest;
        }
        let builder = UiBuilder::new().scope_id(id).max_rect(below.with_min_y(below.top() + 2.0));
        ui.new_child(builder.layout(Layout::top_down(Align::Min))).add(egui::Label::new(text).selectable(false));
        rest
    }

    /// Draws the children of a menu or menu bar one after another.
    pub(crate) fn draw_entries(&mut self, ui: &mut Ui, menu: &Widget) {
        // A menu that is open when it is disabled has a `Ui` of its own, which would not know.
        if ui.is_enabled() && menu.ancestors().any(|outer| !outer.is_enabled()) {
            ui.disable();
            ui.close_kind(UiKind::Menu);
            ui.ctx().request_repaint();
        }
        for child in menu.children().iter().filter(|child| child.is_visible()) {
            if is_entry(child) {
                if child.state().wants_focus {
                    // The focus is about to leave the entry whose submenu is open.
                    MenuState::from_ui(ui, |state, _| state.open_item = None);
                }
                let drawn = ui.scope_builder(UiBuilder::new().scope_id(self.id(child).with("ui")), |ui| {
                    let behind = ui.painter().add(Shape::Noop);
                    let fill: Option<Color32> = colors::adapt(ui, &child.state());
                    let response: Option<Response> = self.show(ui, child, true);
                    fill.into_iter()
                        .for_each(|fill| ui.painter().set(behind, Shape::rect_filled(ui.min_rect(), 0.0, fill)));
                    response
                });
                self.interact(ui, child, drawn.response.rect, drawn.inner);
            } else {
                let preferred: Vec2 = child.state().size.preferred;
                let (_, rect) = ui.allocate_space(preferred);
                self.draw(ui, child, rect);
            }
        }
    }

    fn show(&mut self, ui: &mut Ui, widget: &Widget, is_entry: bool) -> Option<Response> {
        if !widget.is_enabled() {
            ui.disable();
        }
        widget.any_control()?.show(&mut View { ui, widget, pass: self, is_entry })
    }
}
