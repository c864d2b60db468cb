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

fn labelled(label: &str, text: &[u8]) -> Result<(String, usize), cookxml::Error> {
    let xml = [format!("<?xml version='1.0' encoding='{label}'?><a>").as_bytes(), text, b"</a>"].concat();
    cookxml::Document::parse(&xml).map(|it| (it.root().text().into_owned(), it.warnings().len()))
}

#[test]
fn utf8_under_a_legacy_label_is_an_error() {
    for label in [
        "ISO-8859-1",
        "ISO-8859-2",
        "ISO-8859-15",
        "windows-1250",
        "windows-1251",
        "windows-1253",
        "KOI8-R",
        "US-ASCII",
        "MacRoman",
    ] {
        for text in ["cœur", "мир", "café", "Łódź", "Škoda", "日本", "λόγος", "są", "5 €"] {
            let loaded = labelled(label, text.as_bytes()).map_err(|error| error.to_string());
            assert!(
                loaded.as_ref().is_err_and(|error| error.contains("the bytes are UTF-8")),
                "{text} as {label}: {loaded:?}"
            );
        }
    }
    for (label, text) in
        [("GBK", "café"), ("GBK", "мир"), ("Shift_JIS", "日本語"), ("EUC-KR", "für"), ("US-ASCII", "Ÿ")]
    {
        assert!(labelled(label, text.as_bytes()).is_err(), "{text} as {label}");
    }
}

#[test]
fn a_short_text_that_is_valid_both_ways_is_read_as_it_is_declared() {
    let cases: [(&str, &[u8], &str, usize); 7] = [
        ("windows-1251", b"\xCD\xB3", "Ні", 0),
        ("windows-1251", b"\xC5\xB8", "Её", 1),
        ("KOI8-R", b"\xC5\xA3", "её", 1),
        ("windows-1252", b"Spa\xDF\x93", "Spaß“", 0),
        ("ISO-8859-1", b"CAF\xC9\xAE", "CAFÉ®", 0),
        ("ISO-8859-1", b"\xD8\xB15", "Ø±5", 0),
        ("GBK", b"\xD1\xA7", "学", 0),
    ];
    for (label, bytes, text, warnings) in cases {
        assert_eq!(labelled(label, bytes).unwrap(), (text.to_owned(), warnings));
    }
}

#[test]
fn the_labels_of_java_python_and_windows_are_known() {
    let cases: [(&[&str], &[u8], &str); 7] = [
        (&["ISO8859_1", "latin-1", "8859_1", "Cp1252", "windows_1252", "US_ASCII"], b"\xE9", "é"),
        (&["ISO8859_2", "latin_2"], b"\xB3", "ł"),
        (&["EUC_JP"], b"\xC6\xFC", "日"),
        (&["cp932", "MS932", "SJIS"], b"\x93\xFA", "日"),
        (&["cp936", "MS936"], b"\xC8\xD5", "日"),
        (&["cp949", "EUC_KR"], b"\xB0\xA1", "가"),
        (&["MacRoman", "mac_roman"], b"\x8E", "é"),
    ];
    for (labels, bytes, text) in cases {
        labels.iter().for_each(|label| assert_eq!(labelled(label, bytes).unwrap().0, text, "{label}"));
    }
}

#[test]
fn a_misspelt_encoding_is_a_warning_or_if_it_matters_an_error() {
    let load = |declaration: &str, text: &str| {
        let xml = format!("<?xml version='1.0' {declaration}?><a>{text}</a>").into_bytes();
        cookxml::Document::parse(xml).map(|it| it.warnings().to_string()).unwrap_or_else(|error| error.to_string())
    };
    let warning = "<input>:1:21: warning: the XML declaration has no `encodng`; did you mean `encoding`?";
    assert_eq!([load("encodng='windows-1251'", "a"), load("encodng='utf-8'", "é")], [warning; 2]);
    for name in ["encodng", "Encoding", "charset"] {
        assert!(
            load(&format!("{name}='windows-1251'"), "Ÿ")
                .starts_with(&format!("<input>:1:21: the declaration has `{name}`"))
        );
    }
    assert!(load("author='me'", "é").contains("warning"));
}

#[test]
fn xml_1_1_may_refer_to_control_characters() {
    let xml = "<?xml version='1.1'?><a k='&#1;&lt;'>&#x1b;[0m<![CDATA[&#x1b;]]><!-- c -->&#7;<b>&#x1b;</b></a>";
    assert_eq!(outline(xml).unwrap(), "a[k=\u{1}<]('\u{1b}[0m&#x1b;\u{7}'b('\u{1b}'))");
    let copy: cookxml::XmlElement = cookxml::from_str(xml).unwrap();
    assert_eq!(copy.to_string(), r#"<a k="&#1;&lt;">&#27;[0m&amp;#x1b;<!-- c -->&#7;<b>&#27;</b></a>"#);
    #[derive(cookxml::Cook)]
    #[cook(ignore_unknown)]
    struct A {
        k: String,
        b: String,
    }
    let a: A = cookxml::from_str(xml).unwrap();
    assert_eq!([a.k, a.b], ["\u{1}<", "\u{1b}"]);
    for refused in [xml.replace("1.1", "1.0"), xml.replace("#7", "#0"), xml.replace("[0m", "\u{10ff01}")] {
        assert!(outline(refused).is_err());
    }
}
