//! Font files, through shaping, the checks and the pictures to plotted text.
#![no_main]

use loftsman::font::{CheckOptions, FontFile, Location, TextOptions, Typeface, set_text};
use loftsman::view::{GlyphOverlay, GlyphPage, PageEntry, Picture, glyph_page};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(file) = FontFile::new(bytes.to_vec()) else {
        return;
    };
    let Ok(font) = file.font(0) else { return };
    let _ = (font.name(), font.instances());
    let location = Location(
        font.axes()
            .iter()
            .take(bytes.len() % 3)
            .map(|axis| (axis.tag.clone(), axis.max))
            .collect(),
    );
    let Ok(font) = font.at(&location) else { return };
    let glyphs = Vec::from_iter((0..6).filter_map(|id| font.glyph(id).ok()));
    let entries = Vec::from_iter(glyphs.iter().map(|glyph| {
        PageEntry::new(
            glyph.clone(),
            location.clone(),
            font.check(glyph, &CheckOptions::default()),
        )
    }));
    glyph_page(&font, &entries);
    // Fonts with many axes or instances only take longer.
    if font.sweep().len() < 40 {
        let ids = [0, 1, 2];
        let report = font.check_sweep(ids, &Location::default(), &CheckOptions::default(), |_| {});
        let findings = report.unwrap().findings;
        GlyphPage::new(&font).with_findings(&findings).write(&ids, &mut Vec::new()).unwrap();
    }
    let sheet = Picture::of_glyphs(
        &font,
        &glyphs,
        &[
            GlyphOverlay::Points,
            GlyphOverlay::Comb,
            GlyphOverlay::Metrics,
        ],
    );
    roxmltree::Document::parse(&sheet.to_svg()).unwrap();
    if let Ok(set) = set_text(
        Typeface::Outline(&font),
        "AÁa fi بِ",
        &TextOptions::default(),
    ) {
        loftsman_fuzz::check_outline(set.outline, &Default::default());
    }
});
