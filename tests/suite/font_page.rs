//! The glyph page, in a browser.

use loftsman::kurbo::{BezPath, PathSeg, Point};

use crate::support::browser::title_after;
use crate::support::command::Folder;
use crate::support::made_source::{family, json, ufo};

/// Runs `script` on the folder's page. What it has `seen` is joined by `|`.
fn seen(folder: &Folder, script: &str) -> String {
    const TOOLS: &str = r#"
        const seen = [], picture = () => canvas.toDataURL(), title = () => element("title").firstChild.textContent.trim();
        const enter = (input, text) => { input.value = text; input.dispatchEvent(new Event("input")); };
        const type = text => enter(element("search"), text);
        const slide = (tag, value) => enter(document.querySelector(`input[type=range][name="${tag}"]`), value);
        const changes = act => { const before = picture(); act(); return picture() !== before; };
    "#;
    title_after(
        folder,
        &format!(r#"<script>{TOOLS}{script};document.title = seen.join("|")</script>"#),
    )
}

#[test]
#[ignore = "needs chromium on the PATH"]
fn the_page_searches_zooms_and_reads_out() {
    let folder = Folder::new();
    folder.write("sans.ttf", dejavu::sans::regular());
    folder.succeed(&[
        "glyph",
        "sans.ttf",
        "ao<éRg",
        "--name",
        "uniF403",
        "-o",
        "page.html",
    ]);
    let script = r#"
        seen.push(title());
        type("U+e9");
        seen.push(title());
        type("Rag");
        seen.push(matches.map(entry => entry.name).join());
        type("U+006F");
        const [x, y] = toScreen([627, 991]), box = canvas.getBoundingClientRect(), where = { clientX: box.x + x, clientY: box.y + y };
        canvas.dispatchEvent(new PointerEvent("pointermove", where));
        seen.push(element("readout").textContent.slice(0, 26));
        seen.push(changes(() => canvas.dispatchEvent(new WheelEvent("wheel", { ...where, deltaY: 200 }))));
        seen.push(changes(() => element("Comb").click()), changes(() => element("Numbers").click()));
        const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
        seen.push(labels.length > 10, labels.some(a => labels.some(b => a !== b && overlap(a, b))));
        enter(element("words"), "go/a");
        element("line").children[2].onclick();
        seen.push(title());
        location.hash = "glyph=R";
        onhashchange();
        seen.push(title());
        type("kink");
        seen.push(element("findings").children.length > 0)"#;
    assert_eq!(
        seen(&folder, script),
        "uniF403|eacute|R,a,g|627, 991  on-curve point 0|true|true|true|true|false|a|R|true"
    );
}

fn control_points(data: &str) -> Vec<Point> {
    let path = BezPath::from_svg(data).unwrap();
    let drawn = path
        .segments()
        .filter(|segment| !matches!(segment, PathSeg::Line(line) if line.length() < 0.05));
    let cubics = drawn.map(|segment| segment.to_cubic());
    cubics
        .flat_map(|cubic| [cubic.p0, cubic.p1, cubic.p2, cubic.p3])
        .collect()
}

/// Moves the sliders to each place, and compares each glyph on the page with `glyph --var`.
fn assert_sliders_match(folder: &Folder, font: &str, ids: &str, places: &[&[(&str, f64)]]) {
    folder.succeed(&["glyph", font, "--id", ids, "-o", "page.html"]);
    let mut script = String::from("setPlace({});");
    let mut expected = Vec::new();
    for place in places {
        script.extend(
            place
                .iter()
                .map(|(tag, value)| format!("slide('{tag}', {value});")),
        );
        script +=
            "for (const entry of glyphs) { choose(entry); seen.push(pathOf(figure.contours)); }";
        let values = Vec::from_iter(
            place
                .iter()
                .map(|(tag, value)| format!("--var={tag}={value}")),
        );
        let call = ["glyph", font, "--id", ids]
            .into_iter()
            .chain(values.iter().map(String::as_str));
        expected.extend(
            json(folder, &Vec::from_iter(call))["glyphs"]
                .as_array()
                .unwrap()
                .clone(),
        );
    }
    let shown = seen(folder, &script);
    assert_eq!(shown.split('|').count(), expected.len(), "{shown}");
    for (data, glyph) in shown.split('|').zip(expected) {
        let [on_page, wanted] = [data, glyph["path"].as_str().unwrap()].map(control_points);
        assert_eq!(on_page.len(), wanted.len(), "{font}: {glyph}");
        let worst = on_page
            .iter()
            .zip(wanted)
            .map(|(a, b)| a.distance(b))
            .fold(0.0, f64::max);
        assert!(worst < 0.1, "{font}: {} is {worst} off", glyph["name"]);
    }
}

#[test]
#[ignore = "needs chromium on the PATH, and Debian's fonts-inter-variable"]
fn the_sliders_give_the_outlines_of_glyph_var() {
    let folder = Folder::new();
    let inter = "/usr/share/fonts/truetype/inter-vf/Inter.var.ttf";
    assert_sliders_match(
        &folder,
        inter,
        "1-500",
        &[
            &[("wght", 613.0), ("slnt", -3.7)],
            &[("wght", 137.0), ("slnt", -10.0)],
        ],
    );
    folder.write("cff2.otf", font_test_data::CANTARELL_VF_TRIMMED);
    assert_sliders_match(
        &folder,
        "cff2.otf",
        "1-5",
        &[&[("wght", 613.0)], &[("wght", 222.0)]],
    );
    folder.write("avar2.ttf", font_test_data::AMSTELVAR_AVAR2_A);
    assert_sliders_match(
        &folder,
        "avar2.ttf",
        "0-1",
        &[&[("wght", 613.0), ("wdth", 77.0), ("opsz", 40.0)]],
    );
    let glyphs = |right: u32| format!("M0 0H{right}C400 100 400 600 {right} 700H0Z");
    family(
        &folder,
        &[
            (400, &[("a", &glyphs(100))]),
            (500, &[("a", &glyphs(250))]),
            (800, &[("a", &glyphs(300))]),
        ],
    );
    assert_sliders_match(
        &folder,
        "Family.designspace",
        "1",
        &[&[("wght", 450.0)], &[("wght", 777.0)]],
    );
}

#[test]
#[ignore = "needs chromium on the PATH"]
fn findings_lead_to_their_location_and_follow_the_outline() {
    let folder = Folder::new();
    family(
        &folder,
        &[
            (400, &[("a", "M100 0H200V700H100Z")]),
            (800, &[("a", "M400 0V700H100V0Z")]),
        ],
    );
    folder.run(&["check", "Family.designspace", "--sweep", "-o", "page.html"]);
    let script = r#"
        seen.push(place.wght, follow(glyph.findings[0]).at);
        slide("wght", 800);
        seen.push(follow(glyph.findings[0]).at, changes(() => element("Masters").click()));
        element("findings").firstChild.click();
        seen.push(element("axes").querySelector("input").value)"#;
    assert_eq!(seen(&folder, script), "600|250,0|400,0|true|600");
}

#[test]
#[ignore = "needs chromium on the PATH"]
fn the_older_version_is_laid_over_the_newer_and_names_stay_text() {
    let folder = Folder::new();
    let name = "&lt;/script>&lt;b>";
    ufo(
        &folder,
        "Old",
        &[("a", "M0 0H100V700H0Z"), (name, "M0 0H100V700H0Z")],
    );
    ufo(&folder, "New", &[("a", "M0 0H130V700H0Z")]);
    folder.succeed(&["diff", "Old.ufo", "New.ufo", "-o", "page.html"]);
    let script = r#"
        seen.push(title(), element("findings").textContent, changes(() => element("Older").click()));
        type("removed");
        seen.push(title().length, document.querySelectorAll("b").length)"#;
    assert_eq!(seen(&folder, script), "a|moved by 30 units|true|12|0");
}
