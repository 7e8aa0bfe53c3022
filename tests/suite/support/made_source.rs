//! Writes small UFOs and designspaces, and reads what the command says of fonts.

use loftsman::kurbo::{BezPath, PathEl, Point};
use serde_json::Value;

use super::command::Folder;

/// Glyphs by name. A name of one letter is that character. Each is path data, after any components
/// as in `a 1 0 0 1 50 0;`.
pub type Glyphs<'a> = &'a [(&'a str, &'a str)];

fn glif(name: &str, data: &str) -> String {
    let mut parts = Vec::from_iter(data.split(';'));
    let path = BezPath::from_svg(parts.pop().unwrap()).unwrap();
    let mut outline = String::new();
    for contour in path
        .elements()
        .chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
    {
        let mut points = Vec::<(Point, &str)>::new();
        for element in contour {
            match *element {
                PathEl::MoveTo(end) => points.push((end, "move")),
                PathEl::LineTo(end) => points.push((end, "line")),
                PathEl::QuadTo(handle, end) => {
                    points.extend([(handle, "offcurve"), (end, "qcurve")])
                }
                PathEl::CurveTo(a, b, end) => {
                    points.extend([(a, "offcurve"), (b, "offcurve"), (end, "curve")])
                }
                PathEl::ClosePath => {
                    let start = points[0].0;
                    points[0].1 = points
                        .pop_if(|last| last.0 == start)
                        .map_or("line", |last| last.1);
                }
            }
        }
        let point = |(at, kind): (Point, &str)| {
            format!("<point x=\"{}\" y=\"{}\" type=\"{kind}\"/>\n", at.x, at.y)
        };
        outline += &format!(
            "<contour>\n{}</contour>\n",
            String::from_iter(points.into_iter().map(point))
        );
    }
    for part in parts {
        let keys = [
            "base", "xScale", "xyScale", "yxScale", "yScale", "xOffset", "yOffset",
        ];
        let pairs = keys
            .iter()
            .zip(part.split(' '))
            .map(|(key, value)| format!(" {key}=\"{value}\""));
        outline += &format!("<component{}/>\n", String::from_iter(pairs));
    }
    let code = name
        .parse::<char>()
        .map(|code| format!("<unicode hex=\"{:04X}\"/>", u32::from(code)));
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<glyph name=\"{name}\" format=\"2\">\n\
         <advance width=\"700\"/>{}\n<outline>\n{outline}</outline>\n</glyph>\n",
        code.unwrap_or_default()
    )
}

pub fn plist(entries: &str) -> String {
    format!("<plist version=\"1.0\">\n<dict>\n{entries}</dict>\n</plist>\n")
}

/// `STYLE.ufo`, whose glyphs are in `glyphs/0.glif` and so on.
pub fn ufo(folder: &Folder, style: &str, glyphs: Glyphs<'_>) {
    std::fs::create_dir_all(folder.path(&format!("{style}.ufo/glyphs"))).unwrap();
    let write = |file: &str, text: String| folder.write(&format!("{style}.ufo/{file}"), text);
    let mut contents = String::new();
    for (number, (name, data)) in glyphs.iter().enumerate() {
        write(&format!("glyphs/{number}.glif"), glif(name, data));
        contents += &format!("<key>{name}</key><string>{number}.glif</string>\n");
    }
    write("glyphs/contents.plist", plist(&contents));
    write(
        "fontinfo.plist",
        plist(
            "<key>familyName</key><string>Made</string>\n<key>unitsPerEm</key><integer>1000</integer>\n",
        ),
    );
}

/// `Family.designspace` with these `<axis>` elements. Each master has a name, and its place as in
/// `Weight=400 Width=100`.
pub fn designspace(folder: &Folder, axes: &str, masters: &[(&str, &str, Glyphs<'_>)]) {
    let mut sources = String::new();
    for (style, place, glyphs) in masters {
        ufo(folder, style, glyphs);
        let values = place.split(' ').filter_map(|pair| pair.split_once('='));
        let dimensions =
            values.map(|(axis, value)| format!("<dimension name=\"{axis}\" xvalue=\"{value}\"/>"));
        sources += &format!(
            "<source filename=\"{style}.ufo\"><location>{}</location></source>\n",
            String::from_iter(dimensions)
        );
    }
    folder.write(
        "Family.designspace",
        format!("<designspace format=\"5.0\">\n<axes>{axes}</axes>\n<sources>\n{sources}</sources>\n</designspace>\n"),
    );
}

pub fn axis(name: &str, tag: &str, [min, default, max]: [u32; 3]) -> String {
    format!(
        "<axis name=\"{name}\" tag=\"{tag}\" minimum=\"{min}\" default=\"{default}\" maximum=\"{max}\"></axis>"
    )
}

/// A designspace with one axis, whose masters are named `W` and their weight. The first is the
/// default and the lightest, and the last the heaviest.
pub fn family(folder: &Folder, masters: &[(u32, Glyphs<'_>)]) {
    let range = [masters[0].0, masters[0].0, masters[masters.len() - 1].0];
    let labels = Vec::from_iter(
        masters
            .iter()
            .map(|(weight, _)| (format!("W{weight}"), format!("Weight={weight}"))),
    );
    let masters = labels
        .iter()
        .zip(masters)
        .map(|((name, place), master)| (&name[..], &place[..], master.1));
    designspace(
        folder,
        &axis("Weight", "wght", range),
        &Vec::from_iter(masters),
    );
}

/// The JSON that a call prints, whatever its exit code.
pub fn json(folder: &Folder, call: &[&str]) -> Value {
    let outcome = folder.run(&[call, &["--json"]].concat());
    serde_json::from_str(&outcome.out).unwrap_or_else(|_| panic!("{}", outcome.messages))
}

pub fn findings(folder: &Folder, call: &[&str]) -> Vec<Value> {
    json(folder, &[&["check"], call].concat())["findings"]
        .as_array()
        .unwrap()
        .clone()
}
