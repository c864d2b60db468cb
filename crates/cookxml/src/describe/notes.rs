//! What schemas and references both say of a tag or setter, beyond its description.

use crate::library::{ANY, AnySetter, SetterForm, TextMode};
use crate::name::{Name, XSI};

pub(super) fn setter_notes(setter: &AnySetter) -> Vec<String> {
    let wrapped = |item: &String| match item.as_str() {
        ANY => "It holds elements of any name.".to_owned(),
        item => format!("It holds `<{item}>` elements."),
    };
    let separated = |separator: &String| match separator.as_str() {
        " " => "White space stands between its items.".to_owned(),
        separator => format!("`{separator}` stands between its items."),
    };
    let notes = [
        (setter.form == SetterForm::Attribute).then(|| "Only an attribute.".to_owned()),
        (setter.form == SetterForm::Element).then(|| "Only an element.".to_owned()),
        setter.item_name.as_ref().map(wrapped),
        setter.separator.as_ref().map(separated),
        setter.is_flag.then(|| "An empty element means `true`.".to_owned()),
        (setter.text_mode == TextMode::Raw).then(|| "It is not trimmed.".to_owned()),
        setter.default.as_ref().map(|default| format!("The default is {default}.")),
    ];
    notes.into_iter().flatten().collect()
}

/// A name as a person would spell it.
pub(super) fn spelt(name: &str) -> String {
    match Name::split(name) {
        (Some(XSI), local) => format!("xsi:{local}"),
        (Some(roxmltree::NS_XML_URI), local) => format!("xml:{local}"),
        _ => name.to_owned(),
    }
}
