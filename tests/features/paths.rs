//! `#[cook(path = "a/b/@c")]`, in a loose type and in a literal one.

use std::collections::BTreeMap;

use cookxml::{Cook, from_str, library_for};

use crate::support::*;

#[derive(Debug, Default, PartialEq, Cook)]
struct Origin {
    xyz: [u8; 3],
}

macro_rules! in_both_readings {
    ($module:ident $(, $option:ident)?) => {
        mod $module {
            use super::*;

            #[derive(Debug, Default, PartialEq, Cook)]
            #[cook($($option)?)]
            struct Link {
                #[cook(path = "inertial/mass/@value")]
                mass: Option<f64>,
                #[cook(path = "inertial/mass/@unit", default = "kg")]
                unit: String,
                #[cook(path = "inertial/origin")]
                origin: Option<Origin>,
                #[cook(path = "visual/name")]
                names: Vec<String>,
                #[cook(path = "visual/name/@xml:lang")]
                languages: Vec<String>,
                #[cook(path = "visual/{http://x/y}extra/hidden", flag)]
                hidden: bool,
                #[cook(path = "visual/props", wrapped = "*")]
                props: BTreeMap<String, u8>,
                #[cook(path = "visual/@sizes", separator = ",")]
                sizes: Vec<u8>,
                amount: Option<u8>,
                #[cook(path = "Amount/@Ccy")]
                currency: Option<String>,
                #[cook(wrapped = "c")]
                cells: Vec<u8>,
                #[cook(path = "cells/@count")]
                count: Option<u8>,
            }

            #[test]
            fn fields_share_steps_and_a_list_collects_all_matches() {
                let xml = "<link><inertial><mass value='1.5'/><origin xyz='1 2 3'/></inertial>
                    <visual sizes='1,2'><name xml:lang='en'>New York</name><props><a>1</a></props></visual>
                    <visual sizes='3'><name>b</name><extra xmlns='http://x/y'><hidden/></extra></visual>
                    <Amount Ccy='EUR'>7</Amount><cells count='1'><c>4</c></cells></link>";
                let expected = Link {
                    mass: Some(1.5),
                    unit: "kg".into(),
                    origin: Some(Origin { xyz: [1, 2, 3] }),
                    names: vec!["New York".into(), "b".into()],
                    languages: vec!["en".into()],
                    hidden: true,
                    props: BTreeMap::from([("a".into(), 1)]),
                    sizes: vec![1, 2, 3],
                    amount: Some(7),
                    currency: Some("EUR".into()),
                    cells: vec![4],
                    count: Some(1),
                };
                assert_eq!(from_str::<Link>(xml).unwrap(), expected);
                assert_eq!(cookxml::from_input::<Link>(cookxml::Input::text(xml).piece_bytes(1)).unwrap(), expected);
            }

            #[test]
            fn a_mistake_on_the_way_is_located() {
                let read = |inside: &str| mistakes(from_str::<Link>(&format!("<link><inertial>{inside}</inertial></link>")));
                assert_eq!(read("<mas/>"), "1:18: <inertial> cannot contain <mas>; did you mean `mass`?");
                assert_eq!(read("<mass valeu='1'/>"), "1:23: <mass> has no attribute `valeu`; did you mean `value`?");
                assert_eq!(read("<mass value='x'/>"), "1:30: invalid value `x` for `value`: expected a number");
                assert!(read("<mass value='1'/><mass value='2'/>").starts_with("1:40: <link> is given `inertial/mass/@value` twice"));
                assert!(read("5").contains("cannot contain the text `5`"));
            }

            #[test]
            fn what_is_off_the_path_can_be_ignored() {
                let xml = "<link value='9'><mass value='9'/><inertial a='9'>9<Mass value='9'/><mass value='1'><b/></mass></inertial></link>";
                let loaded = library_for::<Link>().unwrap().loader().ignore_unknown(true).load::<Link>(xml).unwrap();
                assert_eq!(loaded.value, Link { mass: Some(1.0), unit: "kg".into(), ..Link::default() });
            }
        }
    };
}

in_both_readings!(loose);
in_both_readings!(literal, literal);

#[test]
fn a_required_path_is_named_and_an_heir_shares_its_steps() {
    #[derive(Debug, Cook)]
    struct Base {
        #[cook(path = "a/b")]
        b: u8,
    }
    #[derive(Debug, Cook)]
    #[cook(attribute_namespace = "urn:w")]
    struct Heir {
        #[cook(inherit)]
        base: Base,
        #[cook(path = "a/@c")]
        c: u8,
    }

    let heir: Heir = from_str("<heir xmlns:w='urn:w'><a w:c='1'><b>2</b></a></heir>").unwrap();
    assert_eq!((heir.c, heir.base.b), (1, 2));
    assert!(mistakes(from_str::<Heir>("<heir><a><b>2</b></a></heir>")).starts_with("1:2: <heir> needs `a/@c`"));
    assert!(library_for::<Heir>().unwrap().markdown().contains("| `a/@c` (required) |"));
}

#[test]
#[allow(dead_code)]
fn a_path_cannot_lead_into_what_another_field_reads() {
    #[derive(Cook)]
    struct IntoStruct {
        origin: Origin,
        #[cook(path = "origin/@rpy")]
        rpy: String,
    }
    #[derive(Cook)]
    struct IntoText {
        name: String,
        #[cook(path = "name/first")]
        first: String,
    }
    #[derive(Cook)]
    struct IntoChild {
        #[cook(children)]
        all: Vec<Origin>,
        #[cook(path = "origin/@rpy")]
        rpy: String,
    }

    assert_eq!(
        library_for::<IntoStruct>().unwrap_err().to_string(),
        "tag `intostruct` has the path `origin/@rpy`, but another field reads all that is in `origin`"
    );
    assert!(library_for::<IntoText>().unwrap_err().to_string().contains("`name/first`"));
    assert!(library_for::<IntoChild>().unwrap_err().to_string().contains("could take `origin`"));
}
