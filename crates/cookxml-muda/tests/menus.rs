//! muda's objects from XML. On macOS muda works only on the main thread, and tests run on others.
#![cfg(not(target_vendor = "apple"))]

use cookxml::{Cook, Input, MemoryResolver};
use cookxml_muda::muda::{
    CheckMenuItem, IconMenuItem, Menu, MenuEvent, MenuItem, MenuItemKind, PredefinedMenuItem, Submenu,
};
use cookxml_muda::{Locale, Menus, library};

fn told(items: &str) -> String {
    let loaded = Menus::load(format!("<popupmenu>\n{items}</popupmenu>"));
    loaded.map_or_else(|error| error.to_string(), |menus| menus.diagnostics().to_string()).replace("<input>:", "")
}

/// Does what muda does on a click.
fn choose(menus: &Menus, name: &str) -> String {
    let item: MenuItemKind = menus.get(name).unwrap();
    item.as_check_menuitem().into_iter().for_each(|item| item.set_checked(!item.is_checked()));
    let events = menus.handle(&MenuEvent { id: item.id().clone() });
    let shown =
        events.iter().map(|it| format!("{}:{}:{:?}", it.name, it.command.as_deref().unwrap_or("-"), it.selected));
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn an_ampersand_stays_one_beside_a_mnemonic() {
    let label = |attributes| library().load_str::<Submenu>(&format!("<menu {attributes}/>")).unwrap().text();
    assert_eq!(label("text='R&amp;D_1'"), "R&&D_1");
    assert_eq!(label("text='R&amp;D &amp;&amp; d' mnemonic='d'"), "R&&&D &&&& d");
    assert_eq!(label("label='Größe' mnemonic='Ö'"), "Gr&öße");
}

#[test]
fn items_are_found_by_id_and_type_through_includes_and_bundles() {
    #[derive(Cook)]
    enum Action {
        Open,
    }
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbaImage::new(16, 16).write_to(&mut png, image::ImageFormat::Png).unwrap();
    let files = MemoryResolver::new()
        .file("a.png", png.get_ref())
        .file("app_de.properties", "open=Öffnen & mehr\nnul=\\u0000")
        .file(
            "file.xml",
            "<menu id='file' icon='a.png'><menuitem id='open' text='@open' actionlistener='open'/></menu>",
        );
    let load = |xml: &str| {
        Menus::<Action>::load_typed_with(
            library().loader().value(Locale::new("de_AT")),
            Input::text(xml).resolver(files.clone()),
        )
    };
    let menus = load(
        "<menubar resourcebundle='app'><include ctor='file.xml' text='File'/><noadd><popupmenu id='popup'>
           <idref ctor='open'/><menuitem var='pictured'><imageicon src='a.png' setas='icon'/><keystroke string='F2' setas='accelerator'/></menuitem>
           <about id='about' name='App' authors='A, B' icon='a.png'/>
         </popupmenu></noadd></menubar>",
    )
    .unwrap();
    assert!(menus.diagnostics().is_empty() && menus.root().items().len() == 1 && menus.accelerators().count() == 1);
    assert_eq!(menus.get::<Submenu>("file").unwrap().text(), "File");
    menus.get::<MenuItem>("open").unwrap().set_enabled(false);
    let again = menus.get::<Menu>("popup").unwrap().items()[0].as_menuitem().unwrap().clone();
    assert_eq!((again.text().as_str(), again.is_enabled(), again.id().as_ref()), ("Öffnen && mehr", false, "open"));
    assert!(menus.get::<IconMenuItem>("pictured").is_ok() && menus.get::<PredefinedMenuItem>("about").is_ok());

    let refusal = |result: Result<MenuItem, cookxml::Diagnostic>| result.err().unwrap().to_string();
    assert_eq!(refusal(menus.get("opne")), "there is no id `opne`; did you mean `open`?");
    assert_eq!(refusal(menus.get("pictured")), "the item `pictured` is of type `IconMenuItem`, not `MenuItem`");
    assert!(refusal(menus.get("file")).contains("Submenu"));

    let error = load(
        "<popupmenu resourcebundle='app'>\n<menuitem actionlistener='opne' text='@nul' icon='file.xml'/></popupmenu>",
    )
    .unwrap_err();
    let places: Vec<_> =
        error.diagnostics().iter().map(|it| (it.location().unwrap().column(), it.suggestion())).collect();
    assert_eq!(places, [(27, Some("open")), (39, None), (51, None)]);
}

#[test]
fn a_group_keeps_one_tick() {
    let menus = Menus::load(
        "<popupmenu>
           <radiobuttonmenuitem id='a' text='A' selected='true' itemlistener='changed' actionlistener='size'/>
           <radiobuttonmenuitem id='b' text='B' selected='true' itemlistener='changed' actionlistener='size'/>
           <radiobuttonmenuitem id='c'/><checkboxmenuitem id='d' text='D' changelistener='flag'/>
           <buttongroup><idref ctor='a'/><idref ctor='b'/><idref ctor='c'/></buttongroup>
         </popupmenu>",
    )
    .unwrap();
    let ticked = || {
        ["a", "b", "c", "d"]
            .into_iter()
            .filter(|it| menus.get::<CheckMenuItem>(it).unwrap().is_checked())
            .collect::<String>()
    };
    assert_eq!(ticked(), "b");
    for (name, events, expected) in [
        ("a", "changed:A:Some(true) size:A:Some(true)", "a"),
        ("a", "size:A:Some(true)", "a"),
        ("d", "flag:D:Some(true)", "ad"),
        ("c", "", "cd"),
        ("d", "flag:D:Some(false)", "c"),
    ] {
        assert_eq!((choose(&menus, name).as_str(), ticked().as_str()), (events, expected));
    }
    menus.set_selected("b", true).unwrap();
    assert_eq!(ticked(), "b");
}

#[test]
fn items_share_an_id_unless_their_events_must_differ() {
    let menus = Menus::load(
        "<popupmenu>
           <menuitem id='a' text='Save' actionlistener='save'/><menuitem text='Keep' actionlistener='save'/>
           <menuitem actionlistener='open#2'/>
           <menuitem id='b' actioncommand='x' actionlistener='open'/><menuitem id='c' actioncommand='y' actionlistener='open'/>
         </popupmenu>",
    )
    .unwrap();
    let ids: Vec<String> = menus.root().items().iter().map(|item| item.id().0.clone()).collect();
    assert_eq!(ids, ["save", "save", "open#2", "open", "open#3"]);
    assert_eq!(["a", "b", "c"].map(|name| choose(&menus, name)), ["save:-:None", "open:x:None", "open:y:None"]);
    assert_eq!(menus.handle(&MenuEvent { id: "another's".into() }), []);
}

#[test]
fn a_bad_shortcut_or_icon_is_a_located_error() {
    for keys in ["contrl S", "control Foo", "control", "F25", "F0", "+ S +x"] {
        let error = told(&format!("<menuitem accelerator='{keys}'/>"));
        assert!(error.starts_with(&format!("2:24: invalid value `{keys}`")), "{error}");
    }
    assert!(told("<menuitem icon='none.png'/>").starts_with("2:17: invalid value `none.png`"));
    assert!(told("<menu id='m'><idref ctor='m'/></menu>").contains("inside its own element"));
}

#[test]
fn what_muda_cannot_honour_is_a_warning() {
    for (items, expected) in [
        ("<menuitem tooltiptext='x'/>", "`tooltiptext` has no effect in muda"),
        ("<checkboxmenuitem icon='x'/>", "`icon` has no effect in muda"),
        ("<copy actionlistener='x'/>", "`actionlistener` has no effect in muda"),
        ("<menuitem text='Open' mnemonic='X'/>", "the mnemonic `X` has no effect"),
        ("<services/>", "<services> does nothing on"),
        ("<slider value='1'/>", "<slider> has no counterpart in muda"),
        (
            "<menuitem accelerator='Ctrl+s'/><checkboxmenuitem accelerator='control S'/>",
            "another item has this accelerator",
        ),
        ("<buttongroup><radiobuttonmenuitem/></buttongroup>", "this item is in a group, but in no menu"),
        ("<noadd><menubar><menu/><menuitem/></menubar></noadd>", "a menu bar on macOS holds only menus"),
    ] {
        let warning = told(items);
        assert!(
            warning.starts_with("2:") && warning.contains(&format!("warning: {expected}")) && !warning.contains('\n'),
            "{warning}"
        );
    }
}

#[test]
fn menus_that_double_by_reference_end_at_a_limit() {
    let levels: String =
        (1..40).map(|n| format!("<menu id='m{n}'><idref ctor='m{0}'/><idref ctor='m{0}'/></menu>", n - 1)).collect();
    let error = Menus::load(format!("<menubar><menu id='m0'/>{levels}</menubar>")).unwrap_err();
    assert_eq!(error.diagnostics().last().unwrap().kind(), cookxml::DiagnosticKind::Limit);
}
