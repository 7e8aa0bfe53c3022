//! Device profiles, to a program.
#![no_main]

use loftsman::machine::Device;
use loftsman::output::WriteOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Ok(device)) = loftsman_fuzz::text(bytes).map(|text| Device::from_toml(&text)) else {
        return;
    };
    let mut writing = WriteOptions::default();
    (writing.device, writing.pause) = (Some(device), bytes.len() % 2 == 0);
    let outline = loftsman::svg::parse_path("M1 1Q50 90 90 1ZM5 5Z").unwrap();
    loftsman_fuzz::check_outline(outline, &writing);
});
