//! Chooses an available font family for the list that a text names, as a browser does.

use std::collections::HashMap;

use fontdb::Database;

/// One of CSS's generic families.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Serif,
    Sans,
    Mono,
}

/// Sets of families with the same metrics. Any member can replace another without moving the text.
const METRIC_COMPATIBLE: [(Class, &[&str]); 8] = [
    (
        Class::Sans,
        &[
            "Arial",
            "Helvetica",
            "Liberation Sans",
            "Arimo",
            "Nimbus Sans",
            "Nimbus Sans L",
            "TeX Gyre Heros",
            "FreeSans",
        ],
    ),
    (
        Class::Serif,
        &[
            "Times New Roman",
            "Times",
            "Liberation Serif",
            "Tinos",
            "Nimbus Roman",
            "TeX Gyre Termes",
            "FreeSerif",
        ],
    ),
    (
        Class::Mono,
        &[
            "Courier New",
            "Courier",
            "Liberation Mono",
            "Cousine",
            "Nimbus Mono PS",
            "TeX Gyre Cursor",
            "FreeMono",
        ],
    ),
    (
        Class::Sans,
        &[
            "Arial Narrow",
            "Liberation Sans Narrow",
            "Nimbus Sans Narrow",
        ],
    ),
    (Class::Sans, &["Calibri", "Carlito"]),
    (Class::Serif, &["Cambria", "Caladea"]),
    (Class::Serif, &["Georgia", "Gelasio"]),
    (Class::Sans, &["Bitstream Vera Sans", "DejaVu Sans"]),
];

/// The generic names of each class, as [`normalized`] writes them.
const GENERIC: [(Class, &[&str]); 3] = [
    (Class::Serif, &["serif", "uiserif"]),
    (
        Class::Sans,
        &[
            "sansserif",
            "sans",
            "uisansserif",
            "uirounded",
            "systemui",
            "applesystem",
            "blinkmacsystemfont",
        ],
    ),
    (Class::Mono, &["monospace", "mono", "uimonospace"]),
];

/// Substrings from which the class of a family is guessed. The first class with a match wins.
const NAME_HINTS: [(Class, &[&str]); 2] = [
    (
        Class::Mono,
        &[
            "mono",
            "courier",
            "consol",
            "menlo",
            "monaco",
            "typewriter",
            "code",
        ],
    ),
    (
        Class::Sans,
        &[
            "sans",
            "arial",
            "helvet",
            "verdana",
            "tahoma",
            "segoe",
            "roboto",
            "inter",
            "myriad",
            "futura",
            "lato",
            "trebuchet",
            "gothic",
            "grotes",
            "ubuntu",
            "montserrat",
            "avenir",
            "aptos",
        ],
    ),
];

/// An index of the families in a font database.
pub(super) struct Families {
    /// Each family, by the normalized form of its names and of its faces' PostScript names.
    by_name: HashMap<String, String>,
    /// The default family of each [`Class`].
    defaults: [Option<String>; 3],
}

/// The family to set a text in.
pub(super) struct Choice<'a> {
    pub family: &'a str,
    /// Whether it is not the first that was asked for.
    pub is_substitute: bool,
}

impl Families {
    pub fn new(database: &Database) -> Self {
        let mut by_name = HashMap::new();
        let faces = || {
            database
                .faces()
                .filter_map(|face| Some((face, &face.families.first()?.0)))
        };
        for (face, family) in faces() {
            for (name, _) in &face.families {
                by_name
                    .entry(normalized(name))
                    .or_insert_with(|| family.clone());
            }
        }
        // Illustrator names fonts as PostScript does.
        for (face, family) in faces() {
            by_name
                .entry(normalized(&face.post_script_name))
                .or_insert_with(|| family.clone());
        }
        // A class's default is the first of its usual families that is available. Failing that, it
        // is the family with the shortest name, preferring those that seem to be of the class.
        let default = |(class, usual): (Class, [&str; 4])| {
            let usual = usual.iter().find_map(|name| by_name.get(&normalized(name)));
            let nearest = || {
                faces().map(|(_, name)| name).min_by_key(|name| {
                    (
                        guess_class(&normalized(name)).unwrap_or(Class::Serif) != class,
                        name.len(),
                        *name,
                    )
                })
            };
            usual.or_else(nearest).cloned()
        };
        let defaults = [
            (
                Class::Serif,
                [
                    "Times New Roman",
                    "DejaVu Serif",
                    "Liberation Serif",
                    "Noto Serif",
                ],
            ),
            (
                Class::Sans,
                ["Arial", "DejaVu Sans", "Liberation Sans", "Noto Sans"],
            ),
            (
                Class::Mono,
                [
                    "Courier New",
                    "DejaVu Sans Mono",
                    "Liberation Mono",
                    "Noto Sans Mono",
                ],
            ),
        ]
        .map(default);
        Self { by_name, defaults }
    }

    /// Chooses the first of `names` that is available, is generic, or has a metric-compatible
    /// family that is available. Failing that, it takes the default of the class that the names
    /// suggest, or of serif. Returns `None` if there are no fonts.
    pub fn choose(&self, names: &[String]) -> Option<Choice<'_>> {
        let names: Vec<_> = names.iter().map(|name| normalized(name)).collect();
        let of_class = |class: Class| self.defaults[class as usize].as_deref();
        let installed = |name: &str| self.by_name.get(name).map(String::as_str);
        for (index, name) in names.iter().enumerate() {
            let generic = || {
                of_class(
                    GENERIC
                        .iter()
                        .find(|(_, known)| known.contains(&name.as_str()))?
                        .0,
                )
            };
            if let Some(family) = installed(name).or_else(generic) {
                return Some(Choice {
                    family,
                    is_substitute: index > 0,
                });
            }
            if let Some(family) = compatible(name).and_then(|(_, compatible)| {
                compatible
                    .iter()
                    .find_map(|other| installed(&normalized(other)))
            }) {
                return Some(Choice {
                    family,
                    is_substitute: true,
                });
            }
        }
        let class = names
            .iter()
            .find_map(|name| guess_class(name))
            .unwrap_or(Class::Serif);
        Some(Choice {
            family: of_class(class)?,
            is_substitute: true,
        })
    }
}

/// Returns a name in lower case, without spaces and hyphens.
fn normalized(name: &str) -> String {
    name.to_lowercase().replace([' ', '-'], "")
}

/// Finds the set of metric-compatible families that holds a normalized name.
fn compatible(name: &str) -> Option<(Class, &'static [&'static str])> {
    METRIC_COMPATIBLE
        .into_iter()
        .find(|(_, compatible)| compatible.iter().any(|other| normalized(other) == name))
}

/// Guesses the class of a family from its normalized name.
fn guess_class(name: &str) -> Option<Class> {
    let by_part = || {
        NAME_HINTS
            .iter()
            .find(|(_, parts)| parts.iter().any(|part| name.contains(part)))
            .map(|found| found.0)
    };
    compatible(name).map(|found| found.0).or_else(by_part)
}
