//! Combo boxes and lists.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

use cookxml::{BoxError, Shared};
use egui::accesskit::Role;
use egui::text::LayoutJob;
use egui::{Align, ComboBox, Key, KeyboardShortcut, Layout, Modifiers, Popup, Response, ScrollArea, Ui, Vec2};

use crate::keyboard::{take, take_key};
use crate::rows::{RowStyle, Rows, Selection, after_insert, after_remove, follow, framed, scroll_rows};
use crate::widget::WeakWidget;
use crate::{Control, EventKind, Size, View, Widget};

/// The widgets that a document has given one model.
pub(crate) type Sharers = Rc<RefCell<Vec<WeakWidget>>>;

/// The control of `<combobox>` and `<list>`.
///
/// ```
/// use cookxml_egui::{Choice, Gui};
///
/// let gui = Gui::load(r#"<combobox id="size"><string text="Small"/><int value="12"/></combobox>"#)?;
/// let mut size = gui.get::<Choice>("size")?;
/// size.select([1]);
/// size.insert(0, "Tiny");
/// assert_eq!((size.selected(), size.selected_item().unwrap()), (vec![2], "12".into()));
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Choice {
    /// The items. Several widgets may share them, through `idref`.
    ///
    /// A change made here leaves the selection at its indexes. [`insert`](Self::insert), [`remove`](Self::remove)
    /// and [`set_items`](Self::set_items) keep it on its items, in each of those widgets.
    pub model: Shared<Vec<String>>,
    pub(crate) is_list: bool,
    pub(crate) rows: u16,
    pub(crate) selection: Selection<usize>,
    pub(crate) sharers: Sharers,
    /// What each `<option>` stands for, by its text.
    pub(crate) values: HashMap<String, String>,
}

/// A control's items and what its options stand for, while others are loaded.
pub(crate) struct Items(Vec<String>, HashMap<String, String>);

impl Rows for Vec<String> {
    type Key = usize;

    fn count(&self) -> usize {
        self.len()
    }

    fn key(&self, position: usize) -> usize {
        position
    }

    fn position(&self, &key: &usize) -> Option<usize> {
        (key < self.len()).then_some(key)
    }

    fn text(&self, position: usize) -> &str {
        &self[position]
    }
}

impl Choice {
    pub(crate) fn new(is_list: bool) -> Choice {
        let mut selection: Selection<usize> = Selection::new(is_list);
        // As in Swing, a combo box starts at its first item and a list at none.
        selection.set((!is_list).then_some(0));
        Choice { model: Shared::default(), is_list, rows: 8, selection, sharers: Rc::default(), values: HashMap::new() }
    }

    /// The indexes of the selected items, in order.
    pub fn selected(&self) -> Vec<usize> {
        self.selection.keys.range(..self.model.borrow().len()).copied().collect()
    }

    /// The first selected item.
    pub fn selected_item(&self) -> Option<String> {
        self.model.borrow().get(*self.selection.keys.first()?).cloned()
    }

    /// The `value` of the first selected item if that is an `<option>`, or else its text.
    pub fn selected_value(&self) -> Option<String> {
        self.selected_item().map(|item| self.value_of(&item))
    }

    /// Selects these items and no others, and scrolls to the first. No event is sent.
    pub fn select(&mut self, indexes: impl IntoIterator<Item = usize>) {
        self.selection.set(indexes);
    }

    /// Puts an item at `index`, or at the end if there are fewer.
    pub fn insert(&mut self, index: usize, item: impl Into<String>) {
        let count: usize = self.model.borrow().len();
        self.model.borrow_mut().insert(index.min(count), item.into());
        self.move_selections(count, |old| Some(after_insert(old, index)));
    }

    /// Takes an item out, if there is one at `index`. It is no longer selected.
    pub fn remove(&mut self, index: usize) -> Option<String> {
        let count: usize = self.model.borrow().len();
        let item: String = (index < count).then(|| self.model.borrow_mut().remove(index))?;
        self.move_selections(count, |old| after_remove(old, index));
        Some(item)
    }

    /// Replaces the items. Those that were selected and are still there stay so.
    pub fn set_items(&mut self, items: impl IntoIterator<Item = impl Into<String>>) {
        let new: Vec<String> = items.into_iter().map(Into::into).collect();
        let old: Vec<String> = std::mem::replace(&mut self.model.borrow_mut(), new);
        let moved: Vec<Option<usize>> = follow(&old, &self.model.borrow());
        self.move_selections(old.len(), |old| moved[old]);
    }

    pub(crate) fn take_items(&mut self) -> Items {
        Items(std::mem::take(&mut self.model.borrow_mut()), std::mem::take(&mut self.values))
    }

    pub(crate) fn put_back(&mut self, Items(items, values): Items) {
        (*self.model.borrow_mut(), self.values) = (items, values);
    }

    /// Moves the selection from these earlier items to those that stand for the same.
    pub(crate) fn follow_values(&mut self, Items(items, values): &Items) {
        let old: Vec<String> = items.iter().map(|item| values.get(item).unwrap_or(item).clone()).collect();
        let moved: Vec<Option<usize>> = follow(&old, &self.all_values());
        self.move_selections(old.len(), |index| moved[index]);
    }

    /// An index that named none of the `count` old items waits for its item, as that of an empty combo box does.
    fn move_selections(&mut self, count: usize, moved: impl Fn(usize) -> Option<usize>) {
        let moved = |&old: &usize| if old < count { moved(old) } else { (count == 0).then_some(old) };
        self.selection.remap(moved);
        for widget in self.sharers.borrow().iter().filter_map(WeakWidget::upgrade) {
            // This control is borrowed, and so is not among them.
            if let Some(mut other) = widget.control::<Choice>().filter(|other| other.model.ptr_eq(&self.model)) {
                other.selection.remap(moved);
            }
        }
    }

    fn value_of(&self, item: &str) -> String {
        self.values.get(item).map_or(item, String::as_str).to_owned()
    }

    /// Selects the items that stand for these values.
    pub(crate) fn select_values(&mut self, values: &[&str]) -> Result<(), BoxError> {
        let all: Vec<String> = self.all_values();
        let find =
            |value: &&str| all.iter().position(|it| it == value).ok_or_else(|| format!("it has no item `{value}`"));
        let indexes: Vec<usize> = values.iter().map(find).collect::<Result<_, String>>()?;
        if indexes.len() > 1 && !self.selection.is_multiple {
            return Err("it selects only one item".into());
        }
        self.select(indexes);
        self.selection.is_touched = true;
        Ok(())
    }

    /// What each item stands for.
    pub(crate) fn all_values(&self) -> Vec<String> {
        self.model.borrow().iter().map(|item| self.value_of(item)).collect()
    }

    /// Draws the items that are in sight, and returns those that the pointer acted on.
    fn items(&mut self, ui: &mut Ui, style: &RowStyle, area: ScrollArea) -> Vec<(usize, Response)> {
        let (model, mut used) = (self.model.borrow(), Vec::new());
        let reveal: Option<usize> = self.selection.take_reveal(ui, &*model);
        scroll_rows(ui, area, style, model.len(), reveal, |ui, index, rect| {
            let is_selected: bool = self.selection.keys.contains(&index);
            let response: Response = style.row(ui, rect, index, Role::ListBoxOption, &model[index], is_selected);
            style.text(ui, rect, &model[index], Align::Min, is_selected);
            if self.selection.cursor == Some(index) {
                style.cursor(ui, rect, response.id);
            }
            used.extend((response.clicked() || response.secondary_clicked()).then_some((index, response)));
        });
        used
    }

    fn list(&mut self, view: &mut View<'_>) -> Response {
        let style = RowStyle::of(view);
        let page: usize = style.page(view.rect().height());
        let mut has_changed: bool =
            style.has_focus && self.selection.navigate(view.ui.ctx(), &*self.model.borrow(), page);
        let has_selection: bool = self.selection.keys.first().is_some_and(|&first| first < self.model.borrow().len());
        let mut is_activated: bool = style.has_focus && has_selection && take_key(view.ui.ctx(), Key::Enter);
        let (response, mut ui) = framed(view, Role::ListBox, self.selection.is_multiple, true);
        let area = ScrollArea::vertical().min_scrolled_height(0.0).auto_shrink(false);
        for (index, row) in self.items(&mut ui, &style, area) {
            is_activated |= self.selection.is_double_click(&index, &row);
            has_changed |= self.selection.click(&*self.model.borrow(), index, &row);
        }
        view.emit_if(has_changed, EventKind::Selection);
        view.emit_if(is_activated, EventKind::Action);
        response
    }

    fn combo_box(&mut self, view: &mut View<'_>) -> Response {
        let (style, ctx, rows) = (RowStyle::of(view), view.ui.ctx().clone(), self.rows);
        // Space and Enter open the list and close it, as a click does.
        let has_keys: bool = view.widget.has_focus() && !ctx.input(|input| input.key_pressed(Key::Space));
        let mut has_changed: bool = has_keys && self.selection.navigate(&ctx, &*self.model.borrow(), rows.into());
        let shown_item = LayoutJob::single_section(self.selected_item().unwrap_or_default(), style.format.clone());
        let combo = ComboBox::from_id_salt(view.id()).width(view.rect().width()).height(f32::INFINITY).truncate();
        let height: f32 = style.height * f32::from(rows);
        let area = ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink([false, true]);
        let show = |ui: &mut Ui| combo.selected_text(shown_item).show_ui(ui, |ui| self.items(ui, &style, area));
        let shown = view.ui.with_layout(Layout::left_to_right(Align::Center), show).inner;

        let popup = Popup::default_response_id(&shown.response);
        if has_keys && take(&ctx, KeyboardShortcut::new(Modifiers::ALT, Key::ArrowDown)) {
            Popup::toggle_id(&ctx, popup);
        } else if shown.response.clicked() {
            shown.response.request_focus();
        } else if !view.ui.is_enabled() || ctx.input(|input| input.key_pressed(Key::Tab)) {
            Popup::close_id(&ctx, popup);
        }
        self.selection.needs_reveal |= shown.inner.is_none();
        view.pass.has_open_popup |= shown.inner.is_some();
        let clicked: Option<usize> =
            shown.inner.iter().flatten().find(|(_, row)| row.clicked()).map(|&(index, _)| index);
        if let Some(index) = clicked {
            has_changed |= self.selection.pick(&*self.model.borrow(), index, Modifiers::NONE);
            shown.response.request_focus();
        }
        view.emit_if(has_changed, EventKind::Item);
        view.emit_if(has_changed || clicked.is_some(), EventKind::Action);
        shown.response.accessible_name(view.name())
    }
}

/// How many items a control's width is judged by, so that a frame costs the same with any more.
const MEASURED: usize = 1000;

impl Control for Choice {
    fn size(&self, view: &mut View<'_>) -> Size {
        // The longest by letters stands for the widest, which saves laying all of them out in each frame.
        let model = self.model.borrow();
        let longest: f32 = model.iter().take(MEASURED).max_by_key(|it| it.len()).map_or(0.0, |it| view.text_size(it).x);
        let (width, row): (f32, f32) = (longest * 1.1 + 36.0, RowStyle::of(view).height);
        if self.is_list {
            return Size::flexible(Vec2::new(width.max(100.0), row * f32::from(self.rows) + 6.0), Vec2::new(40.0, row));
        }
        Size {
            maximum: Vec2::new(f32::INFINITY, row + 2.0),
            ..Size::flexible(Vec2::new(width.max(60.0), row + 2.0), Vec2::new(60.0, row + 2.0))
        }
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        Some(if self.is_list { self.list(view) } else { self.combo_box(view) })
    }

    fn field_value(&self) -> Option<String> {
        Some(self.selected_value().unwrap_or_default())
    }

    fn set_field_value(&mut self, text: &str) -> Result<(), BoxError> {
        match self.select_values(&[text]) {
            Err(_) if text.is_empty() => self.select_values(&[])?,
            other => other?,
        }
        Ok(())
    }

    fn keep_input(&mut self, old: &Widget) {
        if let Some(old) = old.control::<Choice>().filter(|old| old.selection.is_touched) {
            let (before, after) = (old.all_values(), self.all_values());
            let moved: Vec<Option<usize>> = follow(&before, &after);
            // The application has yet to fill it, or the item has been reworded or translated where it stood.
            let stands =
                |&index: &usize| after.is_empty() || (before.len() == after.len() && !moved.contains(&Some(index)));
            self.select(old.selected().into_iter().filter_map(|index| moved[index].or(Some(index).filter(stands))));
            self.selection.is_touched = true;
        }
    }
}

impl fmt::Debug for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Choice")
            .field("model", &self.model)
            .field("selected", &self.selection.keys)
            .finish_non_exhaustive()
    }
}
