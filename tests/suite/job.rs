//! Whole jobs through the library alone: bytes in and out, messages, progress and cancelling.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use loftsman::drawing::WarningKind;
use loftsman::job::{
    CheckJob, CheckSettings, DiffJob, DiffSettings, ErrorKind, FontInput, Input, PlotJob,
    PlotSettings, Resources, Settings,
};

use crate::support::command::{Folder, fixture};

#[path = "../../examples/laser_job.rs"]
mod example;

/// The example writes into the working folder, so it needs a process of its own.
#[test]
fn the_example_writes_the_same_bytes_as_the_manuals_laser_recipe() {
    const IS_CHILD: &str = "LOFTSMAN_RUN_EXAMPLE";
    if std::env::var_os(IS_CHILD).is_some() {
        return example::main().unwrap();
    }
    let [by_example, by_command] = [Folder::new(), Folder::new()];
    let child = std::process::Command::new(std::env::current_exe().unwrap())
        .arg("the_example_writes_the_same_bytes")
        .env(IS_CHILD, "1")
        .current_dir(by_example.path(""))
        .output();
    assert!(child.unwrap().status.success());

    let mut lines = include_str!("../../docs/recipes.md").lines();
    let recipe = lines
        .find(|line| line.contains("fixtures/box.svg --device"))
        .unwrap();
    std::fs::create_dir(by_command.path("fixtures")).unwrap();
    std::fs::copy(fixture("box.svg"), by_command.path("fixtures/box.svg")).unwrap();
    by_command.succeed(&Vec::from_iter(recipe.split(' ').skip(1)));
    assert_eq!(by_example.names(), ["box.html", "box.nc", "frame.nc"]);
    for name in by_example.names() {
        assert!(by_example.bytes(&name) == by_command.bytes(&name), "{name}");
    }
}

fn settings<S: Settings>(pairs: &[(&str, &str)]) -> S {
    let mut settings = S::default();
    pairs
        .iter()
        .for_each(|(name, value)| settings.set(name, value).unwrap());
    settings
}

fn job(pairs: &[(&str, &str)]) -> PlotJob {
    PlotJob::new(&settings(pairs), &Resources::default()).unwrap()
}

fn two_layers() -> [Input; 1] {
    let svg = "<svg viewBox='0 0 99 99'><g id='a b'><path d='M1 1H9V9Z'/></g><g id='c'><path d='M20 20H90V90Z'/></g></svg>";
    [Input::new("in/art.svg.gz", svg)]
}

#[test]
fn outputs_are_named_for_their_input_and_their_layer() {
    let names = |pairs| {
        let outcome = job(pairs).run(two_layers()).unwrap();
        Vec::from_iter(
            outcome
                .outputs()
                .iter()
                .map(|output| output.name().to_str().unwrap().replace('\\', "/")),
        )
    };
    assert_eq!(
        names(&[("output", "x.nc"), ("split-layers", "true")]),
        ["x-1-a-b.nc", "x-2-c.nc"]
    );
    assert_eq!(
        names(&[
            ("output", "to/"),
            ("format", "plt"),
            ("frame", "to/"),
            ("stats", "to/")
        ]),
        ["to/art.hpgl", "to/art.frame.hpgl", "to/art.stats.json"]
    );
    assert_eq!(names(&[("format", "svg")]), ["-"]);
}

#[test]
fn a_job_takes_the_files_that_settings_name_from_its_resources_only() {
    let folder = Folder::new();
    let profile = "version = 1\nname = 'mine'\n[gcode]\npen_up = ['M5']\npen_down = ['M3']";
    folder.write("mine.toml", profile);
    folder.write("a.ttf", dejavu::sans::regular());
    for (name, file) in [("device", "mine.toml"), ("font", "a.ttf"), ("font", "")] {
        let settings = settings(&[(name, folder.path(file).to_str().unwrap())]);
        let error = PlotJob::new(&settings, &Resources::default()).unwrap_err();
        assert!(error.to_string().contains("was not given it"), "{error}");
    }
    let mut resources = Resources::default();
    resources.files = vec![
        Input::new("mine.toml", profile),
        Input::new("a.ttf", dejavu::sans::regular()),
    ];
    let settings: PlotSettings = settings(&[("device", "mine.toml"), ("font", "a.ttf")]);
    assert_eq!(settings.resource_names().len(), 2);
    let text = Input::new(
        "a.svg",
        "<svg width='9cm' height='9cm'><text y='50' font-family='DejaVu Sans'>o</text></svg>",
    );
    let outcome = PlotJob::new(&settings, &resources)
        .unwrap()
        .run([text])
        .unwrap();
    assert_eq!(
        (outcome.device().name(), outcome.plot().stroke_count()),
        ("mine", 2)
    );
}

#[test]
fn advice_names_settings_and_an_error_keeps_the_warnings_before_it() {
    let error = job(&[("bed", "9x9"), ("output", "a.nc"), ("page", "a4")])
        .run(two_layers())
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.subject()),
        (ErrorKind::Failed, Some("a.nc"))
    );
    assert!(error.advice().unwrap().settings().eq([("fit", None)]));
    let [warning] = error.messages() else {
        panic!("{error:?}")
    };
    assert_eq!(warning.kind, Some(WarningKind::AssumedSize));
    let as_keyword = warning
        .advice
        .as_ref()
        .unwrap()
        .spelled(&|name, _| format!("{name}="));
    assert_eq!(as_keyword, "set dpi=, or fill the page with fit=");
}

#[test]
fn a_name_in_backticks_from_a_user_is_no_setting() {
    let error = job(&[("layer", "`fit`")]).run(two_layers()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Settings);
    assert!(error.spelled(&|_, _| "SETTING".into()).contains("`fit`"));
}

/// Runs `work` whole, and then cancels it at each of its calls for progress in turn.
fn assert_cancels(work: impl Fn(loftsman::job::Progress<'_>) -> Result<(), loftsman::job::Error>) {
    let fractions = RefCell::new(Vec::new());
    work(&|fraction| {
        fractions.borrow_mut().push(fraction);
        ControlFlow::Continue(())
    })
    .unwrap();
    let fractions = fractions.into_inner();
    assert!(
        fractions.is_sorted() && fractions[0] >= 0.0,
        "{fractions:?}"
    );
    assert!(
        (0.5..=1.0).contains(fractions.last().unwrap()),
        "{fractions:?}"
    );
    for last in 1..=fractions.len() {
        let calls = Cell::new(0);
        let error = work(&|_| {
            calls.set(calls.get() + 1);
            if calls.get() == last {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        assert_eq!(
            (error.unwrap_err().kind(), calls.get()),
            (ErrorKind::Cancelled, last)
        );
    }
}

fn font(bytes: &[u8]) -> FontInput {
    FontInput::read(Input::new("a.ttf", bytes)).unwrap()
}

#[test]
fn every_job_reports_its_progress_and_stops_when_it_is_told() {
    assert_cancels(|progress| job(&[]).run_with_progress(two_layers(), progress).map(drop));
    let variable = font(font_test_data::VAZIRMATN_VAR);
    for sweep in ["true", "false"] {
        let check = CheckJob::new(&settings(&[("sweep", sweep)]), &Resources::default()).unwrap();
        assert_cancels(|progress| {
            check
                .run_with_progress([Ok(variable.clone()), Ok(variable.clone())], progress)
                .map(drop)
        });
    }
    let diff = DiffJob::new(&DiffSettings::default()).unwrap();
    assert_cancels(|progress| {
        diff.run_with_progress(&variable, &variable, progress)
            .map(drop)
    });
}

#[test]
fn a_check_gives_the_commands_report_and_a_baseline_that_it_then_accepts() {
    let folder = Folder::new();
    folder.write("a.ttf", dejavu::sans::regular());
    let run = |settings: &CheckSettings, resources| {
        CheckJob::new(settings, resources)
            .unwrap()
            .run([Ok(font(dejavu::sans::regular()))])
            .unwrap()
    };
    let mut settings: CheckSettings = settings(&[("name", "uniF403,a"), ("json", "true")]);
    let none = Resources::default();
    let outcome = run(&settings, &none);
    let by_command = folder.run(&["check", "a.ttf", "--name", "uniF403,a", "--json"]);
    assert_eq!(
        outcome.outputs()[0].bytes().unwrap(),
        by_command.out.as_bytes()
    );
    assert_eq!(outcome.verdict().unwrap_err().kind(), ErrorKind::Verdict);

    (settings.baseline, settings.update_baseline) = (Some("known.toml".into()), true);
    let outcome = run(&settings, &none);
    let baseline = outcome.outputs().pop().unwrap();
    let mut resources = Resources::default();
    resources
        .files
        .push(Input::new(baseline.name(), baseline.bytes().unwrap()));
    settings.update_baseline = false;
    assert!(run(&settings, &resources).verdict().is_ok());
}

#[test]
fn the_short_help_has_the_common_flags_and_the_long_one_all() {
    let folder = Folder::new();
    let flags = |help| {
        let text = folder.succeed(&["plot", help]).out;
        let is_listed = |name: &&str| {
            let heads = text.lines().map(|line| {
                line.trim_start()
                    .split_once(", --")
                    .filter(|it| it.0.len() == 2)
                    .map_or(line.trim_start().strip_prefix("--"), |it| Some(it.1))
            });
            heads
                .flatten()
                .any(|rest| rest.split([' ', '[']).next() == Some(*name))
        };
        PlotSettings::all()
            .iter()
            .map(|setting| setting.name.as_str())
            .filter(is_listed)
            .count()
    };
    assert!((18..=24).contains(&flags("-h")), "{}", flags("-h"));
    assert_eq!(flags("--help"), PlotSettings::all().len());
}
