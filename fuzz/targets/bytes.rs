//! Bytes to text: gzip, encodings and file types.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(decoded) = loftsman::input::decode(bytes) {
        assert!(!decoded.text.starts_with('\u{feff}') && !decoded.text.contains('\0'));
        assert!(!decoded.text.replace("\r\n", "").contains('\r'));
    }
});
