//! A table's rows as structs.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::read::{Source, read};
use super::write::{Fields, fields};
use super::{FieldError, FormError, is_within};
use crate::Table;

struct Row<'a> {
    names: Vec<String>,
    cells: &'a [String],
}

impl Source for Row<'_> {
    fn names(&self) -> Vec<String> {
        self.names.clone()
    }

    fn texts(&self, name: &str) -> Result<Vec<String>, FieldError> {
        let column = self
            .names
            .iter()
            .position(|it| it == name)
            .ok_or_else(|| FieldError::unfit(name, "no column has this identifier"))?;
        Ok(self.cells.get(column).filter(|cell| !cell.is_empty()).cloned().into_iter().collect())
    }
}

fn cell(fields: &Fields, name: &str) -> Result<String, FieldError> {
    match fields.iter().find(|(field, values)| field == name || (values.is_empty() && is_within(name, field))) {
        Some((_, values)) if values.len() > 1 => Err(FieldError::unfit(name, "a cell holds only one value")),
        Some((_, values)) => Ok(values.first().map(|value| value.text.clone()).unwrap_or_default()),
        None => Err(FieldError::unfit(
            name,
            "the struct has no such field, but this is a column's `identifier`, or the header of one that has none",
        )),
    }
}

/// # Rows as structs
impl Table {
    /// Like [`set_rows`](Self::set_rows), with a struct for each row. A column shows the field that its `identifier`
    /// names, or else its header. Other fields are not shown.
    ///
    /// ```
    /// use cookxml_egui::{Gui, Table};
    ///
    /// #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    /// struct Fruit { name: String, kilos: u32 }
    ///
    /// let gui = Gui::load(
    ///     r#"<table id="stock">
    ///          <tablecolumn identifier="kilos" headervalue="Weight"/>
    ///          <tablecolumn identifier="name" headervalue="Fruit"/>
    ///        </table>"#,
    /// )?;
    /// let mut stock = gui.get::<Table>("stock")?;
    /// stock.fill(&[Fruit { name: "Figs".into(), kilos: 3 }])?;
    ///
    /// assert_eq!(stock.rows(), [["3", "Figs"]]);
    /// assert_eq!(stock.read::<Fruit>(0)?.kilos, 3);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a column has no field, or a field's value is none for a cell. The rows then stay as they were.
    pub fn fill(&mut self, rows: impl IntoIterator<Item = impl Serialize>) -> Result<(), FormError> {
        let names: Vec<String> = self.identifiers();
        if names.is_empty() {
            return Err(FieldError::unfit("", "the table has no <tablecolumn> to show a field in").into());
        }
        let cells = |fields: Fields| names.iter().map(|name| cell(&fields, name)).collect();
        let rows: Vec<Vec<String>> =
            rows.into_iter().map(|row| fields(&row).and_then(cells)).collect::<Result<_, _>>()?;
        self.set_rows(rows);
        Ok(())
    }

    /// Makes a struct from a row, as after an edit.
    ///
    /// # Errors
    /// If there is no such row, and with each field whose cell does not convert, or that has no column.
    pub fn read<T: DeserializeOwned>(&self, row: usize) -> Result<T, FormError> {
        let cells: &[String] =
            self.rows().get(row).ok_or_else(|| FieldError::unfit("", format_args!("there is no row {row}")))?;
        read(&Row { names: self.identifiers(), cells })
    }

    fn identifiers(&self) -> Vec<String> {
        self.columns
            .iter()
            .zip(self.headers())
            .map(|(column, header)| column.identifier.clone().unwrap_or(header))
            .collect()
    }
}
