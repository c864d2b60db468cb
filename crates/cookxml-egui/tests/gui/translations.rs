//! Resource bundles.

use cookxml::{Input, MemoryResolver};
use cookxml_egui::{Bundle, ClassPathResolver, Gui, LiveGui, Locale, library};

fn load(locale: &str, xml: &str) -> Result<Gui, cookxml::Error> {
    let files = MemoryResolver::new()
        .file("com/acme/App.properties", "a=base a\nb=base b\nc=base c\nkey=K")
        .file("com/acme/App_ja.properties", "b=ja b\nc=ja c")
        .file("com/acme/App_ja_JP.properties", "c=\\u65e5本")
        .file("more.properties", "a=more a")
        .file("bad.properties", "\na=\\u12");
    library().loader().value(Locale::new(locale)).load(Input::text(xml).resolver(files)).map(Gui::from)
}

fn texts(gui: &Gui) -> String {
    gui.root().children().iter().filter_map(|child| child.text()).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_key_falls_back_from_country_to_language_to_base() {
    let xml = |bundle| {
        format!(
            "<panel name='@a' resourcebundle='{bundle}'><label text='@a'/><label text='@b'/><button text='@c' mnemonic='@key'/></panel>"
        )
    };
    for (locale, bundle, expected) in [
        ("ja-JP", "com.acme.App", "base a, ja b, 日本"),
        ("ja", "com/acme/App", "base a, ja b, ja c"),
        ("fr", "com.acme.App", "base a, base b, base c"),
        ("fr", "com.acme.App;ja_JP", "base a, ja b, 日本"),
    ] {
        assert_eq!(texts(&load(locale, &xml(bundle)).unwrap()), expected);
    }
}

#[test]
fn a_later_bundle_comes_first_and_serves_what_is_added_later() {
    let xml = "<panel id='p'><label text='@a'/><noadd resourcebundle='com.acme.App'/><label text='@a'/><label resourcebundle='more' text='@a'/></panel>";
    let mut gui = load("ja", xml).unwrap();
    gui.append("p", "<label text='@b'/><label id='last'/>").unwrap();
    gui.set("last", "text", "@b").unwrap();
    assert_eq!(texts(&gui), "@a, base a, more a, ja b, @b");
    assert_eq!((gui.translation("c").unwrap().as_str(), gui.translation("d").is_err()), ("ja c", true));
}

#[test]
fn a_missing_key_or_bad_bundle_is_a_located_error() {
    for (attributes, expected) in [
        (
            "resourcebundle='more' text='@z'",
            "<input>:1:36: invalid value `@z` for `text`: there is no such translation",
        ),
        ("resourcebundle='none'", "<input>:1:24: cannot read `none.properties`: there is no such file"),
        (
            "resourcebundle='bad'",
            "<input>:1:24: cannot read `bad.properties`: line 2 has a `\\u` that gives no character",
        ),
    ] {
        let error = load("ja", &format!("<label {attributes}/>")).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
    assert!(library().loader().value(Bundle::new("none")).load::<cookxml_egui::Widget>("<label/>").is_err());
}

#[test]
fn a_long_translation_cannot_be_used_without_end() {
    let files = MemoryResolver::new().file("a.properties", format!("k={}", "x".repeat(1 << 20)));
    let xml = format!("<panel resourcebundle='a'>{}</panel>", "<label text='@k'/>".repeat(5000));
    let error = Gui::load(Input::text(&xml).resolver(files)).unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), cookxml::DiagnosticKind::Limit);
}

#[test]
fn a_live_tree_takes_a_locale_a_bundle_and_variables_and_watches_the_bundle() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    save("main.xml", "<panel><label text='@hello'/><label><varref ctor='user' setas='text'/></label></panel>");
    save("App.properties", "hello=Hello, ${user}");
    let live =
        LiveGui::new(folder.path().join("main.xml")).resolver(ClassPathResolver::new(folder.path(), folder.path()));
    let mut live = live.bundle("com.acme.App").locale("de").var("user", "Ada");
    let mut reloaded = |change: &dyn Fn(&mut LiveGui)| {
        change(&mut live);
        assert!(live.poll() && !live.poll());
        texts(live.take_reloaded().unwrap())
    };
    assert_eq!(reloaded(&|_| ()), "Hello, Ada, Ada");
    assert_eq!(reloaded(&|_| save("App_de.properties", "hello=Hallo")), "Hallo, Ada");
    assert_eq!(reloaded(&|live| live.set_locale("en")), "Hello, Ada, Ada");
}
