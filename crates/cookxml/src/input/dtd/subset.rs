//! The structure of a DOCTYPE: its two subsets, conditional sections and parameter entities.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::declarations::{Dtd, Entity, EntityValue, Kind, Origin};
use super::external::{Base, External, Fetched, Unread};
use super::fault::DtdFault;
use super::model::Content;
use super::passed_over;
use super::session::{Reading, Session, Spot, breach};
use super::words::{Spliced, Words};
use crate::input::markup::{Reference, Token, Tokens, literal_at, name_at, reference_at, skip_space};
use crate::report::{Diagnostic, DiagnosticKind};

pub(super) struct Reader<'r, 'a> {
    pub(super) dtd: Dtd,
    pub(super) session: &'r mut Session<'a>,
    /// The notations that declarations name, which may be declared later.
    pub(super) notations_used: Vec<(String, Spot)>,
    /// Whether the DTD in hand is one that only the resolver supplied.
    is_fetched: bool,
}

/// A text that holds declarations.
#[derive(Clone, Copy)]
pub(super) struct Subset<'a> {
    pub(super) reading: Reading<'a>,
    pub(super) base: &'a Rc<Base>,
    /// Whether it is, or comes from, an external text. Only there may a declaration hold a parameter entity.
    pub(super) is_external: bool,
}

impl<'a> Subset<'a> {
    fn of(fetched: &'a Fetched) -> Subset<'a> {
        Subset { reading: Reading::file(&fetched.file), base: &fetched.base, is_external: true }
    }
}

/// Reads the DOCTYPE, if there is one, and any DTD that the caller supplied. Says where the body starts.
pub(super) fn read(
    reading: Reading<'_>,
    start: usize,
    doctype: Option<usize>,
    session: &mut Session<'_>,
) -> Result<(Dtd, usize), Diagnostic> {
    let base: Rc<Base> = Base::of(session.name);
    let mut reader = Reader { dtd: Dtd::default(), session, notations_used: Vec::new(), is_fetched: false };
    let (mut named, mut end): (Option<(External, Spot)>, usize) = (None, start);
    if let Some(doctype) = doctype {
        for (_, range) in Tokens::new(&reading.text[..doctype], start) {
            reader.session.check_remark(reading, range)?;
        }
        let mut words = Words::plain(reading, doctype + "<!DOCTYPE".len(), reader.session.is_validating);
        let subset = Subset { reading, base: &base, is_external: false };
        named = reader.doctype(subset, doctype, &mut words).map_err(|error| reader.session.at(words.spot(), error))?;
        end = words.at;
        reader.session.check_characters(reading, start..end)?;
    }
    let supplied = reader.session.settings.dtd.as_ref().filter(|_| !reader.session.is_included);
    match (named, supplied) {
        (Some((external, spot)), _) => {
            reader.external_subset(&external, &spot).map_err(|error| reader.session.at(spot, error))?;
        }
        (None, Some(text)) => {
            let supplied = reader.session.open_text("<dtd>", text.to_string(), base);
            reader.file(&*supplied.map_err(|error| reader.session.at(reading.spot(0..0), error))?)?;
        }
        (None, None) => {}
    }
    reader.dtd.exists = doctype.is_some() || supplied.is_some();
    reader.check_notations();
    Ok((reader.dtd, end))
}

impl Reader<'_, '_> {
    pub(super) fn origin(&self, subset: Subset<'_>, spot: Spot) -> Origin {
        Origin { spot, is_external: subset.is_external || subset.reading.is_replacement(), is_fetched: self.is_fetched }
    }

    pub(super) fn external(&self, subset: Subset<'_>, (public, system): (Option<String>, String)) -> External {
        External { public, system, base: subset.base.clone(), shuns_urls: self.is_fetched, fetched: OnceCell::new() }
    }

    /// Reads the DOCTYPE with its internal subset, and gives the external one that it names.
    fn doctype(
        &mut self,
        subset: Subset<'_>,
        start: usize,
        words: &mut Words<'_>,
    ) -> Result<Option<(External, Spot)>, Diagnostic> {
        self.dtd.root = Some((words.space()?.name()?.to_owned(), words.spot()));
        let ids = words.external_id(false)?;
        let named = ids.map(|ids| (External { shuns_urls: true, ..self.external(subset, ids) }, words.spot()));
        if words.eat("[") {
            words.at = self.declarations(subset, words.at)?;
            if !words.eat("]") {
                return Err(self.session.at(subset.reading.spot(start..start + 9), DtdFault::Unclosed("the DOCTYPE")));
            }
        }
        if words.eat(">") { Ok(named) } else { Err(words.expected("`>` to close the DOCTYPE")) }
    }

    fn external_subset(&mut self, external: &External, spot: &Spot) -> Result<(), Diagnostic> {
        if let Some(local) = self.session.local(external)? {
            return self.file(&local);
        }
        match self.session.may_fetch_dtd.then(|| self.session.fetch(external)) {
            Some(Ok(fetched)) => {
                (self.is_fetched, self.session.has_fetched_dtd) = (true, true);
                return self.file(&fetched);
            }
            Some(Err(Unread { error, .. })) if self.session.is_validating => {
                return Err(needing_local_text(error, external).after("the DTD is needed for validation: "));
            }
            Some(Err(Unread { error, is_absent: false })) => {
                self.session.warn(spot.clone(), passed_over(error));
            }
            _ => {}
        }
        self.session.unread_dtd = Some(external.system.clone());
        Ok(())
    }

    fn file(&mut self, fetched: &Fetched) -> Result<(), Diagnostic> {
        let subset = Subset::of(fetched);
        self.session.check_characters(subset.reading, 0..subset.reading.text.len())?;
        self.whole(subset, fetched.start)
    }

    fn whole(&mut self, subset: Subset<'_>, start: usize) -> Result<(), Diagnostic> {
        match self.declarations(subset, start)? {
            end if end == subset.reading.text.len() => Ok(()),
            end => Err(self.session.at(subset.reading.spot(end..end + 1), DtdFault::Expected("a declaration"))),
        }
    }

    /// Reads declarations up to the end of the text or a `]` that closes nothing here.
    fn declarations(&mut self, subset: Subset<'_>, mut at: usize) -> Result<usize, Diagnostic> {
        let (reading, text) = (subset.reading, subset.reading.text);
        // The `INCLUDE` sections that are open.
        let mut sections: Vec<Range<usize>> = Vec::new();
        loop {
            at = skip_space(text, at);
            let (rest, here) = (&text[at..], at..name_at(text, (at + 2).min(text.len())).end);
            let step: Result<usize, Diagnostic> = if rest.starts_with("]]>") && sections.pop().is_some() {
                Ok(at + 3)
            } else if rest.is_empty() || rest.starts_with(']') {
                let open = sections.pop().filter(|_| self.session.is_validating);
                return open
                    .map_or(Ok(at), |it| Err(self.session.at(reading.spot(it), DtdFault::Unclosed("this section"))));
            } else if rest.starts_with("<!--") || rest.starts_with("<?") {
                match Tokens::new(text, at).next() {
                    Some((Token::Opaque, range)) => {
                        self.session.check_remark(reading, range.clone()).map(|()| range.end)
                    }
                    _ => Err(DtdFault::Unclosed("this").into()),
                }
            } else if rest.starts_with("<![") {
                self.section(subset, at, &mut sections)
            } else if rest.starts_with("<!") {
                self.declaration(subset, at)
            } else if rest.starts_with('%') {
                self.parameter(subset, at, true, |reader, inner, start| {
                    reader.session.check_characters(inner.reading, start..inner.reading.text.len())?;
                    reader.whole(inner, start)
                })
            } else {
                Err(DtdFault::Expected("a declaration, or `]>` to close the DOCTYPE").into())
            };
            at = step.map_err(|error| self.session.at(reading.spot(here), error))?;
        }
    }

    /// Enters an `INCLUDE` section, or passes over an `IGNORE` one.
    fn section(
        &mut self,
        subset: Subset<'_>,
        at: usize,
        sections: &mut Vec<Range<usize>>,
    ) -> Result<usize, Diagnostic> {
        if self.session.is_validating && !subset.is_external {
            return Err(DtdFault::OnlyExternal("a conditional section").into());
        }
        let (text, unclosed) = (subset.reading.text, || DtdFault::Unclosed("this section"));
        let open: usize = at + 3 + text[at + 3..].find('[').ok_or_else(unclosed)?;
        match self.spliced(subset, at + 3..open)?.text.trim() {
            "INCLUDE" => sections.push(at..at + 3),
            "IGNORE" => {
                let mut depth: usize = 1;
                let closes = |window: &[u8]| {
                    depth = depth + usize::from(window == b"<![") - usize::from(window == b"]]>");
                    depth == 0
                };
                return Ok(open + 3 + text.as_bytes()[open..].windows(3).position(closes).ok_or_else(unclosed)?);
            }
            _ => return Err(DtdFault::Expected("`INCLUDE` or `IGNORE`").into()),
        }
        Ok(open + 1)
    }

    fn declaration(&mut self, subset: Subset<'_>, at: usize) -> Result<usize, Diagnostic> {
        let (text, unclosed) = (subset.reading.text, || Diagnostic::from(DtdFault::Unclosed("this declaration")));
        let end: usize = outside_quotes(text, at, b'>')?.ok_or_else(unclosed)?;
        let body: Spliced = self.spliced(subset, at + 2..end)?;
        // One that lacks its `>` runs into the next. That is harmless only if neither has an effect.
        let mut from: usize = 0;
        while let Ok(Some(next)) = outside_quotes(&body.text, from, b'<') {
            let matters =
                |it: &str| it.trim_ascii_start().starts_with("ATTLIST") || it.trim_ascii_start().starts_with("ENTITY");
            if self.session.is_validating
                || matters(&body.text)
                || body.text[next..].strip_prefix("<!").is_some_and(matters)
            {
                return Err(unclosed().with_help("end it with `>`"));
            }
            from = next + 1;
        }
        let mut words = Words::of(&body, subset.reading, self.session.is_validating);
        if self.session.is_validating && skip_space(&body.text, 0) > 0 {
            return Err(DtdFault::Expected("`ELEMENT`, `ATTLIST`, `ENTITY` or `NOTATION` directly after `<!`").into());
        }
        let read = match words.name()? {
            "ENTITY" => self.entity(subset, &mut words),
            "ATTLIST" => self.attribute_list(subset, &mut words),
            "ELEMENT" | "NOTATION" if !self.session.is_validating => Ok(()),
            "ELEMENT" => self.element(subset, &mut words),
            "NOTATION" => self.notation(&mut words),
            other => return Err(DtdFault::UnknownDeclaration(other.to_owned()).into()),
        };
        read.map_err(|error| self.session.at(words.spot(), error))?;
        Ok(end + 1)
    }

    /// Copies part of a declaration, expanding the parameter entities that stand outside quotes.
    fn spliced(&mut self, subset: Subset<'_>, range: Range<usize>) -> Result<Spliced, Diagnostic> {
        let mut spliced = Spliced::default();
        self.splice(subset, range, 0, &mut spliced).map(|()| spliced)
    }

    /// `entity` numbers the one that the text is, and is 0 for the declaration itself.
    fn splice(
        &mut self,
        subset: Subset<'_>,
        range: Range<usize>,
        entity: usize,
        out: &mut Spliced,
    ) -> Result<(), Diagnostic> {
        let (text, mut copied, mut at) = (&subset.reading.text[..range.end], range.start, range.start);
        let push = |out: &mut Spliced, from: Range<usize>, is_copy: bool| {
            out.stretches.extend((entity == 0).then(|| (out.text.len(), from.clone(), is_copy)));
            out.text.push_str(if is_copy { &text[from] } else { " " });
        };
        while let Ok(Some(found)) = outside_quotes(text, at, b'%') {
            at = found + 1;
            let Some((_, end)) = reference_at(text, found) else { continue };
            self.check_inner_reference(subset)?;
            push(out, copied..found, true);
            push(out, found..end, false);
            let inner: usize = out.entities.len() + 1;
            out.entities.push((out.text.len(), inner));
            self.parameter(subset, found, false, |reader, it, start| {
                reader.splice(it, start..it.reading.text.len(), inner, out)
            })?;
            out.entities.push((out.text.len(), entity));
            out.text.push(' ');
            (copied, at) = (end, end);
        }
        push(out, copied..range.end, true);
        Ok(())
    }

    pub(super) fn check_inner_reference(&self, subset: Subset<'_>) -> Result<(), Diagnostic> {
        let is_forbidden: bool = self.session.is_validating && !subset.is_external;
        if is_forbidden {
            Err(DtdFault::OnlyExternal("a parameter entity inside a declaration").into())
        } else {
            Ok(())
        }
    }

    /// Gives `work` the text of the parameter entity named at `at`, and where that starts. Says where the reference ends.
    /// A module is one that stands between declarations.
    pub(super) fn parameter(
        &mut self,
        subset: Subset<'_>,
        at: usize,
        is_module: bool,
        work: impl FnOnce(&mut Self, Subset<'_>, usize) -> Result<(), Diagnostic>,
    ) -> Result<usize, Diagnostic> {
        let text: &str = subset.reading.text;
        let Some((Reference::Named(name), end)) = reference_at(text, at) else {
            return Err(DtdFault::Expected("the name of a parameter entity and `;` after `%`").into());
        };
        let (entity, spot): (Option<Rc<Entity>>, Spot) =
            (self.dtd.parameters.get(name).cloned(), subset.reading.spot(at..end));
        self.session.enter(&text[at..end])?;
        match entity.as_deref().map(|entity| &entity.value) {
            Some(EntityValue::Internal(value)) => {
                self.session.add(value.len())?;
                work(self, Subset { reading: Reading::replacement(value, &spot), ..subset }, 0)?;
            }
            Some(EntityValue::External(external)) => match self.session.fetch(external) {
                Ok(fetched) => work(self, Subset::of(&fetched), fetched.start)?,
                // The rest of a DTD that nobody asked for is still of use.
                Err(Unread { error, is_absent: true })
                    if is_module && self.is_fetched && !self.session.is_validating =>
                {
                    self.session.warn(spot, error.after("a part of the DTD is passed over: "));
                    self.session.unread_dtd = Some(external.system.clone());
                }
                Err(Unread { error, .. }) => return Err(needing_local_text(error, external)),
            },
            _ => return Err(DtdFault::UnknownParameter(text[at..end].to_owned()).into()),
        }
        self.session.leave();
        Ok(end)
    }

    fn check_notations(&mut self) {
        for (name, spot) in self.notations_used.drain(..).filter(|(name, _)| !self.dtd.notations.contains_key(name)) {
            self.session.invalid(spot, |_| breach(format_args!("the notation `{name}` is not declared")));
        }
        for ty in self.dtd.types.iter().filter(|it| matches!(it.content, Some((Content::Empty, _)))) {
            for attribute in ty.attributes.iter().filter(|it| it.kind == Kind::Notation) {
                let message = format!("<{}> is `EMPTY`, so it cannot have a `NOTATION` attribute", ty.name);
                self.session.invalid(attribute.origin.spot.clone(), |_| breach(message));
            }
        }
    }
}

/// The next `wanted` that stands outside quotes.
fn outside_quotes(text: &str, mut at: usize, wanted: u8) -> Result<Option<usize>, DtdFault> {
    while let Some(found) = memchr::memchr3(wanted, b'"', b'\'', &text.as_bytes()[at..]).map(|found| at + found) {
        if text.as_bytes()[found] == wanted {
            return Ok(Some(found));
        }
        at = literal_at(text, found).ok_or(DtdFault::Unclosed("a quote in this declaration"))?.end + 1;
    }
    Ok(None)
}

fn needing_local_text(error: Diagnostic, external: &External) -> Diagnostic {
    if error.kind() != DiagnosticKind::Io {
        return error;
    }
    let cure = format!(
        "supply its text with `Input::local_text({:?}, ..)`",
        external.public.as_ref().unwrap_or(&external.system)
    );
    let help: String = error.help().map_or(cure.clone(), |help| format!("{help}; or {cure}"));
    error.with_help(help)
}
