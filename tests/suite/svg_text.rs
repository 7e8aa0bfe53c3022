//! Text in documents: leaving it out, and the fonts that it is set in.

use loftsman::drawing::{Drawing, WarningKind};
use loftsman::svg::{self, Fonts, ReadOptions};

use crate::support::command::Folder;
use crate::support::ink::page;

fn read_with(body: &str, choose: impl FnOnce(&mut ReadOptions)) -> Drawing {
    let mut options = ReadOptions::default();
    options.fonts = Fonts::new(Vec::new(), false);
    choose(&mut options);
    svg::read(page(body).as_bytes(), &options).unwrap()
}

/// DejaVu Sans, as if it were the one installed font.
fn installed(folder: &Folder) -> Fonts {
    let path = folder.path("Sans.ttf");
    std::fs::write(&path, dejavu::sans::regular()).unwrap();
    Fonts::new(vec![path], false)
}

fn kinds(drawing: &Drawing) -> Vec<WarningKind> {
    drawing.warnings.iter().map(|found| found.kind).collect()
}

#[test]
fn text_can_be_left_out_in_silence() {
    let label = "<foreignObject><p xmlns='http://www.w3.org/1999/xhtml'>a</p></foreignObject>";
    for clip in ["", "<clipPath id='unused'/>"] {
        let body = format!(
            "{clip}<path d='M1 1h9'/><text id='t' y='20' font-family='Gone'>a</text><use href='#t'/>
            <flowRoot>a</flowRoot>{label}<switch>{label}<text>a</text></switch>
            <switch>{label}<image width='9' height='9'/></switch>"
        );
        let folder = Folder::new();
        for fonts in [Fonts::new(Vec::new(), false), installed(&folder)] {
            let drawing = read_with(&body, |options| {
                options.no_text = true;
                options.fonts = fonts;
            });
            assert_eq!((drawing.shapes.len(), kinds(&drawing)), (1, vec![]));
        }
    }
    let image = read_with("<image/>", |options| options.no_text = true);
    assert_eq!(kinds(&image), [WarningKind::Image]);
}

#[test]
fn text_that_is_left_out_still_shapes_clips_and_masks() {
    let body = "<g font-family='DejaVu Sans' font-size='60'>
        <defs><text id='t' y='60' fill='white' stroke='none'>O</text></defs>
        <clipPath id='c'><use href='#t'/></clipPath><mask id='m'><use href='#t'/></mask>
        <path d='M0 40H99' clip-path='url(#c)'/><path d='M0 30L99 50' mask='url(#m)'/></g>";
    let folder = Folder::new();
    let [with, without] = [false, true].map(|no_text| {
        read_with(body, |options| {
            options.no_text = no_text;
            options.fonts = installed(&folder);
        })
    });
    assert_eq!(without.shapes[0].clips[0].shapes.len(), 1);
    assert_eq!(with, without);
}
