//! Tabbed panes.

use std::fmt;

use egui::accesskit::Role;
use egui::{
    Align, Atoms, Color32, Context, Key, KeyboardShortcut, Layout, Modifiers, Rect, Response, RichText, ScrollArea, Ui,
    UiBuilder, Vec2,
};

use crate::draw::Pass;
use crate::keyboard::{take, take_mnemonic};
use crate::layout::{Place, Side, Tab};
use crate::{Control, EventKind, Size, View, Widget, colors};

/// The control of `<tabbedpane>`.
#[derive(Default)]
pub struct Tabs {
    /// The index of the page that is shown.
    pub selected: usize,
    pub(crate) placement: Option<Side>,
    is_touched: bool,
}

/// The room between the tabs and the page.
const GAP: f32 = 4.0;

/// A page that is not in a `<tab>` takes its `name` for its title.
pub(crate) fn tab(page: &Widget) -> Tab {
    let state = page.state();
    match &state.place {
        Place::Tab(tab) => Tab::clone(tab),
        _ => Tab { title: state.name.clone().unwrap_or_default(), ..Tab::default() },
    }
}

impl Tabs {
    /// The axis along which the tabs and the page follow each other.
    fn axis(&self) -> usize {
        usize::from(!matches!(self.placement, Some(Side::West | Side::East)))
    }

    /// The size of the largest tab.
    fn tab_size(view: &View<'_>) -> Vec2 {
        let padding: Vec2 = view.ui.spacing().button_padding * 2.0 + Vec2::splat(4.0);
        let size = |tab: Tab| super::label::caption_size(view, tab.icon.as_ref(), &tab.title) + padding;
        view.widget.children().iter().map(tab).map(size).fold(Vec2::splat(view.ui.spacing().interact_size.y), Vec2::max)
    }

    pub(crate) fn take_keys(&mut self, ctx: &Context, widget: &Widget, pass: &mut Pass) {
        let is_typed = |tab: &Tab| !tab.is_disabled && take_mnemonic(ctx, tab.mnemonic, Modifiers::ALT);
        let tabs: Vec<Tab> = widget.children().iter().map(tab).collect();
        // Of panes inside each other, the outermost turns.
        let turns = |shift: bool| {
            widget.has_focus() && take(ctx, KeyboardShortcut::new(Modifiers { shift, ..Modifiers::CTRL }, Key::Tab))
        };
        let step: Option<usize> =
            [(false, 1), (true, tabs.len().saturating_sub(1))].into_iter().find(|it| turns(it.0)).map(|it| it.1);
        let round = |step: usize| {
            (1..=tabs.len())
                .map(|turn| (self.selected % tabs.len() + turn * step) % tabs.len())
                .find(|&it| !tabs[it].is_disabled)
        };
        if let Some(index) = step.and_then(round).or_else(|| tabs.iter().position(is_typed)) {
            self.choose(index, widget, pass);
        }
    }

    fn choose(&mut self, index: usize, widget: &Widget, pass: &mut Pass) {
        if index != self.selected {
            (self.selected, self.is_touched) = (index, true);
            pass.emit(widget, EventKind::Change, None);
        }
    }

    fn show_tab(ui: &mut Ui, index: usize, tab: Tab, is_selected: bool) -> Response {
        let name: String = if tab.title.trim().is_empty() { format!("Tab {}", index + 1) } else { tab.title.clone() };
        let background: Option<Color32> = tab.background.or_else(|| colors::backing_for(ui, tab.foreground?));
        let foreground: Option<Color32> = tab.foreground.or(background.map(colors::text_on));
        let mut atoms: Atoms<'static> =
            Atoms::new(foreground.into_iter().fold(RichText::new(tab.title), RichText::color));
        tab.icon.iter().for_each(|icon| atoms.push_left(icon.image(ui.ctx())));
        let button: egui::Button<'_> =
            background.into_iter().fold(egui::Button::selectable(is_selected, atoms), |button, color| {
                button.fill(color).frame_when_inactive(true)
            });
        let response: Response =
            ui.add_enabled(!tab.is_disabled, button.wrap_mode(egui::TextWrapMode::Extend)).accessible_name(name);
        ui.ctx().accesskit_node_builder(response.id, |node| {
            node.set_role(Role::Tab);
            node.set_selected(is_selected);
        });
        tab.tooltip.into_iter().fold(response, Response::on_hover_text)
    }
}

impl Control for Tabs {
    fn size(&self, view: &mut View<'_>) -> Size {
        let mut strip: Vec2 = Vec2::ZERO;
        strip[self.axis()] = Tabs::tab_size(view)[self.axis()] + GAP;
        let largest = |which: fn(Size) -> Vec2| {
            view.widget.children().iter().map(|page| which(page.state().size)).fold(Vec2::ZERO, Vec2::max) + strip
        };
        Size::flexible(largest(|size| size.preferred), largest(|size| size.minimum))
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let (axis, pages): (usize, Vec<Widget>) = (self.axis(), view.widget.children());
        let (mut strip, mut page): (Rect, Rect) = (view.rect(), view.rect());
        let thickness: f32 = Tabs::tab_size(view)[axis];
        if matches!(self.placement, Some(Side::South | Side::East)) {
            (strip.min[axis], page.max[axis]) = (strip.max[axis] - thickness, strip.max[axis] - thickness - GAP);
        } else {
            (strip.max[axis], page.min[axis]) = (strip.min[axis] + thickness, strip.min[axis] + thickness + GAP);
        }
        let layout: Layout =
            if axis == 1 { Layout::left_to_right(Align::Center) } else { Layout::top_down_justified(Align::Min) };
        let builder = UiBuilder::new().max_rect(strip).layout(layout).accessibility_role(Role::TabList);
        let area = ScrollArea::new([axis == 1, axis == 0]).id_salt(view.id());
        let drawn = area.show(&mut view.ui.new_child(builder), |ui| {
            let show = |(index, page)| Tabs::show_tab(ui, index, tab(page), index == self.selected);
            pages.iter().enumerate().map(show).collect::<Vec<Response>>()
        });
        if let Some(index) = drawn.inner.iter().position(Response::clicked) {
            self.choose(index, view.widget, view.pass);
        }
        if let Some(shown) = pages.get(self.selected).or(pages.last()).filter(|page| page.is_visible()) {
            view.pass.draw(view.ui, shown, page);
        }
        // Only a tab with the focus stands for the pane, whose tooltip and first field are otherwise its pages' too.
        drawn.inner.into_iter().find(Response::has_focus)
    }

    fn keep_input(&mut self, old: &Widget) {
        if let Some(old) = old.control::<Tabs>().filter(|old| old.is_touched) {
            (self.selected, self.is_touched) = (old.selected, true);
        }
    }
}

impl fmt::Debug for Tabs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tabs").field("selected", &self.selected).finish_non_exhaustive()
    }
}
