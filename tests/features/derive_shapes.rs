//! Options that depend on a field's shape: under an alias, behind a pointer, and with a default.

use cookxml::{Cook, from_str};

use crate::support::{library, mistakes};

#[derive(Clone, Debug, Default, PartialEq, Cook)]
struct Part {
    size: u8,
}

const SPARE: Part = Part { size: 9 };

#[test]
fn a_child_replaces_the_default_of_an_option() {
    #[derive(Clone, Debug, Cook)]
    #[cook(rename = "kit", common)]
    struct ByOption {
        #[cook(children, default = Some(SPARE))]
        part: Option<Part>,
    }
    #[derive(Debug, Cook)]
    #[cook(rename = "kit")]
    struct ByTrait {
        #[cook(children)]
        part: Option<Box<Part>>,
    }
    impl Default for ByTrait {
        fn default() -> ByTrait {
            ByTrait { part: Some(Box::new(SPARE)) }
        }
    }
    #[derive(Debug, Cook)]
    #[cook(rename = "kit")]
    struct DraftedHeir {
        #[cook(inherit)]
        base: ByTrait,
        _at: std::net::Ipv4Addr,
    }
    let [none, one, two] = ["", "<part size='1'/>", "<part size='1'/><part size='2'/>"];
    let kit = |content: &str| format!("<kit>{content}</kit>");
    for (content, size) in [(none, 9), (one, 1)] {
        assert_eq!(from_str::<ByOption>(&kit(content)).unwrap().part.unwrap().size, size);
        assert_eq!(from_str::<ByTrait>(&kit(content)).unwrap().part.unwrap().size, size);
        let heir: DraftedHeir = from_str(&format!("<kit at='1.2.3.4'>{content}</kit>")).unwrap();
        assert_eq!(heir.base.part.unwrap().size, size);
        let mut lent = ByTrait::default();
        cookxml::library_for::<ByTrait>().unwrap().loader().load_into(&mut lent, kit(content)).unwrap();
        assert_eq!(lent.part.unwrap().size, size);
    }
    let twice = "1:23: cannot add <part> to <kit>: it takes only one";
    assert_eq!(mistakes(from_str::<ByOption>(&kit(two))), twice);
    assert_eq!(mistakes(from_str::<ByTrait>(&kit(two))), twice);

    let xml = "<list><kit id='a'/><idref ctor='a'><part size='3'/></idref></list>";
    let kits: Vec<ByOption> = library(|tags| _ = tags.register::<ByOption>()).load_str(xml).unwrap();
    assert_eq!(kits.iter().map(|kit| kit.part.as_ref().unwrap().size).collect::<Vec<_>>(), [9, 3]);
}

#[test]
fn a_whole_list_replaces_the_default_but_no_child_of_the_document() {
    #[derive(Debug, Cook)]
    #[cook(common)]
    struct Kit {
        #[cook(children, default = Some(vec![SPARE]))]
        parts: Option<Vec<Part>>,
    }
    let sizes =
        |xml: &str| from_str::<Kit>(xml).map(|kit| kit.parts.unwrap().iter().map(|it| it.size).collect::<Vec<_>>());
    assert_eq!(sizes("<kit><list><part size='1'/></list><part size='2'/></kit>").unwrap(), [1, 2]);
    assert_eq!(sizes("<kit><part size='1'/></kit>").unwrap(), [9, 1]);
    assert_eq!(mistakes(sizes("<kit><part/><list/></kit>")), "1:14: cannot add <list> to <kit>: it takes only one");
    assert_eq!(mistakes(sizes("<kit><list/><list/></kit>")), "1:14: cannot add <list> to <kit>: it takes only one");
}

#[test]
fn an_alias_takes_the_options_of_the_type_that_it_names() {
    type Rest = std::collections::BTreeMap<String, u8>;
    type Parts = std::collections::HashMap<u8, Box<Part>>;
    type Content = Vec<Inline>;
    #[derive(Debug, PartialEq, Cook)]
    enum Inline {
        #[cook(text)]
        Text(String),
        Br,
    }
    #[derive(Debug, Cook)]
    struct Kit {
        #[cook(attributes)]
        rest: Rest,
        #[cook(children, key = size)]
        parts: Parts,
        #[cook(children, text)]
        content: Content,
    }
    let kit: Kit = from_str("<kit a='1'>x<br/><part size='2'/></kit>").unwrap();
    assert_eq!((kit.rest["a"], kit.parts[&2].size), (1, 2));
    assert_eq!(kit.content, [Inline::Text("x".into()), Inline::Br]);
    let twice = mistakes(from_str::<Kit>("<kit><part/><part/></kit>"));
    assert_eq!(twice, "1:14: the key `0` is given twice (it is first given here: 1:7)");
}

#[test]
fn a_pointer_to_an_unsized_type_is_read_whole() {
    use std::path::Path;
    use std::rc::Rc;
    type Text = str;
    #[derive(Debug, PartialEq, Cook)]
    enum Step {
        Echo(Box<Text>),
        #[cook(registered)]
        Open(Box<Path>),
    }
    #[derive(Debug, Cook)]
    struct Job {
        name: Rc<Text>,
        #[cook(registered)]
        home: Box<Path>,
        #[cook(registered)]
        more: Vec<Box<Path>>,
        #[cook(children)]
        steps: Vec<Step>,
    }
    let library = library(|tags| {
        tags.converter_with(|text, _| Ok(Box::<Path>::from(Path::new(text)))).register::<Job>();
    });
    let job: Job = library.load_str("<job name='n' home='h' more='a b'><echo>e</echo><open>o</open></job>").unwrap();
    assert_eq!(format!("{job:?}"), r#"Job { name: "n", home: "h", more: ["a", "b"], steps: [Echo("e"), Open("o")] }"#);
}

#[test]
fn a_collection_or_pointer_that_is_spelt_like_the_standard_one_may_be_anyones() {
    mod other {
        #[derive(Debug, Default)]
        pub struct Vec<T>(std::vec::Vec<T>);
        impl<T> Extend<T> for Vec<T> {
            fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
                self.0.extend(items);
            }
        }
        impl<T> std::ops::Deref for Vec<T> {
            type Target = [T];
            fn deref(&self) -> &[T] {
                &self.0
            }
        }
        impl<T> Vec<T> {
            pub fn clear(&mut self) {
                self.0.clear();
            }
        }

        #[derive(Debug, Default)]
        pub struct HashMap<K, V>(std::vec::Vec<(K, V)>);
        impl<K, V> HashMap<K, V> {
            pub fn insert(&mut self, key: K, value: V) {
                self.0.push((key, value));
            }
        }

        #[derive(Debug)]
        pub struct Arc<T>(#[allow(dead_code)] T);
        impl<T> Arc<T> {
            pub fn new(value: T) -> Arc<T> {
                Arc(value)
            }
        }
    }
    #[derive(Debug, Cook)]
    struct Kit {
        size: other::Vec<u8>,
        #[cook(children, required)]
        parts: other::Vec<Part>,
        #[cook(attributes)]
        rest: other::HashMap<String, u8>,
        count: other::Arc<u8>,
    }
    let kit: Kit = from_str("<kit size='1 2' count='3' x='4'><part size='5'/></kit>").unwrap();
    let expected = r#"Vec([1, 2]) Vec([Part { size: 5 }]) HashMap([("x", 4)]) Arc(3)"#;
    assert_eq!(format!("{:?} {:?} {:?} {:?}", kit.size, kit.parts, kit.rest, kit.count), expected);
}

#[test]
fn a_namespace_may_be_any_expression_and_a_skipped_field_any_type() {
    mod other {
        #[derive(Debug, Default)]
        pub struct Option<T>(#[allow(dead_code)] T);
    }
    #[derive(Debug, Cook)]
    struct Kit {
        #[cook(namespace = "urn:".to_owned() + "a")]
        size: u8,
        #[cook(skip)]
        rest: other::Option<u8>,
    }
    let kit: Kit = from_str("<kit xmlns:a='urn:a' a:size='1'/>").unwrap();
    assert_eq!(format!("{} {:?}", kit.size, kit.rest), "1 Option(0)");
}
