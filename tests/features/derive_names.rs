//! The derive among functions and types that are named like the identifiers in its own code.
//! `.ci/generated_names.py` checks that the list has them all.

#![allow(non_snake_case, non_camel_case_types, non_upper_case_globals, dead_code, clippy::upper_case_acronyms)]

/// The derive's path comes from the caller, as the names do. Otherwise this macro's hygiene would keep them apart.
macro_rules! with_names {
    ($cook:path; $($name:ident)*) => {
        mod converters {
            $(fn $name(_: &::core::primitive::str) -> ::core::result::Result<&'static str, ::cookxml::BoxError> {
                ::core::result::Result::Ok(::core::stringify!($name))
            })*

            /// The namespaces keep `NONE` and `None` apart.
            #[derive(Debug, $cook)]
            pub struct Root {
                $(
                    #[cook(namespace = stringify!($name), converter = $name, default = $name("").unwrap())]
                    $name: &'static str,
                )*
            }
        }

        mod hooks {
            $(fn $name(root: &mut Root, _: &mut ::cookxml::Context<'_>) -> ::core::result::Result<(), ::cookxml::BoxError> {
                root.ran.push(::core::stringify!($name));
                ::core::result::Result::Ok(())
            })*

            /// It has no value before its end tag, so the hooks run when it is put together.
            #[derive($cook)]
            #[cook($(on_end = $name),*)]
            pub struct Root {
                pub address: ::std::net::Ipv4Addr,
                #[cook(skip)]
                pub ran: Vec<&'static str>,
            }
        }

        mod types {
            $(
                #[derive(Debug)]
                pub struct $name;

                impl ::core::str::FromStr for $name {
                    type Err = ::core::convert::Infallible;

                    fn from_str(_: &::core::primitive::str) -> ::core::result::Result<Self, Self::Err> {
                        ::core::result::Result::Ok(Self)
                    }
                }
            )*

            #[derive(Debug, $cook)]
            pub struct Each($(#[cook(skip, default = $name)] $name),*);

            every_option!($cook);
        }

        const NAMES: &[&str] = &[$(stringify!($name)),*];
    };
}

/// Types that make the derive write each piece of code that it has.
macro_rules! every_option {
    ($cook:path) => {
        use ::std::collections::BTreeMap;

        type Rest = BTreeMap<String, u8>;

        pub trait Part: ::core::fmt::Debug {}
        impl Part for Leaf {}

        #[derive(Clone, Debug, ::core::default::Default, $cook)]
        #[cook(upcast = ::std::sync::Arc<dyn Part>, ignore = "note")]
        pub struct Leaf {
            n: u8,
        }

        #[derive(Debug, $cook)]
        #[cook(shared, upcast = ::cookxml::Shared<dyn ::core::fmt::Debug>)]
        pub struct Handle<T>
        where
            T: ::core::fmt::Debug,
        {
            #[cook(text, converter = ::core::primitive::str::parse::<u8>)]
            n: ::core::option::Option<u8>,
            #[cook(skip)]
            marker: ::core::marker::PhantomData<T>,
        }

        #[derive(Debug, $cook)]
        pub struct Port(u16);

        #[derive(Debug, $cook)]
        pub enum Level {
            Low,
            #[cook(other)]
            Else(String),
        }

        #[derive(Debug, $cook)]
        pub enum Step {
            #[cook(text)]
            Words(String),
            Boxed(::std::boxed::Box<u8>),
            Move {
                by: u8,
            },
            #[cook(other)]
            Unknown,
        }

        #[derive(Debug, $cook)]
        #[cook(tag = "kind", rename = "switch", literal, attribute_namespace = "urn:a")]
        pub enum Switch {
            On {
                port: Port,
            },
            #[cook(default, namespace = "urn:a")]
            Off {
                #[cook(path = "at/@all", separator = ";", separator = ",")]
                points: Vec<[u8; 2]>,
            },
        }

        #[derive(Debug, $cook)]
        pub struct Root {
            #[cook(inherit)]
            leaf: Leaf,
            #[cook(namespace = "urn:a", default = "x")]
            title: String,
            level: Level,
            own: Probe,
            switch: ::core::option::Option<Switch>,
            #[cook(separator = ";")]
            sizes: ::core::option::Option<Vec<u8>>,
            env: BTreeMap<String, u8>,
            #[cook(types(Leaf))]
            part: Vec<::std::boxed::Box<dyn Part>>,
            #[cook(attributes)]
            rest: Rest,
            #[cook(children, key = n)]
            leaves: BTreeMap<u8, Leaf>,
            #[cook(children, text)]
            steps: Vec<Step>,
            #[cook(location)]
            place: ::core::option::Option<::cookxml::Location>,
        }
    };
}

// The names.
with_names! {
    ::cookxml::Cook;
    ALWAYS Arc Box Clone Cook Default DefaultCase Doc From Head InnerSeparator KNOWN Key KnownMap LibraryBuilder
    Location MapOps NEW NONE None Object Ok OnceLock Opt Option Path Probe Rc Record RefCell Renamed
    Result Role RustName Seed Seeded Separator Shared Some Table Unsized Value Variant __derive __it __it_ __key
    __tags __value _cookxml all allow any as_rc at attributes automatically_derived base bool boxed case cell child
    children choice claim clear clippy clone collection common concat constants contains contains_key convert
    converter_with cookxml core creator cx default dialect doc draft element_name entries exact exists field fields
    finish from get given has_seeds held identity ignore_unknown_in inherit inline insert
    insert_attribute is_default is_empty is_whole it key keyed literal_reading made make many map maybe more name namespace namespaces
    new on_end one one_text option optional_entries optional_many options other_tag otherwise parsed plain plural
    prelude primitive rc register result role row seed separable sequence shape shared std str stringify switch_tag
    sync table tags take text text_variant type_name units unreachable_code unreachable_patterns unused unused_imports
    upcast value variant_options variant_tag whole
}

#[test]
fn a_converter_and_a_default_call_the_users_function() {
    let fields: Vec<String> = NAMES.iter().map(|name| format!("{name}: {name:?}")).collect();
    let root: converters::Root = cookxml::from_str("<root xmlns:a='name' a:name=''/>").unwrap();
    assert_eq!(format!("{root:?}"), format!("Root {{ {} }}", fields.join(", ")));
}

#[test]
fn an_end_hook_is_the_users_function() {
    assert_eq!(cookxml::from_str::<hooks::Root>("<root address='1.2.3.4'/>").unwrap().ran, NAMES);
}

#[test]
fn the_users_types_hide_nothing_and_are_not_hidden() {
    assert_eq!(
        format!("{:?}", cookxml::from_str::<types::Each>("<each/>").unwrap()),
        format!("Each({})", NAMES.join(", "))
    );
    let xml = "<root n='1' level='low' own='' z='2'><switch kind='On' port='3'/>a<move by='4'/><leaf n='5'/></root>";
    let shown = format!("{:?}", cookxml::from_str::<types::Root>(xml).unwrap());
    let expected = "Root { leaf: Leaf { n: 1 }, title: \"x\", level: Low, own: Probe, switch: Some(On { port: Port(3) }), \
        sizes: None, env: {}, part: [], rest: {\"z\": 2}, leaves: {5: Leaf { n: 5 }}, steps: [Words(\"a\"), Move { by: 4 }]";
    assert_eq!(shown.split_once(", place: Some(").unwrap().0, expected);
}
