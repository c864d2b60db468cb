//! Buttons, toggles, check boxes and radio buttons, in a window or in a menu.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

use cookxml::BoxError;
use egui::accesskit::Role;
use egui::epaint::MarginF32;
use egui::{
    Align, Atom, Atoms, Checkbox, KeyboardShortcut, Layout, RadioButton, Response, RichText, TextWrapMode, Vec2,
};

use super::label::{caption, caption_size};
use super::menu::takes_letter;
use crate::command::Command;
use crate::draw::Pass;
use crate::icon::Icon;
use crate::widget::WeakWidget;
use crate::{Control, EventKind, Size, View, Widget};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum ButtonKind {
    #[default]
    Push,
    Toggle,
    Check,
    Radio,
}

/// Buttons of which at most one is selected.
#[derive(Clone, Default)]
pub(crate) struct Group {
    /// That one's flag.
    current: Rc<RefCell<Rc<Cell<bool>>>>,
    pub(crate) members: Rc<RefCell<Vec<WeakWidget>>>,
}

/// The control of `<button>`, `<togglebutton>`, `<checkbox>`, `<radiobutton>` and the menu items.
///
/// ```
/// use cookxml_egui::{Button, Gui};
///
/// let gui = Gui::load(
///     r#"<panel>
///          <radiobutton id="tea" text="Tea" selected="true"/>
///          <radiobutton id="coffee" text="Coffee"/>
///          <buttongroup><idref ctor="tea"/><idref ctor="coffee"/></buttongroup>
///        </panel>"#,
/// )?;
/// gui.get::<Button>("coffee")?.set_selected(true);
/// assert!(!gui.get::<Button>("tea")?.is_selected());
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Default)]
pub struct Button {
    /// What it says.
    pub text: String,
    pub(crate) kind: ButtonKind,
    pub(crate) icon: Option<Icon>,
    pub(crate) accelerator: Option<KeyboardShortcut>,
    pub(crate) margin: Option<MarginF32>,
    pub(crate) is_flat: bool,
    pub(crate) is_default: bool,
    pub(crate) command: Option<Command>,
    pub(crate) align: Option<Align>,
    selected: Rc<Cell<bool>>,
    group: Option<Group>,
    is_touched: bool,
}

impl Button {
    pub(crate) fn new(kind: ButtonKind) -> Button {
        Button { kind, ..Button::default() }
    }

    /// Whether it is on.
    pub fn is_selected(&self) -> bool {
        self.selected.get()
    }

    /// Turns it on or off, and any other in its group off. No event is sent.
    pub fn set_selected(&mut self, selected: bool) {
        if let Some(Group { current, .. }) = self.group.as_ref().filter(|_| selected) {
            current.replace(self.selected.clone()).set(false);
        }
        self.selected.set(selected);
    }

    /// The keys that activate it.
    pub fn accelerator(&self) -> Option<KeyboardShortcut> {
        self.accelerator
    }

    pub(crate) fn join(&mut self, group: &Group) {
        self.group = Some(group.clone());
        self.set_selected(self.is_selected());
    }

    pub(crate) fn activate(&mut self, widget: &Widget, pass: &mut Pass) {
        let stays_on: bool = self.group.is_some() && self.is_selected();
        if self.kind != ButtonKind::Push && !stays_on {
            self.set_selected(!self.is_selected());
            self.is_touched = true;
            pass.emit(widget, EventKind::Item, Some(&self.text));
            pass.emit(widget, EventKind::Change, Some(&self.text));
        }
        pass.command = self.command.or(pass.command);
        pass.emit(widget, EventKind::Action, Some(&self.text));
    }

    fn padding(&self) -> Vec2 {
        self.margin.map_or(Vec2::new(if self.text.is_empty() { 4.0 } else { 10.0 }, 3.0), |margin| margin.sum() / 2.0)
    }

    fn push_button(&self, view: &mut View<'_>, mut atoms: Atoms<'static>) -> Response {
        if !view.is_entry {
            view.ui.spacing_mut().button_padding = self
                .padding()
                .min((view.rect().size() - caption_size(view, self.icon.as_ref(), &self.text)) / 2.0 - Vec2::splat(1.0))
                .max(Vec2::ZERO)
                .floor();
            view.ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            match self.align {
                Some(Align::Min) => atoms.push_right(Atom::grow()),
                Some(Align::Max) => atoms.push_left(Atom::grow()),
                _ => {}
            }
        }
        let mut button: egui::Button<'_> = egui::Button::new(atoms);
        if self.is_flat {
            button = button.frame_when_inactive(false);
        }
        if self.is_default {
            button = button.stroke(view.ui.visuals().selection.stroke);
        }
        if self.kind == ButtonKind::Toggle {
            button = button.selected(self.is_selected());
        }
        if let Some(color) = view.widget.state().fill() {
            button = button.fill(color);
        }
        // egui's buttons have no outline, so neighbours need a seam between them.
        if view.is_entry { view.ui.add(button) } else { view.ui.place(view.rect().shrink(1.0), button) }
    }

    fn marked(&self, view: &mut View<'_>, atoms: Atoms<'static>) -> Response {
        let add = |ui: &mut egui::Ui| match self.kind {
            ButtonKind::Radio => ui.add(RadioButton::new(self.is_selected(), atoms)),
            _ => ui.add(Checkbox::new(&mut self.is_selected(), atoms)),
        };
        if view.is_entry {
            return add(view.ui);
        }
        view.ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        let layout: Layout = if self.align == Some(Align::Max) {
            Layout::right_to_left(Align::Center)
        } else {
            Layout::left_to_right(Align::Center)
        };
        view.ui.with_layout(layout.with_main_justify(self.align == Some(Align::Center)), add).inner
    }
}

impl Control for Button {
    fn size(&self, view: &mut View<'_>) -> Size {
        let (content, spacing): (Vec2, &egui::Spacing) =
            (caption_size(view, self.icon.as_ref(), &self.text), view.ui.spacing());
        let size: Vec2 = match self.kind {
            ButtonKind::Push | ButtonKind::Toggle => content + self.padding() * 2.0 + Vec2::splat(2.0),
            ButtonKind::Check | ButtonKind::Radio => {
                content + Vec2::new(spacing.icon_width + spacing.icon_spacing + 2.0, 2.0)
            }
        };
        Size::fixed(size.max(Vec2::splat(spacing.interact_size.y)))
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let mut atoms: Atoms<'static> = caption(view, self.icon.as_ref(), &self.text);
        if let Some(keys) = self.accelerator.or_else(|| self.command?.keys()).filter(|_| view.is_entry) {
            atoms.push_right(Atom::grow());
            atoms.push_right(RichText::new(format!("    {}", view.ui.ctx().format_shortcut(&keys))).weak());
        }
        let response: Response = match self.kind {
            ButtonKind::Push | ButtonKind::Toggle => self.push_button(view, atoms),
            ButtonKind::Check | ButtonKind::Radio => self.marked(view, atoms),
        };
        let is_typed: bool = view.take_trigger() || takes_letter(view);
        if response.clicked() || is_typed {
            self.activate(view.widget, view.pass);
            if view.is_entry {
                view.ui.close_kind(egui::UiKind::Menu);
            }
        }
        if view.is_entry {
            let role: Role = match self.kind {
                ButtonKind::Push => Role::MenuItem,
                ButtonKind::Toggle | ButtonKind::Check => Role::MenuItemCheckBox,
                ButtonKind::Radio => Role::MenuItemRadio,
            };
            view.ui.ctx().accesskit_node_builder(response.id, |node| node.set_role(role));
        }
        Some(response.accessible_name(view.name_from(&self.text)))
    }

    fn text(&self) -> Option<&str> {
        Some(&self.text)
    }

    fn field_value(&self) -> Option<String> {
        (self.kind != ButtonKind::Push).then(|| self.is_selected().to_string())
    }

    fn set_field_value(&mut self, text: &str) -> Result<(), BoxError> {
        self.set_selected(text.parse().or(Err("it is only ever true or false"))?);
        self.is_touched = true;
        Ok(())
    }

    fn keep_input(&mut self, old: &Widget) {
        if let Some(old) = old.control::<Button>().filter(|old| old.is_touched) {
            self.set_selected(old.is_selected());
            self.is_touched = true;
        }
    }
}

impl fmt::Debug for Button {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Button")
            .field("text", &self.text)
            .field("selected", &self.is_selected())
            .finish_non_exhaustive()
    }
}
