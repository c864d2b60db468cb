//! Reads a Struts configuration into typed structs: `cargo run --example struts [FILE]`.
//!
//! The derive supplies the properties, and rules say where in the format each type stands.

use std::process::ExitCode;

use cookxml::{Cook, Error, Input};
use cookxml_digester::{Param, RuleSet, RuleSetBuilder, SetProperties};
use cookxml_examples::plain;

#[derive(Default)]
struct Config {
    forms: Vec<Form>,
    forwards: Vec<Forward>,
    actions: Vec<Action>,
    plug_ins: Vec<PlugIn>,
}

#[derive(Default, Cook)]
struct Form {
    name: String,
    #[cook(skip)]
    properties: Vec<String>,
}

#[derive(Default, Cook)]
struct Forward {
    name: String,
    path: String,
}

#[derive(Default, Cook)]
struct Action {
    path: String,
    #[cook(rename = "type")]
    class: Option<String>,
    validate: bool,
    #[cook(skip)]
    forwards: Vec<Forward>,
}

#[derive(Default, Cook)]
struct PlugIn {
    class_name: String,
    #[cook(skip)]
    properties: Vec<(String, String)>,
}

fn rules() -> Result<RuleSet, Error> {
    // Struts has many more attributes than this program needs.
    let known = || SetProperties::new().ignore_unknown();
    let mut rules: RuleSetBuilder = RuleSet::builder();
    rules.register::<Form>().register::<Forward>().register::<Action>().register::<PlugIn>();
    rules.under("struts-config", |rules| {
        rules.at("").create::<Config>();
        rules
            .at("form-beans/form-bean")
            .create::<Form>()
            .rule(known())
            .set_next(|config: &mut Config, form| config.forms.push(form));
        rules
            .at("form-beans/form-bean/form-property")
            .attribute("name", |form: &mut Form, name| form.properties.push(name));
        rules
            .at("action-mappings/action")
            .create::<Action>()
            .rule(known())
            .set_next(|config: &mut Config, action| config.actions.push(action));
        rules.at("!*/forward").create::<Forward>().rule(known());
        rules.at("global-forwards/forward").set_next(|config: &mut Config, forward| config.forwards.push(forward));
        rules
            .at("action-mappings/action/forward")
            .set_next(|action: &mut Action, forward| action.forwards.push(forward));
        rules
            .at("plug-in")
            .create::<PlugIn>()
            .set_properties()
            .set_next(|config: &mut Config, plug_in| config.plug_ins.push(plug_in));
        rules
            .at("plug-in/set-property")
            .call(|plug_in: &mut PlugIn, property| plug_in.properties.push(property))
            .param(Param::attribute(0, "property"))
            .param(Param::attribute(1, "value"));
    });
    rules.build()
}

fn summary(config: Config) -> String {
    let simple = |class: &str| class.rsplit('.').next().unwrap_or(class).to_owned();
    let Config { forms, forwards, actions, plug_ins } = config;
    let mut lines: Vec<String> = vec![format!(
        "{} forms, {} global forwards, {} actions, {} plug-ins",
        forms.len(),
        forwards.len(),
        actions.len(),
        plug_ins.len()
    )];
    lines.extend(forms.iter().map(|form| format!("form {}: {}", form.name, form.properties.join(", "))));
    lines.extend(forwards.iter().map(|forward| format!("forward {}: {}", forward.name, forward.path)));
    for action in actions {
        let mut details: Vec<String> = action
            .class
            .as_deref()
            .map(simple)
            .into_iter()
            .chain(action.validate.then(|| "validated".to_owned()))
            .collect();
        details.extend(action.forwards.iter().map(|forward| format!("{} -> {}", forward.name, forward.path)));
        lines.push(format!("action {}: {}", action.path, details.join(", ")));
    }
    for plug_in in plug_ins {
        let properties: Vec<String> =
            plug_in.properties.iter().map(|(name, value)| format!("{name}={value}")).collect();
        lines.push(format!("plug-in {}: {}", simple(&plug_in.class_name), properties.join(", ")));
    }
    lines.iter().map(|line| plain(line.trim_end_matches([':', ' '])) + "\n").collect()
}

fn main() -> ExitCode {
    let input: Input<'_> =
        std::env::args_os().nth(1).map_or(Input::text(include_str!("data/struts-config.xml")), Input::path);
    cookxml_examples::finish(rules().and_then(|rules| rules.load(input)).map(summary))
}

#[test]
fn reads_forms_forwards_actions_and_plug_ins() {
    let expected = "\
1 forms, 1 global forwards, 1 actions, 1 plug-ins
form SearchForm: query
forward Home: /index.jsp
action /Search: SearchAction, validated, Found -> /results.jsp
plug-in Indexer: folder=/WEB-INF/index
";
    assert_eq!(summary(rules().unwrap().load_str(include_str!("data/struts-config.xml")).unwrap()), expected);
}
