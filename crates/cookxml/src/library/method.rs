//! What a method's name means to a tag, as a Java rule file would write it.

use super::{Tables, Tag};
use crate::report::wording::loose;

#[derive(Clone, Copy)]
pub(crate) enum Method {
    Named(usize),
    Setter(usize),
    Adders,
}

impl Tables {
    pub(crate) fn method(&self, tag: &Tag, name: &str) -> Option<Method> {
        if let Some(index) = tag.named_adder(name, self.loose_names) {
            return Some(Method::Named(index));
        }
        let setter = |name: &str| tag.property(name).map(Method::Setter);
        if let Some(found) = setter(name).or_else(|| setter(name.strip_prefix("set")?)) {
            return Some(found);
        }
        let what: &str = name.strip_prefix("add")?;
        let is_it = |child: &&Tag| loose(child.name.rsplit('.').next().unwrap_or("")).eq(loose(what));
        let is_taken: bool = !tag.adders.is_empty() && (what.is_empty() || self.children(tag).iter().any(is_it));
        is_taken
            .then_some(Method::Adders)
            .or_else(|| tag.property(what).filter(|&index| tag.properties[index].repeatable).map(Method::Setter))
    }
}
