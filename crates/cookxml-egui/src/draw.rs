//! One frame: measure from the leaves up, then draw from the root down.

use egui::containers::menu::menu_style;
use egui::{
    Align, Color32, Direction, Id, Layout, PointerButton, Popup, PopupAnchor, PopupKind, Rect, Response, Sense,
    SetOpenCommand, Shape, Ui, UiBuilder, Vec2,
};

use crate::controls::is_entry;
use crate::{Event, EventKind, Size, View, Widget, colors};

pub(crate) struct Pass {
    /// Keeps two trees in one application apart.
    salt: Id,
    pub(crate) events: Vec<Event>,
    /// An inner widget's popup menu has taken this frame's click.
    has_popped_up: bool,
}

impl Pass {
    pub(crate) fn new(salt: Id) -> Pass {
        Pass { salt, events: Vec::new(), has_popped_up: false }
    }

    pub(crate) fn id(&self, widget: &Widget) -> Id {
        self.salt.with(&widget.state().key)
    }

    /// `text` is the command of a widget that has no `actioncommand`.
    pub(crate) fn emit(&mut self, widget: &Widget, kind: EventKind, text: Option<&str>) {
        let state = widget.state();
        for (_, name) in state.listeners.iter().filter(|(listener, _)| *listener == kind.listener()) {
            let command: Option<String> = state.command.as_deref().or(text).map(str::to_owned);
            self.events.push(Event { name: name.clone(), kind, command, source: widget.clone() });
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
            state.size = Size {
                preferred,
                minimum: state.minimum_size.unwrap_or((inner.minimum + frame).max(least)).min(preferred),
                maximum: state.maximum_size.unwrap_or(inner.maximum + frame).max(preferred),
            };
        }
    }

    /// Draws a measured widget into `rect`.
    pub(crate) fn draw(&mut self, ui: &mut Ui, widget: &Widget, rect: Rect) {
        let rect: Rect = Rect::from_min_size(rect.min.round(), (rect.max.round() - rect.min.round()).max(Vec2::ZERO));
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
        self.interact(&own, widget, rect, response);
    }

    /// Draws the children of a menu or menu bar one after another.
    pub(crate) fn draw_entries(&mut self, ui: &mut Ui, menu: &Widget) {
        for child in menu.children().iter().filter(|child| child.is_visible()) {
            if is_entry(child) {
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

    /// What every widget does: tooltip, cursor, popup menu, and the listeners for keys, focus and clicks.
    fn interact(&mut self, ui: &Ui, widget: &Widget, rect: Rect, response: Option<Response>) {
        widget.state_mut().rect = Some(rect);
        let is_under_pointer: bool = ui.is_enabled() && ui.rect_contains_pointer(rect);
        if let Some(tooltip) = &widget.state().tooltip {
            response
                .clone()
                .unwrap_or_else(|| ui.interact(rect, self.id(widget).with("tooltip"), Sense::hover()))
                .on_hover_text(tooltip);
        }
        if let Some(cursor) = widget.state().cursor.filter(|_| is_under_pointer) {
            ui.ctx().set_cursor_icon(cursor);
        }
        if is_under_pointer && ui.input(|input| input.pointer.primary_clicked()) {
            let is_double: bool = ui.input(|input| input.pointer.button_double_clicked(PointerButton::Primary));
            self.emit(widget, EventKind::Click(1 + u8::from(is_double)), None);
        }
        if let Some(response) = response {
            self.keyboard(ui, widget, &response);
        }
        if let Some(popup) = widget.popup().filter(Widget::is_visible) {
            let opens: bool = is_under_pointer
                && ui.input(|input| input.pointer.secondary_clicked())
                && !std::mem::replace(&mut self.has_popped_up, true);
            Popup::new(self.id(&popup), ui.ctx().clone(), PopupAnchor::PointerFixed, ui.layer_id())
                .kind(PopupKind::Menu)
                .layout(Layout::top_down_justified(Align::Min))
                .style(menu_style)
                .open_memory(opens.then_some(SetOpenCommand::Bool(true)))
                .show(|ui| self.draw_entries(ui, &popup));
        }
    }

    fn keyboard(&mut self, ui: &Ui, widget: &Widget, response: &Response) {
        widget.state_mut().focus_id = Some(response.id);
        // A label's mnemonic leads here.
        if std::mem::take(&mut widget.state_mut().is_triggered) {
            response.request_focus();
        }
        let had_focus: bool = std::mem::replace(&mut widget.state_mut().has_focus, response.has_focus());
        if had_focus != response.has_focus() {
            self.emit(widget, EventKind::Focus(!had_focus), None);
        }
        if response.has_focus()
            && !had_focus
            && !ui.input(|input| input.pointer.any_down() || input.pointer.any_click())
        {
            response.scroll_to_me(None);
        }
        // Enter makes a text field lose the focus in the frame in which it is pressed.
        if had_focus || response.has_focus() {
            let pressed = |event: &egui::Event| {
                if let egui::Event::Key { key, pressed: true, .. } = event { Some(*key) } else { None }
            };
            let keys: Vec<egui::Key> = ui.input(|input| input.raw.events.iter().filter_map(pressed).collect());
            keys.into_iter().for_each(|key| self.emit(widget, EventKind::Key(key), None));
        }
    }
}
