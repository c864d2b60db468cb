//! Converters for lengths, colours, fonts, sizes, insets and key strokes.

use cookxml::{BoxError, Context, Converter, Diagnostic, DiagnosticKind, LibraryBuilder, Syntax};
use cookxml_gui::{KeyStroke, warn_once};
use egui::epaint::MarginF32;
use egui::{Color32, CursorIcon, FontFamily, FontId, Key, KeyboardShortcut, Modifiers, Pos2, Vec2};

use crate::icon::FromFile;

/// The most points in any one length. It keeps sums finite and surfaces small.
const LONGEST: f32 = 16_384.0;

/// A length in points.
#[derive(Clone, Copy, Default)]
pub(crate) struct Length(pub(crate) f32);

/// A finite number.
#[derive(Clone, Copy)]
pub(crate) struct Number(pub(crate) f64);

#[derive(Clone)]
pub(crate) struct Font {
    pub(crate) id: FontId,
    pub(crate) is_bold: bool,
    pub(crate) is_italic: bool,
}

/// A converter that says in words what it reads, in its errors and in the reference.
struct Described<V>(&'static str, fn(&str, &mut Context<'_>) -> Option<V>);

impl<V: 'static> Converter<V> for Described<V> {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<V, BoxError> {
        self.1(text.trim(), cx)
            .ok_or_else(|| Diagnostic::new(DiagnosticKind::InvalidValue, format_args!("expected {}", self.0)).into())
    }

    fn syntax(&self) -> Syntax {
        Syntax::Described(self.0.to_owned())
    }
}

pub(crate) fn register(tags: &mut LibraryBuilder) {
    tags.converter_impl(Described("a length from 0 to 16384", |text, _| lengths(text).map(|[length]| Length(length))));
    tags.converter_impl(Described("a number", |text, _| {
        text.parse().ok().filter(|number: &f64| number.abs() <= 1e15).map(Number)
    }));
    tags.converter_impl(Described("a width and a height, as `640,480`", |text, _| lengths(text).map(Vec2::from)));
    tags.converter_impl(Described("a position, as `20,40`", |text, _| lengths(text).map(Pos2::from)));
    tags.converter_impl(Described("top, left, bottom and right, as `2,4,2,4`", |text, _| {
        lengths(text).map(|[top, left, bottom, right]| MarginF32 { top, left, bottom, right })
    }));
    tags.converter_impl(Described("a colour: a name, `#rgb`, `#rrggbb`, `#rrggbbaa` or `r,g,b`", color));
    tags.converter_impl(Described("a family, a style and a size from 4 to 200, as `SansSerif,bold italic,12`", font));
    cookxml_gui::converters(tags);
    tags.converter_impl(Shortcuts);
    tags.converter_impl(FromFile);
    tags.constants([
        ("default", CursorIcon::Default),
        ("crosshair", CursorIcon::Crosshair),
        ("text", CursorIcon::Text),
        ("wait", CursorIcon::Wait),
        ("hand", CursorIcon::PointingHand),
        ("move", CursorIcon::Move),
        ("n_resize", CursorIcon::ResizeNorth),
        ("ne_resize", CursorIcon::ResizeNorthEast),
        ("e_resize", CursorIcon::ResizeEast),
        ("se_resize", CursorIcon::ResizeSouthEast),
        ("s_resize", CursorIcon::ResizeSouth),
        ("sw_resize", CursorIcon::ResizeSouthWest),
        ("w_resize", CursorIcon::ResizeWest),
        ("nw_resize", CursorIcon::ResizeNorthWest),
    ]);
}

fn lengths<const N: usize>(text: &str) -> Option<[f32; N]> {
    let parts = text
        .split([',', 'x'])
        .flat_map(|part| if part.trim().is_empty() { vec![""] } else { part.split_whitespace().collect() });
    let numbers: Option<Vec<f32>> =
        parts.map(|part| part.parse().ok().filter(|number| (0.0..=LONGEST).contains(number))).collect();
    numbers?.try_into().ok()
}

/// Warns of a value that names one of Swing's look-and-feel defaults.
fn is_ui_default(text: &str, cx: &mut Context<'_>) -> bool {
    let is_default: bool = text.starts_with("ui:");
    if is_default {
        warn_once(cx, format!("egui has no look-and-feel default `{text}`; its own is used"));
    }
    is_default
}

/// A colour, unless it is the one that stands for egui's own choice.
pub(crate) fn chosen(color: Color32) -> Option<Color32> {
    (color != Color32::PLACEHOLDER).then_some(color)
}

fn color(text: &str, cx: &mut Context<'_>) -> Option<Color32> {
    let [r, g, b]: [u8; 3] = match text.to_ascii_lowercase().replace(['_', '-'], "").as_str() {
        _ if is_ui_default(text, cx) => return Some(Color32::PLACEHOLDER),
        "white" => [255, 255, 255],
        "lightgray" => [192, 192, 192],
        "gray" => [128, 128, 128],
        "darkgray" => [64, 64, 64],
        "black" => [0, 0, 0],
        "red" => [255, 0, 0],
        "pink" => [255, 175, 175],
        "orange" => [255, 200, 0],
        "yellow" => [255, 255, 0],
        "green" => [0, 255, 0],
        "magenta" => [255, 0, 255],
        "cyan" => [0, 255, 255],
        "blue" => [0, 0, 255],
        _ if text.contains(',') => {
            text.split(',').map(|part| part.trim().parse().ok()).collect::<Option<Vec<u8>>>()?.try_into().ok()?
        }
        // Without its `#`, only the six-digit form is taken for a colour.
        _ if text.len() == 6 && !text.starts_with('#') => return color(&format!("#{text}"), cx),
        _ => {
            return Color32::from_hex(text)
                .ok()
                .filter(|_| text.bytes().skip(1).all(|digit| digit.is_ascii_hexdigit()));
        }
    };
    Some(Color32::from_rgb(r, g, b))
}

fn font(text: &str, cx: &mut Context<'_>) -> Option<Font> {
    if is_ui_default(text, cx) {
        return Some(Font { id: FontId::proportional(13.0), is_bold: false, is_italic: false });
    }
    let [name, style, size]: [&str; 3] = text.split(',').map(str::trim).collect::<Vec<&str>>().try_into().ok()?;
    let size: f32 = size.parse().ok().filter(|size| (4.0..=200.0).contains(size))?;
    let style: String = style.to_ascii_lowercase();
    if ["plain", "bold", "italic"]
        .iter()
        .fold(style.clone(), |rest, word| rest.replace(word, ""))
        .contains(char::is_alphanumeric)
    {
        return None;
    }
    let family: FontFamily = match name.to_ascii_lowercase().as_str() {
        "monospaced" | "monospace" | "dialoginput" => FontFamily::Monospace,
        "sansserif" | "dialog" | "default" | "" => FontFamily::Proportional,
        _ => {
            warn_once(cx, format!("egui has no font `{name}`; its proportional font is used"));
            FontFamily::Proportional
        }
    };
    if style.contains("bold") {
        warn_once(cx, "egui has no bold face; bold text is drawn in its strong colour".to_owned());
    }
    Some(Font { id: FontId::new(size, family), is_bold: style.contains("bold"), is_italic: style.contains("italic") })
}

struct Shortcuts;

impl Converter<KeyboardShortcut> for Shortcuts {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<KeyboardShortcut, BoxError> {
        let KeyStroke { command, alt, shift, key: name, .. } = cx.convert(text)?;
        let other = || Key::ALL.iter().copied().find(|key| key.name().eq_ignore_ascii_case(&name));
        let key: Key = Key::from_name(&name).or_else(other).ok_or_else(KeyStroke::refusal)?;
        Ok(KeyboardShortcut::new(Modifiers { command, alt, shift, ..Modifiers::NONE }, key))
    }

    fn syntax(&self) -> Syntax {
        KeyStroke::syntax()
    }
}
