//! Finds and reads external entities and DTDs. Files are read only through the resolver.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::session::{Reading, Session};
use crate::input::Limit;
use crate::input::declaration::Declaration;
use crate::input::decode::Decoded;
use crate::input::origin::shown;
use crate::input::resolver::is_absent;
use crate::input::source::with_plain_line_ends;
use crate::report::{Diagnostic, DiagnosticKind, File};

/// What a system id is relative to.
#[derive(Clone, Default)]
pub(super) struct Base {
    file: Option<PathBuf>,
    /// A text that the caller supplied is no file. This is the folder of its own system id, with a last `/`.
    folder: String,
}

impl Base {
    pub(super) fn of(file: Option<&Path>) -> Rc<Base> {
        Rc::new(Base { file: file.map(Path::to_owned), folder: String::new() })
    }
}

pub(super) struct External {
    pub(super) public: Option<String>,
    pub(super) system: String,
    pub(super) base: Rc<Base>,
    /// Whether a DTD names it that the caller did not supply. A URL is then not even shown to the resolver.
    pub(super) shuns_urls: bool,
    pub(super) fetched: OnceCell<Rc<Fetched>>,
}

/// The text of an external entity or DTD.
pub(super) struct Fetched {
    pub(super) file: Arc<File>,
    /// Where the text starts, after any declaration.
    pub(super) start: usize,
    pub(super) base: Rc<Base>,
}

/// Why an external text is not to be had.
pub(super) struct Unread {
    pub(super) error: Diagnostic,
    /// It is a URL, there is no such file, or the input reads none.
    pub(super) is_absent: bool,
}

impl From<Diagnostic> for Unread {
    fn from(error: Diagnostic) -> Unread {
        Unread { is_absent: error.cause().is_some_and(|cause| is_absent(cause)), error }
    }
}

impl External {
    /// The system id, as the file that the base names would have to write it.
    fn joined(&self) -> String {
        let is_absolute: bool = self.system.starts_with('/') || scheme(&self.system).is_some();
        if is_absolute { self.system.clone() } else { format!("{}{}", self.base.folder, self.system) }
    }
}

/// One letter is a drive.
fn scheme(uri: &str) -> Option<&str> {
    let is_scheme = |it: &&str| it.len() > 1 && it.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    uri.split_once(':').map(|(scheme, _)| scheme).filter(is_scheme)
}

/// The path that a relative or `file:` URI stands for.
fn path_of(uri: &str) -> Option<String> {
    let path: &str = match scheme(uri) {
        Some(scheme) if scheme.eq_ignore_ascii_case("file") => match uri[5..].strip_prefix("//") {
            Some(hosted) => {
                Some(hosted.strip_prefix("localhost").unwrap_or(hosted)).filter(|it| it.starts_with('/'))?
            }
            None => &uri[5..],
        },
        Some(_) => return None,
        None => uri,
    };
    let path: &str = if matches!(path.as_bytes(), [b'/', _, b':', ..]) { &path[1..] } else { path };
    let mut parts = path.split('%');
    let mut bytes: Vec<u8> = parts.next()?.into();
    for part in parts {
        bytes.push(u8::from_str_radix(part.get(..2)?, 16).ok()?);
        bytes.extend(part[2..].bytes());
    }
    String::from_utf8(bytes).ok()
}

impl Session<'_> {
    /// The text that the caller supplied for one of the ids.
    pub(super) fn local(&mut self, external: &External) -> Result<Option<Rc<Fetched>>, Diagnostic> {
        let joined: String = external.joined();
        let mut ids = external.public.iter().chain([&joined, &external.system]);
        let Some((id, text)) = ids.find_map(|id| Some((id, self.settings.local_text(id)?))) else { return Ok(None) };
        let folder: String = joined.rfind('/').map_or("", |last| &joined[..=last]).to_owned();
        self.open_text(id, text.to_string(), Base { file: external.base.file.clone(), folder }.into()).map(Some)
    }

    /// An external entity's text. Its first use is input, and each later one is expansion.
    pub(super) fn fetch(&mut self, external: &External) -> Result<Rc<Fetched>, Unread> {
        if let Some(fetched) = external.fetched.get() {
            self.add(fetched.file.text().len())?;
            return Ok(fetched.clone());
        }
        let fetched: Rc<Fetched> = match self.local(external)? {
            Some(local) => local,
            None => self.read_file(external)?,
        };
        Ok(external.fetched.get_or_init(|| fetched).clone())
    }

    /// A system id is a URI. It is tried as a plain file name first, since documents write those too.
    fn read_file(&mut self, external: &External) -> Result<Rc<Fetched>, Unread> {
        let joined: String = external.joined();
        let mut references: Vec<String> =
            [Some(joined.clone()), path_of(&joined), Some(external.system.clone())].into_iter().flatten().collect();
        references.retain(|it| !external.shuns_urls || (scheme(it).is_none() && !it.starts_with("//")));
        references.dedup();
        let mut failure: Option<Unread> = None;
        for reference in references {
            let name = self.settings.resolve(&reference, external.base.file.as_deref());
            match name.and_then(|name| Ok((self.settings.fetch(&name)?, name))) {
                Ok((bytes, name)) => {
                    let Decoded { text, warning } = self.settings.decode_fetched(bytes, &name, self.is_validating)?;
                    warning.into_iter().for_each(|warning| self.warn(Default::default(), warning));
                    return Ok(self.open_text(&shown(Some(&name)), text.into_owned(), Base::of(Some(&name)))?);
                }
                // The most telling failure is the first that is more than an absence.
                Err(error) => failure = failure.filter(|first| !first.is_absent).or(Some(error.into())),
            }
        }
        let url = || format!("cannot read `{}`: only files are read, never URLs", external.system);
        Err(failure.unwrap_or_else(|| Unread { error: Diagnostic::new(DiagnosticKind::Io, url()), is_absent: true }))
    }

    pub(super) fn open_text(&mut self, shown: &str, text: String, base: Rc<Base>) -> Result<Rc<Fetched>, Diagnostic> {
        // Many entities may name one file, which is then a repetition too.
        if self.seen.insert(shown.to_owned()) {
            self.usage.read = self.usage.read.saturating_add(text.len());
            self.settings.limits.check(Limit::InputBytes, self.usage.read)?;
        } else {
            self.add(text.len())?;
        }
        let file: Arc<File> = File::new(shown, with_plain_line_ends(text.into()).into_owned());
        let start: usize = self.read_declaration(Reading::file(&file), Declaration::find(file.text()), true)?;
        Ok(Rc::new(Fetched { file, start, base }))
    }
}
