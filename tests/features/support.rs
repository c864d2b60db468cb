use cookxml::{Error, InheritableTagLibrary, LibraryBuilder};

pub fn library(register: impl FnOnce(&mut LibraryBuilder)) -> InheritableTagLibrary {
    let mut tags = InheritableTagLibrary::builder();
    register(&mut tags);
    tags.build().unwrap()
}

/// The error of a load that must fail.
#[track_caller]
pub fn failure<T>(result: Result<T, Error>) -> Error {
    result.err().expect("the load should fail")
}

/// A failed load's diagnostics, a line each, without the unnamed file's name.
#[track_caller]
pub fn mistakes<T>(result: Result<T, Error>) -> String {
    failure(result).to_string().replace("<input>:", "")
}

/// An object that records what is done to it.
pub type Log = Vec<String>;

/// A setter or adder that records `label=value`.
pub fn note<V: std::fmt::Display>(label: &'static str) -> impl Fn(&mut Log, V) + Send + Sync + 'static {
    move |log, value| log.push(format!("{label}={value}"))
}

#[track_caller]
pub fn log(library: &InheritableTagLibrary, xml: &str) -> String {
    library.load_str::<Log>(xml).unwrap().join(" ")
}

/// Any document as one line: `name[k=v](children)`, with text in quotes.
pub fn outline<'a>(input: impl Into<cookxml::Input<'a>>) -> Result<String, Error> {
    static LIBRARY: std::sync::LazyLock<InheritableTagLibrary> = std::sync::LazyLock::new(|| {
        library(|tags| {
            tags.fallback_tag(|cx| Ok((cx.element().name().to_owned(), String::new())))
                .wildcard_setter(|(head, _), name, value: String| *head += &format!("[{name}={value}]"))
                .text(|(_, content), text: String| *content += &format!("'{text}'"))
                .text_mode(cookxml::TextMode::Pieces)
                .adder(|(_, content), child: String| *content += &child)
                .finish(|(head, content)| format!("{head}({content})"));
        })
    });
    LIBRARY.load(input)
}

/// A handle with a name, children, and one more child by setter.
#[derive(Default)]
pub struct Node {
    pub name: String,
    pub size: u32,
    pub children: Vec<cookxml::Shared<Node>>,
}

impl Node {
    pub fn show(&self) -> String {
        let children: Vec<String> = self.children.iter().map(|child| child.borrow().show()).collect();
        if children.is_empty() { self.name.clone() } else { format!("{}({})", self.name, children.join(" ")) }
    }
}

/// The common library with `<node>`, a handle, `<log>`, a cloneable value, and `<once>`, which is neither.
pub fn nodes() -> InheritableTagLibrary {
    #[derive(Default)]
    struct Once;
    library(|tags| {
        tags.common();
        tags.tag::<Node>("node")
            .shared()
            .setter("name", |node, name| node.name = name)
            .setter("size", |node, size| node.size = size)
            .setter("first", |node, child| node.children.insert(0, child))
            .adder(|node, child| node.children.push(child));
        tags.tag::<Log>("log")
            .cloneable()
            .setter("v", note::<String>("v"))
            .adder(|log, child: Log| log.extend(child))
            .adder(|_, _: Once| {});
        tags.tag::<Once>("once");
    })
}

pub fn shown<'a>(input: impl Into<cookxml::Input<'a>>) -> Result<String, Error> {
    nodes().load::<cookxml::Shared<Node>>(input).map(|node| node.borrow().show())
}

/// A lenient load's value, and its diagnostics as [`mistakes`] gives them.
#[track_caller]
pub fn lenient<T: cookxml::Cook>(xml: &str) -> (T, String) {
    let loaded = cookxml::library_for::<T>().unwrap().loader().lenient(true).load::<T>(xml).unwrap();
    (loaded.value, loaded.diagnostics.to_string().replace("<input>:", ""))
}

/// The kind of a failed load's first error.
#[track_caller]
pub fn kind<T>(result: Result<T, Error>) -> cookxml::DiagnosticKind {
    failure(result).diagnostics().iter().find(|it| it.severity() == cookxml::Severity::Error).unwrap().kind()
}
