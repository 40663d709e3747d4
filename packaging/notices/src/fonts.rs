//! The fonts and icons, whose makers and licences are not those of the crates that carry them.

use std::fs;

use anyhow::{Context, Result};
use cargo_metadata::Package;
use ttf_parser::{Face, name_id};

use crate::crates::folder_of;
use crate::{Notice, standard_text};

struct Font {
    name: &'static str,
    carrier: &'static str,
    file: &'static str,
    /// For a font that does not name them itself.
    holders: Option<&'static str>,
    /// Those that the font does not spell out itself.
    licences: &'static [&'static str],
}

const FONTS: [Font; 5] = [
    // The font names the first licence, and its crate the second.
    Font {
        name: "Noto Sans",
        carrier: "notosans",
        file: "fonts/NotoSans-Regular.ttf",
        holders: None,
        licences: &["Apache-2.0", "OFL-1.1"],
    },
    Font {
        name: "DejaVu Sans",
        carrier: "dejavu",
        file: "assets/dejavu-fonts-ttf-2.37/ttf/DejaVuSans.ttf",
        holders: None,
        licences: &[],
    },
    Font {
        name: "DejaVu Sans Mono",
        carrier: "dejavu",
        file: "assets/dejavu-fonts-ttf-2.37/ttf/DejaVuSansMono.ttf",
        holders: None,
        licences: &[],
    },
    Font {
        name: "Lucide icons",
        carrier: "lucide-icons",
        file: "lucide.ttf",
        holders: Some(
            "Copyright (c) 2026 Lucide Icons and Contributors (ISC)\n\
             Copyright (c) 2013-2022 Cole Bemis, for the icons that come from Feather (MIT)",
        ),
        licences: &["ISC", "MIT"],
    },
    // In the title bar under Wayland.
    Font {
        name: "Cantarell",
        carrier: "sctk-adwaita",
        file: "src/title/Cantarell-Regular.ttf",
        holders: None,
        licences: &["OFL-1.1"],
    },
];

pub fn notices(packages: &[Package]) -> Result<Vec<Notice>> {
    let mut notices = Vec::new();
    for font in &FONTS {
        if let Some(carrier) = packages.iter().find(|own| own.name == font.carrier) {
            notices.push(font.notice(carrier).context(font.name)?);
        }
    }
    Ok(notices)
}

impl Font {
    fn notice(&self, carrier: &Package) -> Result<Notice> {
        let path = folder_of(carrier).join(self.file);
        let bytes = fs::read(&path).with_context(|| format!("{path} cannot be read"))?;
        let face = Face::parse(&bytes, 0)?;
        let stated = |id| {
            let names = face.names().into_iter();
            names
                .filter(|name| name.name_id == id)
                .find_map(|name| name.to_string())
        };
        let mut texts = Vec::from_iter(stated(name_id::LICENSE));
        for licence in self.licences {
            texts.push(standard_text(licence)?);
        }
        let holders = stated(name_id::COPYRIGHT_NOTICE).or(self.holders.map(String::from));
        Ok(Notice {
            title: format!("{} (font)", self.name),
            holders: holders.context("the font names no copyright")?,
            texts,
        })
    }
}
