//! Plugins.

use cookxml::{Cook, Error, Input, MemoryResolver};
use cookxml_digester::{Declaration, PluginCreate, PluginDeclaration, RuleSet, RuleSetBuilder};

use crate::support::*;

#[derive(Debug, Default, Cook)]
#[cook(upcast = Box<dyn std::fmt::Debug>)]
struct Plain {
    v: u8,
}

#[derive(Debug, Default, Cook)]
#[cook(upcast = Box<dyn std::fmt::Debug>)]
struct Group(#[cook(skip)] Steps);

#[derive(Default, Cook)]
struct Foreign {}

type Step = Box<dyn std::fmt::Debug>;
type Steps = Vec<Step>;

fn pipeline(more: impl FnOnce(&mut RuleSetBuilder)) -> RuleSet {
    rules(|rules| {
        rules.register::<Plain>().register::<Group>().register::<Foreign>();
        rules.source("group", |rules| {
            rules.at("plugin").rule(PluginDeclaration::new());
            rules.at("step").rule(PluginCreate::new::<Step>()).set_next(|group: &mut Group, step| group.0.push(step));
        });
        rules.source("doubling", |rules| _ = rules.at("").attribute("v", |plain: &mut Plain, v: u8| plain.v = v * 2));
        rules.source("plain.fromBody", |rules| _ = rules.at("").body_property("v"));
        rules.at("p").create::<Steps>();
        rules.at("p/plugin").rule(PluginDeclaration::new());
        rules.at("p/step").rule(PluginCreate::new::<Step>().or_class("plain")).set_next(Steps::push);
        more(rules);
    })
}

fn load(xml: &str) -> Result<String, Error> {
    let files = MemoryResolver::new()
        .file("r.xml", "<digester-rules><bean-property-setter-rule pattern='*/v'/></digester-rules>");
    let steps: Steps = pipeline(|_| {}).load(Input::text(&format!("<p>\n{xml}</p>")).resolver(files))?;
    Ok(format!("{steps:?}").replace("Plain { v: ", "").replace(" }", ""))
}

#[test]
fn a_class_goes_before_an_id_and_that_before_the_default() {
    let xml = "<plugin id='g' class='group'/><step v='1'/><step plugin-id='g'/><step plugin-id='g' plugin-class='plain' v='2'/>";
    assert_eq!(load(xml).unwrap(), "[1, Group([]), 2]");
    assert_eq!(
        mistakes(load("<plugin id='first' class='plain'/><step plugin-id='frist'/>")),
        "2:52: no plugin is declared as `frist`; did you mean `first`?"
    );
    assert_eq!(
        mistakes(load("<step plugin-class='group'><step/></step>")),
        "2:29: <step> needs `plugin-class` or `plugin-id`"
    );
}

#[test]
fn a_document_can_name_only_registered_classes_of_the_base_type() {
    assert_eq!(
        mistakes(load("<step plugin-class='java.lang.Runtime'/>")),
        "2:21: no tag `java.lang.Runtime` is registered"
    );
    assert_eq!(mistakes(load("<plugin id='x' class='nope'/>")), "2:23: no tag `nope` is registered");
    assert_eq!(mistakes(load("<step plugin-class='foreign'/>")), "2:21: the plugin `foreign` is no `Box<dyn Debug>`");
}

#[test]
fn plugins_nest_and_a_declaration_inside_one_ends_with_it() {
    let nested = "<plugin id='a' class='plain'/><step plugin-class='group'><plugin id='b' class='group'/><step plugin-id='b'><step plugin-id='a' v='1'/></step></step>";
    assert_eq!(load(nested).unwrap(), "[Group([Group([1])])]");
    assert!(mistakes(load(&format!("{nested}<step plugin-id='b'/>"))).contains("no plugin is declared as `b`"));
}

#[test]
fn the_stock_finders_read_files_and_sources_or_set_properties() {
    let with = |options: &str| {
        load(&format!(
            "<plugin id='a' class='plain' {options}/><step plugin-class='plain' v='1'>3<x><v>4</v></x></step>"
        ))
    };
    assert_eq!(
        ["", "ruleclass='doubling'", "method='fromBody'", "file='r.xml'", "setprops='false'"]
            .map(|it| with(it).unwrap()),
        ["[1]", "[2]", "[3]", "[4]", "[0]"]
    );
    assert!(mistakes(with("ruleclass='dubling'")).ends_with("did you mean `doubling`?"));
    assert_eq!(mistakes(with("resource='absent.xml'")), "2:54: cannot read `absent.xml`: there is no such file");
}

#[test]
fn private_rules_nest_inside_the_mount_and_shut_the_outer_ones_out() {
    let rules = pipeline(|rules| {
        rules.plugin_attributes("{urn:p}class", "ref");
        rules.rule_finder(|declaration: &Declaration, rules: &mut RuleSetBuilder| {
            rules.at("").rule(Events("in"));
            rules.at("x").rule(Mark("private"));
            Ok(declaration.class() == "group")
        });
        rules.at("p/step").on_begin(|cx| record(cx, "out.begin".into())).on_end(|cx| record(cx, "out.end".into()));
        rules.at("!*/x").rule(Mark("outer"));
    });
    assert_eq!(
        recorded(&rules, "<p xmlns:p='urn:p'><step p:class='group'><x/></step><x/></p>"),
        "in.begin out.begin private:p/step/x in.body() out.end in.end outer:p/x"
    );
}
