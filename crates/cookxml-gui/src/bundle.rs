//! Resource bundles: the `.properties` files of a locale, as a load's translations.

use std::collections::{HashMap, HashSet};

use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, TagBuilder};

use crate::properties;

/// The language of a load's bundles, given to [`Loader::value`](cookxml::Loader::value).
///
/// For `ja_JP`, a key is sought in `messages_ja_JP.properties`, then in `messages_ja.properties`, then in
/// `messages.properties`. Without a locale only the last is read, whatever the system's language is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Locale(Vec<String>);

impl Locale {
    /// Reads `ja`, `ja_JP`, `zh-Hant-TW` or `de_DE.UTF-8`, in any case.
    ///
    /// ```
    /// use cookxml_gui::Locale;
    ///
    /// assert_eq!(Locale::new("pt-br"), Locale::new("pt_BR.UTF-8"));
    /// ```
    pub fn new(name: &str) -> Locale {
        let parts = name.trim().split(['.', '@']).take(1).flat_map(|name| name.split(['_', '-']));
        let spelt = parts.filter(|part| !part.is_empty()).take(4).enumerate().map(|(index, part)| match index {
            0 => part.to_ascii_lowercase(),
            1 if is_script(part) => part[..1].to_ascii_uppercase() + &part[1..].to_ascii_lowercase(),
            _ if part.len() == 2 => part.to_ascii_uppercase(),
            _ => part.to_owned(),
        });
        Locale(spelt.collect())
    }

    /// What a bundle's file names end in, the most particular first.
    fn suffixes(&self) -> Vec<String> {
        let mut parts: Vec<&str> = self.0.iter().map(String::as_str).collect();
        // Chinese in the wrong script is the wrong language, and files name it either way.
        match parts[..] {
            ["zh", "Hant"] => parts.push("TW"),
            ["zh", "Hans"] => parts.push("CN"),
            ["zh", "TW" | "HK" | "MO", ..] => parts.insert(1, "Hant"),
            ["zh", "CN" | "SG", ..] => parts.insert(1, "Hans"),
            _ => {}
        }
        let mut all: Vec<String> = Vec::new();
        // Java tries the names with the script, and then those without.
        if parts.get(1).is_some_and(|part| is_script(part)) {
            all.extend((2..=parts.len()).rev().map(|count| format!("_{}", parts[..count].join("_"))));
            parts.remove(1);
        }
        all.extend((1..=parts.len()).rev().map(|count| format!("_{}", parts[..count].join("_"))));
        // Older bundles have a language's former code.
        let former = [("he", "iw"), ("id", "in"), ("yi", "ji"), ("nb", "no")]
            .into_iter()
            .find(|(code, _)| parts.first() == Some(code));
        if let Some((code, former)) = former {
            all = all.into_iter().flat_map(|suffix| [suffix.clone(), suffix.replacen(code, former, 1)]).collect();
        }
        all.push(String::new());
        all
    }
}

fn is_script(part: &str) -> bool {
    part.len() == 4 && part.bytes().all(|byte| byte.is_ascii_alphabetic())
}

/// A bundle for a document that names none, given to [`Loader::value`](cookxml::Loader::value). It is read as if the
/// root had it as its `resourcebundle`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bundle(String);

impl Bundle {
    /// The bundle of a base name, such as `messages`, `i18n/messages` or `com.acme.Messages`.
    pub fn new(name: &str) -> Bundle {
        Bundle(name.to_owned())
    }
}

/// The bundles that a load has installed, the latest last: each base name, locale and the file that named it.
#[derive(Default)]
struct Installed(Vec<(String, Locale, String)>);

/// Each bundle is one more step in every look-up.
const MOST_BUNDLES: usize = 1000;

/// Gives a tag the attribute `resourcebundle="base"` or `"base;locale"`, and makes it heed a [`Bundle`].
///
/// From that element's start to the end of the load, `@key` is looked up in the bundle first.
///
/// ```
/// use cookxml::{Input, MemoryResolver};
/// use cookxml_gui::{Locale, resource_bundle};
///
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// resource_bundle(tags.tag::<String>("label")).setter("text", |label, text| *label = text);
///
/// let files = MemoryResolver::new().file("app.properties", "open = Open").file("app_fr.properties", "open = Ouvrir");
/// let input = Input::text(r#"<label text="@open" resourcebundle="app"/>"#).resolver(files);
/// let loaded = tags.build()?.loader().value(Locale::new("fr_CA")).load::<String>(input)?;
/// assert_eq!(loaded.value, "Ouvrir");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub fn resource_bundle<T: 'static>(tag: TagBuilder<'_, T>) -> TagBuilder<'_, T> {
    const NAME: &str = "resourcebundle";
    // The hook comes before the element's other attributes. The setter serves references, which run no hooks.
    tag.on_start(|_, cx| {
        if let Some(Bundle(name)) = cx.scope_mut().take_value() {
            install_or_report(&name, cx);
        }
        let element = cx.element();
        if let Some((name, attribute)) = cx.take_attribute::<String>(NAME)?.zip(element.node().attribute_node(NAME)) {
            install_or_report(&name, &mut cx.at(&element).on_attribute(attribute));
        }
        Ok(())
    })
    .setter_with(NAME, |_, name: String, cx| install(&name, cx))
    .setter_doc(NAME, "`base` or `base;locale`: the `.properties` files that translate each `@key` from here on.")
}

/// A hook that failed would lose the element, and in a lenient load it is of use without translations.
fn install_or_report(name: &str, cx: &mut Context<'_>) {
    if let Err(error) = install(name, cx) {
        cx.report(Diagnostic::from_error(DiagnosticKind::InvalidValue, error));
    }
}

fn install(name: &str, cx: &mut Context<'_>) -> Result<(), BoxError> {
    let (base, locale): (&str, Locale) = match name.split_once(';') {
        Some((base, locale)) => (base, Locale::new(locale)),
        None => (name, cx.scope().value().cloned().unwrap_or_default()),
    };
    let base: &str = base.trim().trim_end_matches(".properties");
    let base: String = if base.contains('/') { base.to_owned() } else { base.replace('.', "/") };

    let this = (base.clone(), locale.clone(), cx.location().file().to_owned());
    let Installed(installed) = cx.scope_mut().value_or_default();
    let is_new: bool = installed.last() != Some(&this);
    installed.extend(is_new.then_some(this));
    if installed.len() > MOST_BUNDLES {
        return Err(
            Diagnostic::new(DiagnosticKind::Limit, format_args!("more than {MOST_BUNDLES} bundles are named")).into()
        );
    }
    if is_new {
        let entries: HashMap<String, String> = read(&base, &locale, cx)?;
        cx.translate(move |key| entries.get(key).cloned());
    }
    Ok(())
}

fn read(base: &str, locale: &Locale, cx: &mut Context<'_>) -> Result<HashMap<String, String>, BoxError> {
    let names: Vec<String> = locale.suffixes().iter().map(|suffix| format!("{base}{suffix}.properties")).collect();
    let found: HashSet<&String> = names.iter().filter(|name| cx.has_file(name)).collect();
    let mut entries: HashMap<String, String> = HashMap::new();
    // If there is no file, reading the first tells why.
    for name in names.iter().rev().filter(|name| found.is_empty() || found.contains(name)) {
        entries.extend(properties::read(&cx.read_file(name)?).map_err(|why| format!("cannot read `{name}`: {why}"))?);
    }
    Ok(entries)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_locale_falls_back_as_in_java() {
        let suffixes = |name| super::Locale::new(name).suffixes().join(" ");
        assert_eq!(suffixes("ja-jp"), "_ja_JP _ja ");
        assert_eq!(suffixes("zh-hant-TW"), "_zh_Hant_TW _zh_Hant _zh_TW _zh ");
        assert_eq!(suffixes("de_DE.UTF-8@euro"), "_de_DE _de ");
        assert_eq!([suffixes("zh-Hant"), suffixes("zh_TW")], [suffixes("zh-Hant-TW"), suffixes("zh-Hant-TW")]);
        assert_eq!(suffixes("he_IL"), "_he_IL _iw_IL _he _iw ");
        assert_eq!(suffixes(""), "");
    }
}
