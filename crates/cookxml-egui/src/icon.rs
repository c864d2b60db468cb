//! Pictures as egui's textures.

use std::cell::OnceCell;
use std::rc::Rc;

use cookxml::{BoxError, Context, Converter, Syntax};
use cookxml_gui::Picture;
use egui::{ColorImage, Image, TextureHandle, TextureOptions, Vec2};

#[derive(Clone)]
pub(crate) struct Icon(Rc<(ColorImage, OnceCell<TextureHandle>)>);

pub(crate) struct FromFile;

impl Converter<Icon> for FromFile {
    fn convert(&self, reference: &str, cx: &mut Context<'_>) -> Result<Icon, BoxError> {
        let Picture { width, height, rgba, .. } = cx.convert(reference)?;
        let pixels = ColorImage::from_rgba_unmultiplied([width as usize, height as usize], &rgba);
        Ok(Icon(Rc::new((pixels, OnceCell::new()))))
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
