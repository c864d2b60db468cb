//! Literal reading against a second, naive reader of its eight rules, on seeded documents.

mod documents;
mod model;
mod naive;

use cookxml::{Error, Input, Loader};
use documents::Generator;
use model::{SONGS, Songs};
use naive::Reader;

fn loader(is_strict: bool) -> Loader {
    cookxml::library_for::<Songs>().unwrap().loader().ignore_unknown(!is_strict)
}

fn shown(result: Result<Songs, Error>) -> Option<String> {
    result.ok().map(|songs| format!("{songs:?}"))
}

fn load(input: Input<'_>, is_strict: bool) -> Option<String> {
    shown(loader(is_strict).load(input).map(|loaded| loaded.value))
}

#[test]
fn both_readers_give_the_same_value_or_both_refuse() {
    let mut loaded = [0, 0];
    for seed in 0..600 {
        let slips = [0, 20, 60][seed as usize % 3];
        let root = ["songs", "Songs", "SON_GS", "songs", "songs", "song"][seed as usize % 17 % 6];
        let xml = Generator::new(seed, slips, seed % 2 == 0).document(root);
        let document = cookxml::roxmltree::Document::parse(&xml).unwrap();
        for is_strict in [false, true] {
            let (reader, element) = (Reader { is_strict }, document.root_element());
            let (as_root, as_record) = (reader.root(element, "Songs", &SONGS), reader.value(element, &SONGS, false));
            assert_eq!(load(Input::text(&xml), is_strict), as_root, "whole, strict {is_strict}: {xml}");
            let pieces = Input::text(&xml).piece_bytes([1, 30, 120][seed as usize % 7 % 3]);
            assert_eq!(load(pieces, is_strict), as_root, "in pieces, strict {is_strict}: {xml}");
            let all = format!("<all>{xml}{xml}</all>");
            let records: Vec<_> = loader(is_strict).records(all.as_str(), "all/*").map(shown).collect();
            assert_eq!(records, [as_record.clone(), as_record], "as records, strict {is_strict}: {xml}");
            loaded[usize::from(is_strict)] += usize::from(as_root.is_some());
        }
    }
    assert!(loaded.iter().all(|count| (100..480).contains(count)), "{loaded:?} loaded");
}

#[test]
fn what_is_unknown_changes_no_value() {
    let mut differing = 0;
    for seed in 0..400 {
        let [plain, noisy] = [false, true].map(|is_noisy| Generator::new(seed, 0, is_noisy).document("songs"));
        let expected = load(Input::text(&plain), true).expect(&plain);
        assert_eq!(load(Input::text(&noisy), false), Some(expected), "{plain}\n{noisy}");
        differing += usize::from(load(Input::text(&noisy), true).is_none());
    }
    assert!(differing > 340, "only {differing} have anything unknown");
}
