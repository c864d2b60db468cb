//! Rule files.

use cookxml::{Cook, Error, Input, MemoryResolver};
use cookxml_digester::{RuleSet, XmlElement};

use crate::support::*;

#[derive(Clone, Debug, Default, Cook)]
#[cook(rename = "my.Bean")]
struct Bean {
    name: String,
    #[cook(skip)]
    log: Log,
}

fn build(files: &[(&str, &str)]) -> Result<RuleSet, Error> {
    let wrapped = |rules: &str| {
        if rules.starts_with("<digester") {
            rules.to_owned()
        } else {
            format!("<digester-rules>\n{rules}</digester-rules>")
        }
    };
    let resolver = files.iter().fold(MemoryResolver::new(), |all, (name, rules)| all.file(name, wrapped(rules)));
    let mut rules = RuleSet::builder();
    rules.register::<Bean>().source("my.Rules", |rules| _ = rules.at("coded").body_property("name"));
    rules.tags().tag::<Bean>("my.Other").inherit("my.Bean", |it| it).finish(|it| Bean { name: "other".into(), ..it });
    rules
        .tags()
        .extend_tag::<Bean>("my.Bean")
        .named_adder("addChild", |bean, child: Bean| bean.log.push(format!("child({})", child.name)))
        .named_adder("addNode", |bean, node: XmlElement| bean.log.push(node.to_string()))
        .method("touch", |bean, (): ()| bean.log.push("touched".into()))
        .method("put", |bean, it: (Option<u8>, Option<String>)| bean.log.push(format!("{it:?}")));
    rules.rule_file(Input::text(&wrapped(files[0].1)).name(files[0].0).resolver(resolver))?;
    rules.build()
}

fn apply(rules: &str, xml: &str) -> String {
    let rules = build(&[(
        "r.xml",
        &format!("<object-create-rule pattern='a' classname='my.Bean'/><pattern value='a/'>{rules}</pattern>"),
    )])
    .unwrap();
    let bean: Bean = rules.load_str(xml).unwrap();
    format!("{}|{}", bean.name, bean.log.join(" "))
}

#[test]
fn every_rule_of_the_format_works() {
    let child = "<object-create-rule classname='my.Bean' attrname='class'/><set-properties-rule/>";
    let cases = [
        (
            "<set-properties-rule><alias attr-name='n' prop-name='name'/><alias attr-name='name'/></set-properties-rule>",
            "<a n='1' name='2' unknown=''/>",
            "1|",
        ),
        (
            "<set-nested-properties-rule><ignore elem-name='x'/></set-nested-properties-rule>",
            "<a><x/><name> 1 </name></a>",
            "1|",
        ),
        ("<set-property-rule pattern='p' name='k' value='v'/>", "<a><p k='name' v='1'/></a>", "1|"),
        ("<bean-property-setter-rule pattern='p' propertynameFromAttribute='k'/>", "<a><p k='name'>1</p></a>", "1|"),
        (
            &format!("<pattern value='b'>{child}<set-next-rule methodname='addChild' paramtype='my.Bean'/></pattern>"),
            "<a><b name='1'/><b class='my.Other'/></a>",
            "|child(1) child(other)",
        ),
        (
            &format!("<pattern value='*/b'>{child}<set-root-rule methodname='addChild'/></pattern>"),
            "<a><b name='1'><b name='2'/></b></a>",
            "|child(2) child(1)",
        ),
        (
            "<factory-create-rule pattern='b' classname='my.Bean' attrname='f' ignore-exceptions='true'/><set-next-rule pattern='b' methodname='addChild'/>",
            "<a><b f='nope'/><b/></a>",
            "|child()",
        ),
        (
            "<node-create-rule pattern='b'/><set-next-rule pattern='b' methodname='addNode'/>",
            "<a><b k='v'>t</b></a>",
            r#"|<b k="v">t</b>"#,
        ),
        (
            "<call-method-rule pattern='t' methodname='touch' targetoffset='-1'/><call-method-rule methodname='setName' paramcount='0'/>",
            "<a>1<t/></a>",
            "1|touched",
        ),
        (
            "<call-method-rule methodname='put' paramcount='2' paramtypes='int, java.lang.String'/><call-param-rule paramnumber='0' attrname='n'/>\
             <object-param-rule pattern='b' paramnumber='1' type='java.lang.String' value='yes' attrname='if'/>",
            "<a n='1'><b if=''/></a>",
            r#"|(Some(1), Some("yes"))"#,
        ),
        (
            &format!(
                "<call-method-rule methodname='addChild' paramcount='1'/><pattern value='b'>{child}<call-param-rule paramnumber='0' from-stack='true'/></pattern>"
            ),
            "<a><b name='1'/></a>",
            "|child(1)",
        ),
        ("<include class='my.Rules'/>", "<a><coded>1</coded></a>", "1|"),
    ];
    for (rules, xml, expected) in cases {
        assert_eq!(apply(rules, xml), expected, "{rules}");
    }
}

#[test]
fn includes_take_the_present_pattern_and_may_repeat_but_not_circle() {
    let main = "<object-create-rule pattern='a' classname='my.Bean'/>\
                <pattern value='a/x'><include path='sub/t.xml'/></pattern><pattern value='a/y'><include url='classpath:/sub/t.xml'/></pattern>";
    let rules = build(&[
        ("r.xml", main),
        ("sub/t.xml", "<include path='u.xml'/>"),
        ("sub/u.xml", "<call-method-rule pattern='t' methodname='touch'/>"),
    ])
    .unwrap();
    assert_eq!(rules.load_str::<Bean>("<a><t/><x><t/></x><y><t/></y></a>").unwrap().log.len(), 2);
    let circle = mistakes(build(&[("a.xml", "<include path='b.xml'/>"), ("b.xml", "<include path='a.xml'/>")]));
    assert!(
        circle.starts_with("b.xml:2:2: <digester-rules> would include itself") && circle.lines().count() == 1,
        "{circle}"
    );
}

#[test]
fn a_files_namespace_applies_to_each_patterns_last_step() {
    let file =
        "<digester-rules namespaceURI='urn:x'><object-create-rule pattern='*/b' classname='my.Bean'/></digester-rules>";
    let rules = build(&[("r.xml", file)]).unwrap();
    assert_eq!(
        [" xmlns='urn:x'", ""].map(|it| rules.load_str::<Bean>(&format!("<a><b{it}/></a>")).is_ok()),
        [true, false]
    );
}

#[test]
fn mistakes_and_unknown_names_are_located_in_the_rule_file() {
    assert_eq!(
        mistakes(build(&[("r.xml", "<object-creat-rule/>\n<set-next-rule/>\n<call-param-rule paramnumber='one'/>")])),
        "r.xml:2:2: unknown tag <object-creat-rule>; did you mean `object-create-rule`?\n\
         r.xml:3:2: <set-next-rule> needs `methodname`\n\
         r.xml:4:31: invalid value `one` for `paramnumber`: expected a whole number from -32768 to 32767"
    );
    assert_eq!(
        mistakes(build(&[(
            "r.xml",
            "<set-properties-rule pattern='a//b'/>\n<object-create-rule pattern='a' classname='my.Baen'/>\n<set-next-rule pattern='a' methodname='addChlid'/>"
        )])),
        "r.xml:2:2: the pattern `a//b` needs a name before `/b`\n\
         r.xml:3:2: no tag `my.Baen` is registered; did you mean `my.Bean`?\n\
         r.xml:4:2: no tag has a method `addChlid`; did you mean `addChild`?"
    );
    let rules = build(&[("r.xml", "<call-method-rule pattern='a' methodname='touch'/>")]).unwrap();
    assert_eq!(mistakes(rules.load_str::<()>("<a/>")), "1:2: the stack is empty (the rule is here: r.xml:2:2)");
}

#[test]
fn a_misspelt_adder_gets_the_name_that_a_childs_class_gives() {
    let mut rules = RuleSet::builder();
    rules.tags().tag::<u8>("my.Servlet");
    rules.tags().tag::<Vec<u8>>("my.App").adder(Vec::push);
    rules.at("a").rule(cookxml_digester::Link::next_method("addServelt"));
    assert_eq!(mistakes(rules.build()), "no tag has a method `addServelt`; did you mean `addServlet`?");
}

#[test]
fn a_property_that_the_rule_misnames_points_at_the_rule() {
    let load = |property: &str, xml: &str| {
        let mut rules = RuleSet::builder();
        rules.tags().tag::<String>("S").setter("class", |it, class| *it = class);
        let file = format!(
            "<digester-rules><object-create-rule pattern='s' classname='S'/>\n\
             <bean-property-setter-rule pattern='s/c' propertyname='{property}'/></digester-rules>"
        );
        rules.rule_file(&file).unwrap();
        mistakes(rules.build().unwrap().load_str::<String>(xml))
    };
    assert_eq!(
        load("klass", "<s><c>a</c></s>"),
        "1:5: `String` has no setter `klass` (the rule is here: 2:2); did you mean `class`?"
    );
}

#[test]
fn a_rule_file_keeps_the_last_of_two_values_and_code_names_the_option() {
    let register = |rules: &mut cookxml_digester::RuleSetBuilder| _ = rules.register::<Bean>().at("a").create::<Bean>();
    let xml = "<a><name>1</name><name>2</name><name>3</name></a>";
    for rule in [
        "<bean-property-setter-rule pattern='a/name'/>",
        "<set-nested-properties-rule pattern='a'/>",
        "<call-method-rule pattern='a/name' methodname='setName' paramcount='0'/>",
    ] {
        let (bean, warnings) = lenient::<Bean>(&with_file(rule, register).unwrap(), xml);
        let warning = "1:19: warning: `name` is given twice (the rule is here: 2:2); the later value counts";
        assert_eq!((bean.name.as_str(), warnings.as_str()), ("3", warning), "{rule}");
        assert_eq!(clean::<Bean>(&with_file(rule, |rules| register(rules.keep_last())).unwrap(), xml).name, "3");
    }
    let in_code = |pattern: &'static str| {
        rules(|rules| {
            register(rules);
            rules.at(pattern).body_property("name");
        })
    };
    let (bean, errors) = lenient::<Bean>(&in_code("a/name"), xml);
    assert!(
        bean.name == "1" && errors.starts_with("1:19: `name` is given twice; take the first with `[1]`"),
        "{errors}"
    );
    assert!(errors.ends_with("`RuleSetBuilder::keep_last`"));
    assert_eq!(clean::<Bean>(&in_code("a/name[1]"), xml).name, "1");
}

#[test]
fn the_class_path_starts_at_the_resolvers_root() {
    let touches = |include: &str, file: &str| {
        let main = format!("<object-create-rule pattern='a' classname='my.Bean'/><include {include}/>");
        let others =
            [(file, "<call-method-rule pattern='a' methodname='touch'/>"), ("com/x/both.xml", ""), ("top.xml", "")];
        let rules = build(&[&[("com/x/a.xml", main.as_str())], &others[..]].concat()).unwrap();
        rules.load_str::<Bean>("<a/>").unwrap().log.len()
    };
    assert_eq!(touches("url='classpath:/com/x/b.xml'", "com/x/b.xml"), 1);
    assert_eq!(touches("url='classpath:com/y/b.xml'", "com/y/b.xml"), 1);
    assert_eq!(touches("url='classpath:/both.xml'", "both.xml"), 1);
    assert_eq!(touches("url='classpath:/beside.xml'", "com/x/beside.xml"), 1);
    assert_eq!(touches("path='com/x/b.xml'", "com/x/b.xml"), 1);
    assert_eq!(touches("path='top.xml'", "com/x/top.xml"), 1);
}

#[test]
fn a_stray_attribute_is_a_warning_on_every_element_of_a_file() {
    let main = "<digester-rules v=''><pattern value='a' n=''><object-create-rule classname='my.Bean' atrname='c'/>\
                <include path='b.xml' n=''/></pattern></digester-rules>";
    let included =
        "<set-properties-rule xmlns:x='u' x:n=''><alias attr-name='n' prop-name='name' n=''/></set-properties-rule>";
    let rules = build(&[("r.xml", main), ("b.xml", included)]).unwrap();
    assert_eq!(rules.load_str::<Bean>("<a n='1'/>").unwrap().name, "1");
    assert_eq!(rules.warnings().len(), 6, "{}", rules.warnings());
    assert_eq!(
        rules.warnings()[2].to_string(),
        "r.xml:1:86: warning: <object-create-rule> has no attribute `atrname`, which is passed over; did you mean `attrname`?"
    );
}

#[test]
fn paramtypes_give_the_count_where_there_is_none() {
    let put =
        "<call-method-rule methodname='put' paramtypes='int java.lang.String'/><call-param-rule paramnumber='1'/>";
    assert_eq!(apply(put, "<a>t</a>"), r#"|(None, Some("t"))"#);
    assert_eq!(apply("<call-method-rule methodname='touch' paramtypes='int'/>", "<a/>"), "|touched");
}

#[test]
fn a_prefix_that_nobody_bound_matches_as_it_is_written() {
    let rule = "<call-method-rule pattern='x:b' methodname='put' paramcount='2'/>\
                <call-param-rule pattern='x:b' paramnumber='0' attrname='x:n'/>\
                <pattern value='x:b'><call-param-rule pattern='c[@x:k]' paramnumber='1'/></pattern>";
    let xml = "<a xmlns:x='u' xmlns:y='u'><b/><y:b/><x:b x:n='1' n='2'><c k=''>no</c><c x:k=''>t</c></x:b></a>";
    assert_eq!(apply(rule, xml), r#"|(Some(1), Some("t"))"#);
}

#[test]
fn a_file_names_the_programs_own_rules() {
    let named = |rules: &mut cookxml_digester::RuleSetBuilder| _ = rules.named_rule("mark", Mark("m"));
    let rules = with_file(
        "<pattern value='a'><custom-rule name='mark'/><custom-rule pattern='b' name='mark'/></pattern>",
        named,
    );
    assert_eq!(recorded(&rules.unwrap(), "<a><b/></a>"), "m:a m:a/b");
    let unknown = mistakes(with_file("<custom-rule pattern='a' name='mrak'/>", named));
    assert!(
        unknown.starts_with("2:2: no rule is named `mrak`") && unknown.ends_with("did you mean `mark`?"),
        "{unknown}"
    );
}

#[test]
fn captured_nodes_can_drop_blank_text() {
    let capture = |option: &str, xml: &str| {
        apply(
            &format!("<node-create-rule pattern='b' {option}/><set-next-rule pattern='b' methodname='addNode'/>"),
            xml,
        )
    };
    let xml = "<a><b> <i> </i> t <i/> <![CDATA[c]]> <p xml:space='preserve'> <i> </i></p> <!--c--> </b></a>";
    assert_eq!(
        capture("drop-blank-text='true'", xml),
        r#"|<b><i/> t <i/> <![CDATA[c]]> <p xml:space="preserve"> <i> </i></p><!--c--></b>"#
    );
    assert_eq!(capture("", "<a><b> <i/></b></a>"), "|<b> <i/></b>");
}

#[test]
fn a_mistake_in_included_code_is_placed_at_the_include() {
    let error = build(&[("rules.xml", "<pattern value='a//b'><include class='my.Rules'/></pattern>")]).unwrap_err();
    let mistake = &error.diagnostics()[0];
    assert!(mistake.message().starts_with("the pattern `a//b/coded`"), "{error}");
    assert_eq!(mistake.location().unwrap().text(), "my.Rules");
}
