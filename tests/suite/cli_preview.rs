//! The HTML preview.

use crate::support::browser::title_after;
use crate::support::command::{Folder, fixture};
use crate::support::ink::page;

#[test]
fn the_page_is_whole_in_itself_and_keeps_names_as_text() {
    let folder = Folder::new();
    folder.write("<a>.svg", page("<g inkscape:label='&lt;/script>&lt;!--@@'><path d='M1 1H99'/><image href='x.png' width='9' height='9'/></g>"));
    folder.succeed(&["plot", "<a>.svg", "--bed", "50x50mm", "-o", "page.html"]);
    let page = folder.text("page.html");
    assert_eq!(
        (
            page.matches("</script>").count(),
            page.matches("<a>").count(),
            page.matches("http").count()
        ),
        (2, 0, 0)
    );
    let data = page
        .split("application/json\">")
        .nth(1)
        .unwrap()
        .split("</script>")
        .next()
        .unwrap();
    let job: serde_json::Value = serde_json::from_str(data).unwrap();
    assert_eq!(job["layers"][0]["name"], "</script><!--@@");
    assert_eq!(job["bed"], serde_json::json!([0.0, 50.0, 50.0, 100.0]));
    assert!(
        job["warnings"][0].as_str().unwrap().contains("bed")
            && job["warnings"][1].as_str().unwrap().contains("image"),
        "{}",
        job["warnings"]
    );
}

#[test]
#[ignore = "needs chromium on the PATH"]
fn the_page_plays_zooms_and_hides_layers() {
    const USER: &str = r#"<script>
        const picture = () => { do drawFrame(); while (canvas.ariaBusy === "true"); return canvas.toDataURL(); };
        const slide = share => { element("slider").value = share; element("slider").dispatchEvent(new Event("input")); };
        const complete = picture(), seen = [Math.round(job.seconds)];
        slide(0.5);
        const half = picture();
        seen.push(half !== complete, element("progress").textContent.includes("(50.0%), stroke "));
        slide(0.8), picture(), slide(1);
        seen.push(picture() === complete);
        const at = (x, y) => ({ clientX: canvas.offsetLeft + x, clientY: y, pointerId: 1, bubbles: true });
        for (const act of [
            () => element("travel").click(),
            () => element("layers").querySelector("input").click(),
            () => canvas.dispatchEvent(new WheelEvent("wheel", { ...at(99, 99), deltaY: -200 })),
            () => ["pointerdown", "pointermove"].forEach((kind, step) => canvas.dispatchEvent(new PointerEvent(kind, at(99 + 30 * step, 99)))),
        ]) {
            const earlier = picture();
            act();
            seen.push(picture() !== earlier);
        }
        document.title = seen.join("|");
    </script>"#;
    let folder = Folder::new();
    folder.succeed(&[
        "plot",
        &fixture("sloop.svg"),
        "-o",
        "page.html",
        "--stats",
        "stats.json",
    ]);
    let stats: serde_json::Value = serde_json::from_str(&folder.text("stats.json")).unwrap();
    assert_eq!(
        title_after(&folder, USER),
        format!(
            "{:.0}{}",
            stats["after"]["seconds"].as_f64().unwrap(),
            "|true".repeat(7)
        )
    );
}
