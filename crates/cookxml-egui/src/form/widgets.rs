//! A tree's widgets as the fields of a form.

use cookxml::BoxError;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::read::{Source, read};
use super::write::{Scalar, fields};
use super::{FieldError, FormError, find_variant, is_within};
use crate::controls::Group;
use crate::widget::WeakWidget;
use crate::{Button, Choice, Gui, Range, Tabs, Widget};

enum Field {
    One(Widget),
    /// The buttons of a group.
    Radios(Vec<Widget>),
}

/// What a button of a group stands for.
fn value_of(button: &Widget) -> String {
    let state = button.state();
    state.command.clone().or_else(|| state.names.first().cloned()).or_else(|| button.text()).unwrap_or_default()
}

/// What to tell the user of a spinner or slider whose value is not what they typed.
fn mistyped(widget: &Widget) -> Option<String> {
    let range = widget.control::<Range>().filter(|range| range.field.is_mistyped(range.value, range.scale()))?;
    Some(match (range.minimum.is_finite(), range.maximum.is_finite()) {
        (true, true) => format!("Enter a number from {} to {}.", range.minimum, range.maximum),
        (true, false) => format!("Enter a number, {} or more.", range.minimum),
        (false, true) => format!("Enter a number, {} or less.", range.maximum),
        (false, false) => "Enter a number.".to_owned(),
    })
}

/// Gives a widget the focus, on whichever tab it is.
fn turn_to(widget: &Widget) {
    for page in widget.ancestors() {
        if let Some(pane) = page.parent()
            && let Some(mut tabs) = pane.control::<Tabs>()
        {
            tabs.selected = pane.children().iter().position(|child| *child == page).unwrap_or(0);
        }
    }
    widget.request_focus();
}

impl Field {
    fn widgets(&self) -> &[Widget] {
        match self {
            Field::One(widget) => std::slice::from_ref(widget),
            Field::Radios(buttons) => buttons,
        }
    }

    /// The values that it offers, if it is a choice.
    fn options(&self) -> Vec<String> {
        match self {
            Field::One(widget) => widget.control::<Choice>().map(|choice| choice.all_values()).unwrap_or_default(),
            Field::Radios(buttons) => buttons.iter().map(value_of).collect(),
        }
    }

    fn get(&self) -> Result<Vec<String>, BoxError> {
        if self.widgets().iter().any(|widget| widget.any_control().is_none()) {
            return Err("its widget is borrowed already".into());
        }
        let is_on = |button: &&Widget| button.control::<Button>().is_some_and(|button| button.is_selected());
        match self {
            Field::Radios(buttons) => Ok(buttons.iter().filter(is_on).map(value_of).collect()),
            Field::One(widget) if widget.is::<Choice>() => {
                let (values, selected) = (self.options(), widget.control::<Choice>().map(|choice| choice.selected()));
                Ok(selected.into_iter().flatten().map(|index| values[index].clone()).collect())
            }
            Field::One(widget) => {
                let text: Option<String> = widget.any_control().and_then(|control| control.field_value());
                let text: String = text.ok_or_else(|| format!("a <{}> holds no value", widget.tag()))?;
                Ok((!text.is_empty()).then_some(text).into_iter().collect())
            }
        }
    }

    fn set(&self, values: &[&str]) -> Result<(), BoxError> {
        let set = |widget: &Widget, text: &str| {
            widget.any_control().map_or(Ok(()), |mut control| control.set_field_value(text))
        };
        match (self, values) {
            (Field::One(widget), [only]) => set(widget, only),
            (Field::One(widget), _) if widget.is::<Choice>() => {
                widget.control::<Choice>().map_or(Ok(()), |mut it| it.select_values(values))
            }
            (Field::One(widget), []) => set(widget, ""),
            (Field::Radios(_), [only]) if !self.options().iter().any(|it| it == only) => {
                Err(format!("it has no button for `{only}`").into())
            }
            (Field::Radios(buttons), [] | [_]) => buttons
                .iter()
                .try_for_each(|button| set(button, &values.contains(&value_of(button).as_str()).to_string())),
            _ => Err("it holds only one value".into()),
        }
    }

    fn fill(&self, values: &[Scalar]) -> Result<(), BoxError> {
        let options: Vec<String> = self.options();
        let spelt = values.iter().map(|Scalar { text, is_variant }| {
            is_variant.then(|| find_variant(text, &options)).flatten().unwrap_or(text)
        });
        self.set(&spelt.map(String::as_str).collect::<Vec<&str>>())
    }
}

impl<A: 'static> Source for Gui<A> {
    fn names(&self) -> Vec<String> {
        let groups = self.scope().ids().chain(self.scope().vars()).filter(|name| self.group(name).is_some());
        self.widget_names().chain(groups).map(str::to_owned).collect()
    }

    fn texts(&self, name: &str) -> Result<Vec<String>, FieldError> {
        let field: Field = self.field(name)?;
        match field.widgets().iter().find_map(mistyped) {
            Some(message) => Err(FieldError { field: name.to_owned(), message, is_input: true }),
            None => field.get().map_err(|why| FieldError::unfit(name, why)),
        }
    }

    fn is_choice(&self, name: &str) -> bool {
        self.field(name).is_ok_and(|field| !field.options().is_empty())
    }
}

/// # Forms
impl<A: 'static> Gui<A> {
    /// Shows each field of a struct in the widget of that name, and clears their errors. No event is sent.
    ///
    /// ```
    /// use serde::{Deserialize, Serialize};
    ///
    /// #[derive(Debug, PartialEq, Serialize, Deserialize)]
    /// struct Server { host: String, port: Option<u16>, secure: bool }
    ///
    /// let gui = cookxml_egui::Gui::load(r#"<panel><textfield id="host"/><textfield id="port"/><checkbox id="secure"/></panel>"#)?;
    /// let server = Server { host: "example.org".into(), port: Some(443), secure: true };
    /// gui.fill(&server)?;
    ///
    /// assert_eq!(gui.widget("port")?.text().unwrap(), "443");
    /// assert_eq!(gui.read::<Server>()?, server);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// With each field that has no widget, or whose widget cannot hold its value. The widgets then hold what they did.
    pub fn fill(&self, value: &(impl Serialize + ?Sized)) -> Result<(), FormError> {
        let (mut filled, mut errors) = (Vec::<(Field, Vec<String>)>::new(), Vec::<FieldError>::new());
        let all: Vec<String> = Source::names(self);
        for (name, values) in fields(value)? {
            // A struct that is `None` empties the widgets of all its fields.
            let mut names: Vec<&String> = all.iter().filter(|it| values.is_empty() && is_within(it, &name)).collect();
            names.extend(names.is_empty().then_some(&name));
            for name in names {
                let fill = |field: Field| {
                    let before: Vec<String> = field.get().map_err(|why| FieldError::unfit(name, why))?;
                    field
                        .fill(&values)
                        .map_err(|why| FieldError::unfit(name, format_args!("its widget cannot show it: {why}")))?;
                    Ok((field, before))
                };
                self.field(name).and_then(fill).map_or_else(|error| errors.push(error), |done| filled.push(done));
            }
        }
        for (field, before) in filled.iter().rev() {
            if errors.is_empty() {
                field.widgets().iter().for_each(|widget| widget.set_error(None));
            } else {
                // It has just held this.
                _ = field.set(&before.iter().map(String::as_str).collect::<Vec<&str>>());
            }
        }
        if errors.is_empty() { Ok(()) } else { Err(FormError(errors)) }
    }

    /// Makes a struct from the widgets that have its fields' names. [`fill`](Self::fill) has an example.
    ///
    /// # Errors
    /// With each field whose text does not convert, or that has no widget.
    pub fn read<T: DeserializeOwned>(&self) -> Result<T, FormError> {
        read(self)
    }

    /// Like [`read`](Self::read), but text that does not convert is [shown at its widget](Widget::set_error), the
    /// first such widget gets the focus, and the result is `None`.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Person { age: u8 }
    ///
    /// let gui = cookxml_egui::Gui::load(r#"<textfield id="age" text="old"/>"#)?;
    /// assert!(gui.submit::<Person>()?.is_none());
    /// assert_eq!(gui.widget("age")?.error().unwrap(), "Enter a whole number from 0 to 255.");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If something is wrong that no widget can show, such as a field that has none.
    pub fn submit<T: DeserializeOwned>(&self) -> Result<Option<T>, FormError> {
        let error: FormError = match read(&Clearing(self)) {
            Ok(value) => return Ok(Some(value)),
            Err(error) => error,
        };
        let widget_of =
            |error: &FieldError| self.field(&error.field).ok().filter(|_| error.is_input)?.widgets().last().cloned();
        let widgets: Vec<Option<Widget>> = error.fields().iter().map(widget_of).collect();
        for (widget, error) in
            widgets.iter().zip(error.fields()).filter_map(|(widget, error)| Some((widget.as_ref()?, error)))
        {
            let own: Option<String> = widget.state().error_text.clone();
            widget.set_error(Some(own.as_ref().unwrap_or(&error.message)));
        }
        widgets.iter().flatten().take(1).for_each(turn_to);
        if widgets.iter().all(Option::is_some) { Ok(None) } else { Err(error) }
    }

    fn group(&self, name: &str) -> Option<Group> {
        self.scope().id(name).or_else(|_| self.scope().var(name)).ok()
    }

    fn field(&self, name: &str) -> Result<Field, FieldError> {
        self.widget(name).cloned().map(Field::One).or_else(|absent| {
            let Group { members, .. } = self.group(name).ok_or_else(|| FieldError::unfit(name, absent))?;
            Ok(Field::Radios(members.borrow().iter().filter_map(WeakWidget::upgrade).collect()))
        })
    }
}

/// Takes the old error off each widget that is read.
struct Clearing<'a, A>(&'a Gui<A>);

impl<A: 'static> Source for Clearing<'_, A> {
    fn names(&self) -> Vec<String> {
        Source::names(self.0)
    }

    fn texts(&self, name: &str) -> Result<Vec<String>, FieldError> {
        self.0.field(name)?.widgets().iter().for_each(|widget| widget.set_error(None));
        self.0.texts(name)
    }

    fn is_choice(&self, name: &str) -> bool {
        self.0.is_choice(name)
    }
}
