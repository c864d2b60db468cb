//! Combo boxes and lists.

use std::collections::BTreeSet;

use cookxml::Shared;
use egui::{Align, ComboBox, Frame, Layout, Modifiers, Response, ScrollArea, Ui, Vec2};

use crate::{Control, EventKind, Size, View, Widget};

/// The control of `<combobox>` and `<list>`.
///
/// ```
/// use cookxml_egui::{Choice, Gui};
///
/// let gui = Gui::load(r#"<combobox id="size"><string text="Small"/><int value="12"/></combobox>"#)?;
/// let mut size = gui.get::<Choice>("size")?;
/// size.model.borrow_mut().push("Huge".into());
/// size.select([2]);
/// assert_eq!(size.selected_item().unwrap(), "Huge");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Debug)]
pub struct Choice {
    /// The items. Several widgets may share them, through `idref`.
    pub model: Shared<Vec<String>>,
    pub(crate) is_list: bool,
    pub(crate) is_multiple: bool,
    pub(crate) rows: u16,
    selected: BTreeSet<usize>,
    is_touched: bool,
}

impl Choice {
    pub(crate) fn new(is_list: bool) -> Choice {
        // As in Swing, a combo box starts at its first item and a list at none.
        let selected: BTreeSet<usize> = (!is_list).then_some(0).into_iter().collect();
        Choice { model: Shared::default(), is_list, is_multiple: is_list, rows: 8, selected, is_touched: false }
    }

    /// The indexes of the selected items, in order.
    pub fn selected(&self) -> Vec<usize> {
        self.selected.range(..self.model.borrow().len()).copied().collect()
    }

    /// The first selected item.
    pub fn selected_item(&self) -> Option<String> {
        self.model.borrow().get(*self.selected.first()?).cloned()
    }

    /// Selects these items and no others. No event is sent.
    pub fn select(&mut self, indexes: impl IntoIterator<Item = usize>) {
        self.selected = indexes.into_iter().take(if self.is_multiple { usize::MAX } else { 1 }).collect();
    }

    fn click(&mut self, index: usize, held: Modifiers) {
        let anchor: usize = self.selected.first().copied().unwrap_or(index);
        match (self.is_multiple, held.command, held.shift) {
            (true, true, _) => _ = self.selected.remove(&index) || self.selected.insert(index),
            (true, false, true) => self.select(anchor.min(index)..=anchor.max(index)),
            _ => self.select([index]),
        }
        self.is_touched = true;
    }

    /// Draws the items that are in sight, and returns the one that was clicked.
    fn items(&self, ui: &mut Ui, style: &dyn Fn(&str) -> egui::text::LayoutJob, row: f32) -> Option<usize> {
        let (model, mut clicked): (std::cell::Ref<'_, Vec<String>>, Option<usize>) = (self.model.borrow(), None);
        ui.spacing_mut().item_spacing.y = 0.0;
        let height: f32 = if self.is_list { ui.available_height() } else { row * f32::from(self.rows) };
        let area: ScrollArea =
            ScrollArea::vertical().max_height(height).min_scrolled_height(if self.is_list { 0.0 } else { height });
        area.auto_shrink([false, !self.is_list]).show_rows(ui, row, model.len(), |ui, shown| {
            for index in shown {
                let button = egui::Button::selectable(self.selected.contains(&index), style(&model[index]))
                    .truncate()
                    .min_size(Vec2::new(0.0, row));
                let name: &str = if model[index].trim().is_empty() { "(empty)" } else { &model[index] };
                if ui.add(button).accessible_name(name).clicked() {
                    clicked = Some(index);
                }
            }
        });
        clicked
    }
}

fn row_height(view: &View<'_>) -> f32 {
    (view.text_size("m").y + 4.0).max(view.ui.spacing().interact_size.y)
}

impl Control for Choice {
    fn size(&self, view: &mut View<'_>) -> Size {
        // The longest by letters stands for the widest, which saves laying all of them out in each frame.
        let longest: f32 =
            self.model.borrow().iter().max_by_key(|item| item.len()).map_or(0.0, |item| view.text_size(item).x);
        let (width, row): (f32, f32) = (longest * 1.1 + 36.0, row_height(view));
        if self.is_list {
            return Size::flexible(Vec2::new(width.max(100.0), row * f32::from(self.rows) + 6.0), Vec2::new(40.0, row));
        }
        Size {
            maximum: Vec2::new(f32::INFINITY, row + 2.0),
            ..Size::flexible(Vec2::new(width.max(60.0), row + 2.0), Vec2::new(60.0, row + 2.0))
        }
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let (before, row, room): (BTreeSet<usize>, f32, Vec2) =
            (self.selected.clone(), row_height(view), view.rect().size());
        let format = view.styled("m").sections.remove(0).format;
        let style = |text: &str| egui::text::LayoutJob::single_section(text.to_owned(), format.clone());
        let (response, clicked): (Response, Option<usize>) = if self.is_list {
            let fill = view.widget.state().fill().unwrap_or(view.ui.visuals().text_edit_bg_color());
            let frame: Frame =
                Frame::new().fill(fill).stroke(view.ui.visuals().widgets.noninteractive.bg_stroke).inner_margin(2);
            let shown = frame.show(view.ui, |ui| {
                ui.with_layout(Layout::top_down_justified(Align::Min), |ui| self.items(ui, &style, row)).inner
            });
            (shown.response, shown.inner)
        } else {
            let combo: ComboBox<'_> = ComboBox::from_id_salt(view.id()).width(room.x).height(f32::INFINITY).truncate();
            let combo: ComboBox<'_> = combo.selected_text(style(&self.selected_item().unwrap_or_default()));
            let shown = view
                .ui
                .with_layout(Layout::left_to_right(Align::Center), |ui| {
                    combo.show_ui(ui, |ui| self.items(ui, &style, row))
                })
                .inner;
            view.pass.has_open_popup |= shown.inner.is_some();
            (shown.response.accessible_name(view.name()), shown.inner.flatten())
        };
        if let Some(index) = clicked {
            self.click(index, view.ui.input(|input| input.modifiers));
            if self.selected != before {
                view.emit(if self.is_list { EventKind::Selection } else { EventKind::Item });
            }
            if !self.is_list {
                view.emit(EventKind::Action);
            }
        }
        Some(response)
    }

    fn keep_input(&mut self, old: &Widget) {
        if let Some(old) = old.control::<Choice>().filter(|old| old.is_touched) {
            self.select(old.selected());
            self.is_touched = true;
        }
    }
}
