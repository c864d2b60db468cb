//! Events as the application's enum.

use cookxml::Cook;
use cookxml_egui::{Fragment, Gui, LiveGui};
use egui_kittest::Harness;

use crate::click;

#[derive(Debug, PartialEq, Cook)]
enum Action {
    SaveAs,
    #[cook(alias = "exitListener")]
    Quit,
}

#[test]
fn events_arrive_as_variants() {
    let xml =
        "<panel><button text='A' actionlistener='saveAs'/><checkbox text='B' itemlistener='exitListener'/></panel>";
    let gui = Gui::<Action>::load_typed(xml).unwrap();
    let mut app = Harness::new_ui_state(
        |ui, seen: &mut Vec<Action>| seen.extend(gui.show(ui).into_iter().map(|it| it.name)),
        vec![],
    );
    ["A", "B"].into_iter().for_each(|label| click(&mut app, label));
    assert_eq!(app.state(), &[Action::SaveAs, Action::Quit]);
}

#[test]
fn a_name_that_is_no_variant_is_an_error_wherever_it_stands() {
    let error = Gui::<Action>::load_typed(
        "<panel mouselistener='qiut'>\n<button action='saveas' txet=''/>\n<tree treeselectionlistener='qiut'/>\n\
         <template id='t'><button actionlistener='qiut'/><button actionlistener='${name}'/></template></panel>",
    )
    .unwrap_err();
    let found = error.diagnostics().iter().map(|it| format!("{} {}", it.location().unwrap(), it.suggestion().unwrap()));
    assert_eq!(
        found.collect::<Vec<_>>(),
        ["<input>:1:23 quit", "<input>:2:25 text", "<input>:3:30 quit", "<input>:4:42 quit"]
    );

    let mut gui = Gui::<Action>::load_typed(
        "<panel id='p'><template id='t'><button actionlistener='${name}'/></template></panel>",
    )
    .unwrap();
    for error in [
        gui.append("p", "<button actionlistener='qiut'/>").unwrap_err(),
        gui.append("p", Fragment::template("t").var("name", "qiut")).unwrap_err(),
        gui.set("p", "keylistener", "qiut").unwrap_err(),
    ] {
        assert_eq!(error.diagnostics()[0].suggestion(), Some("quit"), "{error}");
    }
}

#[test]
fn each_reload_checks_the_names_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("main.xml");
    let mut live = LiveGui::new(&path).typed::<Action>();
    for (name, suggestion, is_taken) in
        [("quit", None, true), ("sav-as", Some("save-as"), false), ("save-as", None, true)]
    {
        std::fs::write(&path, format!("<button actionlistener='{name}'/>")).unwrap();
        assert!(live.poll());
        assert_eq!(live.diagnostics().first().and_then(|it| it.suggestion()), suggestion);
        assert_eq!(live.take_reloaded().is_some(), is_taken);
    }
}
