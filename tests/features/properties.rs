//! Seeded property tests of the input layer and the walk.

use cookxml_tests::exercise;
use fastrand::Rng;

use crate::encodings::utf16;
use crate::support::*;

/// Writes random text, each character in one of the ways that XML allows, and returns what it means.
fn text(rng: &mut Rng, letters: &[char], is_value: bool, xml: &mut String) -> String {
    let mut meant = String::new();
    for _ in 0..rng.usize(1..6) {
        let c = if rng.bool() {
            *rng.choice(letters).unwrap()
        } else {
            rng.choice(['a', ' ', '\n', '&', '<', '"', '\r', '😀']).unwrap()
        };
        let is_plain = letters.contains(&c) || c == 'a' || c == ' ' || (c == '\n' && !is_value);
        match rng.u8(..8) {
            0 if !is_value && (is_plain || "&<\"".contains(c)) => xml.push_str(&format!("<![CDATA[{c}]]>")),
            1 if !is_value => xml.push_str(&format!("<!--\n-->&#{};", u32::from(c))),
            2 if c == 'a' => xml.push_str("&letter;"),
            _ if is_plain => xml.push(c),
            _ => xml.push_str(&format!("&#x{:X};", u32::from(c))),
        }
        meant.push(c);
    }
    meant
}

/// Writes a random element, and returns its outline.
fn element(rng: &mut Rng, letters: &[char], depth: usize, xml: &mut String) -> String {
    let name = format!("e{}", rng.choice(letters).unwrap());
    xml.push_str(&format!("<{name}"));
    let mut outline = name.clone();
    for n in 0..rng.usize(..3) {
        xml.push_str(&format!("\nk{n}=\""));
        outline += &format!("[k{n}={}]", text(rng, letters, true, xml));
        xml.push('"');
    }
    xml.push('>');
    outline.push('(');
    for _ in 0..rng.usize(..=depth) {
        if rng.bool() {
            outline += &format!("'{}'", text(rng, letters, false, xml));
        }
        outline += &element(rng, letters, depth - 1, xml);
    }
    xml.push_str(&format!("</{name}\n>"));
    outline + ")"
}

#[test]
fn a_generated_tree_survives_every_encoding_and_line_end() {
    let alphabets = [
        ("UTF-8", "é日ж"),
        ("windows-1252", "éüñ"),
        ("ISO-8859-2", "łčő"),
        ("KOI8-R", "жля"),
        ("Shift_JIS", "日本表"),
        ("EUC-KR", "한글"),
        ("GBK", "中文"),
    ];
    for seed in 0..140 {
        let mut rng = Rng::with_seed(seed);
        let (label, letters) = alphabets[seed as usize % alphabets.len()];
        let mut body = String::new();
        let expected = element(&mut rng, &letters.chars().collect::<Vec<_>>(), 3, &mut body);
        let doctype = if body.contains("&letter;") { "<!DOCTYPE e [\n<!ENTITY letter 'a'>]>" } else { "" };
        let xml =
            format!("{}<?xml\nversion='1.0' encoding='{label}'?>\n{doctype}{body}\n", "\n".repeat(rng.usize(..3)));
        // A CR directly before an LF would be one line end, so the mixture has no lone LF after a CR.
        let mixed: String = xml
            .split('\n')
            .map(|line| [line, rng.choice(["\r", "\r\n", if line.is_empty() { "\r" } else { "\n" }]).unwrap()].concat())
            .collect();
        for text in [xml.clone(), xml.replace('\n', "\r\n"), xml.replace('\n', "\r"), mixed] {
            let marked = format!("\u{feff}{text}");
            let declared = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&text).0.into_owned();
            for bytes in [
                declared,
                utf16(&marked, u16::to_le_bytes),
                utf16(&marked, u16::to_be_bytes),
                utf16(&text, u16::to_le_bytes),
                marked.into_bytes(),
            ] {
                assert_eq!(outline(&bytes).unwrap(), expected, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_mutated_document_never_panics_and_every_span_lies_inside_its_source() {
    let seeds: Vec<Vec<u8>> = std::fs::read_dir("../fuzz/seeds")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect::<std::collections::BTreeSet<_>>()
        .iter()
        .map(|path| std::fs::read(path).unwrap())
        .collect();
    let (mut loaded, mut others) = (0, [0; 3]);
    for seed in 0..4000 {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = rng.choice(&seeds).unwrap().clone();
        for _ in 0..rng.usize(..4) {
            let at = rng.usize(..=bytes.len());
            let other = rng.choice(&seeds).unwrap();
            let from = rng.usize(..other.len());
            match rng.u8(..5) {
                0 => bytes.truncate(at),
                1 => drop(bytes.drain(at..bytes.len().min(at + rng.usize(..8)))),
                2 => bytes.insert(at, rng.u8(..)),
                3 => drop(
                    bytes.splice(at..at, rng.choice(["é", "\r", "&", "<", "'", "%", "]]>", "&e;"]).unwrap().bytes()),
                ),
                _ => drop(bytes.splice(at..at, other[from..other.len().min(from + rng.usize(..40))].to_vec())),
            }
        }
        loaded += usize::from(exercise(&bytes));
        for (count, target) in
            others.iter_mut().zip([cookxml_tests::validate, cookxml_tests::rule_file, cookxml_tests::capture])
        {
            *count += usize::from(target(&bytes));
        }
    }
    assert!(others.iter().all(|count| *count > 50), "each target should accept some documents: {others:?}");
    assert!((400..3600).contains(&loaded), "the mutations should break some documents and not others: {loaded}");
}
