//! Colours by purpose, one spacing scale, and the fonts.

use std::sync::Arc;

use eframe::egui::{
    self, Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke,
    TextStyle, Theme, Ui, Vec2,
};

use crate::check::Severity;

pub const TIGHT: f32 = 4.0;
pub const GAP: f32 = 8.0;
pub const WIDE: f32 = 16.0;
pub const ROW_HEIGHT: f32 = 26.0;
pub const RADIUS: u8 = 6;

pub struct Palette {
    /// Behind the navigation, the menu and the status line.
    pub chrome: Color32,
    pub page: Color32,
    /// Cards, fields and dialogs.
    pub surface: Color32,
    pub control: Color32,
    pub border: Color32,
    pub text: Color32,
    pub muted: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub selection: Color32,
    pub error: Color32,
    pub warning: Color32,
    pub success: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const LIGHT: Palette = Palette {
    chrome: rgb(0xeceff4),
    page: rgb(0xf8f9fb),
    surface: rgb(0xffffff),
    control: rgb(0xeef1f6),
    border: rgb(0xd0d6e0),
    text: rgb(0x1a2130),
    muted: rgb(0x586274),
    accent: rgb(0x2457c5),
    on_accent: rgb(0xffffff),
    selection: rgb(0xd8e4fc),
    error: rgb(0xb3261e),
    warning: rgb(0x8f5a00),
    success: rgb(0x1b6e3c),
};

const DARK: Palette = Palette {
    chrome: rgb(0x14171d),
    page: rgb(0x1b1f27),
    surface: rgb(0x232833),
    control: rgb(0x2e3542),
    border: rgb(0x3b4353),
    text: rgb(0xe5e9f0),
    muted: rgb(0xa0aaba),
    accent: rgb(0x86b0ff),
    on_accent: rgb(0x0d1626),
    selection: rgb(0x2b3f68),
    error: rgb(0xff8f86),
    warning: rgb(0xf0bd5c),
    success: rgb(0x74d59a),
};

impl Palette {
    pub fn severity(&self, severity: Severity) -> Color32 {
        [self.error, self.warning, self.muted][severity as usize]
    }

    /// A background that hints at a colour.
    pub fn tint(&self, colour: Color32) -> Color32 {
        self.surface.lerp_to_gamma(colour, 0.11)
    }
}

pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode {
        &DARK
    } else {
        &LIGHT
    }
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn install(context: &Context) {
    context.set_fonts(fonts());
    for (theme, palette) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        context.style_mut_of(theme, |style| apply(style, palette));
    }
}

/// These fonts are part of the program, so that symbols look the same on a machine that has none.
/// For a script that they lack, eframe turns to the system's.
fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::empty();
    let faces = [
        ("text", notosans::REGULAR_TTF),
        ("bold", notosans::BOLD_TTF),
        ("mono", dejavu::sans_mono::regular()),
        ("symbols", dejavu::sans::regular()),
        ("icons", lucide_icons::LUCIDE_FONT_BYTES),
    ];
    for (name, bytes) in faces {
        fonts
            .font_data
            .insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    for (family, first) in [
        (FontFamily::Proportional, "text"),
        (FontFamily::Monospace, "mono"),
        (bold(0.0).family, "bold"),
    ] {
        fonts
            .families
            .insert(family, [first, "symbols"].map(Into::into).into());
    }
    fonts
        .families
        .insert(icons(0.0).family, ["icons", "text"].map(Into::into).into());
    fonts
}

pub fn icons(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("icons".into()))
}

fn apply(style: &mut egui::Style, palette: &Palette) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(12.0)),
        (TextStyle::Body, FontId::proportional(14.0)),
        (TextStyle::Button, FontId::proportional(14.0)),
        (TextStyle::Monospace, FontId::monospace(12.5)),
        (TextStyle::Heading, bold(20.0)),
    ]
    .into();
    style.spacing.item_spacing = Vec2::new(GAP, TIGHT + 2.0);
    style.spacing.button_padding = Vec2::new(GAP, 3.0);
    style.spacing.interact_size = Vec2::new(ROW_HEIGHT, ROW_HEIGHT);
    style.spacing.scroll = egui::style::ScrollStyle {
        bar_width: GAP,
        foreground_color: false,
        ..egui::style::ScrollStyle::solid()
    };
    style.interaction.selectable_labels = false;

    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.page;
    visuals.window_fill = palette.surface;
    visuals.window_stroke = Stroke::new(1.0, palette.border);
    visuals.extreme_bg_color = palette.page;
    visuals.text_edit_bg_color = Some(palette.surface);
    visuals.faint_bg_color = palette.page.lerp_to_gamma(palette.control, 0.6);
    visuals.weak_text_color = Some(palette.muted);
    visuals.hyperlink_color = palette.accent;
    visuals.error_fg_color = palette.error;
    visuals.warn_fg_color = palette.warning;
    visuals.selection.bg_fill = palette.selection;
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    // A blinking cursor would keep an idle window repainting.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    let states = [
        (&mut widgets.noninteractive, palette.page, palette.border),
        (&mut widgets.inactive, palette.control, palette.border),
        (
            &mut widgets.hovered,
            palette.control.lerp_to_gamma(palette.selection, 0.6),
            palette.muted,
        ),
        (&mut widgets.active, palette.selection, palette.accent),
        (&mut widgets.open, palette.selection, palette.accent),
    ];
    for (state, fill, outline) in states {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = Stroke::new(1.0, outline);
        state.fg_stroke = Stroke::new(1.2, palette.text);
        state.corner_radius = CornerRadius::same(RADIUS - 1);
        state.expansion = 0.0;
    }
    widgets.inactive.bg_fill = palette.border.lerp_to_gamma(palette.control, 0.4);
}
