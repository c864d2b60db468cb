//! The ways in, and what a library keeps of a load: nothing.

use cookxml::{Document, InheritableTagLibrary, roxmltree};

use crate::support::*;

fn lists() -> InheritableTagLibrary {
    library(|tags| {
        tags.common();
        tags.tag::<Log>("a").setter("v", note::<u32>("v")).adder(|log, child: Log| log.extend(child)).cloneable();
    })
}

#[test]
fn every_kind_of_input_gives_the_same_object() {
    let (library, xml) = (lists(), r#"<a v="1"><a v="2"/></a>"#);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, xml).unwrap();
    let (ours, theirs) = (Document::parse(xml).unwrap(), roxmltree::Document::parse(xml).unwrap());
    let loads = [
        library.load_str::<Log>(xml),
        library.load_bytes(xml.as_bytes()),
        library.load_reader(xml.as_bytes()),
        library.load_path(&file),
        library.load(&ours),
        library.load(&ours),
        library.load(theirs.root()),
        library.load(theirs.root_element()),
    ];
    for loaded in loads {
        assert_eq!(loaded.unwrap(), ["v=1", "v=2"]);
    }
}

#[test]
fn a_callers_inner_node_is_located_in_the_callers_text() {
    let theirs = roxmltree::Document::parse("\u{feff}<other>\r<a v='x'/></other>").unwrap();
    let error = failure(lists().load::<Log>(theirs.root_element().first_element_child().unwrap()));
    assert_eq!(error.diagnostics()[0].location().unwrap().to_string(), "<input>:2:7");
    assert!(lists().load::<Log>(theirs.root_element().first_child().unwrap()).is_err());
}

#[test]
fn a_load_can_fill_an_object_that_the_caller_has() {
    let mut log = vec!["mine".to_owned()];
    lists().loader().load_into(&mut log, r#"<a v="1"><a v="2"/></a>"#).unwrap();
    assert_eq!(log, ["mine", "v=1", "v=2"]);
    assert_eq!(
        mistakes(lists().loader().load_into(&mut 0u8, "<a/>")),
        "1:2: <a> works on `Vec<String>`, so it cannot be loaded into `u8`"
    );
}

#[test]
fn objects_need_not_be_send_clone_or_debug() {
    #[derive(Default)]
    struct Local(std::rc::Rc<u8>);
    let library = library(|tags| _ = tags.tag::<Local>("a").setter("v", |it, v: u8| it.0 = v.into()));
    assert_eq!(*library.load_str::<Local>(r#"<a v="3"/>"#).unwrap().0, 3);
}

#[test]
fn one_library_and_one_document_serve_many_threads_at_once() {
    let (library, document) = (lists(), Document::parse(r#"<a id="x" v="0"/>"#).unwrap());
    let barrier = std::sync::Barrier::new(8);
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let (library, document, barrier) = (&library, &document, &barrier);
            scope.spawn(move || {
                barrier.wait();
                for round in 0..100 {
                    let n = thread * 1000 + round;
                    assert_eq!(
                        log(library, &format!(r#"<a><a id="x" v="{n}"/><idref ctor="x"/></a>"#)),
                        format!("v={n} v={n}")
                    );
                    assert_eq!(failure(library.load_str::<Log>(r#"<a v="x"/>"#)).diagnostics().len(), 1);
                    assert_eq!(library.load::<Log>(document).unwrap(), ["v=0"]);
                }
            });
        }
    });
}

#[test]
fn a_failed_load_leaves_nothing_behind() {
    let alive = std::sync::Arc::new(());
    let witness = alive.clone();
    let library = library(|tags| {
        tags.common();
        tags.tag_with("a", move |_| Ok(vec![witness.clone()])).adder(|it, child: Vec<_>| it.extend(child)).cloneable();
    });
    type Held = Vec<std::sync::Arc<()>>;
    assert!(library.load_str::<Held>(r#"<a><a id="x"/><a><a/><wrong/></a></a>"#).is_err());
    assert_eq!(std::sync::Arc::strong_count(&alive), 2);
    assert_eq!(mistakes(library.load_str::<Held>(r#"<idref ctor="x"/>"#)), "1:14: there is no id `x`");
    assert_eq!(library.load_str::<Held>(r#"<a id="x"/>"#).unwrap().len(), 1);
}

#[test]
fn what_may_cross_threads_stays_able_to() {
    fn crosses<T: Send + Sync + 'static>() {}
    crosses::<(cookxml::InheritableTagLibrary, cookxml::LibraryError, cookxml_digester::RuleSet)>();
    crosses::<(cookxml::Error, cookxml::Diagnostics, cookxml::Diagnostic, cookxml::Location)>();
    crosses::<(cookxml::Document<'static>, cookxml::Limits, cookxml::MemoryResolver, cookxml::FolderResolver)>();
}

#[test]
fn forgiven_mistakes_are_those_inside_the_element_and_no_others() {
    let mut tags = cookxml::InheritableTagLibrary::builder();
    tags.common();
    tags.tag::<u8>("page").adder(|count, _: u16| *count += 1);
    tags.tag_with("old", |cx| {
        cx.forgive_mistakes();
        Ok(0_u16)
    })
    .setter("n", |old, n| *old = n);
    let library = tags.build().unwrap();
    let files = cookxml::MemoryResolver::new().file("bad.xml", "<nothing/>");
    let severities = |xml: &str| -> String {
        let loaded = library.loader().lenient(true).load::<u8>(cookxml::Input::text(xml).resolver(files.clone()));
        loaded.unwrap().diagnostics.iter().map(|it| format!("{:?}", it.severity()).remove(0)).collect()
    };
    assert_eq!(
        severities("<page a=''><old b='' n=''/><c/><old n='x'>text<d/><include ctor='bad.xml'/></old><e/></page>"),
        "EWWEWWWWE"
    );
    assert_eq!(severities("<page><old/><c/><page><page/></page></page>")[..1], *"E");
    assert_eq!(library.load_str::<u8>("<page><old a='1'/><old><idref ctor='none'/></old></page>").unwrap(), 2);
    assert!(library.load_str::<Vec<String>>("<list><string text=''><old/></string></list>").is_err());
}
