//! Settings by name, through serde and in job files.

use loftsman::job::{CheckSettings, DiffSettings, Kind, PlotSettings, Setting, Settings};
use loftsman::plot::LayerSettings;
use serde_json::{Value, json};

/// A value that the setting takes, and that is not its default.
fn sample(setting: &Setting) -> &'static str {
    match (setting.kind, setting.placeholder) {
        (Kind::Switch, _) => "true",
        (Kind::Count { .. }, _) => "7",
        (Kind::Number, _) => "0.1",
        (Kind::Length, _) => "1.5in",
        (Kind::Offset, _) => "-1px,2m",
        (Kind::Choice(choices), _) => choices.last().unwrap().name,
        (Kind::Color, _) => "rgb(1,2,3)",
        (_, "SIZE") => "8.5x11in",
        (_, "FORMAT") => "json",
        (_, "UNIT") => "us-ft",
        (_, "STROKE|SHARE") => "40.1%",
        (_, "LAYER=PEN" | "TAG=VALUE") => "a=3",
        (_, "LAYER:KEY=VALUE,…") => "a: \"b\":power=9,air,kerf=1px",
        (_, "RULES") => "kink,cusp",
        (_, "RULE=SIZE") => "kink=0.5",
        (_, "CODES" | "IDS") => "41-43,50",
        _ => "a \"b\"\n\x7f",
    }
}

/// Each setting by itself, with its sample.
fn each_alone<S: Settings>() -> impl Iterator<Item = (&'static Setting, S)> {
    S::all().iter().map(|setting| {
        let mut settings = S::default();
        settings.set(&setting.name, sample(setting)).unwrap();
        (setting, settings)
    })
}

fn assert_sound<S: Settings + PartialEq + std::fmt::Debug>() {
    let schema: Value = serde_json::from_str(&S::json_schema()).unwrap();
    for (setting, settings) in each_alone::<S>() {
        let name = setting.name.as_str();
        let given = S::all()
            .iter()
            .filter(|other| settings.is_given(&other.name));
        assert!(given.eq([setting]), "{name}");
        let stored = serde_json::to_string(&settings).unwrap();
        assert_eq!(
            serde_json::from_str::<S>(&stored).unwrap(),
            settings,
            "{stored}"
        );
        let mut cleared = settings.clone();
        cleared.clear(name);
        assert_eq!(cleared, S::default());
        setting
            .default
            .iter()
            .for_each(|default| cleared.set(name, default).unwrap());
        let named = setting
            .help
            .settings()
            .map(|named| named.0)
            .chain(setting.requires);
        for other in named.chain(setting.conflicts.iter().copied()) {
            assert!(S::describe(other).is_some(), "{name} names {other}");
        }
        assert!(
            schema["properties"][name]["description"].is_string(),
            "{name}"
        );
    }
}

#[test]
fn every_setting_is_described_and_survives_serde() {
    assert_sound::<PlotSettings>();
    assert_sound::<CheckSettings>();
    assert_sound::<DiffSettings>();
}

#[test]
fn every_setting_survives_a_job_file() {
    for (_, settings) in each_alone::<PlotSettings>() {
        assert_eq!(
            PlotSettings::from_toml(&settings.to_toml()).unwrap(),
            settings,
            "{}",
            settings.to_toml()
        );
    }
    // Neither of these can be written as tables.
    for pairs in [
        [("set", "a:air"), ("layer", "a")],
        [("set", "a:feed=1"), ("set", "a:feed=2")],
    ] {
        let mut settings = PlotSettings::default();
        pairs
            .iter()
            .for_each(|(name, value)| settings.set(name, value).unwrap());
        assert_eq!(
            PlotSettings::from_toml(&settings.to_toml()).unwrap(),
            settings
        );
    }
}

#[test]
fn the_defaults_are_those_of_the_stages() {
    assert_eq!(
        PlotSettings::default().plot_options(),
        loftsman::plot::PlotOptions::default()
    );
}

#[test]
fn a_job_file_keeps_every_form_that_it_could_have() {
    let text = "version = 1\nthreads = 2\nquiet = true\nfit = 'true'\ndedupe = false\noffset = [10, '2cm']\n\
        palette = 'red,blue'\nmirror = 'x'\nlayer = ['a', 2]\nstroke-font = true\nkerf = []\npen = ['a=2']\nresume = 12";
    let settings = PlotSettings::from_toml(text).unwrap();
    assert_eq!(
        serde_json::to_value(&settings).unwrap(),
        json!({
            "version": 1, "threads": 2, "quiet": true, "fit": true, "offset": "10mm,2cm", "palette": ["#ff0000", "#0000ff"],
            "mirror": ["x"], "layer": ["a", "2"], "stroke-font": true, "pen": ["a=2"], "resume": "12",
        })
    );
}

#[test]
fn serde_takes_layer_tables_and_refuses_what_a_job_file_does() {
    let read =
        |value| serde_json::from_value::<PlotSettings>(value).map_err(|error| error.to_string());
    let settings =
        read(json!({ "layer": { "cut": { "power": 900, "air": true } }, "kerf": null })).unwrap();
    assert_eq!(settings.values("set"), ["cut:air=true,power=900"]);
    for (value, cause) in [
        (json!({ "version": 2 }), "version 1, not 2"),
        (json!({ "krf": 1 }), "did you mean `kerf`"),
        (json!({ "fit": true, "scale": 2 }), "cannot be used with"),
        (json!({ "kerf": [1, 2] }), "one value"),
        (json!({ "tolerance": 0 }), "above zero"),
        (
            json!({ "layer": { "cut": { "pwr": 1 } } }),
            "did you mean \"power\"",
        ),
    ] {
        assert!(read(value).unwrap_err().contains(cause), "{cause}");
    }
}

#[test]
fn a_field_that_is_set_directly_is_checked_too() {
    let mut settings = PlotSettings::default();
    settings.pen_width = Some(loftsman::drawing::Length::mm(-1.0));
    assert!(
        settings
            .check()
            .unwrap_err()
            .to_string()
            .contains("`pen-width`: it must be above zero")
    );
    settings = PlotSettings::default();
    settings.align_blade = true;
    assert_eq!(
        settings.check().unwrap_err().to_string(),
        "`align-blade` needs `blade-offset`"
    );
}

#[test]
fn the_schema_describes_each_key_of_a_layers_table() {
    let schema: Value = serde_json::from_str(&PlotSettings::json_schema()).unwrap();
    let table = &schema["properties"]["layer"]["anyOf"][2]["additionalProperties"]["properties"];
    for key in LayerSettings::KEYS {
        assert!(table[key]["description"].is_string(), "{key}");
    }
}
