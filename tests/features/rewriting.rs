//! `@key` and `${name}` in values.

use cookxml::{InheritableTagLibrary, Loader};

fn loader() -> Loader {
    let mut tags = InheritableTagLibrary::builder();
    tags.common();
    tags.tag::<()>("french").no_add().on_start(|_, cx| {
        cx.translate(|key| (key == "hi").then(|| "Salut, ${who}".into()));
        Ok(())
    });
    let english = |key: &str| ["hi", "bye"].contains(&key).then(|| format!("{key}!"));
    tags.build()
        .unwrap()
        .loader()
        .translate(english)
        .var("who", "@bye ${n}".to_owned())
        .var("n", 7)
        .var("list", vec![1])
}

fn text(value: &str) -> String {
    let xml = format!("<list><noadd><int var='own' value='1'/></noadd><string text='{value}'/></list>");
    let loaded = loader().interpolate(true).load::<Vec<String>>(&xml);
    loaded.map_or_else(|error| error.to_string(), |loaded| loaded.value.concat())
}

#[test]
fn later_translations_come_first_and_a_variables_text_stays_text() {
    let xml =
        "<list><string text='@hi'/><french/><string text='@hi'/><string text='@bye'/><string text='${who}'/></list>";
    let loaded = loader().interpolate(true).load::<Vec<String>>(xml).unwrap();
    assert_eq!(loaded.value, ["hi!", "Salut, @bye ${n}", "bye!", "@bye ${n}"]);
    assert_eq!(loader().load::<Vec<String>>(xml).unwrap().value[3], "${who}");
}

#[test]
fn a_variable_is_filled_in_before_conversion() {
    assert_eq!(loader().interpolate(true).load::<i32>("<int value='${n}${n}'/>").unwrap().value, 77);
    assert_eq!(text("$${n} $ {n} ${n}$"), "${n} $ {n} 7$");
}

#[test]
fn a_variable_that_gives_no_text_is_an_error() {
    assert!(text("${woh}").ends_with("there is no variable `woh`; did you mean `who`?"), "{}", text("${woh}"));
    assert!(text("${n").contains("a `${` is never closed"));
    for name in ["list", "own"] {
        assert!(text(&format!("${{{name}}}")).contains("is no string or number from the application"));
    }
}
