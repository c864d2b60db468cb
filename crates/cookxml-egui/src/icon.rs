//! Pictures, read through the document's resolver and decoded at load time.

use std::cell::OnceCell;
use std::io::Cursor;
use std::rc::Rc;

use cookxml::{BoxError, Context, Converter, Diagnostic, DiagnosticKind, Syntax};
use egui::{ColorImage, Image, TextureHandle, TextureOptions, Vec2};
use image::{ImageReader, Limits, RgbaImage};

/// The longest side that every graphics card takes.
const LONGEST_SIDE: u32 = 2048;

/// The most decoded bytes in one load. A small file can unpack to a large picture.
const MOST_BYTES: usize = 128 << 20;

/// How many bytes of pictures a load has decoded.
struct Decoded(usize);

#[derive(Clone)]
pub(crate) struct Icon(Rc<(ColorImage, OnceCell<TextureHandle>)>);

pub(crate) struct FromFile;

impl Converter<Icon> for FromFile {
    fn convert(&self, reference: &str, cx: &mut Context<'_>) -> Result<Icon, BoxError> {
        let mut reader: ImageReader<Cursor<Vec<u8>>> =
            ImageReader::new(Cursor::new(cx.read_file(reference.trim())?)).with_guessed_format()?;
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
        let size: [usize; 2] = [pixels.width() as usize, pixels.height() as usize];
        Ok(Icon(Rc::new((ColorImage::from_rgba_unmultiplied(size, &pixels), OnceCell::new()))))
    }

    fn syntax(&self) -> Syntax {
        Syntax::Described("a PNG, JPEG or GIF file".to_owned())
    }
}

impl Icon {
    pub(crate) fn size(&self) -> Vec2 {
        Vec2::new(self.0.0.width() as f32, self.0.0.height() as f32)
    }

    pub(crate) fn image(&self, ctx: &egui::Context) -> Image<'static> {
        let (pixels, texture) = &*self.0;
        let texture: &TextureHandle =
            texture.get_or_init(|| ctx.load_texture("cookxml icon", pixels.clone(), TextureOptions::LINEAR));
        Image::new((texture.id(), self.size()))
    }
}
