//! Tables, their columns and their models.

use std::collections::BTreeMap;

use cookxml::{BoxError, Constants, Context, LibraryBuilder};

use super::choices::selection_modes;
use super::{WidgetTag, forgive, horizontal, unhonoured, widget_tag, with_control};
use crate::controls::Column;
use crate::values::Length;
use crate::{EventKind, Table, Widget};

/// A `<null/>` is an empty cell.
type Row = Vec<Option<String>>;

#[derive(Clone, Default)]
struct TableModel {
    headers: Vec<String>,
    rows: Vec<Row>,
    /// The least numbers of each.
    column_count: u8,
    row_count: u16,
}

fn add_row(table: &mut Table, row: Row) {
    table.push_row(row.into_iter().map(Option::unwrap_or_default));
}

fn set_model(table: &mut Widget, model: TableModel, cx: &mut Context<'_>) -> Result<(), BoxError> {
    let blank: usize = usize::from(model.row_count).saturating_sub(model.rows.len());
    cx.count_copy(blank * size_of::<Row>())?;
    with_control(table, |table: &mut Table| {
        if !table.rows().is_empty() {
            return Err("it has rows already".into());
        }
        table.widen(model.headers.len().max(model.column_count.into()));
        table
            .columns
            .iter_mut()
            .zip(model.headers)
            .for_each(|(column, header)| _ = column.header.get_or_insert(header));
        model.rows.into_iter().chain(vec![Row::new(); blank]).for_each(|row| add_row(table, row));
        Ok(())
    })?
}

pub(super) fn register(tags: &mut LibraryBuilder) {
    let resize_modes: Constants<bool> = Constants::new(
        ["OFF", "NEXT_COLUMN", "SUBSEQUENT_COLUMNS", "LAST_COLUMN", "ALL_COLUMNS"]
            .map(|mode| (format!("AUTO_RESIZE_{mode}"), mode != "OFF")),
    );
    let table = widget_tag(tags, "table", Table::new)
        .doc("Rows of text under headers. It takes `tablecolumn`s, and a model or a `vector` for each row.")
        .setter_doc("visiblerowcount", "Its preferred height, in rows. It starts at 8.")
        .setter_doc("selectionmode", "Whether several rows can be selected, as at first.")
        .setter_doc("model", "Its rows.")
        .setter_doc("editable", "Whether the user can change its cells. It starts false.")
        .setter_doc("sortable", "Whether a click on a header, or F8, sorts it. It starts true.")
        .setter_doc("autoresizemode", "With `AUTO_RESIZE_OFF` the columns keep their widths, and it scrolls sideways. With any other, they share its width.")
        .setter_doc("rowheight", "The height of each row.")
        .on_start(forgive)
        .setter_with("model", set_model)
        .adder_with(set_model)
        .adder_with(|table, column, _| with_control(table, |table: &mut Table| table.declare(column)))
        .adder_with(|table, row, _| with_control(table, |table| add_row(table, row)))
        .setter_via_with("selectionmode", selection_modes(), |table, mode, cx| {
            with_control(table, |table: &mut Table| table.selection.is_multiple = mode.is_multiple(cx))
        })
        .control_setter("editable", |table: &mut Table, editable| table.is_editable = editable)
        .control_setter("sortable", |table: &mut Table, sortable| table.is_sortable = sortable)
        .alias("sortable", "autocreaterowsorter")
        .control_setter_via("autoresizemode", resize_modes, |table: &mut Table, fills| table.fills_width = fills)
        .control_setter("rowheight", |table: &mut Table, Length(height)| table.row_height = Some(height))
        .control_setter("visiblerowcount", |table: &mut Table, rows| table.visible_rows = rows)
        .listener(EventKind::Action)
        .listener(EventKind::Selection)
        .listener(EventKind::Edit);
    unhonoured(
        table,
        "cellselectionenabled columnselectionallowed dragenabled fillsviewportheight gridcolor intercellspacing \
         preferredscrollableviewportsize rowmargin rowselectionallowed selectionbackground selectionforeground showgrid \
         showhorizontallines showverticallines",
    );

    tags.tag::<Column>("tablecolumn")
        .doc("The next column of a table.")
        .setter_doc("headervalue", "What its header says.")
        .setter_doc("identifier", "The field of a struct that it shows.")
        .setter_doc("preferredwidth", "Its width, or its share of the table's. It starts at 100.")
        .setter_doc("editable", "Whether the user can change its cells, whatever the table says.")
        .setter_doc("horizontalalignment", "Where its text stands.")
        .setter("headervalue", |column, header| column.header = Some(header))
        .setter("identifier", |column, field| column.identifier = Some(field))
        .setter("key", |column, is_key| column.is_key = is_key)
        .setter_doc("key", "Whether its cell tells which record a row is, so that a selection or edit follows that when the rows are replaced.")
        .setter("preferredwidth", |column, Length(width)| column.width = Some(width))
        .setter("editable", |column, editable| column.is_editable = Some(editable))
        .setter_via("horizontalalignment", horizontal(), |column, align| column.align = Some(align));

    tags.collection::<Row>();
    ["table", "noadd"].into_iter().for_each(|parent| model(tags, parent));
}

/// Anywhere else, a model is left out with a warning.
fn model(tags: &mut LibraryBuilder, parent: &str) {
    let model = tags
        .tag::<TableModel>("defaulttablemodel")
        .scoped_to(parent)
        .cloneable()
        .doc("A table's rows. A `vector` is one row, and a `map` gives a row of two cells for each key, in sorted order.")
        .setter_doc("columnidentifiers", "The headers of the columns that have none.")
        .setter_doc("columncount", "The least number of columns.")
        .setter_doc("rowcount", "The least number of rows. Empty ones make it up.")
        .on_start(forgive)
        .setter("columnidentifiers", |model, headers| model.headers = headers)
        .setter("columncount", |model, count| model.column_count = count)
        .setter("rowcount", |model, count| model.row_count = count)
        .adder(|model, row: Row| model.rows.push(row))
        .adder(|model, map: BTreeMap<String, String>| {
            model.rows.extend(map.into_iter().map(|(key, value)| vec![Some(key), Some(value)]));
        });
    unhonoured(model, "tablemodellistener");
}
