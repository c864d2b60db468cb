//! Adds rules to one pattern.

use std::fmt;

use cookxml::{Arguments, BoxError, Context, Diagnostic, DiagnosticKind, InheritableTagLibrary};

use crate::context::{Reading, Touch};
use crate::registration::{Class, Registration, Role};
use crate::rules::{OnBegin, OnBody, OnEnd, Property};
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
    pub(super) fn new(rules: &'b mut RuleSetBuilder) -> PatternBuilder<'b> {
        PatternBuilder(rules)
    }

    /// Adds any rule.
    ///
    /// ```
    /// use cookxml_digester::{RuleSet, SetProperties};
    ///
    /// #[derive(Default, cookxml::Cook)]
    /// struct Link { target: String }
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.register::<Link>().at("a").create::<Link>().rule(SetProperties::new().alias("href", "target"));
    /// assert_eq!(rules.build()?.load_str::<Link>("<a href='x.html'/>")?.target, "x.html");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn rule(self, rule: impl Rule) -> Self {
        self.register(Registration::new(rule))
    }

    pub(crate) fn register(self, registration: Registration) -> Self {
        let group: usize = self.0.groups.len() - 1;
        self.0.registrations.push(Registration { group, ..registration });
        self.0.groups[group].registrations.end += 1;
        self
    }

    /// Pushes `T::default()` at the start tag, and pops it at the end tag.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("list").create::<Vec<String>>();
    /// assert!(rules.build()?.load_str::<Vec<String>>("<list/>")?.is_empty());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// If the type's tag requires something that no rule gives, that is a warning. For an error, and for the
    /// tag's hooks and `#[cook(default = ..)]`, use [`Create::tag`].
    pub fn create<T: Default + 'static>(self) -> Self {
        self.rule(Create::of::<T>())
    }

    /// Like [`create`](Self::create), with what a closure makes from the [parameters](Self::param) that follow. They may
    /// stand anywhere inside the element: they are gathered before its other rules fire.
    ///
    /// ```
    /// use std::ops::Range;
    /// use cookxml_digester::{Param, RuleSet};
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.at("range").construct(|(from, to): (u8, u8)| from..to).param(Param::attribute(0, "from"));
    /// rules.at("range/to").param(Param::body(1));
    /// assert_eq!(rules.build()?.load_str::<Range<u8>>("<range from='1'><to>4</to></range>")?, 1..4);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn construct<A: Arguments, T: 'static>(self, make: impl Fn(A) -> T + Send + Sync + 'static) -> Self {
        self.rule(Create::constructor(move |arguments, _| Ok(make(arguments))))
    }

    /// Like [`create`](Self::create), with what a factory makes from the element.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("host").create_with(|cx| cx.require_attribute::<std::net::IpAddr>("address"));
    /// assert!(rules.build()?.load_str::<std::net::IpAddr>("<host address='::1'/>")?.is_loopback());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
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
        self.rule(Create::from_library::<T>(library.clone()))
    }

    /// Gives each attribute to the top object's setter of that name. An unknown one is an error.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Book { title: String, year: u16 }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.register::<Book>().at("book").create::<Book>().set_properties();
    /// assert_eq!(rules.build()?.load_str::<Book>("<book title='Dune' year='1965'/>")?.year, 1965);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn set_properties(self) -> Self {
        self.rule(SetProperties::new())
    }

    /// Gives each direct child's trimmed text to the top object's setter of that name. An unknown one is an error.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Book { title: String, year: u16 }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.register::<Book>().at("book").create::<Book>().nested_properties();
    /// assert_eq!(rules.build()?.load_str::<Book>("<book><title>Dune</title><year>1965</year></book>")?.year, 1965);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn nested_properties(self) -> Self {
        self.rule(NestedProperties::new())
    }

    /// Sets the top object's property that the attribute `name` names to the attribute `value`.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Book { title: String, year: u16 }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.register::<Book>().at("book").create::<Book>();
    /// rules.at("book/meta").set_property("name", "content");
    /// assert_eq!(rules.build()?.load_str::<Book>("<book><meta name='year' content='1965'/></book>")?.year, 1965);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn set_property(self, name: &str, value: &str) -> Self {
        self.rule(Property::Pair { name: name.to_owned(), value: value.to_owned() })
    }

    /// Gives the trimmed body to the top object's setter `name`. If there is none, the load ends.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Book { title: String, year: u16 }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.register::<Book>().at("book").create::<Book>();
    /// rules.at("book/info/published").body_property("year");
    /// assert_eq!(rules.build()?.load_str::<Book>("<book><info><published>1965</published></info></book>")?.year, 1965);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn body_property(self, name: &str) -> Self {
        self.rule(Property::Named(name.to_owned()))
    }

    /// Like [`body_property`](Self::body_property), with the name that a closure finds, such as the element's own.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Book { title: String, year: u16 }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.register::<Book>().at("book").create::<Book>();
    /// rules.at("book/field").body_property_with(|cx| cx.require_string("name"));
    /// assert_eq!(rules.build()?.load_str::<Book>("<book><field name='year'>1965</field></book>")?.year, 1965);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn body_property_with(
        self,
        name: impl Fn(&mut RuleContext<'_>) -> Result<String, BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(Property::Found(Box::new(name)))
    }

    /// Converts the trimmed body, and gives it to a closure with the top object.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("list").create::<Vec<u8>>();
    /// rules.at("list/n").body(|list: &mut Vec<u8>, n: u8| list.push(n));
    /// assert_eq!(rules.build()?.load_str::<Vec<u8>>("<list><n> 1 </n><n>2</n></list>")?, [1, 2]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn body<T: 'static, V: 'static>(self, set: impl Fn(&mut T, V) + Send + Sync + 'static) -> Self {
        self.body_with(move |top, value, _| {
            set(top, value);
            Ok(())
        })
    }

    /// Like [`body`](Self::body), for a closure that may fail or needs the [`Context`]. Its failure is reported
    /// as a bad value, and the load goes on.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("percent").create::<u8>().body_with(|it: &mut u8, value: u8, _| match value {
    ///     0..=100 => Ok(*it = value),
    ///     _ => Err("it is over 100".into()),
    /// });
    /// let error = rules.build()?.load_str::<u8>("<percent>120</percent>").unwrap_err();
    /// assert_eq!(error.to_string(), "<input>:1:10: invalid value `120`: it is over 100");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn body_with<T: 'static, V: 'static>(
        self,
        set: impl Fn(&mut T, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        let rule = OnBody(move |cx: &mut RuleContext<'_>, text: &str| {
            let text: &str = text.trim_ascii();
            let Some(value) = cx.core().on_text().convert_or_report(text) else { return Ok(()) };
            let (top, core) = cx.lend(0, |element| Touch::Value(element.name()))?;
            set_or_report(core.on_text(), text, |core| set(top, value, core));
            Ok(())
        });
        self.register(Registration {
            role: Role::Closure { top: Class::of::<T>(), attribute: None },
            ..Registration::new(rule)
        })
    }

    /// Converts an attribute, if it is there, and gives it to a closure with the top object. The name is spelt as
    /// for [`RuleContext::attribute`].
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("p").create::<String>().attribute("xml:lang", |it: &mut String, lang| *it = lang);
    /// assert_eq!(rules.build()?.load_str::<String>("<p xml:lang='de'/>")?, "de");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// Put it before [`set_properties`](Self::set_properties), which then does not refuse the attribute as unknown. If a
    /// field has the attribute's name and can read the text, that is set too, and then the closure runs.
    pub fn attribute<T: 'static, V: 'static>(
        self,
        name: &str,
        set: impl Fn(&mut T, V) + Send + Sync + 'static,
    ) -> Self {
        self.attribute_with(name, move |top, value, _| {
            set(top, value);
            Ok(())
        })
    }

    /// Like [`attribute`](Self::attribute), for a closure that may fail or needs the [`Context`]. Its failure is
    /// reported as a bad value, and the load goes on.
    pub fn attribute_with<T: 'static, V: 'static>(
        self,
        name: &str,
        set: impl Fn(&mut T, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        let (role, name) = (Role::Closure { top: Class::of::<T>(), attribute: Some(name.to_owned()) }, name.to_owned());
        let rule = OnBegin(move |cx: &mut RuleContext<'_>| {
            let Some((attribute, text)) = cx.read_attribute(&name, Reading::Taken)? else { return Ok(()) };
            let Some(value) = cx.core().on_attribute(attribute).convert_or_report(&text) else { return Ok(()) };
            let (top, core) = cx.lend(0, |_| Touch::Value(attribute.name()))?;
            set_or_report(core.on_attribute(attribute), &text, |core| set(top, value, core));
            Ok(())
        });
        self.register(Registration { role, ..Registration::new(rule) })
    }

    /// Moves this element's object, once complete, into the object under it.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("list").create::<Vec<String>>();
    /// rules.at("list/item").create::<String>().set_next(Vec::<String>::push);
    /// rules.at("list/item/name").body(|item: &mut String, name| *item = name);
    /// assert_eq!(rules.build()?.load_str::<Vec<String>>("<list><item><name>tea</name></item></list>")?, ["tea"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn set_next<P: 'static, C: 'static>(self, add: impl Fn(&mut P, C) + Send + Sync + 'static) -> Self {
        self.rule(Link::next(add))
    }

    /// Like [`set_next`](Self::set_next), for a closure that may fail or needs the [`Context`]. Its failure ends the load.
    ///
    /// ```
    /// type Table = std::collections::BTreeSet<u32>;
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("rows/row").create_with(|cx| cx.require_attribute::<u32>("id")).set_next_with(|table: &mut Table, id, _| {
    ///     if table.insert(id) { Ok(()) } else { Err(format!("the key {id} is taken").into()) }
    /// });
    /// let loaded = rules.build()?.loader().push(Table::new()).load::<Table>("<rows><row id='1'/><row id='1'/></rows>");
    /// assert_eq!(loaded.unwrap_err().to_string(), "<input>:1:21: the key 1 is taken");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn set_next_with<P: 'static, C: 'static>(
        self,
        add: impl Fn(&mut P, C, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(Link::next_with(add))
    }

    /// Moves this element's object, once complete, into the object at the bottom of the stack.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("doc").create::<Vec<String>>();
    /// rules.at("*/section").create_with(|cx| cx.require_string("title")).set_root(Vec::<String>::push);
    /// let xml = "<doc><section title='outer'><section title='inner'/></section></doc>";
    /// assert_eq!(rules.build()?.load_str::<Vec<String>>(xml)?, ["inner", "outer"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn set_root<R: 'static, C: 'static>(self, add: impl Fn(&mut R, C) + Send + Sync + 'static) -> Self {
        self.rule(Link::root(add))
    }

    /// Like [`set_root`](Self::set_root), for a closure that may fail or needs the [`Context`]. Its failure ends the load.
    pub fn set_root_with<R: 'static, C: 'static>(
        self,
        add: impl Fn(&mut R, C, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(Link::root_with(add))
    }

    /// Shows the top object the one under it, at the end tag.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("list").create::<Vec<usize>>();
    /// rules
    ///     .at("list/item")
    ///     .create::<usize>()
    ///     .set_top(|item: &mut usize, list: &mut Vec<usize>| *item = list.len())
    ///     .set_next(Vec::<usize>::push);
    /// assert_eq!(rules.build()?.load_str::<Vec<usize>>("<list><item/><item/></list>")?, [0, 1]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn set_top<C: 'static, P: 'static>(self, set: impl Fn(&mut C, &mut P) + Send + Sync + 'static) -> Self {
        self.rule(Link::top(set))
    }

    /// Like [`set_top`](Self::set_top), for a closure that may fail or needs the [`Context`]. Its failure ends the load.
    pub fn set_top_with<C: 'static, P: 'static>(
        self,
        set: impl Fn(&mut C, &mut P, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(Link::top_with(set))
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

    /// Like [`call`](Self::call), for a closure that may fail or needs the [`Context`]. Its failure ends the load.
    pub fn call_with<T: 'static, A: Arguments>(
        self,
        call: impl Fn(&mut T, A, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(Call::new_with(call))
    }

    /// Fills a parameter of the innermost [call](Self::call) or [constructor](Self::construct).
    pub fn param(self, param: Param) -> Self {
        self.rule(param)
    }

    /// Runs a closure at the start tag.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("*/li").on_begin(|cx| Ok(*cx.stack().top::<usize>()? += 1));
    /// assert_eq!(rules.build()?.loader().push(0_usize).load::<usize>("<ul><li/><li/></ul>")?.value, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn on_begin(
        self,
        begin: impl Fn(&mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(OnBegin(begin))
    }

    /// Runs a closure at the end tag with the element's own text, substituted and not trimmed.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("pre").create::<String>().on_body(|cx, text| Ok(*cx.stack().top::<String>()? += text));
    /// assert_eq!(rules.build()?.load_str::<String>("<pre>  a </pre>")?, "  a ");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn on_body(
        self,
        body: impl Fn(&mut RuleContext<'_>, &str) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.rule(OnBody(body))
    }

    /// Runs a closure at the end tag, in reverse order of registration.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("list").create::<Vec<u8>>().on_end(|cx| Ok(cx.stack().top::<Vec<u8>>()?.sort()));
    /// rules.at("list/n").body(Vec::<u8>::push);
    /// assert_eq!(rules.build()?.load_str::<Vec<u8>>("<list><n>2</n><n>1</n></list>")?, [1, 2]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn on_end(self, end: impl Fn(&mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync + 'static) -> Self {
        self.rule(OnEnd(end))
    }
}

#[inline]
fn set_or_report(mut core: Context<'_>, text: &str, set: impl FnOnce(&mut Context<'_>) -> Result<(), BoxError>) {
    if let Err(error) = set(&mut core) {
        let (refusal, start) = (Diagnostic::from_error(DiagnosticKind::InvalidValue, error), text.chars().take(80));
        core.report(refusal.after(format_args!("invalid value `{}`: ", String::from_iter(start))));
    }
}

impl fmt::Debug for PatternBuilder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PatternBuilder").field(&self.0.groups.last().map(|group| group.text(&self.0.patterns))).finish()
    }
}
