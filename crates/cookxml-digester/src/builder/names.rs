//! What rules can name, and the options that a load reads.

use std::sync::Arc;

use cookxml::{Arguments, BoxError, Context, Cook, InheritableTagLibrary, LibraryBuilder};

use super::RuleSetBuilder;
use crate::registration::Registration;
use crate::rules::Constructor;
use crate::{Rule, RuleFinder};

/// # Names and options
impl RuleSetBuilder {
    /// Adds a library in which rules look up names and converters: tags for classes, setters for
    /// properties, adders for methods.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u16>("server").setter("port", |server, port| *server = port);
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.library(&tags.build()?).at("*/listen").create::<u16>().set_properties();
    /// assert_eq!(rules.build()?.load_str::<u16>("<site><listen port='80'/></site>")?, 80);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn library(&mut self, library: &InheritableTagLibrary) -> &mut RuleSetBuilder {
        self.libraries.push(library.clone());
        self
    }

    /// The builder of this rule set's own additions to its [library](Self::library). They win over the library's.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.tags().converter(|text| u32::from_str_radix(text, 16));
    /// rules.at("colour").create::<u32>().body(|colour: &mut u32, value| *colour = value);
    /// assert_eq!(rules.build()?.load_str::<u32>("<colour>ff</colour>")?, 255);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn tags(&mut self) -> &mut LibraryBuilder {
        self.own_tags.get_or_insert_default()
    }

    /// Lets a type [register itself](Cook) in the library, so that rules can set its fields by name.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Book { year: u16 }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.register::<Book>().at("book").create::<Book>().set_properties();
    /// assert_eq!(rules.build()?.load_str::<Book>("<book year='1965'/>")?.year, 1965);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn register<T: Cook>(&mut self) -> &mut RuleSetBuilder {
        self.tags().register::<T>();
        self
    }

    /// Registers a constructor for a class, which an `object-create-rule` with as many `paramtypes` calls. A class may
    /// have one for each number of parameters. The object gets its setters and methods from the tag for its type.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.constructor("java.awt.Point", |(x, y): (i32, i32)| [x, y]).rule_file(
    ///     r#"<digester-rules><pattern value="point">
    ///          <object-create-rule classname="java.awt.Point" paramtypes="int, int" params="0, 0"/>
    ///          <call-param-rule paramnumber="0" attrname="x"/>
    ///          <call-param-rule paramnumber="1" attrname="y"/>
    ///        </pattern></digester-rules>"#,
    /// )?;
    /// assert_eq!(rules.build()?.load_str::<[i32; 2]>("<point y='4'/>")?, [0, 4]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn constructor<A: Arguments, T: 'static>(
        &mut self,
        class: &str,
        make: impl Fn(A) -> T + Send + Sync + 'static,
    ) -> &mut RuleSetBuilder {
        self.constructor_with(class, move |arguments, _| Ok(make(arguments)))
    }

    /// Like [`constructor`](Self::constructor), for a closure that may fail or needs the [`Context`].
    pub fn constructor_with<A: Arguments, T: 'static>(
        &mut self,
        class: &str,
        make: impl Fn(A, &mut Context<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
    ) -> &mut RuleSetBuilder {
        self.settings.constructors.entry(class.to_owned()).or_default().push(Arc::new(Constructor::new(make)));
        self
    }

    /// Names a rule, for the `<custom-rule name="..">` of the rule files that follow.
    ///
    /// ```
    /// use cookxml_digester::{Create, RuleSet};
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.named_rule("line", Create::new(|cx| Ok(cx.location().line())));
    /// rules.rule_file("<digester-rules><custom-rule pattern='*/b' name='line'/></digester-rules>")?;
    /// assert_eq!(rules.build()?.load_str::<usize>("<a>\n<b/></a>")?, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn named_rule(&mut self, name: &str, rule: impl Rule) -> &mut RuleSetBuilder {
        self.named.rules.insert(name.to_owned(), Registration::new(rule));
        self
    }

    /// Lets a second value for a property or parameter replace the first, as in Java. Otherwise it is an error, or
    /// for the rules of a file a warning.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Item { link: String }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.keep_last().register::<Item>().at("item").create::<Item>().nested_properties();
    /// assert_eq!(rules.build()?.load_str::<Item>("<item><link>a</link><link>b</link></item>")?.link, "b");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn keep_last(&mut self) -> &mut RuleSetBuilder {
        self.settings.keeps_last = true;
        self
    }

    /// Defines `${name}` in attribute values and bodies, and turns substitution on. From then on,
    /// an unknown name is an error.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.variable("root", "/srv").at("dir").create::<String>().body(|dir: &mut String, text| *dir = text);
    /// assert_eq!(rules.build()?.load_str::<String>("<dir>${root}/www</dir>")?, "/srv/www");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn variable(&mut self, name: &str, value: &str) -> &mut RuleSetBuilder {
        self.settings.variables.get_or_insert_default().insert(name.to_owned(), value.to_owned());
        self
    }

    /// Passes attribute values and bodies through `substitute`, after `${name}` and any earlier substitutor.
    pub fn substitutor(
        &mut self,
        substitute: impl Fn(&str) -> Result<String, BoxError> + Send + Sync + 'static,
    ) -> &mut RuleSetBuilder {
        self.settings.substitutors.push(Arc::new(substitute));
        self
    }

    /// Names a piece of code that adds rules. A rule file's `<include class="name">` runs it, and so does a
    /// [plugin](crate::PluginCreate) whose class, or whose declaration's `ruleclass`, is `name`.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.source("my.Numbers", |rules| _ = rules.at("n").create::<u8>().body(|n: &mut u8, value| *n = value));
    /// rules.rule_file("<digester-rules><pattern value='a'><include class='my.Numbers'/></pattern></digester-rules>")?;
    /// assert_eq!(rules.build()?.load_str::<u8>("<a><n>3</n></a>")?, 3);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn source(
        &mut self,
        name: &str,
        register: impl Fn(&mut RuleSetBuilder) + Send + Sync + 'static,
    ) -> &mut RuleSetBuilder {
        self.named.sources.insert(name.to_owned(), Arc::new(register));
        self
    }

    /// Adds a way to find a plugin's rules, which is tried before the stock ways.
    pub fn rule_finder(&mut self, finder: impl RuleFinder) -> &mut RuleSetBuilder {
        self.settings.finders.push(Arc::new(finder));
        self
    }

    /// Renames `plugin-class` and `plugin-id` for all plugins. A name may have a [namespace](crate::RuleContext::attribute).
    pub fn plugin_attributes(&mut self, class: &str, id: &str) -> &mut RuleSetBuilder {
        self.settings.plugin_attributes = Some([class.to_owned(), id.to_owned()]);
        self
    }
}
