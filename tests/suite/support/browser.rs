//! Runs a page in headless Chromium.

use super::command::Folder;

/// The title of the folder's `page.html`, once `user`, a script element, has run after it.
pub fn title_after(folder: &Folder, user: &str) -> String {
    folder.write("page.html", folder.text("page.html") + user);
    let mut chromium = std::process::Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--no-first-run",
        "--dump-dom",
    ]);
    // Chromium won't start as root with its sandbox on.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&folder.path("page.html").metadata().unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    let output = chromium
        .arg(format!(
            "--user-data-dir={}",
            folder.path("profile").display()
        ))
        .arg(folder.path("page.html"))
        .output()
        .unwrap();
    let page = String::from_utf8(output.stdout).unwrap();
    page.split(['<', '>'])
        .skip_while(|&part| part != "title")
        .nth(1)
        .unwrap()
        .to_owned()
}
