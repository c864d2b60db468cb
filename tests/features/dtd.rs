//! DOCTYPEs, entities and attribute defaults.

use cookxml::{Input, MemoryResolver};

use crate::support::*;

fn with(subset: &str, body: &str) -> String {
    outline(format!("<!DOCTYPE a [{subset}]>\n{body}"))
        .unwrap_or_else(|error| error.to_string().replace("<input>:", ""))
}

/// A load's outline, and its warnings.
fn beside(files: &[(&str, &str)], xml: &str) -> (String, String) {
    let files = files.iter().fold(MemoryResolver::new(), |all, (name, text)| all.file(name, text));
    let document = cookxml::Document::parse(Input::text(xml).name("doc/a.xml").resolver(files)).unwrap();
    (outline(&document).unwrap(), document.warnings().to_string())
}

#[test]
fn an_external_dtd_is_read_through_the_resolver_with_its_modules_beside_it() {
    let main = "<!ENTITY % m SYSTEM 'mod/m.ent'>%m;<!ATTLIST a k CDATA 'dtd' own CDATA 'dtd'>";
    let module = ("dtd/mod/m.ent", "<!ENTITY e SYSTEM 'e.txt'>");
    let xml = "<!-- c --><?pi?><!DOCTYPE a SYSTEM '../dtd/a.dtd' [<!ATTLIST a own CDATA 'file'>]><a>&e;</a>";
    let expected = "a[own=file][k=dtd]('text')";
    assert_eq!(beside(&[("dtd/a.dtd", main), module, ("dtd/mod/e.txt", "text")], xml), (expected.into(), "".into()));

    for folder in ["dtd", "doc"] {
        let files = MemoryResolver::new().file(format!("{folder}/mod/m.ent"), "<!ENTITY e 'text'>");
        let input = Input::text(xml).name("doc/a.xml").resolver(files).local_text("../dtd/a.dtd", main);
        assert_eq!(outline(input).unwrap(), expected, "a supplied DTD's module under {folder}");
    }
}

#[test]
fn a_url_is_never_shown_to_the_resolver_and_an_absent_dtd_is_passed_over() {
    struct Offline;
    impl cookxml::Resolver for Offline {
        fn resolve(&self, name: &str, _: Option<&std::path::Path>) -> Result<std::path::PathBuf, cookxml::BoxError> {
            panic!("the resolver was asked for {name}")
        }
        fn open(&self, _: &std::path::Path) -> Result<Box<dyn std::io::Read>, cookxml::BoxError> {
            panic!("nothing was resolved")
        }
    }
    for url in ["http://example.invalid/a.dtd", "//example.invalid/a.dtd", "file://example.invalid/a.dtd"] {
        assert_eq!(outline(Input::text(&format!("<!DOCTYPE a SYSTEM '{url}'><a/>")).resolver(Offline)).unwrap(), "a()");
    }
    assert_eq!(beside(&[], "<!DOCTYPE a SYSTEM 'a.dtd'><a/>"), ("a()".into(), "".into()));
    assert_eq!(
        mistakes(outline("<!DOCTYPE a SYSTEM 'a.dtd'>\n<a>&nbsp;</a>")),
        "2:4: the entity `&nbsp;` is not declared; the DTD `a.dtd` was not read; supply its text with `Input::local_text`"
    );
}

#[test]
fn a_dtd_that_cannot_be_used_is_a_warning_unless_the_document_needs_it() {
    let xml = "<!DOCTYPE a SYSTEM 'a.dtd'><a/>";
    for broken in [
        "<!ATLIST a>",
        "<!ELEMENT a ANY <!ATTLIST a k CDATA 'v'>",
        "<!ATTLIST a x:k CDATA 'v'>",
        "<!ATTLIST a k CDATA '&e;'>",
    ] {
        let (outline, warning) = beside(&[("doc/a.dtd", broken)], xml);
        assert!(outline == "a()" && warning.contains("warning: the DTD is passed over: "), "{broken}: {warning}");
    }
    let (partly, warning) = beside(&[("doc/a.dtd", "<!ENTITY % m SYSTEM 'absent'>%m;<!ATTLIST a k CDATA 'v'>")], xml);
    assert!(partly == "a[k=v]()" && warning.starts_with("doc/a.dtd:1:30: warning: a part of the DTD"), "{warning}");
    let files = MemoryResolver::new().file("a.dtd", "<!ENTITY e 'x'>\n<!ATLIST a>");
    assert!(
        mistakes(outline(Input::text("<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>").resolver(files)))
            .starts_with("a.dtd:2:1: ")
    );
}

#[test]
fn a_system_id_is_a_uri_within_the_folders_bounds() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("inner");
    std::fs::create_dir(&inner).unwrap();
    for (name, text) in [("inner/my part.xml", "part"), ("inner/100%25.xml", "plain"), ("secret.xml", "secret")] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let load = |xml: String| {
        std::fs::write(inner.join("a.xml"), xml).unwrap();
        cookxml::Document::parse(&inner.join("a.xml"))
    };
    let text = |id: &str| {
        load(format!("<!DOCTYPE a [<!ENTITY e SYSTEM '{id}'>]><a>&e;</a>")).map(|it| it.root().text().into_owned())
    };
    let absolute = format!("file://{}/my%20part.xml", inner.canonicalize().unwrap().display());
    for id in ["my part.xml", "my%20part.xml", "file:./my%20part.xml", "file:my part.xml", &absolute] {
        assert_eq!(text(id).unwrap(), "part", "{id}");
    }
    assert_eq!(text("100%25.xml").unwrap(), "plain");
    for id in
        ["../secret.xml", "file:../secret.xml", "%2E%2E%2Fsecret.xml", &absolute.replace("inner/my%20part", "secret")]
    {
        assert!(mistakes(text(id)).contains("outside the folder"), "{id}");
    }
    let outside = load("<!DOCTYPE a SYSTEM '../secret.xml'><a/>".into()).unwrap();
    assert!(outside.warnings().to_string().contains("warning: the DTD is passed over: cannot read `../secret.xml`"));
}

#[test]
fn a_default_that_nothing_takes_is_passed_over_and_one_that_a_child_gives_gives_way() {
    #[derive(Debug, Default, PartialEq, cookxml::Cook)]
    struct Pool {
        name: String,
        size: u8,
        unit: String,
        #[cook(wrapped = "host")]
        hosts: Vec<String>,
        inner: Option<Box<Pool>>,
    }
    let dtd = "<!ATTLIST pool xmlns CDATA #FIXED 'urn:p' extra CDATA 'x' size CDATA '1' unit CDATA 'kg'>\
               <!ATTLIST name a CDATA 'x'><!ATTLIST hosts a CDATA 'x'><!ATTLIST host a CDATA 'x'><!ATTLIST inner a CDATA 'x'>";
    let xml = "<!DOCTYPE pool SYSTEM 'p.dtd'><pool><name>n</name><size>2</size><hosts><host>h</host></hosts><inner><pool/></inner></pool>";
    let input = |xml| Input::text(xml).resolver(MemoryResolver::new().file("p.dtd", dtd));
    let inner = Some(Box::new(Pool { size: 1, unit: "kg".into(), ..Pool::default() }));
    let expected = Pool { name: "n".into(), size: 2, unit: "kg".into(), hosts: vec!["h".into()], inner };
    assert_eq!(cookxml::from_input::<Pool>(input(xml)).unwrap(), expected);
    assert!(
        mistakes(cookxml::from_input::<Pool>(input("<!DOCTYPE pool SYSTEM 'p.dtd'><pool extra='x'/>")))
            .contains("has no attribute")
    );
    assert_eq!(cookxml::Document::parse(input(xml)).unwrap().root().namespace(), Some("urn:p"));
}

#[test]
fn a_sloppy_dtd_loads_unless_it_would_lose_something() {
    for subset in [
        "<!ELEMENT a (b,|c)>",
        "<!ELEMENT a ANY <!ELEMENT b ANY>",
        "<!NOTATION>",
        "<!-- a -- b -->",
        "<![INCLUDE[]]>",
        "<!ENTITY e'&'>",
    ] {
        assert_eq!(with(subset, "<a/>"), "a()", "{subset}");
    }
    for subset in [
        "<!ELEMENT a ANY <!ATTLIST a k CDATA 'v'>",
        "<!NOTATION n SYSTEM 'n' <!ENTITY e 'x'>",
        "<!ATTLIST a j CDATA 'v' <!ELEMENT a ANY>",
    ] {
        assert_eq!(with(subset, "<a/>"), "1:14: this declaration is never closed; end it with `>`", "{subset}");
    }
    assert_eq!(with("<!ATTLIST a j (p|q 'p' k (r) 'r'>", "<a/>"), "1:28: this `(` is never closed");
    assert_eq!(with("<!ATTLIST a j cdata #IMPLIED k CDAT #IMPLIED>", "<a j='1  2' k='1  2'/>"), "a[j=1  2][k=1  2]()");
}

#[test]
fn tokens_are_normalised_after_their_references_are_replaced() {
    let subset = "<!ENTITY s ' &#9;'><!ENTITY end ']]'><!ATTLIST a k NMTOKENS #IMPLIED>";
    assert_eq!(with(subset, "<a k='&#32;1&s;2&#10;3\r\n4'>&end;></a>"), "a[k=1 2\n3 4](']]>')");
}

#[test]
fn entities_expand_in_text_and_values_and_may_hold_markup() {
    let subset = r#"<!ENTITY q 'say "&b;"'><!ENTITY b "x&amp;'y"><!ENTITY b "second"><!ENTITY el "<b k='&b;'>&q;</b>"><!-- ]> -->"#;
    assert_eq!(
        with(subset, r#"<a k="&q;">1&el;2<![CDATA[&b;]]></a>"#),
        r#"a[k=say "x&'y"]('1'b[k=x&'y]('say "x&'y"')'2&b;')"#
    );
    assert_eq!(
        with(
            "<!ENTITY lt2 '&#38;#60;'><!ENTITY tag '&#60;b/>'><!ENTITY cr '&#13;&#10;'>",
            "<a k='&cr;'>&lt2;&tag;&cr;</a>"
        ),
        "a[k=  ]('<'b()'\r\n')"
    );
}

#[test]
fn defaults_apply_and_tokens_are_normalised() {
    let subset = r#"<!ENTITY e "E"><!ELEMENT a ANY>
        <!ATTLIST a x CDATA "a>b" y (p | q) 'p' z NMTOKENS #IMPLIED w CDATA #FIXED '"&e;' xmlns:n CDATA "urn:n" n:v CDATA "1">
        <!ATTLIST a x CDATA "second">"#;
    assert_eq!(with(subset, "<a y=' q ' z=' 1   2 '/>"), r#"a[y=q][z=1 2][x=a>b][w="E][{urn:n}v=1]()"#);
}

#[test]
fn a_local_text_supplies_entities_defaults_and_parameter_entities() {
    let dtd = r#"<?xml encoding="UTF-8"?>
        <!ENTITY % flag "(yes|no)"><!ENTITY % on "INCLUDE"><!ENTITY % more "<!ENTITY who 'dtd &#37;on;'>"> %more;
        <![%on;[ <!ATTLIST a k %flag; "no" own CDATA "dtd"> ]]>
        <![IGNORE[ <![INCLUDE[ <!ATTLIST a ignored CDATA "x"> ]]> ]]>"#;
    let xml = "<!DOCTYPE a PUBLIC '-//A\n  //B' 'a.dtd' [<!ATTLIST a own CDATA 'file'>]><a>&who;</a>";
    for id in ["-//A //B", "a.dtd"] {
        assert_eq!(outline(Input::text(xml).local_text(id, dtd)).unwrap(), "a[own=file][k=no]('dtd INCLUDE')");
    }
    assert_eq!(
        mistakes(outline(Input::text(xml).local_text("a.dtd", "\n<!ATLIST a>"))),
        "a.dtd:2:1: there is no declaration `ATLIST`; did you mean `ATTLIST`?"
    );
}

#[test]
fn an_external_entity_is_read_only_through_the_resolver() {
    let xml = "<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'><!ENTITY unused SYSTEM 'absent'>]>\n<a>&e;</a>";
    let files = MemoryResolver::new().file("e.xml", b"<?xml encoding='latin1'?>\xE9\r&amp;<b/>");
    assert_eq!(outline(Input::text(xml).resolver(files)).unwrap(), "a('é\n&'b())");
    assert!(mistakes(outline(xml)).starts_with("2:4: cannot read `e.xml`: this input may not read other files"));
}

#[test]
fn places_are_the_users_own_after_expansion() {
    let xml = "<!DOCTYPE node [<!ENTITY long 'a long\nname'><!ENTITY bad '<nope/>'><!ENTITY file SYSTEM 'f.xml'><!ATTLIST log size CDATA '1'>]>\n\
               <node name='&long;' size='x'>&bad;&file;<log add='no'/><node size='&long;'/></node>";
    let error = failure(shown(Input::text(xml).resolver(MemoryResolver::new().file("f.xml", "\n <node nmae=''/>"))));
    let mut places: Vec<_> =
        error.diagnostics().iter().map(|it| it.location().map(|at| format!("{at} {}", at.text())).unwrap()).collect();
    places.sort();
    assert_eq!(places, ["<input>:3:27 x", "<input>:3:30 &bad;", "<input>:3:68 &long;", "f.xml:2:8 nmae"]);
}

#[test]
fn wrong_entities_are_explained_where_they_are_used() {
    assert_eq!(with("<!ENTITY a '&b;'><!ENTITY b '&a;'>", "<a>&a;</a>"), "2:4: the entity `&a;` contains itself");
    assert_eq!(with("<!ENTITY e '<b>'>", "<a>&e;</b></a>"), "2:4: the entity `&e;` holds a tag without its partner");
    assert_eq!(with("<!ENTITY e '</a><a>'>", "<a>&e;</a>"), "2:4: the entity `&e;` holds a tag without its partner");
    assert_eq!(
        with("<!ENTITY e '<b/>'>", "<a k='&e;'/>"),
        "2:7: the entity `&e;` holds a `<`, so it cannot stand in an attribute"
    );
    assert_eq!(with("<!ENTITY e '&#38;'>", "<a>&e;amp;</a>"), "2:4: a bare `&` is not allowed; write `&amp;`");
    assert!(with("<!ENTITY name 'x'>", "<a>&nmae;</a>").ends_with("did you mean `name`?"));
    assert_eq!(with("%absent;", "<a/>"), "1:14: the parameter entity `%absent;` is not declared");
    assert_eq!(
        mistakes(outline("<!DOCTYPE a [<!ENTITY e 'x'>\n<a/>")),
        "2:1: expected a declaration, or `]>` to close the DOCTYPE"
    );
}
