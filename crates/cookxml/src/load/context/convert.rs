//! Converting text, and taking attributes.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::FixedState;
use roxmltree::Attribute;

use super::{Context, Focus};
use crate::input::{Limit, trimmed};
use crate::library::{Switch, convert_usual};
use crate::load::mistakes;
use crate::name::loose;
use crate::object::{Object, Type};
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// A converter that is running.
#[derive(Clone, Copy)]
pub(in crate::load) struct Conversion {
    ty: Type,
    /// Its place in the type's chain.
    level: usize,
    text_hash: u64,
}

/// # Converting
impl Context<'_> {
    /// Converts text with the library's converter for `V`.
    ///
    /// That converter itself reaches the one that it replaced. If there is none, or that refuses, and the
    /// text is not the one that it was given, it reaches itself.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.converter_with(|text, cx| cx.convert::<u32>(&text.replace('_', "")));
    /// tags.tag::<u32>("size").text(|size, bytes| *size = bytes);
    /// assert_eq!(tags.build()?.load_str::<u32>("<size>1_000</size>")?, 1000);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the converter refuses the text, or there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn convert<V: 'static>(&mut self, text: &str) -> Result<V, BoxError> {
        let mut usual: Option<V> = None;
        if !self.library.converters.replaces_stock {
            convert_usual(text, &mut usual);
        }
        match usual {
            Some(value) => Ok(value),
            None => Ok(self.convert_in_pool(Type::of::<V>(), text)?.unpack()),
        }
    }

    /// Leaves the object in the pool, for the caller to empty, so that generic code need not put it back.
    #[inline(never)]
    fn convert_in_pool(&mut self, ty: Type, text: &str) -> Result<&mut Object, BoxError> {
        let object = self.convert_to(ty, text)?;
        Ok(self.state.pool.recycle(ty, object))
    }

    pub(crate) fn convert_to(&mut self, ty: Type, text: &str) -> Result<Object, BoxError> {
        let chain = self.library.converters.chain(ty);
        if let Some(leaf) = chain.last().filter(|converter| converter.is_leaf()) {
            return leaf.convert(text, self);
        }
        let text_hash = FixedState::default().hash_one(text);
        let Some(&running) = self.state.conversions.iter().rfind(|running| running.ty == ty) else {
            return self.run_converter(Conversion { ty, level: chain.len().saturating_sub(1), text_hash }, text);
        };
        let replaced =
            running.level.checked_sub(1).map(|level| self.run_converter(Conversion { ty, level, text_hash }, text));
        let mut itself =
            || (text_hash != running.text_hash).then(|| self.run_converter(Conversion { text_hash, ..running }, text));
        match replaced {
            Some(result) => result.or_else(|refusal| itself().and_then(Result::ok).ok_or(refusal)),
            None => itself().unwrap_or_else(|| Err(mistakes::converter_loops(ty).into())),
        }
    }

    fn run_converter(&mut self, conversion: Conversion, text: &str) -> Result<Object, BoxError> {
        let converter = self.library.converters.chain(conversion.ty).get(conversion.level);
        let converter = converter.ok_or_else(|| mistakes::no_converter(conversion.ty))?;
        // A small limit is meant for elements, and an `Option` of a `Vec` of a newtype is already four deep.
        self.element.limits().check(Limit::Depth, self.state.conversions.len().saturating_sub(16))?;
        self.state.conversions.push(conversion);
        let value = converter.convert(text, self);
        self.state.conversions.pop();
        value
    }

    /// Reports that the text in focus was refused.
    #[cold]
    pub(in crate::load) fn fail_value(&mut self, error: BoxError, text: &str) {
        let attribute = self.focus.attribute(self.element);
        let what = attribute.map_or_else(|| self.element.shown(), |it| quoted(self.element.written_attribute(it)));
        self.fail(error, DiagnosticKind::InvalidValue, &mistakes::invalid(text, &what));
    }

    /// The value of an element that has no text.
    pub(crate) fn convert_blank(&mut self, ty: Type) -> Result<Object, BoxError> {
        if self.library.converters.get(ty).is_none() {
            return Err(Diagnostic::new(DiagnosticKind::Missing, format_args!("it needs a `{ty}` inside it")).into());
        }
        self.convert_to(ty, "")
    }

    pub(crate) fn keeps_space(&self) -> bool {
        self.state.keeps_space
    }

    /// Lends a converter that splits its text the setter's separator, which the items' own converters then do not see.
    pub(crate) fn using_separator<R>(&mut self, split: impl FnOnce(Option<&str>, &mut Self) -> R) -> R {
        let separator: Option<Arc<str>> = self.state.separator.take();
        let result = split(separator.as_deref(), self);
        self.state.separator = separator;
        result
    }

    /// Whether the object in hand is read literally.
    pub(crate) fn is_literal(&self) -> bool {
        self.in_hand.is_some_and(|frame| frame.tag.is_literal)
    }

    /// The value by which the element picks no variant of the enum `ty`. A prefix counts only in a literal reading.
    pub(crate) fn unknown_case(&self, switch: &Switch, ty: Type) -> Option<&str> {
        let qualified = || self.element.attributes().find(|it| it.name() == switch.attribute).map(|it| it.value());
        let value: &str = self.element.attribute(&switch.attribute).or_else(qualified)?;
        Some(if self.library.is_literal(ty) { trimmed(value) } else { switch.case_name(value) })
    }

    /// Whether the text in hand is a run in mixed content.
    pub(crate) fn is_at_piece(&self) -> bool {
        matches!(self.focus, Focus::Piece(_))
    }

    /// The name of the child element whose value is being given to a setter for any name.
    pub(crate) fn entry_name(&self) -> String {
        self.in_hand.map(|frame| frame.progress.details().entry_name.clone()).unwrap_or_default()
    }

    pub(crate) fn is_converting<V: 'static>(&self) -> bool {
        self.state.conversions.last().is_some_and(|running| running.ty.is::<V>())
    }

    /// Converts an attribute of the element. Taken by a creator or a start hook, it goes to no setter.
    /// `name` is spelt as for [`Element::attribute`](crate::Element::attribute).
    ///
    /// # Errors
    /// If the value does not convert. The error has its place.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("buffer", |cx| Ok(vec![0_u8; cx.take_attribute("size")?.unwrap_or(16)]));
    /// assert_eq!(tags.build()?.load_str::<Vec<u8>>(r#"<buffer size="4"/>"#)?.len(), 4);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn take_attribute<V: 'static>(&mut self, name: &str) -> Result<Option<V>, BoxError> {
        let is_alike = |(_, attribute): &(usize, Attribute<'_, '_>)| {
            self.library.has_loose_names && attribute.namespace().is_none() && loose(attribute.name()).eq(loose(name))
        };
        let element = self.element;
        let Some((index, attribute)) =
            element.find_attribute(name).or_else(|| element.node().attributes().enumerate().find(is_alike))
        else {
            return Ok(None);
        };
        if let Some(taken) = self.taken {
            taken.attributes.insert(index);
        }
        let outer = std::mem::replace(&mut self.focus, Focus::on(attribute));
        let value: Result<V, BoxError> = match self.rewrite {
            Some(rewrite) => rewrite(element.value_of(attribute)).and_then(|text| self.convert(&text)),
            None => self.convert(element.value_of(attribute)),
        };
        self.focus = outer;
        value.map(Some).map_err(|error| {
            let lead = mistakes::invalid(attribute.value(), &quoted(attribute.name()));
            Diagnostic::from_error(DiagnosticKind::InvalidValue, error)
                .or_at(|| element.value_location(attribute), lead)
                .into()
        })
    }

    /// Like [`take_attribute`](Self::take_attribute), for one that must be there.
    ///
    /// # Errors
    /// If the attribute is absent or does not convert.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("port", |cx| cx.require_attribute::<u16>("number"));
    /// let library = tags.build()?;
    /// assert_eq!(library.load_str::<u16>(r#"<port number="80"/>"#)?, 80);
    /// assert!(library.load_str::<u16>("<port/>").is_err());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn require_attribute<V: 'static>(&mut self, name: &str) -> Result<V, BoxError> {
        self.take_attribute(name)?.ok_or_else(|| mistakes::missing_for_creator(self.element, name).into())
    }

    /// Like [`require_attribute`](Self::require_attribute), for a `String`, as in
    /// `Regex::new(&cx.require_string("pattern")?)`.
    ///
    /// # Errors
    /// If the attribute is absent.
    pub fn require_string(&mut self, name: &str) -> Result<String, BoxError> {
        self.require_attribute(name)
    }
}
