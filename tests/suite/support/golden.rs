//! Compares pictures with the references in `fixtures/golden`. `LOFTSMAN_UPDATE_GOLDEN=1` rewrites
//! them.

use std::path::Path;

use tiny_skia::{Pixmap, PixmapPaint, Transform};

/// Each channel must be within one of the reference's. A mismatch leaves an expected, difference,
/// actual strip.
#[track_caller]
pub fn check(name: &str, png: &[u8]) {
    let file = format!("{name}.png");
    let reference = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("fixtures/golden")
        .join(&file);
    if std::env::var_os("LOFTSMAN_UPDATE_GOLDEN").is_some() {
        std::fs::write(&reference, png).unwrap();
    }
    let (expected, actual) = (
        Pixmap::load_png(&reference).unwrap(),
        Pixmap::decode_png(png).unwrap(),
    );
    let (width, height) = (expected.width(), expected.height());
    assert_eq!(
        (actual.width(), actual.height()),
        (width, height),
        "the size of {file}"
    );

    let mut difference = Pixmap::new(width, height).unwrap();
    let mut wrong = 0;
    for (mark, (a, b)) in difference
        .data_mut()
        .chunks_mut(4)
        .zip(expected.data().chunks(4).zip(actual.data().chunks(4)))
    {
        let differs = a.iter().zip(b).any(|(a, b)| a.abs_diff(*b) > 1);
        mark.copy_from_slice(if differs {
            &[255, 0, 0, 255]
        } else {
            &[255; 4]
        });
        wrong += usize::from(differs);
    }
    if wrong > 0 {
        let mut strip = Pixmap::new(3 * width, height).unwrap();
        for (picture, index) in [expected, difference, actual].iter().zip(0..) {
            strip.draw_pixmap(
                index * width as i32,
                0,
                picture.as_ref(),
                &PixmapPaint::default(),
                Transform::identity(),
                None,
            );
        }
        let place = Path::new(env!("CARGO_TARGET_TMPDIR")).join(&file);
        strip.save_png(&place).unwrap();
        panic!("{wrong} pixels differ; see {}", place.display());
    }
}
