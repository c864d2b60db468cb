//! Finds how far the next stretch of a stream goes. It ends between records, and as soon as the reader would have to be asked again.

use std::ops::Range;

use super::path::Step;
use super::window::{MARGIN, Window};
use crate::input::dtd::OpenTag;
use crate::input::markup::name_at;
use crate::input::scanner::{Markup, Scanner};
use crate::input::{Limit, Limits};
use crate::report::wording::bracketed;
use crate::report::{Diagnostic, Location, boundary};

/// The elements that are open between two stretches.
#[derive(Clone, Default)]
pub(super) struct Open {
    pub(super) tags: Vec<OpenTag>,
    /// How many of them lie on the path. Any others are being skipped.
    pub(super) on_path: usize,
    /// How long the outermost of those has been so far.
    skipped: usize,
}

/// Where a stretch may end.
#[derive(Clone, Copy)]
struct Stop {
    at: usize,
    /// How many of the tags from earlier stretches, and how many of its own, are open there.
    earlier: usize,
    own: usize,
    on_path: usize,
    skipped: usize,
}

pub(super) enum Split {
    /// The stretch ends here, with these elements open.
    At(usize, Open),
    /// It is all that is left of the document, or as much as shows that the markup is broken.
    Last(usize),
}

pub(super) struct Splitter<'s, 'a> {
    pub(super) window: &'s mut Window<'a>,
    pub(super) open: &'s Open,
    pub(super) path: &'s [Step],
    pub(super) limits: &'s Limits,
    /// It ends at the first stop that is so far on.
    pub(super) size: usize,
    /// Whether an engine sees all elements. Then those beside the path stay whole, and those on it are seen empty.
    pub(super) is_for_engine: bool,
    pub(super) is_rootless: bool,
}

/// The state of one search.
struct Search {
    /// As a stop would be, here.
    here: Stop,
    own: Vec<Range<usize>>,
    stop: Option<Stop>,
    /// Where the record, skipped element or text in hand began, in this stretch.
    unit: usize,
    is_after_root: bool,
}

impl Search {
    fn depth(&self) -> usize {
        self.here.earlier + self.own.len()
    }

    fn mark(&mut self, at: usize) {
        let skipped: usize = if self.depth() > self.here.on_path { self.here.skipped + at - self.unit } else { 0 };
        self.stop = Some(Stop { at, own: self.own.len(), skipped, ..self.here });
    }
}

impl Splitter<'_, '_> {
    pub(super) fn split(mut self) -> Result<Split, Diagnostic> {
        let (start, Open { tags, on_path, skipped }) = (self.window.start, self.open);
        let here = Stop { at: start, earlier: tags.len(), own: 0, on_path: *on_path, skipped: *skipped };
        let mut search = Search { here, own: Vec::new(), stop: None, unit: start, is_after_root: false };
        let outcome: Result<Option<usize>, Diagnostic> = self.search(&mut search);
        // What is good comes first. The next search meets the trouble again.
        let Some(Stop { at, earlier, own, on_path, skipped }) = search.stop else {
            return outcome.map(|end| Split::Last(end.unwrap_or(start)));
        };
        let kept = search.own[..own]
            .iter()
            .map(|tag| self.window.file(tag.clone()))
            .map(|(file, span)| OpenTag { file, span });
        Ok(Split::At(at, Open { tags: tags[..earlier].iter().cloned().chain(kept).collect(), on_path, skipped }))
    }

    /// Gives where the last stretch ends, if it comes to that.
    fn search(&mut self, search: &mut Search) -> Result<Option<usize>, Diagnostic> {
        let (mut scanner, mut in_record) = (Scanner::at(self.window.start), false);
        let is_long_enough =
            |this: &Self, search: &Search| search.stop.is_some_and(|it| it.at - this.window.start >= this.size);
        while !is_long_enough(self, search) {
            let Some((markup, tag)) = scanner.next(self.window.text.as_bytes()) else {
                self.check_length(search, self.window.text.len())?;
                if search.stop.is_some() || !self.window.extend()? {
                    return Ok(Some(self.window.text.len()));
                }
                continue;
            };
            let (depth, on_path) = (search.depth(), search.here.on_path);
            let name = |at: usize| &self.window.text[name_at(&self.window.text, at)];
            match markup {
                Markup::Opaque => continue,
                Markup::Start | Markup::Empty if !search.is_after_root => {}
                Markup::End if self.innermost(search) == Some(name(tag.start + 2)) => {}
                _ => return Ok(Some(self.beyond_mistake(search, tag.end))),
            }
            let step: Option<&Step> = self.path.get(depth).filter(|_| depth == on_path && markup != Markup::End);
            let fits: bool = step.is_some_and(|step| step.fits(name(tag.start + 1)));
            let is_ancestor: bool =
                if markup == Markup::End { depth == on_path } else { fits && depth + 1 < self.path.len() };
            if depth == on_path {
                self.check_length(search, tag.start)?;
                search.unit = tag.start;
                in_record = fits && !is_ancestor;
                if depth > 0 && tag.start > self.window.start {
                    search.mark(tag.start);
                    if is_long_enough(self, search) || (self.is_for_engine && is_ancestor) {
                        return Ok(None);
                    }
                }
            }
            if markup != Markup::End {
                let place =
                    |refusal: Diagnostic| refusal.at(self.window.location(name_at(&self.window.text, tag.start + 1)));
                self.limits.check(Limit::Depth, depth + 1).map_err(place)?;
            }
            // A wrong root is an error, which need not wait for its end.
            let may_cut_inside: bool = !in_record && (!self.is_for_engine || (on_path == 0 && !self.is_rootless));
            let closes_unit: bool = markup == Markup::End && depth == on_path + 1;
            if depth == on_path || closes_unit || may_cut_inside {
                self.check_length(search, tag.end)?;
            }
            if markup == Markup::End && depth == 1 && search.stop.is_some() && !self.is_rootless {
                return Ok(None);
            }
            match markup {
                Markup::Start => search.own.push(tag.clone()),
                Markup::End if search.own.pop().is_none() => search.here.earlier -= 1,
                _ => {}
            }
            if is_ancestor {
                search.here.on_path = search.depth();
            }
            let is_between: bool = search.depth() == search.here.on_path;
            if is_between {
                (search.unit, search.here.skipped) = (tag.end, 0);
            }
            // What follows the root goes with its end tag, or else nothing would check it.
            search.is_after_root = search.depth() == 0 && !self.is_rootless;
            if !search.is_after_root && (is_between || may_cut_inside) {
                search.mark(tag.end);
                if search.depth() == 0 || (self.is_for_engine && is_ancestor) {
                    return Ok(None);
                }
            }
        }
        Ok(None)
    }

    fn innermost(&self, search: &Search) -> Option<&str> {
        match search.own.last() {
            Some(tag) => Some(&self.window.text[name_at(&self.window.text, tag.start + 1)]),
            None => self.open.tags[..search.here.earlier].last().map(|tag| &tag.file.text()[tag.name()]),
        }
    }

    /// The explanation of a mistake looks a little beyond it.
    fn beyond_mistake(&mut self, search: &Search, at: usize) -> usize {
        while search.stop.is_none() && self.window.text.len() < at + MARGIN && self.window.extend().unwrap_or(false) {}
        boundary(&self.window.text, at + MARGIN)
    }

    #[inline]
    fn check_length(&self, search: &Search, end: usize) -> Result<(), Diagnostic> {
        let is_short: bool = search.here.skipped + end - search.unit <= self.limits.get(Limit::InputBytes);
        if is_short { Ok(()) } else { Err(self.too_long(search)) }
    }

    #[cold]
    fn too_long(&self, search: &Search) -> Diagnostic {
        let Stop { earlier, on_path, .. } = search.here;
        let element: Option<Location> = match on_path.checked_sub(earlier) {
            Some(index) => {
                search.own.get(index).map(|tag| self.window.location(name_at(&self.window.text, tag.start + 1)))
            }
            None => self.open.tags.get(on_path).map(|tag| Location::new(tag.file.clone(), tag.name())),
        };
        let what: String = element.as_ref().map_or("what begins here".to_owned(), |name| bracketed(name.text()));
        self.limits.too_long(&what).at(element.unwrap_or_else(|| self.window.location(search.unit..search.unit)))
    }
}
