//! Pictures, read through the document's resolver and decoded at load time.

use std::io::Cursor;

use cookxml::{BoxError, Context, Converter, Diagnostic, DiagnosticKind, Syntax};
use image::{ImageReader, Limits, RgbaImage};

/// The longest side that every graphics card takes.
const LONGEST_SIDE: u32 = 2048;

/// The most decoded bytes in one load. A small file can unpack to a large picture.
const MOST_BYTES: usize = 128 << 20;

/// How many bytes of pictures a load has decoded.
struct Decoded(usize);

/// The pixels of a PNG, JPEG or GIF file. It has from 1 to 2048 on a side, and a load decodes at most 128 MiB.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Four bytes a pixel, row by row from the top. The colours are not multiplied by the alpha.
    pub rgba: Vec<u8>,
}

pub(crate) struct Pictures;

impl Converter<Picture> for Pictures {
    fn convert(&self, reference: &str, cx: &mut Context<'_>) -> Result<Picture, BoxError> {
        let mut reader: ImageReader<Cursor<Vec<u8>>> =
            ImageReader::new(Cursor::new(cx.read_file(reference.trim())?)).with_guessed_format()?;
        if reader.format().is_none() {
            return Err(format!("expected {}", self.syntax()).into());
        }
        let mut limits: Limits = Limits::default();
        (limits.max_image_width, limits.max_image_height) = (Some(LONGEST_SIDE), Some(LONGEST_SIDE));
        reader.limits(limits);
        let pixels: RgbaImage = reader.decode()?.into_rgba8();
        if pixels.is_empty() {
            return Err("the picture is empty".into());
        }
        let total: usize = cx.scope().value::<Decoded>().map_or(0, |decoded| decoded.0) + pixels.len();
        if total > MOST_BYTES {
            return Err(Diagnostic::new(
                DiagnosticKind::Limit,
                format_args!("the pictures take more than {MOST_BYTES} bytes"),
            )
            .into());
        }
        cx.scope_mut().set_value(Decoded(total));
        Ok(Picture { width: pixels.width(), height: pixels.height(), rgba: pixels.into_raw() })
    }

    fn syntax(&self) -> Syntax {
        Syntax::Described("a PNG, JPEG or GIF file".to_owned())
    }
}
