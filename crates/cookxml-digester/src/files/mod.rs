//! Rule files in Digester's `digester-rules` format.

mod tags;

use std::collections::BTreeMap;
use std::sync::Arc;

use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Error, Input, Location};

use crate::builder::Source;
use crate::{Rule, RuleSetBuilder};

/// A whole rule file.
#[derive(Default)]
struct RuleFile {
    namespace: Option<String>,
    items: Vec<Item>,
}

/// One element of a rule file.
enum Item {
    Rule { pattern: String, rule: Arc<dyn Rule>, location: Location },
    Pattern { value: String, items: Vec<Item> },
    File(RuleFile),
    Source { name: String, location: Location },
}

/// # Rule files
impl RuleSetBuilder {
    /// Adds the rules of a file in Digester's `digester-rules` format.
    ///
    /// A `classname` is a tag in the [library](Self::library), and a `methodname` is a
    /// [method](cookxml::Context::call) of one. [`build`](Self::build) reports each unknown one at
    /// its place in the file. Includes are read through the input's resolver.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// #[cook(rename = "com.example.Person")]
    /// struct Person { name: String }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.register::<Person>().rule_file(
    ///     r#"<digester-rules>
    ///          <pattern value="person">
    ///            <object-create-rule classname="com.example.Person"/>
    ///            <call-method-rule pattern="name" methodname="setName" paramcount="0"/>
    ///          </pattern>
    ///        </digester-rules>"#,
    /// )?;
    /// let person: Person = rules.build()?.load_str("<person><name>Ada</name></person>")?;
    /// assert_eq!(person.name, "Ada");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// With all the mistakes of the file itself.
    pub fn rule_file<'a>(&mut self, input: impl Into<Input<'a>>) -> Result<&mut RuleSetBuilder, Error> {
        self.add_file(tags::LIBRARY.load(input)?);
        Ok(self)
    }

    fn add_file(&mut self, file: RuleFile) {
        let outer: Option<String> = self.namespace.clone();
        self.namespace = file.namespace.or(outer.clone());
        self.add_items(file.items);
        self.namespace = outer;
    }

    fn add_items(&mut self, items: Vec<Item>) {
        for item in items {
            match item {
                Item::Rule { pattern, rule, location } => {
                    self.location = Some(location);
                    self.at(&pattern).shared_rule(rule);
                    self.location = None;
                }
                Item::Pattern { value, items } => _ = self.under(&value, |rules| rules.add_items(items)),
                Item::File(file) => self.add_file(file),
                Item::Source { name, location } => match self.settings.sources.get(&name).cloned() {
                    Some(source) => source(self),
                    None => self.problems.push(unknown_source(&name, &self.settings.sources).at(location)),
                },
            }
        }
    }
}

pub(crate) fn unknown_source(name: &str, sources: &BTreeMap<String, Source>) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Reference, format_args!("no source of rules is named `{name}`"))
        .with_help("register it first, with `RuleSetBuilder::source`")
        .suggesting(name, sources.keys().map(String::as_str))
}

/// Adds the rules of the file that the context's document names.
pub(crate) fn load_into(rules: &mut RuleSetBuilder, reference: &str, cx: &mut Context<'_>) -> Result<(), BoxError> {
    rules.add_file(read(reference, cx)?);
    Ok(())
}

/// There is no class path, so a name on it is taken as relative to the file that holds it.
fn read(reference: &str, cx: &mut Context<'_>) -> Result<RuleFile, BoxError> {
    let reference: &str =
        reference.strip_prefix("classpath:").map_or(reference, |resource| resource.trim_start_matches('/'));
    let element = cx.element();
    cx.at(&element).with_library(&tags::LIBRARY).build_file(reference)
}
