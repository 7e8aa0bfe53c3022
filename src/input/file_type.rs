//! Names a file by its first bytes, so that the wrong file gets a useful answer.

use std::fmt;

/// A kind of file that people hand to a reader of text by mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileType {
    /// A raster image, with its format's name.
    Image(&'static str),
    /// A vector format that is not SVG, with its name.
    Vector(&'static str),
    /// A TrueType, OpenType or web font.
    Font,
    /// A ZIP archive, as spreadsheets and office documents are.
    Zip,
    /// Some other file that is not text.
    Binary,
    /// A PostScript Type 1 font, as text (PFA) or in segments (PFB).
    Type1Font,
}

impl FileType {
    /// The kind that `bytes` announce by their signature, if any.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        const SIGNATURES: [(&[u8], FileType); 18] = [
            (b"\x89PNG", FileType::Image("PNG")),
            (b"\xff\xd8\xff", FileType::Image("JPEG")),
            (b"GIF87a", FileType::Image("GIF")),
            (b"GIF89a", FileType::Image("GIF")),
            (b"II*\0", FileType::Image("TIFF")),
            (b"MM\0*", FileType::Image("TIFF")),
            (b"%PDF-", FileType::Vector("PDF")),
            (b"%!PS", FileType::Vector("PostScript")),
            (b"\xc5\xd0\xd3\xc6", FileType::Vector("EPS")),
            (b"AutoCAD Binary DXF", FileType::Vector("DXF")),
            (b"AC10", FileType::Vector("DWG")),
            (b"\0\x01\0\0\0", FileType::Font),
            (b"true\0", FileType::Font),
            (b"OTTO\0", FileType::Font),
            (b"ttcf\0", FileType::Font),
            (b"wOFF", FileType::Font),
            (b"wOF2", FileType::Font),
            (b"PK\x03\x04", FileType::Zip),
        ];
        // A PFB starts with the marker and the length of its first segment.
        let program = bytes
            .get(6..)
            .filter(|_| bytes.starts_with(b"\x80\x01"))
            .unwrap_or(bytes);
        let type_1 = [
            &b"%!PS-AdobeFont"[..],
            b"%!FontType1",
            b"%!PS-Adobe-3.0 Resource-Font",
        ];
        if type_1.iter().any(|start| program.starts_with(start)) {
            return Some(Self::Type1Font);
        }
        // Illustrator's files are PDF or PostScript with a note of its own near the start.
        let head = &bytes[..bytes.len().min(1 << 14)];
        if bytes.starts_with(b"%") && head.windows(17).any(|part| part == b"Adobe Illustrator") {
            return Some(Self::Vector("Illustrator (AI)"));
        }
        if bytes.starts_with(b"%!PS") && head.windows(4).take(32).any(|part| part == b"EPSF") {
            return Some(Self::Vector("EPS"));
        }
        if let Some(&(_, kind)) = SIGNATURES
            .iter()
            .find(|(signature, _)| bytes.starts_with(signature))
        {
            return Some(kind);
        }
        if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WEBP") {
            return Some(Self::Image("WebP"));
        }
        is_dxf(bytes).then_some(Self::Vector("DXF"))
    }
}

/// Whether bytes begin as ASCII DXF does. It consists of pairs of lines, and after any comments
/// (code 999) the first pair is `0`, `SECTION`.
fn is_dxf(bytes: &[u8]) -> bool {
    let mut lines = bytes[..bytes.len().min(1 << 16)]
        .trim_ascii_start()
        .split(|&byte| byte == b'\n')
        .map(<[u8]>::trim_ascii);
    while let (Some(code), Some(value)) = (lines.next(), lines.next()) {
        if code != b"999" {
            return code == b"0" && value == b"SECTION";
        }
    }
    false
}

impl fmt::Display for FileType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Image(name) => write!(f, "a raster image ({name})"),
            Self::Vector(name) => write!(f, "a drawing in {name} format"),
            Self::Font => f.write_str("a font"),
            Self::Type1Font => f.write_str("a PostScript Type 1 font"),
            Self::Zip => f.write_str("a ZIP archive or an office document"),
            Self::Binary => f.write_str("binary data"),
        }
    }
}
