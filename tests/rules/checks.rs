//! What `build` warns of.

use cookxml::Cook;
use cookxml_digester::{Call, Create, Link, NestedProperties, Param, RuleSetBuilder, SetProperties, Target};

use crate::support::*;

#[derive(Default, Cook)]
struct Shelf {
    label: String,
    #[cook(children)]
    books: Vec<Book>,
}

#[derive(Default, Cook)]
struct Book {
    title: String,
    year: u16,
}

type Register = fn(&mut RuleSetBuilder);

fn warnings(register: Register) -> String {
    let rules = rules(|rules| {
        rules.register::<Shelf>().at("s").create::<Shelf>();
        rules.at("*/b").create::<Book>().rule(Link::next_method("addBook"));
        register(rules);
    });
    rules.warnings().to_string().replace("warning: ", "")
}

#[test]
fn what_the_type_lacks_is_a_warning() {
    let cases: [(Register, &str); 10] = [
        (|it| _ = it.at("s/b/x/t").body_property("label"), "at `s/b/x/t`: `Book` has no setter `label`"),
        (
            |it| _ = it.at("*/t").body_property("titel"),
            "at `*/t`: the library has no setter `titel`; did you mean `title`?",
        ),
        (
            |it| _ = it.at("*/b").rule(SetProperties::new().alias("y", "yaer")),
            "at `*/b`: `Book` has no setter `yaer`; did you mean `year`?",
        ),
        (
            |it| _ = it.at("s").rule(NestedProperties::new().alias("t", "title")),
            "at `s`: `Shelf` has no setter `title`",
        ),
        (|it| _ = it.at("s/n").create::<u8>().set_properties(), "at `s/n`: the library has no tag for `u8`; register"),
        (
            |it| _ = it.at("s/t").rule(Call::method("setTitle", 1).with_body()),
            "at `s/t`: `Shelf` has no method `setTitle`",
        ),
        (|it| _ = it.at("s/t").rule(Call::method("setLabel", 0)), "at `s/t`: `setLabel` takes 1 parameter, not 0"),
        (
            |it| _ = it.at("*/b/c").create::<Book>().rule(Link::next_method("addBook")),
            "at `*/b/c`: `Book` has no method `addBook`",
        ),
        (
            |it| _ = it.at("s/t").body(|_: &mut Book, _: u8| {}),
            "at `s/t`: the closure takes a `Book`, but the object is a `Shelf`",
        ),
        (|it| _ = it.at("s").call(|_: &mut Shelf, _: (u8,)| {}), "the call at `s` is given no parameter"),
    ];
    for (register, expected) in cases {
        let warnings = warnings(register);
        assert!(warnings.starts_with(expected) && warnings.lines().count() == 1, "{warnings}");
    }
}

#[test]
fn a_rule_that_misses_its_object_or_its_call_is_a_warning() {
    let early = warnings(|it| _ = it.at("s/x").set_properties().create::<Book>());
    assert!(early.starts_with("at `s/x`: this rule comes before the one that creates"), "{early}");
    let hiding = warnings(|it| _ = it.at("s/b[@old]").nested_properties());
    assert!(hiding.starts_with("at `s/b[@old]`: this pattern is a better match than `*/b`"), "{hiding}");
    assert_eq!(warnings(|it| _ = it.at("!s/b").nested_properties()), "");
    let outer = warnings(|it| {
        _ = it.at("*/e").param(Param::body(1)).call(|_: &mut Book, _: (u8, u8)| {}).param(Param::body(0))
    });
    assert!(outer.starts_with("at `*/e`: parameter 1 comes before the call"), "{outer}");
}

#[test]
fn a_parameter_that_cannot_fit_is_a_warning() {
    fn given(param: Param) -> String {
        let rules = rules(|rules| {
            rules.tags().converter_with(|_, cx| Ok(*cx.scope().value::<char>().unwrap()));
            rules.at("a").create::<u8>().call(|_: &mut u8, _: (u8, char)| {});
            rules.at("a/b").param(param);
        });
        rules.warnings().to_string().replace("warning: at `a/b`: ", "")
    }
    let refusal = "the constant for parameter 0: invalid value `300`: expected a whole number from 0 to 255";
    assert_eq!([given(Param::constant(0, 300)), given(Param::constant(0, "300".to_owned()))], [refusal; 2]);
    assert_eq!(given(Param::constant(0, [1.5])), "the constant for parameter 0: expected `u8`, found `[f64; 1]`");
    assert_eq!(given(Param::body(2)), "parameter 2 is given, but the call has 2, counted from 0");
    assert_eq!([given(Param::constant(0, 7i64)), given(Param::constant(1, "any".to_owned()))], [""; 2]);

    let file = "<call-method-rule pattern='b' methodname='setYear' paramcount='1'/>\n\
                <object-param-rule pattern='b' paramnumber='0' type='int' value='old'/>";
    let rules = with_file(file, |it| _ = it.register::<Book>()).unwrap();
    assert!(
        rules
            .warnings()
            .to_string()
            .starts_with("<input>:3:2: warning: the constant for parameter 0: invalid value `old`")
    );
}

#[test]
fn nothing_is_warned_of_that_some_document_would_make_right() {
    let cases: [Register; 8] = [
        |it| _ = it.at("s/?/t").body_property("title"),
        |it| _ = it.at("s/*/t").body_property("title"),
        // The better match hides the rule that creates a book.
        |it| _ = it.at("s/b").body_property("label"),
        |it| _ = it.at("s/x").body_property("title").create::<Book>(),
        |it| _ = it.at("s/x").rule(Create::tag("shelf").overridden_by("class")).body_property("title"),
        |it| {
            _ = it
                .at("s/x")
                .on_begin(|cx| {
                    cx.stack().push(Book::default());
                    Ok(())
                })
                .body_property("title")
        },
        |it| _ = it.at("s/x").create::<Book>().rule(Call::method("setLabel", 1).with_body().on(Target::FromTop(1))),
        |it| {
            it.at("*/x").call(|_: &mut Book, _: (u8,)| {});
            it.at("s/?/y").param(Param::body(0));
        },
    ];
    for (index, register) in cases.into_iter().enumerate() {
        assert_eq!(warnings(register), "", "case {index}");
    }
}
