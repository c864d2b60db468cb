//! Draws a table, and lets the user sort, select, resize and edit.

use egui::accesskit::{Role, SortDirection};
use egui::{
    Align, Context, CursorIcon, Key, Rect, Response, ScrollArea, Sense, Shape, Ui, UiBuilder, Vec2, WidgetInfo,
};
use egui_extras::{TableBuilder, TableRow};

use super::{Column, SortOrder, Table};
use crate::draw::Pass;
use crate::keyboard::take_key;
use crate::rows::{Editor, Ending, RowStyle, Rows, framed};
use crate::{Control, EventKind, Size, View, Widget};

const USUAL_WIDTH: f32 = 100.0;
const LEAST_WIDTH: f32 = 24.0;

/// What the pointer did while the rows were drawn. It is answered afterwards, since it may change their order.
#[derive(Default)]
struct Touched {
    header: Option<usize>,
    /// A column, and the width that it was dragged to.
    edge: Option<(usize, f32)>,
    /// A position and a column.
    cell: Option<(usize, usize, Response)>,
    editor: Option<Response>,
}

impl Table {
    fn style(&self, view: &View<'_>) -> RowStyle {
        let style = RowStyle::of(view);
        RowStyle { height: self.row_height.unwrap_or(style.height).max(4.0), ..style }
    }

    fn widths(&self, room: f32) -> Vec<f32> {
        let width = |column: &Column| column.dragged_width.or(column.width).unwrap_or(USUAL_WIDTH).max(LEAST_WIDTH);
        let wanted = || self.columns.iter().map(width);
        let scale: f32 = if self.fills_width { room / wanted().sum::<f32>() } else { 1.0 };
        wanted().map(|width| (width * scale).max(LEAST_WIDTH)).collect()
    }

    /// The columns after it make up for the change, if the table is to stay as wide.
    fn resize(&mut self, mut widths: Vec<f32>, column: usize, width: f32) {
        let (own, after) = (widths[column], &mut widths[column + 1..]);
        let spare: f32 = after.iter().map(|width| width - LEAST_WIDTH).sum();
        let change: f32 = (width.max(LEAST_WIDTH) - own).min(if self.fills_width { spare } else { f32::INFINITY });
        if self.fills_width {
            let count: f32 = after.len() as f32;
            let share = |width: f32| if spare > 0.0 { (width - LEAST_WIDTH) / spare } else { 1.0 / count };
            after.iter_mut().for_each(|width| *width -= change * share(*width));
        }
        widths[column] += change;
        self.columns.iter_mut().zip(widths).for_each(|(column, width)| column.dragged_width = Some(width));
    }

    fn toggle_sort(&mut self, column: usize) {
        if self.is_sortable && column < self.columns.len() {
            let is_ascending: bool = self.model.sort == Some((column, SortOrder::Ascending));
            self.sort_by(Some((column, if is_ascending { SortOrder::Descending } else { SortOrder::Ascending })));
            self.is_sort_touched = true;
        }
    }

    fn cursor_row(&self) -> Option<usize> {
        self.selection.cursor.filter(|&row| row < self.model.count())
    }

    pub(crate) fn edits_on_enter(&self) -> bool {
        let is_editable = |column: &Column| column.is_editable.unwrap_or(self.is_editable);
        self.cursor_row().is_some() && self.columns.get(self.column).is_some_and(is_editable)
    }

    /// Starts to edit the cell at the cursor, and says whether it can be.
    fn edit(&mut self) -> bool {
        let row: Option<usize> = self.cursor_row().filter(|_| self.edits_on_enter());
        self.editor = row.map(|row| Editor::new((row, self.column)));
        self.selection.needs_reveal = true;
        row.is_some()
    }

    fn activate(&self, view: &mut View<'_>) {
        if let Some(row) = self.cursor_row() {
            view.emit_at(EventKind::Action, &[row, self.column], None);
        }
    }

    fn keys(&mut self, view: &mut View<'_>, style: &RowStyle) {
        let ctx = view.ui.ctx().clone();
        let has_changed: bool =
            self.selection.navigate(&ctx, &self.model, style.page(view.rect().height() - style.height));
        view.emit_if(has_changed, EventKind::Selection);
        let step: isize = isize::from(take_key(&ctx, Key::ArrowRight)) - isize::from(take_key(&ctx, Key::ArrowLeft));
        self.column = self.column.saturating_add_signed(step).min(self.columns.len().saturating_sub(1));
        self.selection.needs_reveal |= step != 0;
        if take_key(&ctx, Key::F8) {
            self.toggle_sort(self.column);
        }
        if take_key(&ctx, Key::F2) {
            self.edit();
        } else if take_key(&ctx, Key::Enter) && (view.widget.listens_to(EventKind::Action) || !self.edit()) {
            self.activate(view);
        }
    }

    fn header_cell(&self, ui: &Ui, style: &RowStyle, column: usize, touched: &mut Touched) {
        let (rect, header) = (ui.max_rect(), self.header(column));
        let response: Response = ui.interact(rect, style.id.with(("header", column)), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, ui.is_enabled(), &header));
        let widgets = &ui.visuals().widgets;
        let is_marked: bool = (response.hovered() && self.is_sortable) || (style.has_focus && self.column == column);
        ui.painter().rect_filled(rect, 0.0, if is_marked { widgets.hovered.bg_fill } else { widgets.inactive.bg_fill });
        let mut label: Rect = rect;
        if let Some((_, order)) = self.model.sort.filter(|&(sorted, _)| sorted == column) {
            let (turn, direction) = match order {
                SortOrder::Ascending => (std::f32::consts::PI, SortDirection::Ascending),
                SortOrder::Descending => (0.0, SortDirection::Descending),
            };
            let arrow = Rect::from_center_size(rect.right_center() - Vec2::new(10.0, 0.0), Vec2::new(8.0, 5.0));
            ui.painter().add(Shape::rotated_triangle(arrow, turn, style.format.color));
            ui.ctx().accesskit_node_builder(response.id, |node| node.set_sort_direction(direction));
            label.max.x -= 14.0;
        }
        style.text(ui, label, &header, self.columns[column].align.unwrap_or(Align::Min), false);
        ui.painter().vline(rect.right() - 0.5, rect.y_range(), (1.0, ui.visuals().text_edit_bg_color()));
        touched.header = touched.header.or(response.clicked().then_some(column));

        // egui_extras has such handles too, but each of its own is a Tab stop.
        if column + usize::from(self.fills_width) < self.columns.len() {
            let edge = ui.interact(rect.with_min_x(rect.right() - 6.0), style.id.with(("edge", column)), Sense::DRAG);
            let edge: Response = edge.on_hover_and_drag_cursor(CursorIcon::ResizeColumn);
            let pointer = edge.interact_pointer_pos().filter(|_| edge.dragged());
            touched.edge = touched.edge.or(pointer.map(|at| (column, at.x + 3.0 - rect.left())));
        }
    }

    fn body_cell(&mut self, ui: &mut Ui, style: &RowStyle, position: usize, column: usize, touched: &mut Touched) {
        let (rect, row) = (ui.max_rect(), self.model.key(position));
        let (text, is_selected) = (self.model.cell(row, column), self.selection.keys.contains(&row));
        let response: Response =
            style.row(ui, rect, position * self.columns.len() + column, Role::Cell, text, is_selected);
        style.text(ui, rect, text, self.columns[column].align.unwrap_or(Align::Min), is_selected);
        if (self.selection.cursor, self.column) == (Some(row), column) {
            style.cursor(ui, rect, response.id);
        }
        if response.clicked() || response.secondary_clicked() {
            touched.cell = Some((position, column, response));
        }
        if self.editor.as_ref().is_some_and(|editor| editor.at == (row, column)) {
            let header: String = self.header(column);
            touched.editor = self.editor.as_mut().map(|editor| editor.show(ui, style, rect, &header, text));
        }
    }

    fn grid(&mut self, ui: &mut Ui, style: &RowStyle, widths: &[f32]) -> Touched {
        let mut touched = Touched::default();
        let reveals: bool = self.selection.needs_reveal && !ui.is_sizing_pass();
        let left: f32 = ui.max_rect().left() + widths.iter().take(self.column).sum::<f32>();
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        let mut table =
            TableBuilder::new(ui).striped(true).min_scrolled_height(0.0).auto_shrink(false).animate_scrolling(false);
        table = widths.iter().fold(table, |table, &width| table.column(egui_extras::Column::exact(width)));
        if let Some(position) = self.selection.cursor_in(&self.model).filter(|_| reveals) {
            table = table.scroll_to_row(position, None);
        }
        self.selection.needs_reveal &= !reveals;
        table
            .header(style.height, |mut row| {
                cells(&mut row, style, 0, widths, |ui, column| self.header_cell(ui, style, column, &mut touched));
            })
            .body(|body| {
                body.rows(style.height, self.model.count(), |mut row| {
                    let position: usize = row.index();
                    cells(&mut row, style, position + 1, widths, |ui, column| {
                        self.body_cell(ui, style, position, column, &mut touched)
                    });
                });
            });
        if let Some(width) = widths.get(self.column).filter(|_| reveals) {
            ui.scroll_to_rect(Rect::from_x_y_ranges(left..=left + width, ui.clip_rect().y_range()), None);
        }
        touched
    }

    fn commit(&mut self, widget: &Widget, pass: &mut Pass, editor: Option<Editor<(usize, usize)>>) {
        let Some(((row, column), text)) = editor.and_then(Editor::into_change) else { return };
        if let Some(before) = self.set_cell(row, column, &text).filter(|before| *before != text) {
            self.edits.entry((row, column)).or_insert((before, String::new())).1 = text;
            self.selection.needs_reveal = true;
            pass.emit_at(widget, EventKind::Edit, &[row, column], None);
        }
    }

    pub(crate) fn end_edit(&mut self, ctx: &Context, widget: &Widget, pass: &mut Pass, ending: Ending) {
        let editor = Editor::end_with_frame(&mut self.editor, ctx, pass.id(widget), ending);
        self.commit(widget, pass, editor);
    }
}

/// Draws those of a row's cells that are in sight. To screen readers they are the children of one row.
fn cells(
    row: &mut TableRow<'_, '_>,
    style: &RowStyle,
    number: usize,
    widths: &[f32],
    mut show: impl FnMut(&mut Ui, usize),
) {
    let id = style.id.with(("row", number));
    for column in 0..widths.len() {
        row.col(|ui| {
            if column == 0 {
                let whole = Rect::from_min_size(ui.max_rect().min, Vec2::new(widths.iter().sum(), style.height));
                let node = UiBuilder::new().scope_id(id).accessibility_parent(style.id).accessibility_role(Role::Row);
                ui.new_child(node.max_rect(whole)).set_min_size(whole.size());
                ui.ctx().accesskit_node_builder(id, |node| node.set_row_index(number));
            }
            if ui.clip_rect().width() > 0.0 {
                show(&mut ui.new_child(UiBuilder::new().max_rect(ui.max_rect()).accessibility_parent(id)), column);
            }
        });
    }
}

impl Control for Table {
    fn size(&self, view: &mut View<'_>) -> Size {
        // A dragged column must not make the table ask for more.
        let width = |column: &Column| column.width.unwrap_or(USUAL_WIDTH);
        let (width, row) = (self.columns.iter().map(width).sum::<f32>().max(USUAL_WIDTH), self.style(view).height);
        Size::flexible(
            Vec2::new(width, row * (f32::from(self.visible_rows) + 1.0)) + Vec2::splat(4.0),
            Vec2::new(40.0, row * 2.0),
        )
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let style: RowStyle = self.style(view);
        if style.has_focus {
            self.keys(view, &style);
        }
        let (response, mut ui) = framed(view, Role::Table, self.selection.is_multiple, self.editor.is_none());
        ui.ctx().accesskit_node_builder(style.id, |node| {
            node.set_row_count(self.model.count() + 1);
            node.set_column_count(self.columns.len());
        });
        let widths: Vec<f32> = self.widths(ui.available_width() - ui.spacing().scroll.allocated_width() - 0.5);
        let area =
            ScrollArea::horizontal().id_salt(style.id).min_scrolled_width(0.0).auto_shrink(false).animated(false);
        let touched: Touched = area.show(&mut ui, |ui| self.grid(ui, &style, &widths)).inner;

        if let Some((column, width)) = touched.edge {
            self.resize(widths, column, width);
        }
        // The position is that of the order as it was drawn, which an edit may change.
        let is_double: bool = touched
            .cell
            .as_ref()
            .is_some_and(|(position, _, cell)| self.selection.is_double_click(&self.model.key(*position), cell));
        let has_changed =
            touched.cell.as_ref().is_some_and(|(position, _, cell)| self.selection.click(&self.model, *position, cell));
        let is_clicked: bool = touched.cell.is_some() || touched.header.is_some();
        let ended = Editor::end_by_input(&mut self.editor, ui.ctx(), style.id, is_clicked);
        self.commit(view.widget, view.pass, ended);
        if is_clicked {
            response.request_focus();
        }
        view.emit_if(has_changed, EventKind::Selection);
        touched.header.into_iter().for_each(|column| self.toggle_sort(column));
        if let Some((_, column, _)) = touched.cell {
            self.column = column;
            if is_double && !self.edit() {
                self.activate(view);
            }
        }
        Some(touched.editor.filter(|_| self.editor.is_some()).unwrap_or(response))
    }

    fn keep_input(&mut self, old: &Widget) {
        old.control::<Table>().into_iter().for_each(|old| self.keep(&old));
    }
}
