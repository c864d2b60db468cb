//! Files as people save them.

use crate::support::*;

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn declaring(encoding: &str) -> String {
    format!("<?xml version='1.0' encoding='{encoding}'?><a k='é'>ü</a>")
}

#[test]
fn the_bytes_decide_between_the_unicode_encodings_whatever_is_declared() {
    for declared in ["UTF-8", "utf-16", "UTF-16BE"] {
        let (plain, marked) = (declaring(declared), format!("\u{feff}{}", declaring(declared)));
        for text in [&plain, &marked] {
            for bytes in [text.clone().into_bytes(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)] {
                assert_eq!(outline(&bytes).unwrap(), "a[k=é]('ü')");
            }
        }
    }
    assert_eq!(outline(format!("\u{feff}{}", declaring("latin1")).into_bytes()).unwrap(), "a[k=é]('ü')");
    assert_eq!(outline(format!("\u{feff}{}", declaring("Shift_JIS"))).unwrap(), "a[k=é]('ü')");
}

#[test]
fn bytes_that_do_not_fit_are_located_and_explained() {
    let cases: [(Vec<u8>, &str); 8] = [
        (
            b"<a>\ncaf\xE9</a>".into(),
            "2:4: the byte 0xE9 is not UTF-8; the file was probably saved in a legacy code page",
        ),
        (b"<a>caf\xC3".into(), "1:7: the file ends in the middle of a UTF-8 character; it may have been cut short"),
        (b"\xFF\xFE<\0a\0>".into(), "1:3: the file ends in the middle of a UTF-16 character"),
        (b"\xFF\xFE<\0\0\xD8>\0".into(), "1:2: 0xD800 is only half of a UTF-16 character"),
        (b"\xFF\xFE\0\0<\0\0\0".into(), "1:1: the file is in UTF-32, which is not read; save it as UTF-8"),
        (declaring("klingon").into(), "1:31: the encoding `klingon` is unknown"),
        (
            declaring("ISO-8859-1").into(),
            "1:31: the encoding `ISO-8859-1` is declared, but the bytes are UTF-8; declare encoding=\"UTF-8\"",
        ),
        (
            b"<?xml version='1.0' encoding='Shift_JIS'?>\n<a>\x93\xFA\x93</a>".into(),
            "2:5: these bytes are not Shift_JIS, which the file declares",
        ),
    ];
    for (bytes, expected) in cases {
        let error = failure(outline(&bytes));
        assert!(error.to_string().starts_with(&format!("<input>:{expected}")), "{error}");
        assert!(!error.render().contains('\u{fffd}'));
    }
}

#[test]
fn a_declaration_may_follow_blank_lines_and_hold_line_ends() {
    assert_eq!(
        outline(&b"\r\n \n<?xml\r\n\tversion='1.0'\nencoding = \"latin1\"\n?><a>\xE9</a>"[..]).unwrap(),
        "a('é')"
    );
}

#[test]
fn a_lone_cr_is_a_line_end_beside_a_reference_too() {
    assert_eq!(outline("<a k='1\r2'>x\r&amp;\ry&lt;\r&#13;\r\n</a>").unwrap(), "a[k=1 2]('x\n&\ny<\n\r\n')");
}

#[test]
fn places_are_the_users_own_in_every_encoding_and_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("\u{feff}{end}<?xml{end}version='1.0'?>{end}<node name='日本'><nope/></node>");
        for bytes in [text.clone().into_bytes(), utf16(&text, u16::to_be_bytes)] {
            assert_eq!(mistakes(shown(&bytes)), "4:18: unknown tag <nope>; did you mean `node`?");
        }
    }
    assert_eq!(mistakes(shown("\u{feff}<nope/>")), "1:2: unknown tag <nope>; did you mean `node`?");
}
