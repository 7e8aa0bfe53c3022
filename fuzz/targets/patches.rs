//! `.bpt` files, to a mesh.
#![no_main]

use loftsman::Mesh;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Ok(patches)) =
        loftsman_fuzz::text(bytes).map(|text| loftsman::input::parse_patches(&text))
    else {
        return;
    };
    let points = patches
        .iter()
        .flat_map(|patch| patch.rows().iter().flatten());
    let size = points.fold(0.0, |size: f64, point| {
        size.max(point.x.abs())
            .max(point.y.abs())
            .max(point.z.abs())
    });
    if let Ok(mesh) = Mesh::new(&patches, 0.05 * size) {
        let mut obj = Vec::new();
        loftsman::output::write_obj(&mesh, &mut obj).unwrap();
        let obj = String::from_utf8(obj).unwrap();
        assert!(!obj.contains("NaN") && !obj.contains("inf"));
    }
});
