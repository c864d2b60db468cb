//! Text handlers.

use cookxml::TextMode;

use crate::support::*;

fn with_mode(mode: TextMode, xml: &str) -> Log {
    let library = library(|tags| {
        tags.tag::<Log>("p")
            .text(|log, text| log.push(text))
            .text_mode(mode)
            .adder(|log, _: bool| log.push("<b>".into()));
        tags.tag::<bool>("b");
    });
    library.load_str(xml).unwrap()
}

#[test]
fn text_arrives_trimmed_raw_or_in_pieces() {
    let xml = "<p> a<!-- c -->b <b/> <b/><![CDATA[<]]>&amp; </p>";
    assert_eq!(with_mode(TextMode::Trimmed, xml), ["<b>", "<b>", "ab  <&"]);
    assert_eq!(with_mode(TextMode::Raw, xml), ["<b>", "<b>", " ab  <& "]);
    assert_eq!(with_mode(TextMode::Pieces, xml), [" ab ", "<b>", " ", "<b>", "<& "]);
}

#[test]
fn no_text_means_no_call() {
    assert_eq!(with_mode(TextMode::Trimmed, "<p> </p>"), [""; 0]);
    assert_eq!(with_mode(TextMode::Raw, "<p><!-- c --></p>"), [""; 0]);
    assert_eq!(with_mode(TextMode::Pieces, "<p><b/></p>"), ["<b>"]);
}

#[test]
fn text_can_be_required_and_is_converted() {
    let library = library(|tags| _ = tags.tag::<u8>("n").text(|n, value| *n = value).text_required());
    assert_eq!(library.load_str::<u8>("<n>1<!-- c -->2</n>").unwrap(), 12);
    assert_eq!(mistakes(library.load_str::<u8>("<n> </n>")), "1:2: <n> needs text");
    assert_eq!(
        mistakes(library.load_str::<u8>("<n>\n  x</n>")),
        "2:3: invalid value `x` for <n>: expected a whole number from 0 to 255"
    );
}
