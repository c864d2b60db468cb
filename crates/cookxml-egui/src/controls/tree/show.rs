//! Draws a tree, and lets the user select, expand and rename.

use std::f32::consts::FRAC_PI_2;

use egui::accesskit::Role;
use egui::{Align, Context, Key, Modifiers, Rect, Response, ScrollArea, Shape, Ui, Vec2};

use super::{Path, Tree};
use crate::draw::Pass;
use crate::keyboard::take_key;
use crate::rows::{Editor, Ending, RowStyle, Rows, framed, scroll_rows};
use crate::{Control, EventKind, Size, View, Widget};

/// The width of one level, and of the arrow before a text.
const INDENT: f32 = 16.0;

/// A row that the pointer acted on.
struct Clicked {
    position: usize,
    is_on_arrow: bool,
    response: Response,
}

impl Tree {
    fn emit(&self, view: &mut View<'_>, kind: EventKind, path: &[usize]) {
        let name: Option<&str> = self.node(path).map(|node| node.name());
        view.emit_at(kind, path, name);
    }

    fn emit_selection(&self, view: &mut View<'_>, has_changed: bool) {
        if has_changed {
            self.emit(view, EventKind::Selection, self.selection.cursor.as_deref().unwrap_or_default());
        }
    }

    /// Opens or closes a node, and says whether that changed anything.
    fn expand(&mut self, view: &mut View<'_>, path: &Path, expands: bool) -> bool {
        let changes: bool =
            self.node(path).is_some_and(|node| !node.children.is_empty() && node.is_expanded != expands);
        if changes {
            let before = self.selection.keys.clone();
            self.set_expanded(path, expands);
            self.is_touched = true;
            self.emit(view, EventKind::Expansion(expands), path);
            self.emit_selection(view, self.selection.keys != before);
        }
        changes
    }

    fn keys(&mut self, view: &mut View<'_>, style: &RowStyle) {
        let ctx = view.ui.ctx().clone();
        let has_changed: bool = self.selection.navigate(&ctx, &self.model, style.page(view.rect().height()));
        self.emit_selection(view, has_changed);
        let [goes_in, goes_out] = [Key::ArrowRight, Key::ArrowLeft].map(|key| take_key(&ctx, key));
        let Some(path) = self.selection.cursor_in(&self.model).map(|position| self.model.key(position)) else { return };
        if (goes_in || goes_out) && !self.expand(view, &path, goes_in) {
            let next: Path = if goes_in { [&path[..], &[0]].concat() } else { path[..path.len() - 1].to_vec() };
            let position: Option<usize> = self.model.position(&next);
            let has_changed: bool = position.is_some_and(|it| self.selection.pick(&self.model, it, Modifiers::NONE));
            self.emit_selection(view, has_changed);
        } else if self.is_editable && take_key(&ctx, Key::F2) {
            self.editor = Some(Editor::new(path));
            self.selection.needs_reveal = true;
        } else if take_key(&ctx, Key::Enter) {
            self.emit(view, EventKind::Action, &path);
        }
    }

    fn row(&self, ui: &Ui, style: &RowStyle, position: usize, rect: Rect) -> Option<(Rect, Clicked)> {
        let path: &Path = &self.model.shown()[position];
        let (node, is_selected) = (self.node(path)?, self.selection.keys.contains(path));
        let level: usize = path.len() - self.model.hidden_levels();
        let response: Response = style.row(ui, rect, position, Role::TreeItem, &node.text, is_selected);
        let label: Rect = rect.with_min_x((rect.left() + INDENT * level as f32).min(rect.right()));
        let arrow = Rect::from_x_y_ranges(label.left() - INDENT..=label.left(), rect.y_range());
        ui.ctx().accesskit_node_builder(response.id, |item| {
            item.set_level(level - 1);
            if !node.children.is_empty() {
                item.set_expanded(node.is_expanded);
            }
        });
        if !node.children.is_empty() {
            let shape = Rect::from_center_size(arrow.center(), Vec2::new(8.0, 6.0));
            ui.painter().add(Shape::rotated_triangle(
                shape,
                if node.is_expanded { 0.0 } else { -FRAC_PI_2 },
                style.format.color,
            ));
        }
        style.text(ui, label, &node.text, Align::Min, is_selected);
        if self.selection.cursor.as_ref() == Some(path) {
            style.cursor(ui, rect, response.id);
        }
        let is_on_arrow: bool =
            !node.children.is_empty() && response.interact_pointer_pos().is_some_and(|at| arrow.contains(at));
        Some((label, Clicked { position, is_on_arrow, response }))
    }

    fn commit(&mut self, widget: &Widget, pass: &mut Pass, editor: Option<Editor<Path>>) {
        if let Some((at, text)) = editor.and_then(Editor::into_change)
            && self.set_text(&at, &text).is_some_and(|before| before != text)
        {
            pass.emit_at(widget, EventKind::Edit, &at, self.node(&at).map(|node| node.name()));
        }
    }

    pub(crate) fn end_edit(&mut self, ctx: &Context, widget: &Widget, pass: &mut Pass, ending: Ending) {
        let editor = Editor::end_with_frame(&mut self.editor, ctx, pass.id(widget), ending);
        self.commit(widget, pass, editor);
    }

    fn click(&mut self, view: &mut View<'_>, Clicked { position, is_on_arrow, response }: Clicked) {
        let path: Path = self.model.key(position);
        let is_double: bool = self.selection.is_double_click(&path, &response);
        if !is_on_arrow {
            let has_changed: bool = self.selection.click(&self.model, position, &response);
            self.emit_selection(view, has_changed);
        }
        if (is_on_arrow && response.clicked()) || is_double {
            self.expand(view, &path, self.node(&path).is_some_and(|node| !node.is_expanded));
        }
        if !is_on_arrow && is_double {
            self.emit(view, EventKind::Action, &path);
        }
    }
}

impl Control for Tree {
    fn size(&self, view: &mut View<'_>) -> Size {
        let row: f32 = RowStyle::of(view).height;
        Size::flexible(Vec2::new(160.0, row * f32::from(self.visible_rows) + 4.0), Vec2::new(40.0, row))
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let style = RowStyle::of(view);
        if style.has_focus {
            self.keys(view, &style);
        }
        let (response, mut ui) = framed(view, Role::Tree, self.selection.is_multiple, self.editor.is_none());
        let reveal: Option<usize> = self.selection.take_reveal(&ui, &self.model);
        let (mut clicked, mut field) = (None, None);
        let area = ScrollArea::vertical().min_scrolled_height(0.0).auto_shrink(false);
        scroll_rows(&mut ui, area, &style, self.model.count(), reveal, |ui, position, rect| {
            let Some((label, row)) = self.row(ui, &style, position, rect) else { return };
            if let Some(editor) = self.editor.as_mut().filter(|editor| editor.at == self.model.shown()[position]) {
                field = Some(editor.show(ui, &style, label, "New name", self.model.text(position)));
            }
            if row.response.clicked() || row.response.secondary_clicked() {
                clicked = Some(row);
            }
        });
        let ended = Editor::end_by_input(&mut self.editor, ui.ctx(), style.id, clicked.is_some());
        self.commit(view.widget, view.pass, ended);
        if let Some(row) = clicked {
            response.request_focus();
            self.click(view, row);
        }
        Some(field.filter(|_| self.editor.is_some()).unwrap_or(response))
    }

    fn keep_input(&mut self, old: &Widget) {
        old.control::<Tree>().into_iter().for_each(|old| self.keep(&old));
    }
}
