//! Adds rules to one pattern.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use cookxml::{Arguments, BoxError, Element, InheritableTagLibrary};

use crate::rule::Events;
use crate::rule_set::Registration;
use crate::rules::{OnBegin, OnBody, OnEnd, set_from_attributes, set_from_body, set_named_from_body};
use crate::{Call, Create, Link, NestedProperties, Param, Rule, RuleContext, RuleSetBuilder, SetProperties};

/// Adds rules to a pattern, in the order in which they will fire.
///
/// Each method is short for a [`rule`](Self::rule); the rules' own types have more options.
///
/// ```
/// use cookxml_digester::RuleSet;
///
/// #[derive(Default, cookxml::Cook)]
/// struct Book { year: u16, title: String }
///
/// let mut rules = RuleSet::builder();
/// rules.register::<Book>();
/// rules.at("catalog").create::<Vec<Book>>();
/// rules.at("catalog/book").create::<Book>().set_properties().set_next(Vec::<Book>::push);
/// rules.at("catalog/book/info/title").body_property("title");
///
/// let xml = "<catalog><book year='1965'><info><title>Dunes</title></info></book></catalog>";
/// let books: Vec<Book> = rules.build()?.load_str(xml)?;
/// assert_eq!((books[0].year, books[0].title.as_str()), (1965, "Dunes"));
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct PatternBuilder<'b>(&'b mut RuleSetBuilder);

impl<'b> PatternBuilder<'b> {
    pub(crate) fn new(rules: &'b mut RuleSetBuilder) -> PatternBuilder<'b> {
        PatternBuilder(rules)
    }

    /// Adds any rule.
    pub fn rule(self, rule: impl Rule) -> Self {
        self.shared_rule(Arc::new(rule))
    }

    pub(crate) fn shared_rule(self, rule: Arc<dyn Rule>) -> Self {
        if let Some(group) = self.0.groups.last_mut() {
            let events: Events = Events::wanted_by(&*rule);
            group.registrations.push(Registration { rule, events, location: group.location.clone() });
        }
        self
    }

    /// Pushes `T::default()` at the start tag, and pops it at the end tag. For a tag's hooks and
    /// its check of what is required, use [`Create::tag`].
    pub fn create<T: Default + 'static>(self) -> Self {
        self.create_with(|_| Ok(T::default()))
    }

    /// Like [`create`](Self::create), with what a factory makes from the element.
    pub fn create_with<T: 'static>(
        self,
        factory: impl Fn(&mut RuleContext<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(Create::new(factory))
    }

    /// Like [`create`](Self::create), with the `T` that a tag library builds from the element. No rule fires inside it.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Server { port: u16 }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("*/server").create_from::<Server>(&cookxml::library_for::<Server>()?);
    /// let server: Server = rules.build()?.load_str("<any><thing><server port='80'/></thing></any>")?;
    /// assert_eq!(server.port, 80);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn create_from<T: 'static>(self, library: &InheritableTagLibrary) -> Self {
        let library: InheritableTagLibrary = library.clone();
        let create: Create = Create::new(move |cx| {
            cx.skip_content();
            let element: Element<'_> = cx.element();
            cx.core().with_library(&library).build::<T>(element)
        });
        // The library has reported its own errors, so the load can go on and find the rest.
        self.rule(create.ignore_failure())
    }

    /// Gives each attribute to the top object's setter of that name. An unknown one is an error.
    pub fn set_properties(self) -> Self {
        self.rule(SetProperties::new())
    }

    /// Gives each direct child's trimmed text to the top object's setter of that name. An unknown one is an error.
    pub fn nested_properties(self) -> Self {
        self.rule(NestedProperties::new())
    }

    /// Sets the top object's property that the attribute `name` names to the attribute `value`.
    pub fn set_property(self, name: &str, value: &str) -> Self {
        self.rule(set_from_attributes(name, value))
    }

    /// Gives the trimmed body to the top object's setter `name`. If there is none, the load ends.
    pub fn body_property(self, name: &str) -> Self {
        self.rule(set_named_from_body(name))
    }

    /// Like [`body_property`](Self::body_property), with the name that a closure finds, such as the element's own.
    pub fn body_property_with(
        self,
        name: impl Fn(&mut RuleContext<'_>) -> Result<String, BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(set_from_body(name))
    }

    /// Converts the trimmed body, and gives it to a closure with the top object.
    pub fn body<T: 'static, V: 'static>(self, set: impl Fn(&mut T, V) + Send + Sync + 'static) -> Self {
        self.on_body(move |cx, text| {
            let (text, mut core) = (text.trim_ascii(), cx.core().on_text());
            if let Some(value) = core.convert_or_report(text) {
                set(cx.stack().top()?, value);
            }
            Ok(())
        })
    }

    /// Converts an attribute, if it is there, and gives it to a closure with the top object.
    pub fn attribute<T: 'static, V: 'static>(
        self,
        name: &str,
        set: impl Fn(&mut T, V) + Send + Sync + 'static,
    ) -> Self {
        let name: String = name.to_owned();
        self.on_begin(move |cx| {
            let Some(attribute) = cx.attribute_node(&name) else { return Ok(()) };
            let text: Cow<'_, str> = cx.attribute_value(attribute)?;
            cx.requests.taken.push(attribute.range().start);
            if let Some(value) = cx.core().on_attribute(attribute).convert_or_report(&text) {
                set(cx.stack().top()?, value);
            }
            Ok(())
        })
    }

    /// Moves this element's object, once complete, into the object under it.
    pub fn set_next<P: 'static, C: 'static>(self, add: impl Fn(&mut P, C) + Send + Sync + 'static) -> Self {
        self.rule(Link::next(add))
    }

    /// Moves this element's object, once complete, into the object at the bottom of the stack.
    pub fn set_root<R: 'static, C: 'static>(self, add: impl Fn(&mut R, C) + Send + Sync + 'static) -> Self {
        self.rule(Link::root(add))
    }

    /// Shows the top object the one under it, at the end tag.
    pub fn set_top<C: 'static, P: 'static>(self, set: impl Fn(&mut C, &mut P) + Send + Sync + 'static) -> Self {
        self.rule(Link::top(set))
    }

    /// Calls a closure at the end tag with the top object and the [parameters](Self::param) gathered since the start tag.
    ///
    /// ```
    /// use cookxml_digester::{Param, RuleSet};
    ///
    /// type Sizes = Vec<(String, u32)>;
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.at("sizes").create::<Sizes>();
    /// rules.at("sizes/size").call(Sizes::push).param(Param::attribute(0, "of"));
    /// rules.at("sizes/size/bytes").param(Param::body(1));
    ///
    /// let xml = "<sizes><size of='page'><bytes>4096</bytes></size></sizes>";
    /// assert_eq!(rules.build()?.load_str::<Sizes>(xml)?, [("page".to_owned(), 4096)]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn call<T: 'static, A: Arguments>(self, call: impl Fn(&mut T, A) + Send + Sync + 'static) -> Self {
        self.rule(Call::new(call))
    }

    /// Fills a parameter of the innermost call.
    pub fn param(self, param: Param) -> Self {
        self.rule(param)
    }

    /// Runs a closure at the start tag.
    pub fn on_begin(
        self,
        begin: impl Fn(&mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(OnBegin(begin))
    }

    /// Runs a closure at the end tag with the element's own text, substituted and not trimmed.
    pub fn on_body(
        self,
        body: impl Fn(&mut RuleContext<'_>, &str) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(OnBody(body))
    }

    /// Runs a closure at the end tag, in reverse order of registration.
    pub fn on_end(self, end: impl Fn(&mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync + 'static) -> Self {
        self.rule(OnEnd(end))
    }
}

impl fmt::Debug for PatternBuilder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PatternBuilder").field(&self.0.groups.last().map(|group| &group.text)).finish()
    }
}
