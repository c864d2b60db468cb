//! Arrays and tuples, which are read from one text.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use cookxml::{Cook, from_str};

use crate::support::*;

type Vector = [f64; 3];

#[derive(Debug, PartialEq, Cook)]
enum Unit {
    Px,
    Em,
}

#[test]
fn an_array_or_a_tuple_is_split_at_white_space_wherever_it_stands() {
    #[derive(Debug, PartialEq, Cook)]
    struct Rgb([u8; 3]);
    #[derive(Debug, PartialEq, Cook)]
    enum Op {
        Move((i8, i8)),
    }
    #[derive(Debug, PartialEq, Cook)]
    struct R {
        xyz: [f64; 3],
        rpy: Option<Vector>,
        none: Option<[u8; 2]>,
        size: (u16, Unit),
        range: [Ipv4Addr; 2],
        point: Vec<(i8, i8)>,
        colour: Rgb,
        #[cook(wrapped = "*")]
        named: BTreeMap<String, [u8; 2]>,
        #[cook(children)]
        ops: Vec<Op>,
    }

    let xml = "<r xyz=' 1  2\n3' none='' size='12 px' range='1.1.1.1 1.1.1.9' colour='0xff 0 0'><rpy>0 0 .5</rpy>
        <point>1 2</point><point>3 4</point><named><a>5 6</a></named><move>-1 1</move></r>";
    let expected = R {
        xyz: [1.0, 2.0, 3.0],
        rpy: Some([0.0, 0.0, 0.5]),
        none: None,
        size: (12, Unit::Px),
        range: [Ipv4Addr::new(1, 1, 1, 1), Ipv4Addr::new(1, 1, 1, 9)],
        point: vec![(1, 2), (3, 4)],
        colour: Rgb([255, 0, 0]),
        named: BTreeMap::from([("a".to_owned(), [5, 6])]),
        ops: vec![Op::Move((-1, 1))],
    };
    assert_eq!(from_str::<R>(xml).unwrap(), expected);
}

#[test]
fn a_separator_splits_the_outermost_level_and_a_second_one_the_next() {
    #[derive(Debug, PartialEq, Cook)]
    struct R {
        #[cook(separator = "x")]
        size: (u16, u16),
        #[cook(separator = ",")]
        at: Option<Vector>,
        #[cook(separator = ";")]
        matrix: [[u8; 2]; 2],
        #[cook(separator = ";")]
        pairs: Vec<(String, u8)>,
        #[cook(text, separator = " ", separator = ",")]
        points: Vec<[i8; 2]>,
    }

    let read: R = from_str("<r size='640x480' at='1, 2, 3' matrix='1 2; 3 4' pairs='a 1;b 2'> 0,0\n-1,2 </r>").unwrap();
    assert_eq!((read.size, read.at, read.matrix), ((640, 480), Some([1.0, 2.0, 3.0]), [[1, 2], [3, 4]]));
    assert_eq!((read.pairs, read.points), (vec![("a".into(), 1), ("b".into(), 2)], vec![[0, 0], [-1, 2]]));
}

#[test]
fn a_wrong_count_or_a_bad_item_is_an_error() {
    #[derive(Debug, Cook)]
    #[allow(dead_code)]
    struct R {
        xyz: Option<Vector>,
        #[cook(separator = "x")]
        size: Option<(u8, Unit)>,
    }

    assert_eq!(
        mistakes(from_str::<R>("<r xyz='1 2' size='1xpxx2'/>")),
        "1:9: invalid value `1 2` for `xyz`: expected 3 values with white space between them, found 2\n\
         1:20: invalid value `1xpxx2` for `size`: expected 2 values with `x` between them, found 4"
    );
    assert!(mistakes(from_str::<R>("<r xyz='1 2 3 4'/>")).ends_with("found 4"));
    assert!(mistakes(from_str::<R>("<r xyz='1 b 3'/>")).ends_with("in the item `b`, expected a number"));
}

#[test]
fn a_library_registers_one_by_hand() {
    let library = library(|tags| {
        tags.register::<[u8; 2]>().tag::<[u8; 2]>("r").setter("v", |r, v| *r = v).separator("v", ":");
    });
    assert_eq!(library.load_str::<[u8; 2]>("<r v='4:3'/>").unwrap(), [4, 3]);
}

#[test]
#[allow(dead_code)]
fn a_separator_that_is_lacking_or_idle_is_named() {
    #[derive(Debug, Cook)]
    struct View(#[cook(text)] [u8; 2]);
    #[derive(Cook)]
    struct Idle(#[cook(text, separator = " ", separator = ",")] Vec<String>);

    assert!(mistakes(from_str::<View>("<view>1, 2</view>")).ends_with("give it `separator = \",\"`"));
    assert!(cookxml::library_for::<Idle>().unwrap_err().to_string().contains("a second `separator`"));
}
