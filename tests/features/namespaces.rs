//! The options for formats that put attributes, variants or a version in namespaces, and names that look alike.

use cookxml::{Cook, from_str};

use crate::support::*;

const XSI: &str = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

#[test]
fn an_attribute_namespace_holds_for_all_that_a_type_holds() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(namespace = "urn:w", attribute_namespace = "urn:w", ignore_unknown)]
    struct Style {
        style_id: String,
        size: Option<Size>,
        field: Vec<Field>,
    }
    #[derive(Debug, PartialEq, Cook)]
    struct Size {
        val: Option<u8>,
    }
    #[derive(Debug, PartialEq, Cook)]
    #[cook(tag = "kind")]
    enum Field {
        Page { val: u8 },
    }

    let read = |inside: &str| {
        from_str::<Style>(&format!("<w:style xmlns:w='urn:w' xmlns:o='urn:o' w:styleId='a'>{inside}</w:style>"))
    };
    let style = read("<w:size w:val='3' o:val='4'/><w:field w:kind='page' val='5'/>").unwrap();
    assert_eq!(
        style,
        Style { style_id: "a".into(), size: Some(Size { val: Some(3) }), field: vec![Field::Page { val: 5 }] }
    );
    assert_eq!(read("<w:size o:val='4'/>").unwrap().size, Some(Size { val: None }));
    assert!(mistakes(read("<w:size val='3' w:val='4'/>")).contains("is given `val` twice"));
}

#[test]
fn a_star_is_the_namespace_of_the_root_or_the_record() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(namespace = "*", attribute_namespace = "*", ignore_unknown)]
    struct Page {
        id: Option<u8>,
        title: Option<String>,
        #[cook(children)]
        links: Vec<Link>,
    }
    #[derive(Debug, PartialEq, Cook)]
    struct Link {
        to: String,
    }

    let page = |uri: &str| {
        format!(
            "<page xmlns='{uri}' xmlns:p='{uri}' xmlns:o='urn:o' p:id='1'><o:title>x</o:title><title>a</title><link to='b'/><o:link to='x'/></page>"
        )
    };
    let expected = || Page { id: Some(1), title: Some("a".into()), links: vec![Link { to: "b".into() }] };
    assert_eq!(from_str::<Page>(&page("urn:v1")).unwrap(), expected());
    assert_eq!(from_str::<Page>("<page><link to='b'/></page>").unwrap().links.len(), 1);
    let all = format!("<all xmlns='urn:o'>{}{}</all>", page("urn:v1"), page("urn:v2"));
    let records: Vec<Page> = cookxml::records(all.as_str(), "all/page").map(Result::unwrap).collect();
    assert_eq!(records, [expected(), expected()]);
    assert!(cookxml::library_for::<Page>().unwrap().xml_schema_for("urn:v3").contains("<xs:element name=\"link\""));
}

#[derive(Debug, PartialEq, Cook)]
#[cook(namespace = "urn:x")]
struct Hole {
    depth: u8,
}

#[test]
fn a_variant_is_in_its_own_namespace_or_in_that_of_what_it_holds() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(namespace = "urn:a", ignore_unknown)]
    struct R(#[cook(children)] Vec<Part>);
    #[derive(Debug, PartialEq, Cook)]
    enum Part {
        Title(String),
        #[cook(rename = "title", namespace = "urn:m")]
        Caption {
            text: String,
        },
        #[cook(namespace = "urn:m")]
        Width(u8),
        #[cook(rename = "g")]
        Hole(Hole),
    }

    let xml = "<r xmlns='urn:a' xmlns:m='urn:m' xmlns:x='urn:x'><m:title text='b'/><title>a</title>
        <width>1</width><m:width>2</m:width><x:g depth='3'/><g depth='4'/></r>";
    let parts = [Part::Caption { text: "b".into() }, Part::Title("a".into()), Part::Width(2)];
    let holes = [3, 4].map(|depth| Part::Hole(Hole { depth }));
    assert_eq!(from_str::<R>(xml).unwrap().0, Vec::from_iter(parts.into_iter().chain(holes)));
}

#[derive(Debug, PartialEq, Cook)]
#[cook(tag = "kind")]
enum Cell {
    #[cook(default)]
    Number {
        v: u8,
    },
    Text {
        v: String,
    },
}

#[test]
fn the_default_variant_is_for_an_element_without_the_attribute() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(ignore_unknown)]
    struct Row {
        c: Vec<Cell>,
    }

    let row: Row = from_str("<row><c><v>1</v></c><c kind='text' v='a'/><c v='2'/></row>").unwrap();
    assert_eq!(row.c, [Cell::Number { v: 1 }, Cell::Text { v: "a".into() }, Cell::Number { v: 2 }]);
    assert!(mistakes(from_str::<Row>("<row><c kind='date'/></row>")).contains("expected `Number` or `Text`"));
    assert_eq!(
        mistakes(from_str::<Row>("<row><c Kind='text' v='1'/></row>")),
        "1:9: <c> needs `kind` to say what it is, and has `Kind`; did you mean `kind`?"
    );
}

#[test]
fn an_xsi_type_from_another_namespace_picks_its_own_variant_or_warns() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(tag = "xsi:type", namespace = "urn:a")]
    enum Place {
        Addr,
        #[cook(rename = "Addr", namespace = "urn:b")]
        Postal,
    }

    let read = |kind: &str| {
        lenient::<Place>(&format!(
            "<place xmlns='urn:a' xmlns:a='urn:a' xmlns:b='urn:b' xmlns:c='urn:c' {XSI} xsi:type='{kind}'/>"
        ))
    };
    assert_eq!(
        [read("Addr"), read("a:Addr"), read("b:Addr")],
        [Place::Addr, Place::Addr, Place::Postal].map(|it| (it, String::new()))
    );
    for kind in ["c:Addr", "unbound:Addr"] {
        assert!(read(kind).1.contains("is not in the model's namespace"), "{kind}");
    }
}

#[test]
fn a_name_in_a_namespace_matches_as_loosely_as_any() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(ignore_unknown)]
    struct Ind {
        #[cook(namespace = "urn:v", namespace = "urn:w")]
        first_line: Vec<u8>,
    }

    let xml = "<ind xmlns:w='urn:w' xmlns:W='urn:W' w:firstLine='3' firstLine='9' W:firstLine='9'><w:FirstLine>4</w:FirstLine></ind>";
    assert_eq!(from_str::<Ind>(xml).unwrap().first_line, [3, 4]);
}

#[test]
fn names_that_differ_only_in_their_words_each_get_their_own() {
    #[derive(Debug, PartialEq, Cook)]
    enum Version {
        V11,
        V1_1,
    }
    #[derive(Debug, PartialEq, Cook)]
    struct R {
        login: Option<Version>,
        log_in: Option<Version>,
    }

    for (one, two) in
        [("login='V11'", "log_in='V1_1'"), ("LOGIN='v11'", "logIn='v1_1'"), ("Login='V11'", "Log-In='V1-1'")]
    {
        let read: R = from_str(&format!("<r {two} {one}/>")).unwrap();
        assert_eq!(read, R { login: Some(Version::V11), log_in: Some(Version::V1_1) }, "{one} {two}");
    }
}
