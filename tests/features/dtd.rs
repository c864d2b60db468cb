//! DOCTYPEs, entities and attribute defaults.

use cookxml::{Input, MemoryResolver};

use crate::support::*;

fn with(subset: &str, body: &str) -> String {
    outline(format!("<!DOCTYPE a [{subset}]>\n{body}"))
        .unwrap_or_else(|error| error.to_string().replace("<input>:", ""))
}

#[test]
fn an_external_dtd_is_accepted_and_never_fetched() {
    let files = MemoryResolver::new().file("a.dtd", "<!ATTLIST a k CDATA 'fetched'>");
    assert_eq!(outline(Input::text("<!-- c --><?pi?><!DOCTYPE a SYSTEM 'a.dtd'><a/>").resolver(files)).unwrap(), "a()");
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
    assert_eq!(
        places,
        ["<input>:3:27 x", "<input>:3:30 &bad;", "<input>:3:42 log", "<input>:3:68 &long;", "f.xml:2:8 nmae"]
    );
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
