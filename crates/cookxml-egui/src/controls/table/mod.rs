//! A table's rows, columns and selection.

mod order;
mod show;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fmt;

use egui::Align;
use order::Order;
pub use order::SortOrder;

use crate::rows::{Editor, Rows, Selection, after_insert, after_remove, follow};

#[derive(Clone, Default)]
pub(crate) struct Column {
    pub(crate) header: Option<String>,
    /// The field of a struct that it shows.
    pub(crate) identifier: Option<String>,
    pub(crate) width: Option<f32>,
    pub(crate) is_editable: Option<bool>,
    pub(crate) align: Option<Align>,
    /// Whether its cells tell the rows apart.
    pub(crate) is_key: bool,
    /// The width that it had when the user last dragged an edge of any column.
    dragged_width: Option<f32>,
}

impl Column {
    pub(crate) fn without_width(self) -> Column {
        Column { width: None, ..self }
    }
}

/// The rows, and the order in which they are shown.
#[derive(Default)]
struct Model {
    rows: Vec<Vec<String>>,
    sort: Option<(usize, SortOrder)>,
    /// Worked out when it is first needed, so that many changes cost one sort.
    order: OnceCell<Order>,
}

impl Model {
    fn cell(&self, row: usize, column: usize) -> &str {
        self.rows.get(row).and_then(|cells| cells.get(column)).map_or("", String::as_str)
    }

    fn order(&self) -> &Order {
        let sorted = |(column, order)| Order::sorted((0..self.rows.len()).map(|row| self.cell(row, column)), order);
        self.order.get_or_init(|| self.sort.map(sorted).unwrap_or_default())
    }

    fn rows_mut(&mut self) -> &mut Vec<Vec<String>> {
        self.order.take();
        &mut self.rows
    }
}

impl Rows for Model {
    type Key = usize;

    fn count(&self) -> usize {
        self.rows.len()
    }

    fn key(&self, position: usize) -> usize {
        self.order().index(position)
    }

    fn position(&self, &row: &usize) -> Option<usize> {
        (row < self.rows.len()).then(|| self.order().position(row))
    }

    fn text(&self, position: usize) -> &str {
        self.cell(self.key(position), self.sort.map_or(0, |(column, _)| column))
    }

    /// As a spreadsheet reads it.
    fn copy(&self, position: usize) -> String {
        let quoted = |cell: &String| {
            if cell.contains(['\t', '\n', '\r', '"']) {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell.clone()
            }
        };
        self.rows[self.key(position)].iter().map(quoted).collect::<Vec<String>>().join("\t")
    }
}

/// The control of `<table>`: rows of text.
///
/// A row's index is its place in [`rows`](Self::rows). Sorting changes only the order in which they are shown, so an
/// index is also that of the application's own list.
///
/// ```
/// use cookxml_egui::{Gui, SortOrder, Table};
///
/// let gui = Gui::load(r#"<table id="stock"><tablecolumn headervalue="Fruit"/><tablecolumn headervalue="Kilos"/></table>"#)?;
/// let mut stock = gui.get::<Table>("stock")?;
/// stock.set_rows([["Pears", "12"], ["Figs", "3"]]);
/// stock.sort_by(Some((1, SortOrder::Ascending)));
/// stock.select([0]);
///
/// assert_eq!(stock.shown_order(), [1, 0]);
/// assert_eq!(stock.rows()[stock.selected()[0]][0], "Pears");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Table {
    model: Model,
    pub(crate) columns: Vec<Column>,
    /// How many of the columns a `<tablecolumn>` has described.
    declared: usize,
    pub(crate) selection: Selection<usize>,
    /// The column that the keys act on.
    column: usize,
    editor: Option<Editor<(usize, usize)>>,
    /// What the user has typed, for a reload: by row and column, the text before and after.
    edits: BTreeMap<(usize, usize), (String, String)>,
    pub(crate) is_editable: bool,
    pub(crate) is_sortable: bool,
    /// Whether the columns share the table's width.
    pub(crate) fills_width: bool,
    pub(crate) row_height: Option<f32>,
    pub(crate) visible_rows: u16,
    is_sort_touched: bool,
}

impl Table {
    pub(crate) fn new() -> Table {
        Table {
            model: Model::default(),
            columns: Vec::new(),
            declared: 0,
            selection: Selection::new(true),
            column: 0,
            editor: None,
            edits: BTreeMap::new(),
            is_editable: false,
            is_sortable: true,
            fills_width: true,
            row_height: None,
            visible_rows: 8,
            is_sort_touched: false,
        }
    }

    /// The rows, as they were given and edited. A short row ends in empty cells.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.model.rows
    }

    /// Replaces the rows. Those that were selected and are still there stay so. A row is known by its cells in the
    /// columns with `key="true"`, or else by all of them.
    ///
    /// A row with more cells than there are columns adds columns.
    pub fn set_rows(&mut self, rows: impl IntoIterator<Item = impl IntoIterator<Item = impl ToString>>) {
        let new: Vec<Vec<String>> = rows.into_iter().map(|row| self.cells(row)).collect();
        let old: Vec<Vec<String>> = std::mem::replace(self.model.rows_mut(), new);
        let (moved, count) = (self.follow(&old), self.model.rows.len());
        // A selection that came through a reload has waited for its rows.
        self.move_rows(|row| if old.is_empty() { (row < count).then_some(row) } else { *moved.get(row)? });
    }

    /// Puts a row at `index`, or at the end if there are fewer.
    pub fn insert_row(&mut self, index: usize, row: impl IntoIterator<Item = impl ToString>) {
        let (row, count) = (self.cells(row), self.model.rows.len());
        self.model.rows_mut().insert(index.min(count), row);
        if index < count {
            self.move_rows(|row| Some(after_insert(row, index)));
        }
    }

    /// Adds a row at the end.
    pub fn push_row(&mut self, row: impl IntoIterator<Item = impl ToString>) {
        self.insert_row(usize::MAX, row);
    }

    /// Takes a row out, if there is one at `index`.
    pub fn remove_row(&mut self, index: usize) -> Option<Vec<String>> {
        let row: Vec<String> = (index < self.model.rows.len()).then(|| self.model.rows_mut().remove(index))?;
        self.move_rows(|row| after_remove(row, index));
        Some(row)
    }

    /// Changes a cell, and gives what it held. None, with no change, if there is no such row or column.
    pub fn set_cell(&mut self, row: usize, column: usize, text: impl ToString) -> Option<String> {
        let cells: &mut Vec<String> = self.model.rows.get_mut(row).filter(|_| column < self.columns.len())?;
        cells.resize(cells.len().max(column + 1), String::new());
        if self.model.sort.is_some_and(|(sorted, _)| sorted == column) {
            self.model.order.take();
        }
        Some(std::mem::replace(&mut cells[column], text.to_string()))
    }

    /// Each column's header. One that was given none has a letter, as in a spreadsheet.
    pub fn headers(&self) -> Vec<String> {
        (0..self.columns.len()).map(|column| self.header(column)).collect()
    }

    /// Sets the headers from the first on, and adds columns as needed.
    pub fn set_headers(&mut self, headers: impl IntoIterator<Item = impl ToString>) {
        for (index, header) in self.cells(headers).into_iter().enumerate() {
            self.columns[index].header = Some(header);
        }
    }

    /// The indexes of the selected rows, in order.
    pub fn selected(&self) -> Vec<usize> {
        self.selection.keys.range(..self.model.rows.len()).copied().collect()
    }

    /// Selects these rows and no others, and scrolls to the first. No event is sent.
    pub fn select(&mut self, rows: impl IntoIterator<Item = usize>) {
        self.selection.set(rows);
    }

    /// The column that it is sorted by, and which way.
    pub fn sorted_by(&self) -> Option<(usize, SortOrder)> {
        self.model.sort
    }

    /// Sorts what is shown by a column, or not at all. Cells that are numbers are compared as such, and others
    /// without regard to case.
    pub fn sort_by(&mut self, sort: Option<(usize, SortOrder)>) {
        (self.model.sort, self.model.order, self.selection.needs_reveal) = (sort, OnceCell::new(), true);
    }

    /// The rows' indexes, from the top of the table to its bottom.
    pub fn shown_order(&self) -> Vec<usize> {
        (0..self.model.count()).map(|position| self.model.key(position)).collect()
    }

    /// Describes the next column.
    pub(crate) fn declare(&mut self, column: Column) {
        self.declared += 1;
        self.widen(self.declared);
        let own: &mut Column = &mut self.columns[self.declared - 1];
        *own = Column { header: column.header.or(own.header.take()), ..column };
    }

    /// Replaces a column. Without a `width` it stays as wide; with one, that counts in place of what the user dragged.
    pub(crate) fn set_column(&mut self, index: usize, column: Column) {
        let width: Option<f32> = column.width;
        self.columns[index] = Column { width: width.or(self.columns[index].width), ..column };
        // Shares mean something only beside the other columns' own.
        let undone = if self.fills_width { &mut self.columns[..] } else { &mut self.columns[index..=index] };
        undone.iter_mut().filter(|_| width.is_some()).for_each(|column| column.dragged_width = None);
    }

    pub(crate) fn widen(&mut self, columns: usize) {
        self.columns.resize(self.columns.len().max(columns), Column::default());
    }

    fn cells(&mut self, row: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
        let cells: Vec<String> = row.into_iter().map(|cell| cell.to_string()).collect();
        self.widen(cells.len());
        cells
    }

    fn header(&self, column: usize) -> String {
        self.columns[column].header.clone().unwrap_or_else(|| {
            let places = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
            places.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect::<Vec<char>>().iter().rev().collect()
        })
    }

    /// For each of these earlier rows, where it is now.
    fn follow(&self, old: &[Vec<String>]) -> Vec<Option<usize>> {
        let keys: Vec<usize> = (0..self.columns.len()).filter(|&column| self.columns[column].is_key).collect();
        if keys.is_empty() {
            return follow(old, self.rows());
        }
        let [old, new] = [old, self.rows()].map(|rows| {
            rows.iter()
                .map(|row| keys.iter().map(|&column| row.get(column)).collect())
                .collect::<Vec<Vec<Option<&String>>>>()
        });
        follow(&old, &new)
    }

    fn move_rows(&mut self, moved: impl Fn(usize) -> Option<usize>) {
        self.selection.remap(|&row| moved(row));
        self.edits.clear();
        self.editor = self.editor.take().and_then(|editor| editor.remap(|&(row, column)| Some((moved(row)?, column))));
    }

    /// Takes over the selection, and what the user has done to the same table before a reload.
    fn keep(&mut self, old: &Table) {
        self.column = old.column.min(self.columns.len().saturating_sub(1));
        for (&(row, column), (before, after)) in &old.edits {
            if self.model.cell(row, column) == before && self.set_cell(row, column, after).is_some() {
                self.edits.insert((row, column), (before.clone(), after.clone()));
            }
        }
        if old.is_sort_touched {
            (self.model.sort, self.is_sort_touched) = (old.model.sort, true);
        }
        self.columns.iter_mut().zip(&old.columns).for_each(|(new, old)| new.dragged_width = old.dragged_width);
        self.editor = old.editor.as_ref().map(Editor::resumed);
        self.select(old.selection.keys.iter().copied());
        if !self.rows().is_empty() {
            let (moved, edits) = (self.follow(old.rows()), std::mem::take(&mut self.edits));
            self.move_rows(|row| *moved.get(row)?);
            self.edits = edits;
        }
        self.model.order.take();
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("headers", &self.headers())
            .field("rows", &self.rows().len())
            .finish_non_exhaustive()
    }
}
