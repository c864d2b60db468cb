//! The stock converters and the user's own.

use std::net::SocketAddr;
use std::num::NonZero;
use std::path::PathBuf;

use cookxml::{Constants, LibraryBuilder};

use crate::support::*;

fn convert_in<V: 'static>(text: &str, register: impl FnOnce(&mut LibraryBuilder)) -> Result<V, String> {
    let library = library(|tags| {
        register(tags);
        tags.tag::<Option<V>>("a").setter("v", |it, value| *it = Some(value));
    });
    let loaded = library.load_str::<Option<V>>(&format!(r#"<a v="{text}"/>"#));
    loaded.map(Option::unwrap).map_err(|error| error.to_string().split_once("`v`: ").unwrap().1.to_owned())
}

fn convert<V: 'static>(text: &str) -> Result<V, String> {
    convert_in(text, |_| {})
}

#[test]
fn numbers_ignore_white_space_and_are_never_guessed() {
    assert_eq!(convert::<i64>(" -7 "), Ok(-7));
    assert_eq!(convert::<u128>(&u128::MAX.to_string()), Ok(u128::MAX));
    assert_eq!(convert::<f32>(" 1e3"), Ok(1000.0));
    assert_eq!(convert::<f64>("-inf"), Ok(f64::NEG_INFINITY));
    for bad in ["", "many", "10h", "1.0", "1 2", "1,000"] {
        assert_eq!(convert::<i32>(bad), Err("expected a whole number".into()));
    }
    assert_eq!(convert::<u32>("4294967296"), Err("expected a whole number from 0 to 4294967295".into()));
    assert_eq!(convert::<NonZero<u8>>("0"), Err("expected a whole number other than 0".into()));
    assert_eq!(convert::<f32>("1e39"), Err("the number is too large".into()));
    assert_eq!(convert::<f64>("1,5"), Err("expected a number with a decimal point and no comma".into()));
}

#[test]
fn booleans_have_four_spellings_in_any_case() {
    for (yes, no) in [("true", "FALSE"), ("Yes", "no"), (" ON ", "Off"), ("1", "0")] {
        assert_eq!((convert(yes), convert(no)), (Ok(true), Ok(false)));
    }
    assert_eq!(convert::<bool>("maybe"), Err("expected true or false".into()));
}

#[test]
fn strings_characters_and_paths_are_taken_as_written() {
    assert_eq!(convert::<String>(" a "), Ok(" a ".into()));
    assert_eq!((convert("é"), convert(" ")), (Ok('é'), Ok(' ')));
    assert_eq!(convert::<char>("ab"), Err("expected one character".into()));
    assert_eq!(convert::<PathBuf>("a/b c"), Ok("a/b c".into()));
    assert_eq!(convert::<SocketAddr>(" 127.0.0.1:80 ").unwrap().port(), 80);
}

#[test]
fn an_option_is_none_only_for_blank_text_that_its_type_refuses() {
    assert_eq!((convert::<Option<u8>>(" "), convert("1")), (Ok(None), Ok(Some(1u8))));
    assert_eq!(convert::<Option<String>>(""), Ok(Some(String::new())));
    assert!(convert::<Option<u8>>("x").is_err());
}

#[test]
fn lists_split_at_commas_or_else_at_white_space() {
    assert_eq!(
        (convert::<Vec<u8>>(" 1  2 "), convert("1, 2"), convert("")),
        (Ok(vec![1, 2]), Ok(vec![1u8, 2]), Ok(Vec::<u8>::new()))
    );
    assert_eq!(convert::<Vec<String>>("New York, Paris").unwrap(), ["New York", "Paris"]);
    assert_eq!(convert::<Vec<u8>>("1,,2"), Err("in the item ``, expected a whole number from 0 to 255".into()));
}

#[test]
fn a_registered_converter_replaces_the_stock_one_inside_options_and_lists_too() {
    let hex = |tags: &mut LibraryBuilder| {
        tags.converter(|text| u8::from_str_radix(text, 16)).parsed::<u8>();
    };
    assert_eq!(convert_in::<u8>("10", hex), Ok(16));
    assert_eq!(convert_in::<Option<u8>>("10", hex), Ok(Some(16)));
    assert_eq!(convert_in::<Vec<u8>>("10 ff", hex), Ok(vec![16, 255]));
}

#[test]
fn any_from_str_type_converts() {
    #[derive(Debug, PartialEq)]
    struct Upper(String);
    impl std::str::FromStr for Upper {
        type Err = &'static str;
        fn from_str(text: &str) -> Result<Upper, Self::Err> {
            if text.is_empty() { Err("say something") } else { Ok(Upper(text.to_uppercase())) }
        }
    }
    let register = |tags: &mut LibraryBuilder| {
        tags.parsed::<Upper>();
    };
    assert_eq!(convert_in(" a ", register), Ok(Upper("A".into())));
    assert_eq!(convert_in::<Upper>("", register), Err("say something".into()));
}

#[test]
fn constants_ignore_case_and_white_space_and_suggest() {
    let register = |tags: &mut LibraryBuilder| {
        tags.constants([("HORIZONTAL", 'h'), ("TOP_LEFT", 't')]);
    };
    assert_eq!((convert_in(" horizontal ", register), convert_in("top-left", register)), (Ok('h'), Ok('t')));
    assert_eq!(
        convert_in::<char>("horizontl", register),
        Err("expected `HORIZONTAL` or `TOP_LEFT`; did you mean `HORIZONTAL`?".into())
    );
}

#[test]
fn open_constants_as_a_types_own_converter_do_not_loop() {
    let register = |tags: &mut LibraryBuilder| {
        tags.converter_impl(Constants::new([("one", 1u8)]).or_converted());
    };
    assert_eq!(convert_in::<u8>("one", register), Ok(1));
    assert!(convert_in::<u8>("2", register).is_err());
}

#[test]
fn a_replaced_stock_converter_is_never_bypassed() {
    let octal = |tags: &mut LibraryBuilder| _ = tags.converter(|text| u8::from_str_radix(text, 8));
    assert_eq!(convert_in::<u8>("10", octal), Ok(8));
    assert_eq!(convert_in::<Option<u8>>("10", octal), Ok(Some(8)));
    assert_eq!(library(octal).loader().run("<a/>", |cx| cx.convert::<u8>("10")).unwrap().value, 8);

    let zero_is_none =
        |tags: &mut LibraryBuilder| _ = tags.converter(|text| text.parse().map(|n: u8| n.checked_sub(1)));
    assert_eq!(convert_in::<Option<u8>>("0", zero_is_none), Ok(None));
}

#[test]
fn a_converter_that_asks_for_its_own_type_reaches_the_one_that_it_replaced() {
    let doubled = |tags: &mut LibraryBuilder| {
        _ = tags.converter_with(|text, cx| Ok(cx.convert::<u32>(&text.replace('_', ""))? * 2))
    };
    assert_eq!(convert_in::<u32>("1_0", doubled), Ok(20));
    assert_eq!(convert_in::<Option<Vec<u32>>>("1 2", doubled), Ok(Some(vec![2, 4])));
    assert_eq!(convert_in::<u32>("x_", doubled), Err("expected a whole number, 0 or more".into()));
    assert_eq!(convert_in::<u32>("1", |tags| [doubled; 3].iter().for_each(|register| register(tags))), Ok(8));
    let summed = |tags: &mut LibraryBuilder| {
        _ = tags.converter_with(|text, cx| Ok(cx.convert::<Vec<u32>>(text)?.iter().sum::<u32>()))
    };
    assert_eq!(convert_in::<u32>("1 2 3", summed), Ok(6));
}

#[test]
fn a_converter_may_still_recurse_but_not_for_ever() {
    let kilo = |tags: &mut LibraryBuilder| {
        tags.converter_with(|text, cx| match (text.strip_suffix('k'), text.strip_prefix("0x")) {
            (Some(less), _) => Ok(cx.convert::<u32>(less)? * 1000),
            (_, hex) => Ok(u32::from_str_radix(hex.ok_or("not hex")?, 16)?),
        });
    };
    assert_eq!(convert_in::<u32>("0x10k", kilo), Ok(16_000));

    #[derive(Debug, PartialEq)]
    struct Depth(usize);
    let nested = |tags: &mut LibraryBuilder| {
        tags.converter_with(|text, cx| match text {
            "x" => Ok(Depth(0)),
            _ => Ok(Depth(cx.convert::<Depth>(text.strip_prefix('-').unwrap_or(text))?.0 + 1)),
        });
    };
    assert_eq!(convert_in::<Depth>("--x", nested), Ok(Depth(2)));
    assert_eq!(
        convert_in::<Depth>("y", nested),
        Err("the converter for `Depth` asks itself, and has replaced none".into())
    );
    assert!(convert_in::<Depth>(&"-".repeat(100_000), nested).unwrap_err().contains("Limits::depth"));
}

#[test]
fn an_integer_may_have_the_prefix_of_another_radix() {
    fn read<V: 'static + Default>(text: &str) -> Result<V, cookxml::Error> {
        library(|tags| _ = tags.tag::<V>("n").setter("v", |n, v| *n = v)).load_str(&format!("<n v='{text}'/>"))
    }

    let good = [("0x1F", 31), (" 0X1f ", 31), ("0o17", 15), ("0b101", 5), ("010", 10), ("-0x80", -128), ("+0b1", 1)];
    for (text, number) in good {
        assert_eq!(read::<i8>(text).unwrap(), number, "{text}");
    }
    assert_eq!(read::<u128>(&format!("0x{}", "F".repeat(32))).unwrap(), u128::MAX);
    assert_eq!(read::<Option<std::num::NonZeroU32>>("0xFFFFFFFF").unwrap().unwrap().get(), u32::MAX);
    for text in ["0x", "0x-1", "0x+1", "0b2", "0o8", "0x1_0", "1F", "0x 1", "0é", "--0x1"] {
        assert!(mistakes(read::<i32>(text)).ends_with("expected a whole number"), "{text}");
    }
    assert!(mistakes(read::<i8>("0xFF")).ends_with("from -128 to 127"));
    assert!(mistakes(read::<u128>(&format!("0x1{}", "0".repeat(32)))).contains("from 0 to"));
    assert!(read::<u8>("-0x1").is_err() && read::<f64>("0x10").is_err());
}
