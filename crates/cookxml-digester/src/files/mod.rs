//! Rule files in Digester's `digester-rules` format.

mod tags;

use std::collections::BTreeMap;

use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Error, Input, Location};

use crate::RuleSetBuilder;
use crate::registration::{Registration, Source};

/// A whole rule file.
#[derive(Default)]
struct RuleFile {
    namespace: Option<String>,
    items: Vec<Item>,
}

/// One element of a rule file.
enum Item {
    Rule { pattern: String, rule: FileRule, location: Location },
    Pattern { value: String, items: Vec<Item> },
    File(RuleFile),
    Source { name: String, location: Location },
}

enum FileRule {
    Stock(Registration),
    Named(String),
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
    /// With all the mistakes of the file itself. Its warnings go to [`RuleSet::warnings`](crate::RuleSet::warnings).
    pub fn rule_file<'a>(&mut self, input: impl Into<Input<'a>>) -> Result<&mut RuleSetBuilder, Error> {
        let loaded = tags::LIBRARY.loader().load(input)?;
        self.warnings.extend(loaded.diagnostics);
        self.add_file(loaded.value);
        Ok(self)
    }

    fn add_file(&mut self, file: RuleFile) {
        let outer = self.namespace.clone();
        self.namespace = file.namespace.map(Into::into).or(outer.clone());
        self.add_items(file.items);
        self.namespace = outer;
    }

    fn add_items(&mut self, items: Vec<Item>) {
        for item in items {
            match item {
                Item::Rule { pattern, rule: FileRule::Stock(rule), location } => {
                    self.at_place(&pattern, Some(location)).register(rule);
                }
                Item::Rule { pattern, rule: FileRule::Named(name), location } => match self.named.rules.get(&name) {
                    Some(rule) => {
                        let rule: Registration = rule.clone();
                        self.at_place(&pattern, Some(location)).register(rule);
                    }
                    None => self.problems.push(unknown("rule", &name, &self.named.rules, "named_rule").at(location)),
                },
                Item::Pattern { value, items } => self.nest(&value, true, |rules| rules.add_items(items)),
                Item::File(file) => self.add_file(file),
                Item::Source { name, location } => match self.named.sources.get(&name).cloned() {
                    Some(source) => {
                        let first: usize = self.groups.len();
                        source(self);
                        for group in &mut self.groups[first..] {
                            group.included_at.get_or_insert_with(|| location.clone());
                        }
                    }
                    None => self.problems.push(unknown_source(&name, &self.named.sources).at(location)),
                },
            }
        }
    }
}

pub(crate) fn unknown_source(name: &str, sources: &BTreeMap<String, Source>) -> Diagnostic {
    unknown("source of rules", name, sources, "source")
}

fn unknown<T>(what: &str, name: &str, known: &BTreeMap<String, T>, method: &str) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Reference, format_args!("no {what} is named `{name}`"))
        .with_help(format_args!("register it first, with `RuleSetBuilder::{method}`"))
        .suggesting(name, known.keys().map(String::as_str))
}

/// Adds the rules of the file that the context's document names.
pub(crate) fn load_into(rules: &mut RuleSetBuilder, reference: &str, cx: &mut Context<'_>) -> Result<(), BoxError> {
    rules.add_file(read(reference, cx)?);
    Ok(())
}

/// The resolver's root stands for the class path.
fn read(reference: &str, cx: &mut Context<'_>) -> Result<RuleFile, BoxError> {
    let element = cx.element();
    let mut cx: Context<'_> = cx.at(&element).with_library(&tags::LIBRARY);
    match reference.strip_prefix("classpath:") {
        Some(resource) => cx.build_resource(&format!("/{}", resource.trim_start_matches('/'))),
        None if reference.starts_with('/') => cx.build_file(reference),
        None => cx.build_resource(reference),
    }
}
