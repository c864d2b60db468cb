//! Plugins: a document chooses a registered class, which brings rules of its own.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use cookxml::roxmltree::Attribute;
use cookxml::{BoxError, Diagnostic, DiagnosticKind, Element, InheritableTagLibrary, Location, TagInfo};
use foldhash::HashMap;

use crate::context::Reading;
use crate::files::load_into;
use crate::registration::{Group, Source};
use crate::rules::{check_tag, create_by_name};
use crate::stack::short_name;
use crate::{Rule, RuleContext, RuleEvent, RuleSet, RuleSetBuilder, SetProperties};

/// A plugin class and the options that a document declared it with.
#[derive(Debug)]
pub struct Declaration {
    class: String,
    options: BTreeMap<String, String>,
    location: Location,
    rules: OnceCell<RuleSet>,
}

impl Declaration {
    /// The name of the class's tag in the library.
    pub fn class(&self) -> &str {
        &self.class
    }

    /// An attribute of the declaration. A class that is used undeclared has none.
    pub fn option(&self, name: &str) -> Option<&str> {
        self.options.get(name).map(String::as_str)
    }
}

/// Finds a plugin's private rules. It is asked once for each [`Declaration`]. Closures implement it.
///
/// The stock ways follow those that you [add](RuleSetBuilder::rule_finder):
///
/// 1. `file` or `resource` on the declaration: a rule file, read through the document's resolver.
/// 2. `ruleclass`, `method` or both: the [source](RuleSetBuilder::source) named `ruleclass`, or
///    `ruleclass.method`, the plugin's class standing in for a missing `ruleclass`.
/// 3. The source named as the plugin's class.
/// 4. [`SetProperties`], for which an unknown attribute is a warning, unless the declaration has `setprops="false"`.
pub trait RuleFinder: Send + Sync + 'static {
    /// Adds the plugin's rules, and says whether it did. The pattern `""` is the plugin's own element.
    ///
    /// # Errors
    /// An error ends the load.
    fn find(&self, declaration: &Declaration, rules: &mut RuleSetBuilder) -> Result<bool, BoxError>;
}

impl<F: Fn(&Declaration, &mut RuleSetBuilder) -> Result<bool, BoxError> + Send + Sync + 'static> RuleFinder for F {
    fn find(&self, declaration: &Declaration, rules: &mut RuleSetBuilder) -> Result<bool, BoxError> {
        self(declaration, rules)
    }
}

/// The declarations in one plugin's element, or outside all.
#[derive(Default)]
pub(crate) struct Level {
    by_id: HashMap<String, Rc<Declaration>>,
    by_class: HashMap<String, Rc<Declaration>>,
}

/// The declarations that are visible, outermost first.
#[derive(Default)]
pub(crate) struct Declarations {
    outermost: Level,
    pub(crate) inner: Vec<Level>,
}

impl Declarations {
    fn innermost(&mut self) -> &mut Level {
        self.inner.last_mut().unwrap_or(&mut self.outermost)
    }

    fn levels(&self) -> impl Iterator<Item = &Level> {
        self.inner.iter().rev().chain([&self.outermost])
    }
}

/// Declares a plugin: its element has an `id`, a `class`, and any options for the [finders](RuleFinder).
///
/// A declaration must come before its use. It replaces an earlier one of that `id`, and one inside
/// a plugin's element ends with that element.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct PluginDeclaration {}

impl PluginDeclaration {
    /// The rule.
    pub fn new() -> PluginDeclaration {
        PluginDeclaration {}
    }
}

impl Rule for PluginDeclaration {
    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let (id, class): (String, String) = (cx.require_attribute("id")?, cx.require_attribute("class")?);
        let element: Element<'_> = cx.element();
        let location: Location =
            cx.attribute_node("class").map_or_else(|| cx.location(), |attribute| element.value_location(attribute));
        check_tag(cx.library(), &class).map_err(|unknown| unknown.at(location.clone()))?;
        let plain = element.node().attributes().filter(|attribute| attribute.namespace().is_none());
        let options = plain
            .map(|attribute| Ok((attribute.name().to_owned(), cx.attribute_value(attribute)?.into_owned())))
            .collect::<Result<_, BoxError>>()?;
        let declaration: Rc<Declaration> =
            Rc::new(Declaration { class: class.clone(), options, location, rules: OnceCell::new() });
        let level: &mut Level = cx.state.declarations.innermost();
        level.by_class.insert(class, declaration.clone());
        level.by_id.insert(id, declaration);
        Ok(())
    }

    fn wants(&self, event: RuleEvent) -> bool {
        event == RuleEvent::Begin
    }
}

/// Creates the plugin that an element chooses, and lets only that plugin's rules match inside it.
///
/// `plugin-class` names a tag in the library, and goes before `plugin-id`, which names a
/// [declaration](PluginDeclaration), and that before the [default](Self::or_class). Whichever it
/// is, its object must be of the base type or have an upcast to it.
///
/// ```
/// use std::fmt::Display;
/// use cookxml_digester::{PluginCreate, RuleSet};
///
/// let mut rules = RuleSet::builder();
/// rules.tags().tag::<u32>("number");
/// rules.tags().upcast(|number: u32| Box::new(number) as Box<dyn Display>);
/// rules.source("number", |rules| {
///     rules.at("digits").body(|number: &mut u32, digits| *number = digits);
/// });
/// rules.at("value").rule(PluginCreate::new::<Box<dyn Display>>());
///
/// let xml = "<value plugin-class='number'><digits>42</digits></value>";
/// assert_eq!(rules.build()?.load_str::<Box<dyn Display>>(xml)?.to_string(), "42");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct PluginCreate {
    base: String,
    is_base: fn(TagInfo<'_>) -> bool,
    default: Option<String>,
    attributes: Option<[String; 2]>,
}

impl PluginCreate {
    /// A mount point for plugins of the base type `B`.
    pub fn new<B: 'static>() -> PluginCreate {
        PluginCreate { base: short_name::<B>(), is_base: |tag| tag.makes::<B>(), default: None, attributes: None }
    }

    /// Sets the class for an element that chooses none.
    #[must_use]
    pub fn or_class(self, class: &str) -> PluginCreate {
        PluginCreate { default: Some(class.to_owned()), ..self }
    }

    /// Renames `plugin-class` and `plugin-id` for this rule. A name may have a [namespace](RuleContext::attribute).
    #[must_use]
    pub fn attributes(self, class: &str, id: &str) -> PluginCreate {
        PluginCreate { attributes: Some([class.to_owned(), id.to_owned()]), ..self }
    }

    fn check_class(&self, library: &InheritableTagLibrary, class: &str) -> Result<(), Diagnostic> {
        if (self.is_base)(check_tag(library, class)?) {
            return Ok(());
        }
        Err(Diagnostic::new(DiagnosticKind::MisplacedTag, format_args!("the plugin `{class}` is no `{}`", self.base)))
    }

    fn choose(&self, cx: &mut RuleContext<'_>) -> Result<Rc<Declaration>, BoxError> {
        let of_set = || cx.group().settings.iter().rev().find_map(|settings| settings.plugin_attributes.clone());
        let names = self.attributes.clone().or_else(of_set).unwrap_or(["plugin-class", "plugin-id"].map(String::from));
        let element: Element<'_> = cx.element();
        let [class, id]: [Option<Attribute<'_, '_>>; 2] = names.each_ref().map(|name| cx.attribute_node(name));
        cx.requests.read.extend([class, id].iter().flatten().map(|it| (it.range().start, Reading::Choice)));
        let place: Location = class.or(id).map_or_else(|| cx.location(), |attribute| element.value_location(attribute));
        let declaration: Rc<Declaration> = match (class, id, &self.default) {
            (Some(class), ..) => for_class(&cx.attribute_value(class)?, &place, cx),
            (None, Some(id), _) => for_id(&cx.attribute_value(id)?, cx).map_err(|unknown| unknown.at(place.clone()))?,
            (None, None, Some(class)) => for_class(class, &place, cx),
            (None, None, None) => {
                let message: String = format!("<{}> needs `{}` or `{}`", element.written_name(), names[0], names[1]);
                return Err(Diagnostic::new(DiagnosticKind::Missing, message).into());
            }
        };
        self.check_class(cx.library(), &declaration.class).map_err(|unfit| unfit.at(place))?;
        Ok(declaration)
    }
}

fn for_id(id: &str, cx: &RuleContext<'_>) -> Result<Rc<Declaration>, Diagnostic> {
    cx.state.declarations.levels().find_map(|level| level.by_id.get(id)).cloned().ok_or_else(|| {
        let mut known: Vec<&str> =
            cx.state.declarations.levels().flat_map(|level| level.by_id.keys()).map(String::as_str).collect();
        known.sort_unstable();
        Diagnostic::new(DiagnosticKind::Reference, format_args!("no plugin is declared as `{id}`"))
            .suggesting(id, known)
    })
}

/// A visible declaration of the class, or else one without options.
fn for_class(class: &str, place: &Location, cx: &mut RuleContext<'_>) -> Rc<Declaration> {
    if let Some(declared) = cx.state.declarations.levels().find_map(|level| level.by_class.get(class)) {
        return declared.clone();
    }
    let bare: Rc<Declaration> = Rc::new(Declaration {
        class: class.to_owned(),
        options: BTreeMap::new(),
        location: place.clone(),
        rules: OnceCell::new(),
    });
    cx.state.declarations.innermost().by_class.insert(class.to_owned(), bare.clone());
    bare
}

fn find_rules(declaration: &Declaration, cx: &mut RuleContext<'_>) -> Result<RuleSet, BoxError> {
    let (outer, group): (RuleSet, Group) = (cx.state.planner.rules(cx.rule).clone(), cx.group().clone());
    let mut rules = RuleSetBuilder::private(&outer, &group);
    let mut finders = group.settings.iter().flat_map(|settings| &settings.finders);
    if !finders.try_fold(false, |found, finder| if found { Ok(true) } else { finder.find(declaration, &mut rules) })? {
        find_stock_rules(declaration, &outer.0.named.sources, &mut rules, cx)?;
    }
    let rules: RuleSet = rules.build()?;
    // No caller sees this set, so its warnings become the load's.
    rules.warnings().iter().for_each(|warning| cx.report(warning.clone()));
    Ok(rules)
}

fn find_stock_rules(
    declaration: &Declaration,
    sources: &BTreeMap<String, Source>,
    rules: &mut RuleSetBuilder,
    cx: &mut RuleContext<'_>,
) -> Result<(), BoxError> {
    if let Some(file) = declaration.option("file").or(declaration.option("resource")) {
        return load_into(rules, file, &mut cx.core());
    }
    let class: &str = declaration.option("ruleclass").unwrap_or(&declaration.class);
    let name: String = declaration.option("method").map_or(class.to_owned(), |method| format!("{class}.{method}"));
    match sources.get(&name) {
        Some(source) => source(rules),
        None if declaration.option("ruleclass").or(declaration.option("method")).is_some() => {
            return Err(crate::files::unknown_source(&name, sources).at(declaration.location.clone()).into());
        }
        None if declaration.option("setprops").map_or(Ok(true), |flag| cx.core().convert(flag))? => {
            _ = rules.at("").rule(SetProperties::new().warn_unknown())
        }
        None => {}
    }
    Ok(())
}

impl Rule for PluginCreate {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        self.default.iter().try_for_each(|class| self.check_class(library, class))
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let declaration: Rc<Declaration> = self.choose(cx)?;
        let rules: RuleSet = match declaration.rules.get() {
            Some(rules) => rules.clone(),
            None => find_rules(&declaration, cx).map(|rules| declaration.rules.get_or_init(|| rules).clone())?,
        };
        let plugin = create_by_name(&declaration.class, cx)?;
        cx.open(plugin);
        cx.state.declarations.inner.push(Level::default());
        Ok(cx.mount(&rules)?)
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        cx.state.declarations.inner.pop();
        cx.close()
    }

    fn wants(&self, event: RuleEvent) -> bool {
        matches!(event, RuleEvent::Begin | RuleEvent::End)
    }
}

impl fmt::Debug for PluginCreate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PluginCreate").field("base", &self.base).field("default", &self.default).finish_non_exhaustive()
    }
}
