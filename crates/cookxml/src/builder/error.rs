//! What `build` says about a wrong library.

use std::fmt;

use indexmap::IndexSet;

use super::shown_setter;
use crate::report::wording::listed;
use crate::report::{Diagnostic, DiagnosticKind, Diagnostics, Error};

/// One mistake in the registrations. A `tag` is a [shown](super::definition::Definition::shown) definition.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Mistake {
    #[error(
        "{tag} is registered twice, for `{first}` and for `{second}`; add to it with `extend_tag`, or replace it with `.overriding()`"
    )]
    TagTwice { tag: String, first: String, second: String },
    #[error("{tag} is given the {member} twice; to replace it, use `extend_tag` with `.overriding()`")]
    MemberTwice { tag: String, member: String },
    #[error("{tag} is given a second {step}; replace the first with `.overriding()`")]
    StepTwice { tag: String, step: &'static str },
    #[error("{tag} is overriding, but no tag of that name was registered before it")]
    NothingToOverride { tag: String },
    #[error("`extend_tag` names `{name}`, {why}")]
    NothingToExtend { name: String, why: Unresolved },
    #[error("{tag} is extended as `{given}`, but it is registered for `{real}`")]
    ExtensionType { tag: String, given: String, real: String },
    #[error("{tag} can be given only setters, adders, text handlers and hooks")]
    DefaultMakesObjects { tag: String },
    #[error("{tag} inherits from `{base}`, {why}")]
    UnknownBase { tag: String, base: String, why: Unresolved },
    #[error("{tag} inherits from the tag for `{ty}`, but none is registered")]
    NoBaseForType { tag: String, ty: String },
    #[error(
        "{tag} inherits from the enum `{ty}`, which has a tag for each variant; hold it in a field marked `children`, or give each variant the common fields"
    )]
    EnumAsBase { tag: String, ty: String },
    #[error("{tag} inherits from `{base}` as `{given}`, but `{base}` is registered for `{real}`")]
    BaseType { tag: String, base: String, given: String, real: String },
    #[error("tags inherit in a circle: `{}`", .0.join("` -> `"))]
    Circle(Vec<String>),
    #[error("{tag} is scoped to `{scope}`, {why}")]
    UnknownScope { tag: String, scope: String, why: Unresolved },
    #[error(
        "{tag} has a name that XML cannot write; for a namespace use `{{uri}}name`, and otherwise `.element_name()`"
    )]
    TagName { tag: String },
    #[error("{tag} has a setter `{name}`, which XML cannot write; for a namespace use `{{uri}}name`")]
    SetterName { tag: String, name: String },
    #[error("{tag} is a case of `{switch}`, {why}")]
    UnknownSwitch { tag: String, switch: String, why: Unresolved },
    #[error("{tag} is a case of `{switch}`, which is no `switch_tag` for its type")]
    NotASwitch { tag: String, switch: String },
    #[error("{tag} needs `{name}`, but another setter of that name hides it; rename one of them")]
    NeededIsShadowed { tag: String, name: String },
    #[error("{tag} has no `Default`, and {why}")]
    NeedsDefault { tag: String, why: &'static str },
    #[error("{tag} is both shared and a helper; let its finish step return a `Shared`")]
    SharedHelper { tag: String },
    #[error("{tag} refers to a {} that it does not have{}", shown_setter(.name), suggestion(.near))]
    UnknownSetter { tag: String, name: String, near: Option<String> },
    #[error("{tag} has no list setter `{name}` of its own to replace")]
    NoListToReplace { tag: String, name: String },
    #[error("{tag} has `{alias}` both as a setter and as an alias of `{name}`")]
    AliasIsSetter { tag: String, alias: String, name: String },
    #[error(
        "in {tag}, both {first} and {second} could take `{name}`; rename one, or mark the one that is only an attribute `attribute`"
    )]
    OneNameTwice { tag: String, first: String, second: String, name: String },
    #[error(
        "{tag} takes children by their names, but a `{ty}` is read from text; mark such an enum `#[cook(tags)]`, or name the elements"
    )]
    NoTags { tag: String, ty: String },
    #[error("the {} of {tag} has a second `separator`, which needs a list of arrays, tuples or lists", shown_setter(.name))]
    SecondSeparator { tag: String, name: String },
    #[error("{tag} has the path `{path}`, but another field reads all that is in `{field}`")]
    PathThroughValue { tag: String, path: String, field: String },
    #[error(
        "the {} of {tag} takes a `{ty}`, which one element does not give in a literal reading; make it a field with `wrapped` or `children`",
        shown_setter(.name)
    )]
    Unreadable { tag: String, name: String, ty: String },
    #[error("the {} of {tag} takes `&str`; let it take a `String`", shown_setter(.name))]
    BorrowedValue { tag: String, name: String },
    #[error(
        "the {} of {tag} takes `{ty}`, which nothing makes; register it with `parsed` (if it is `FromStr`), `constants` or `converter`{}",
        shown_setter(.name),
        if *.takes_objects { ", or give it a tag" } else { "" }
    )]
    UnmadeValue { tag: String, name: String, ty: String, takes_objects: bool },
}

/// Why a name in a registration means no one tag.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Unresolved {
    #[error("which is not registered{}", suggestion(.0))]
    Unknown(Option<String>),
    #[error("which could be {}; write one of those", listed(.0.iter().map(|name| format!("`{name}`")), "or"))]
    Ambiguous(Vec<String>),
}

fn suggestion(near: &Option<String>) -> String {
    near.iter().map(|near| format!("; did you mean `{near}`?")).collect()
}

/// The mistakes in a library's registrations, a line for each.
///
/// It converts into [`Error`], so that `?` serves for both the build and the load.
///
/// ```
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.tag::<String>("name");
/// tags.tag::<u32>("name");
/// assert_eq!(
///     tags.build().unwrap_err().to_string(),
///     "tag `name` is registered twice, for `String` and for `u32`; \
///      add to it with `extend_tag`, or replace it with `.overriding()`"
/// );
/// ```
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}", .problems.join("\n"))]
pub struct LibraryError {
    problems: Vec<String>,
}

impl LibraryError {
    /// A mistake in a base is met again in each heir, and said once.
    pub(super) fn new(mistakes: &[Mistake]) -> LibraryError {
        let problems: IndexSet<String> = mistakes.iter().map(Mistake::to_string).collect();
        LibraryError { problems: problems.into_iter().collect() }
    }

    /// Each mistake, in words.
    pub fn problems(&self) -> impl Iterator<Item = &str> {
        self.problems.iter().map(String::as_str)
    }
}

impl fmt::Debug for LibraryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the tag library is wrong")?;
        self.problems().try_for_each(|problem| write!(f, "\n  - {problem}"))
    }
}

impl From<LibraryError> for Error {
    fn from(error: LibraryError) -> Error {
        let diagnostics = error.problems().map(|problem| Diagnostic::new(DiagnosticKind::Library, problem));
        Diagnostics::from_iter(diagnostics).into()
    }
}
