//! `<include>` and the resolvers.

use std::fs;

use cookxml::{DiagnosticKind, Error, FolderResolver, Input, MemoryResolver};

use crate::support::*;

fn with(files: &[(&str, &str)]) -> Result<String, Error> {
    let resolver = files.iter().fold(MemoryResolver::new(), |all, (name, text)| all.file(name, text));
    shown(Input::text(files[0].1).name(files[0].0).resolver(resolver))
}

#[test]
fn a_file_an_id_in_a_file_and_an_id_here_are_each_added_once() {
    let main = "<node name='main'><include ctor='sub/a.xml'/><include ctor='sub/b.xml#x'/><include ctor='#later'/>\
                <noadd><node id='later' name='later'/></noadd></node>";
    let a = "<node name='a'><include ctor='b.xml#x'/><include ctor='../c.xml'/></node>";
    let b = "<noadd><node id='x' name='x'><include ctor='#y'/></node><node id='y' name='y'/></noadd>";
    assert_eq!(
        with(&[("main.xml", main), ("sub/a.xml", a), ("sub/b.xml", b), ("c.xml", "<node name='c'/>")]).unwrap(),
        "main(a(x(y) c) x(y) later)"
    );
}

#[test]
fn the_includes_own_attributes_children_and_names_apply_to_the_result() {
    let main = "<node><node name='z'/><include ctor='a.xml' name='new' id='it' setas='first'><node name='more'/></include><idref ctor='it'/></node>";
    assert_eq!(
        with(&[("main.xml", main), ("a.xml", "<node name='old' add='false'><node name='own'/></node>")]).unwrap(),
        "(new(own more) z new(own more))"
    );
}

#[test]
fn an_included_base_splices_its_children_in() {
    let parts = "<base><node name='a'/><node name='b'/></base>";
    assert_eq!(
        with(&[("main.xml", "<node><include ctor='parts.xml'/></node>"), ("parts.xml", parts)]).unwrap(),
        "(a b)"
    );
}

#[test]
fn a_cycle_is_one_error() {
    let (a, b) = ("<node id='a'><include ctor='b.xml'/></node>", "<node>\n<include ctor='a.xml'/></node>");
    assert_eq!(
        mistakes(with(&[("a.xml", a), ("b.xml", b)])),
        "b.xml:2:16: <node> would include itself (it starts here: a.xml:1:2) (included here: a.xml:1:29)"
    );
    assert_eq!(
        failure(shown("<node id='a'><include ctor='#a'/></node>")).diagnostics()[0].kind(),
        DiagnosticKind::Cycle
    );
}

#[test]
fn a_mistake_in_an_included_file_names_that_file_and_the_include() {
    let main = "<node size='x'>\n<include ctor='a.xml'/>\n<include ctor='bad.xml'/><include ctor='bad.xml'/><idref ctor='from-bad'/></node>";
    assert_eq!(
        mistakes(with(&[("main.xml", main), ("a.xml", "<node nmae=''/>"), ("bad.xml", "<node>&</node>")])),
        "main.xml:1:13: invalid value `x` for `size`: expected a whole number, 0 or more\n\
         a.xml:1:7: <node> has no attribute `nmae` (included here: main.xml:2:16); did you mean `name`?\n\
         bad.xml:1:7: a bare `&` is not allowed (included here: main.xml:3:16); write `&amp;`"
    );
    assert_eq!(
        mistakes(with(&[("main.xml", "<include ctor='a.xml#frist'/>"), ("a.xml", "<node id='first'/>")])),
        "main.xml:1:16: the file has no element with the id `frist`; did you mean `first`?"
    );
}

#[test]
fn a_string_may_read_no_files_unless_asked() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.xml"), "<node name='a'/>").unwrap();
    assert_eq!(
        mistakes(shown("<include ctor='a.xml'/>")),
        "1:16: cannot read `a.xml`: this input may not read other files; load it from a path, or give it a resolver with `Input::resolver`"
    );
    assert_eq!(
        shown(Input::text("<include ctor='a.xml'/>").resolver(FolderResolver::new(folder.path()))).unwrap(),
        "a"
    );
}

#[test]
fn a_path_may_read_only_under_its_own_folder() {
    let outer = tempfile::tempdir().unwrap();
    let (inner, secret) = (outer.path().join("inner"), outer.path().join("secret.xml"));
    fs::create_dir_all(inner.join("sub")).unwrap();
    fs::write(&secret, "<node name='secret'/>").unwrap();
    fs::write(
        inner.join("sub/a.xml"),
        b"<?xml version='1.0' encoding='latin1'?><node name='\xE9'><include ctor='../b.xml'/></node>",
    )
    .unwrap();
    fs::write(inner.join("b.xml"), "<node name='b'/>").unwrap();
    let include = |reference: &str| {
        fs::write(inner.join("main.xml"), format!("<include ctor='{reference}'/>")).unwrap();
        shown(&inner.join("main.xml"))
            .map_err(|error| error.diagnostics()[0].message().rsplit("`: ").next().unwrap().to_owned())
    };
    let outside = Err(format!("it is outside the folder `{}`", inner.display()));
    assert_eq!(include("sub/a.xml").unwrap(), "é(b)");
    assert_eq!(include("../secret.xml"), outside);
    assert_eq!(include("../absent.xml"), outside);
    assert_eq!(include(secret.to_str().unwrap()), outside);
    assert_eq!(include("sub"), Err("it is not a plain file".into()));
    assert_eq!(include("https://host.invalid/a.xml"), Err("only files are read, never URLs".into()));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&secret, inner.join("out.xml")).unwrap();
        std::os::unix::fs::symlink("b.xml", inner.join("in.xml")).unwrap();
        assert_eq!(include("out.xml"), outside);
        assert_eq!(include("in.xml").unwrap(), "b");
    }
}

#[test]
fn a_small_included_file_keeps_little_memory() {
    let files = (0..200).fold(MemoryResolver::new(), |all, n| all.file(n.to_string(), "<node/>"));
    let xml = format!("<node>{}</node>", (0..200).map(|n| format!("<include ctor='{n}'/>")).collect::<String>());
    let (library, input) = (nodes(), Input::text(&xml).resolver(files));
    let heap = allocation_counter::measure(|| _ = library.load::<cookxml::Shared<Node>>(input).unwrap());
    assert!(heap.bytes_max < 200 * 3000, "{}", heap.bytes_max);
}
