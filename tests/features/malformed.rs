//! Typing slips get their cause and their true place.

use crate::support::*;

#[test]
fn each_slip_is_explained() {
    let cases = [
        ("", "1:1: the document is empty"),
        (" \n", "1:1: the document is empty"),
        ("<?xml version='1.0'?>\n<!-- only -->\n", "2:14: the document has no root element"),
        ("menu.xml", "1:1: expected an element, found `m`; if this is a file's name, load it as a path"),
        ("<a>\nR & D</a>", "2:3: a bare `&` is not allowed; write `&amp;`"),
        ("<a href='x?p=1&q=2'/>", "1:15: a bare `&` is not allowed; write `&amp;`"),
        ("<a>é&nbsp;</a>", "1:5: the entity `&nbsp;` is not declared; it belongs to HTML; in XML write `&#160;`"),
        (
            "<a>&#0;</a>",
            "1:4: this character reference is not valid; write one like `&#233;` or `&#xE9;`, for a character that XML allows",
        ),
        (
            "<a>\n <b>\n</a>",
            "2:3: <b> is never closed (it is still open at this </a>: 3:3); add </b>, or end the tag with `/>`",
        ),
        (
            "<a>\n <item></itme>\n</a>",
            "2:10: </itme> does not close <item> (<item> opens here: 2:3); did you mean `item`?",
        ),
        (
            "<a>\n <b>text\n",
            "2:3: <b> is never closed (the file ends here: 2:9); add </b>; or the file may have been cut short",
        ),
        ("<a>\n <b k='v", "2:2: the file ends inside this tag; the file may have been cut short"),
        ("<a>\n <b k", "2:2: the file ends inside this tag; the file may have been cut short"),
        ("<a>\n <", "2:2: the file ends inside this tag; the file may have been cut short"),
        ("<a>\n</a", "2:1: the file ends inside this end tag; the file may have been cut short"),
        ("<a><!-- x</a>", "1:4: the file ends inside this comment; the file may have been cut short"),
        (
            "<a j='1' k='v>\n<b/></a>",
            "2:1: an attribute's value cannot hold `<` (the attribute starts here: 1:10); close the value's quote, or write `&lt;`",
        ),
        ("<a k='v'\n<b/></a>", "2:1: a tag is not closed before this `<`; end it with `>` or `/>`"),
        ("<a>1 < 2</a>", "1:6: this `<` does not begin a tag; write `&lt;` for a less-than sign"),
        ("<a k=v/>", "1:6: expected a quote, found `v`; put the value between straight quotes, \" or '"),
        ("<a k=“v”/>", "1:6: expected a quote, found `“`; put the value between straight quotes, \" or '"),
        ("<a checked/>", "1:11: expected `=`, found `/`; every attribute needs a value, as in name=\"value\""),
        ("<a k='1' k='2'/>", "1:10: the attribute `k` is written twice"),
        ("<x:a/>", "1:2: the prefix `x` is not declared; add xmlns:x=\"...\" to this element or one around it"),
        (
            "<a/>\n<a/>",
            "2:1: this stands after the end of the root element; a document has one root, which holds all else",
        ),
        ("<!-- c --><?xml version='1.0'?><a/>", "1:11: the XML declaration must come first in the file"),
        (
            "<?xml version=1.0?><a/>",
            "1:15: expected a quote, found `1`; put the value between straight quotes, \" or '",
        ),
        ("<a>\u{1b}[0m</a>", "1:4: the character U+001B is not allowed in XML"),
        ("<a><!-- a -- b --></a>", "1:4: a comment cannot hold `--`"),
        ("<a>x]]>y</a>", "1:5: `]]>` is not allowed in text; write `]]&gt;`"),
    ];
    let wrong: Vec<_> = cases
        .iter()
        .map(|(xml, expected)| (xml, mistakes(outline(*xml)), expected))
        .filter(|(_, found, expected)| found != *expected)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    assert!(mistakes(outline(std::path::Path::new("absent.xml"))).starts_with("cannot read `absent.xml`: "));
}

#[test]
fn a_slip_with_one_likely_cure_is_told_it() {
    let quote = "this quote ends the value of `text`; ";
    let cure = "write `&quot;` for a quote inside it, or put the value between ' and '";
    let cases = [
        (r#"<a text="Say "hi""/>"#, format!("1:14: {quote}{cure}")),
        (r#"<a text="a " b " c"/>"#, format!("1:12: {quote}{cure}")),
        (r#"<a text="Say \"hi\""/>"#, format!("1:14: {quote}a backslash escapes nothing in XML: {cure}")),
        (r#"<a text=\"hi\"/>"#, "1:9: expected a quote, found `\\`; write `\"` without the backslash".into()),
        (r#"<a k="" text:"a"/>"#, "1:13: expected `=`, found `:`; write `text=\"...\"`".into()),
        (r#"<a j="1"k="2"/>"#, "1:9: expected a whitespace, found `k`".into()),
        ("<?xml version='1.0'><a/>", "1:20: the XML declaration does not end here; write `?>`".into()),
        ("<?XML version='1.0'?><a/>", "1:1: `<?XML` is not how XML spells this; write `<?xml`".into()),
        ("<!doctype a><a/>", "1:1: `<!doctype` is not how XML spells this; write `<!DOCTYPE`".into()),
        ("<a><![cdata[x]]></a>", "1:4: `<![cdata[` is not how XML spells this; write `<![CDATA[`".into()),
        ("<a>< menuitem k='v'/></a>", "1:4: no space may follow `<`; write `<menuitem`".into()),
        ("<a></ a>", "1:4: no space may follow `</`; write `</a`".into()),
        ("<a><!-- todo -></a>", "1:14: this `->` does not end the comment; write `-->`".into()),
        ("<a><!-- todo -><b/><!-- c --></a>", "1:14: this `->` does not end the comment; write `-->`".into()),
        ("<a><!- todo --></a>", "1:4: `<!-` is not how XML spells this; write `<!--`".into()),
    ];
    for (xml, expected) in cases {
        assert_eq!(mistakes(outline(xml)), expected);
    }
}

#[test]
fn a_character_that_is_not_what_it_looks_like_is_named() {
    let cases = [
        ("<node\u{a0}name='a'/>", "U+00A0, no-break space"),
        ("<node name='a'\u{a0}size='1'/>", "U+00A0, no-break space"),
        ("<node name\u{200b}='a'/>", "U+200B, zero-width space"),
        ("<\u{200b}node/>", "U+200B, zero-width space"),
        ("<node></node\u{a0}>", "U+00A0, no-break space"),
        ("\u{200b}<node/>", "U+200B, zero-width space"),
        ("<nod\u{435}/>", "U+0435, a Cyrillic letter"),
        ("<node></nod\u{435}>", "U+0435, a Cyrillic letter"),
        ("<node nam\u{435}='a'/>", "U+0435, a Cyrillic letter"),
        ("<node na\u{200d}me='a'/>", "U+200D, zero-width joiner"),
        ("<node size='1\u{a0}'/>", "U+00A0, no-break space"),
        ("<node>\u{a0}</node>", "U+00A0, no-break space"),
    ];
    for (xml, character) in cases {
        let error = mistakes(shown(xml));
        assert_eq!(error.matches(character).count(), 1, "{error}");
    }
    assert!(!mistakes(shown("<меню/>")).contains("U+"));
}

#[test]
fn the_indentation_tells_which_of_nested_namesakes_is_never_closed() {
    let inner = "<bar>\n  <menu>\n    <menu>\n      <item/>\n    <item/>\n  </menu>\n  <menu>\n  </menu>\n</bar>";
    assert!(mistakes(outline(inner)).starts_with("3:6: <menu> is never closed"));
    assert!(mistakes(outline("<menu>\n  <menu>\n    <item/>\n</menu>\n")).starts_with("2:4: <menu> is never closed"));
    let outer = "<bar>\n  <menu>\n    <menu>\n    </menu>\n</bar>";
    assert!(mistakes(outline(outer)).starts_with("2:4: <menu> is never closed"));
    assert!(mistakes(outline("<bar>\n<menu>\n<menu>\n<item/>\n</menu>\n</bar>")).starts_with("2:2: "));
}

#[test]
fn a_value_in_the_wrong_form_is_told_the_one_that_would_load() {
    #[derive(cookxml::Cook)]
    #[allow(dead_code)]
    struct Site {
        text: String,
        #[cook(wrapped = "host")]
        hosts: Vec<String>,
        ports: Vec<u16>,
    }
    let told = |xml: &str| mistakes(cookxml::from_str::<Site>(xml));
    let cases = [
        ("<site>A &amp; \"B\"</site>", "write it as an attribute, `text=\"A &amp; &quot;B&quot;\"`"),
        ("<site text=''><hosts>a, b</hosts></site>", "as in `<host>a</host><host>b</host>`"),
        ("<site text=''><host>a</host></site>", "put it inside <hosts>"),
        ("<site text='' ports='80;443'/>", "write `80, 443`"),
    ];
    for (xml, form) in cases {
        assert!(told(xml).contains(form) && told(xml).lines().count() == 1, "{}", told(xml));
    }
}
