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
