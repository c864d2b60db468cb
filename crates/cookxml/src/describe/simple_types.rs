//! The schema's types for texts, one for each distinct syntax.

use super::schema::escaped;
use crate::library::{Syntax, folded_constant};

#[derive(Default)]
pub(super) struct SimpleTypes {
    /// Each with whether the text may also be several such, or none.
    known: Vec<(Syntax, bool)>,
}

impl SimpleTypes {
    /// The name of the type for this syntax.
    pub(super) fn name(&mut self, syntax: &Syntax, may_be_list: bool) -> String {
        if forms(syntax).contains(&restriction("string", [])) && !matches!(syntax, Syntax::Either(_)) {
            return "xs:string".to_owned();
        }
        let wanted = (syntax.clone(), may_be_list);
        let index = self.known.iter().position(|known| *known == wanted).unwrap_or_else(|| {
            self.known.push(wanted);
            self.known.len() - 1
        });
        format!("value.{index}")
    }

    pub(super) fn write(&self, out: &mut String) {
        for (index, (syntax, may_be_list)) in self.known.iter().enumerate() {
            out.push_str(&format!("  <xs:simpleType name=\"value.{index}\">\n    <xs:union>\n"));
            for form in forms(syntax)
                .into_iter()
                .chain(may_be_list.then(|| restriction("token", [("pattern", "(.*[ ,].*)?".to_owned())])))
            {
                out.push_str(&format!("      <xs:simpleType>{form}</xs:simpleType>\n"));
            }
            out.push_str("    </xs:union>\n  </xs:simpleType>\n");
        }
    }
}

/// The restrictions of which a text must meet one.
fn forms(syntax: &Syntax) -> Vec<String> {
    match syntax {
        Syntax::Text | Syntax::Described(_) | Syntax::List(_) => vec![restriction("string", [])],
        Syntax::Boolean => {
            vec![names(&["true", "false"]), any_case(&["true", "false", "yes", "no", "on", "off", "1", "0"])]
        }
        Syntax::Character => vec![restriction("string", [("length", "1".to_owned())])],
        Syntax::Integer { min, max } => {
            // Validators need not count beyond 64 bits.
            let bounds = [
                ("minInclusive", i64::try_from(*min).map(|min| min.to_string())),
                ("maxInclusive", u64::try_from(*max).map(|max| max.to_string())),
            ];
            let in_other_radix = "[+\\-]?0([xX][0-9a-fA-F]+|[oO][0-7]+|[bB][01]+)".to_owned();
            vec![
                restriction("integer", bounds.into_iter().filter_map(|(facet, bound)| Some((facet, bound.ok()?)))),
                restriction("token", [("pattern", in_other_radix)]),
            ]
        }
        Syntax::Number => {
            vec![restriction("double", []), any_case(&["inf", "+inf", "-inf", "infinity", "-infinity", "nan"])]
        }
        // Editors complete from the enumeration; the pattern admits the other spellings.
        Syntax::Constants(constants) => vec![names(constants), loosely(constants)],
        Syntax::ExactConstants(constants) => vec![names(constants)],
        Syntax::Either(each) => each.iter().flat_map(forms).collect(),
        Syntax::Optional(inner) => [forms(inner), vec![restriction("token", [("length", "0".to_owned())])]].concat(),
    }
}

fn restriction(base: &str, facets: impl IntoIterator<Item = (&'static str, String)>) -> String {
    let facets: String =
        facets.into_iter().map(|(facet, value)| format!("<xs:{facet} value=\"{}\"/>", escaped(&value))).collect();
    format!("<xs:restriction base=\"xs:{base}\">{facets}</xs:restriction>")
}

fn names(names: &[impl AsRef<str>]) -> String {
    restriction("token", names.iter().map(|name| ("enumeration", name.as_ref().to_owned())))
}

fn any_case(names: &[&str]) -> String {
    restriction("token", names.iter().map(|name| ("pattern", name.chars().map(either_case).collect())))
}

fn either_case(c: char) -> String {
    match c {
        c if c.is_ascii_alphabetic() => format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase()),
        c if "\\|.?*+(){}[]^-".contains(c) => format!("\\{c}"),
        c => c.to_string(),
    }
}

/// Like [`any_case`], with any `-` and `_` between letters and digits.
fn loosely(names: &[String]) -> String {
    let pattern = |name: &String| {
        let chars: Vec<char> = folded_constant(name).collect();
        let joint = |at: usize| at > 0 && chars[at - 1].is_alphanumeric() && chars[at].is_alphanumeric();
        (0..chars.len()).map(|at| if joint(at) { "[\\-_]*" } else { "" }.to_owned() + &either_case(chars[at])).collect()
    };
    restriction("token", names.iter().map(|name| ("pattern", pattern(name))))
}
