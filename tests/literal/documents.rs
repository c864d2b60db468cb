//! Seeded documents for the model, with slips that a guess would misread, and with what no field knows.

use fastrand::Rng;

use crate::model::{Count, Field, HOME, Name, SONGS, Source, Type};

/// The names of the model's types, variants and fields, and their plurals.
const MISLEADING: [&str; 16] = [
    "song", "Song", "songs", "person", "Person", "When", "at", "stamp", "never", "title", "price", "b", "span", "list",
    "_song", "o:song",
];

pub struct Generator {
    rng: Rng,
    /// In a thousand choices.
    slips: u32,
    /// It has its own numbers, so that all else stays as it is without it.
    noise: Option<Rng>,
}

#[derive(Default)]
struct Markup {
    attributes: Vec<(String, String)>,
    content: Vec<String>,
}

impl Generator {
    pub fn new(seed: u64, slips: u32, is_noisy: bool) -> Generator {
        Generator { rng: Rng::with_seed(seed), slips, noise: is_noisy.then(|| Rng::with_seed(!seed)) }
    }

    pub fn document(mut self, root: &str) -> String {
        let mut markup = self.markup(&SONGS, 0);
        let declared = [
            ("xmlns:m", HOME),
            ("xmlns:o", "urn:o"),
            ("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance"),
            ("xmlns", HOME),
        ];
        markup
            .attributes
            .extend(declared[..self.rng.usize(3..=4)].iter().map(|(name, uri)| (name.to_string(), uri.to_string())));
        write(root, markup)
    }

    fn slips(&mut self) -> bool {
        self.rng.u32(..1000) < self.slips
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        self.rng.choice(choices).unwrap().to_string()
    }

    fn spell(&mut self, name: Name) -> String {
        match name {
            _ if self.slips() => self.pick(&MISLEADING),
            Name::Exact(name) if !self.slips() => name.to_owned(),
            Name::Exact(name) | Name::Rust(name) => {
                let dashed = Vec::from_iter(name.replace('_', "").chars().map(String::from)).join("-");
                self.pick(&[name, &name.to_uppercase(), &name.to_lowercase().replace('_', ""), &dashed])
            }
        }
    }

    fn text(&mut self, ty: &Type) -> String {
        match ty {
            _ if self.slips() => self.pick(&["", " ", "1,50", "1 2", "1 2 3", "x"]),
            Type::Number => self.pick(&["1", " 25 ", "007"]),
            Type::Pair => self.pick(&["1 2", " 3  4 "]),
            Type::Flag => self.pick(&["true", "false"]),
            Type::Constants(all) => {
                let (name, _) = *self.rng.choice(*all).unwrap();
                self.spell(name)
            }
            _ => self.pick(&["a", " New York ", "a, b", "a; b;", "", " "]),
        }
    }

    /// Adds what no field knows. `holds_markup` says whether rule 6 allows an element there, and `takes_text` whether text would count.
    fn add_noise(&mut self, markup: &mut Markup, holds_markup: bool, takes_text: bool) {
        let Some(noise) = &mut self.noise else { return };
        if noise.bool() {
            markup.attributes.push((
                noise.choice(["zz", "o:title", "o:song", "m:hour", "_title"]).unwrap().to_owned(),
                "9".to_owned(),
            ));
        }
        let unknown = [
            "<zz/>",
            "<o:song title='z'/>",
            "<zz><song title='z'/><title>z</title></zz>",
            "<title xmlns='urn:o'>z</title>",
            "<o:at>z</o:at>",
            "z",
        ];
        for _ in 0..if holds_markup { noise.usize(..3) } else { 0 } {
            let part = noise.choice(&unknown[..unknown.len() - usize::from(takes_text)]).unwrap();
            markup.content.insert(noise.usize(..=markup.content.len()), part.to_string());
        }
    }

    fn element(&mut self, name: Name, ty: &'static Type, depth: usize) -> String {
        let (name, mut markup) = (self.spell(name), self.markup(ty, depth + 1));
        if self.slips() {
            markup = Markup { content: vec![write(&self.pick(&MISLEADING), markup)], ..Markup::default() };
        }
        if self.slips() {
            markup.attributes.push((self.pick(&MISLEADING), self.text(&Type::Text)));
        }
        if self.slips() {
            markup.content.push(self.pick(&["x", "<title>t</title>", "<song title='t'/>", "<at>t</at>", "<!-- -->"]));
        }
        write(&name, markup)
    }

    fn variant(&mut self, ty: &'static Type, depth: usize) -> String {
        let Type::Choice(variants) = ty else { unreachable!() };
        let (name, ty) = self.rng.choice(*variants).unwrap();
        self.element(*name, ty, depth)
    }

    fn markup(&mut self, ty: &'static Type, depth: usize) -> Markup {
        let mut markup = Markup::default();
        match ty {
            Type::Holds(_, held) => return self.markup(held, depth),
            Type::Tagged(variants) => {
                let at = self.rng.usize(..variants.len());
                let (prefix, name) = (
                    if self.slips() { self.pick(&["o:", "q:"]) } else { self.pick(&["", "m:"]) },
                    self.spell(variants[at].0),
                );
                markup = self.markup(&variants[at].1, depth);
                if at > 0 || self.rng.bool() {
                    markup.attributes.push(("xsi:type".to_owned(), prefix + &name));
                }
            }
            Type::Choice(_) => {
                markup.content.push(self.variant(ty, depth));
                self.add_noise(&mut markup, true, false);
            }
            Type::Fields(_, fields) => {
                fields.iter().for_each(|field| self.add_field(&mut markup, field, depth));
                self.rng.shuffle(&mut markup.content);
                let has = |wanted: fn(&Source) -> bool| fields.iter().any(|field| wanted(&field.2));
                self.add_noise(
                    &mut markup,
                    !has(|it| matches!(it, Source::Text)),
                    has(|it| matches!(it, Source::Mixed)),
                );
            }
            Type::Flag => {}
            _ => {
                markup.content.push(self.text(ty));
                self.add_noise(&mut markup, false, true);
            }
        }
        markup
    }

    fn add_field(&mut self, markup: &mut Markup, &Field(_, count, ref source, ty): &'static Field, depth: usize) {
        let times = match count {
            _ if self.slips() && depth < 5 => self.rng.usize(..3),
            Count::One if !matches!(ty, Type::Flag) => 1,
            _ if depth > 3 || self.rng.usize(..3) > usize::from(depth > 0) => 0,
            Count::Many => self.rng.usize(1..3),
            _ => 1,
        };
        let is_text = !matches!(ty, Type::Fields(..) | Type::Choice(_) | Type::Tagged(_));
        for time in 0..times {
            match source {
                Source::Named(name) | Source::Separated(name, _)
                    if (is_text && time == 0 && self.rng.bool()) || self.slips() =>
                {
                    markup.attributes.push((self.spell(*name), self.text(ty)));
                }
                Source::Named(name) | Source::Separated(name, _) => markup.content.push(self.element(*name, ty, depth)),
                Source::Path(path) => markup.content.push(self.path(path, ty, depth)),
                Source::Text => markup.content.push(self.text(ty)),
                Source::Children => markup.content.push(self.variant(ty, depth)),
                Source::Mixed => {
                    markup.content.extend([self.text(&Type::Text), self.variant(ty, depth), self.text(&Type::Text)])
                }
            }
        }
    }

    fn path(&mut self, path: &[Name], ty: &'static Type, depth: usize) -> String {
        let mut markup = Markup::default();
        match path {
            [Name::Exact("*")] => return self.variant(ty, depth),
            [last] => return self.element(*last, ty, depth),
            [_, Name::Exact("@c")] => markup.attributes.push((self.spell(Name::Exact("c")), self.text(ty))),
            _ => {
                markup.content = (0..self.rng.usize(..3)).map(|_| self.path(&path[1..], ty, depth)).collect();
                self.add_noise(&mut markup, true, false);
            }
        }
        write(&self.spell(path[0]), markup)
    }
}

fn write(name: &str, Markup { mut attributes, content }: Markup) -> String {
    attributes.sort_by(|a, b| a.0.cmp(&b.0));
    attributes.dedup_by(|a, b| a.0 == b.0);
    let attributes: String = attributes.iter().map(|(name, value)| format!(" {name}='{value}'")).collect();
    format!("<{name}{attributes}>{}</{name}>", content.concat())
}
