//! Whole jobs for a laser or a cutter: settings, job files, layout and breaks.

use loftsman::machine::Device;
use loftsman::output::{Format, WriteOptions, write};
use loftsman::plot::Blade;

use crate::support::command::{Folder, fixture};
use crate::support::golden;
use crate::support::ink::{self, page};
use crate::support::machine::cuts;

const TWO_LAYERS: &str = "<g id='cut' stroke='red'><path d='M10 10H90V90H10Z'/></g><g id='logo' fill='blue' stroke='none'><path d='M40 40H60V60H40Z'/></g>";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("job.svg", page(TWO_LAYERS));
    folder
}

fn call(flags: &str) -> Vec<&str> {
    ["plot", "job.svg", "--format", "gcode"]
        .into_iter()
        .chain(flags.split_whitespace())
        .collect()
}

/// The lines of a laser's program that are no moves in X and Y, without repeats.
fn commands(folder: &Folder, flags: &str) -> String {
    let program = folder.succeed(&call(flags)).out;
    let mut lines = Vec::from_iter(program.lines().skip(5).filter_map(|line| {
        if line.contains(" X") {
            line.find('F').map(|at| &line[at..])
        } else {
            Some(line)
        }
    }));
    lines.dedup();
    lines.join("|")
}

#[test]
fn a_layer_is_set_by_name_number_or_colour() {
    let folder = folder();
    let want =
        "; layer: logo, pen 1|M4 S0|F3000 S150|M5|; layer: cut, pen 1|M8|M4 S0|F500 S900|M5|M9|M2";
    for (cut, logo) in [("cut", "logo"), ("1", "2"), ("red", "#0000FF")] {
        let flags = format!(
            "--device grbl-laser --feed 500 --set {cut}:power=900,air --set {logo}:power=150,feed=3000,fill=hatch,hatch-angle=0 --order {logo}"
        );
        assert_eq!(commands(&folder, &flags), want);
        assert!(cuts(&folder.succeed(&call(&flags)).out)[0].len() > 70);
    }
    assert!(!commands(&folder, "--device grbl-laser --set logo:skip").contains("logo"));
}

#[test]
fn passes_step_down_with_the_beam_off_or_the_knife_in() {
    let folder = folder();
    folder.write(
        "laser.toml",
        Device::built_in_profile("grbl-laser")
            .unwrap()
            .replace("# step_down", "step_down"),
    );
    assert_eq!(
        commands(&folder, "--device laser.toml --layer cut --passes 2"),
        "; layer: cut, pen 1|M4 S0|F1000 S300|G91|G1 Z-0.5 F1000 S0|G90|F1000 S300|G91|G1 Z0.5 F1000 S0|G90|M5|M2"
    );
    folder.write(
        "knife.toml",
        Device::built_in_profile("grbl")
            .unwrap()
            .replace("[gcode]", "[gcode]\nstep_down = 0.2"),
    );
    assert_eq!(
        commands(&folder, "--device knife.toml --layer cut --passes 3")
            .matches("G1 Z-0.2 ")
            .count(),
        2
    );
}

#[test]
fn wrong_values_get_a_clear_error() {
    let folder = folder();
    for (flags, code, cause) in [
        ("--kerf -0.1", 2, "kerf must be"),
        (
            "--device grbl-laser --power 1001",
            1,
            "more than the device's most, 1000",
        ),
        ("--power 500", 1, "no {power}"),
        ("--air", 1, "air_on"),
        ("--tabs 99", 1, "room for only 40 tabs"),
        ("--set cut:pwr=1", 2, "did you mean \"power\""),
        ("--set cutt:feed=1", 2, "did you mean \"cut\""),
        ("--set cut:passes=0", 2, "from 1 to 100"),
        ("--feed 0", 2, "feed must be"),
        ("--resume 3", 2, "2 strokes"),
    ] {
        folder.fail(&call(flags), code, cause);
    }
}

#[test]
fn a_job_file_is_the_flags_that_it_holds() {
    let folder = folder();
    std::fs::create_dir(folder.path("jobs")).unwrap();
    folder.write(
        "jobs/laser.toml",
        Device::built_in_profile("grbl-laser").unwrap(),
    );
    let job = "version = 1\ndevice = 'laser.toml'\nfit = true\nkerf = 0.2\norder = ['logo', 'cut']\ndedupe = false\n[layer.cut]\npower = 900\nfeed = 300\n";
    let utf16 = [0xfeff]
        .into_iter()
        .chain(job.encode_utf16())
        .flat_map(u16::to_le_bytes);
    folder.write("jobs/a.toml", Vec::from_iter(utf16));
    let program = |flags| folder.succeed(&call(flags)).out;
    assert_eq!(
        program("--job jobs/a.toml"),
        program(
            "--device grbl-laser --fit --kerf 0.2 --order logo,cut --set cut:power=900,feed=300"
        )
    );
    assert_eq!(
        program("--job jobs/a.toml --scale 2 --kerf 0 --set cut:feed=5"),
        program("--device grbl-laser --scale 2 --order logo,cut --set cut:power=900,feed=5")
    );
    for (text, cause) in [
        ("kerf = 1", "version = 1"),
        ("version = 2\nnew = 1", "version 1, not 2"),
        (
            "version = 1\n\ninner_first = true",
            "line 3: `inner_first` is not known here; did you mean `inner-first`?",
        ),
        ("version = 1\nkerf = 'wide'", "line 2: invalid value 'wide'"),
        ("version = 1\nfit = 'yes'", "true or false"),
        ("version = 1\nfit = true\nscale = 2", "line 3"),
        ("version = 1\n[layer.cut]\nfed = 1", "did you mean `feed`"),
        ("version = 1\n[layer.cut]\n\nkerf = -1", "line 4: the kerf"),
    ] {
        folder.write("bad.toml", text);
        folder.fail(&call("--job bad.toml"), 1, cause);
    }
}

#[test]
fn the_ink_takes_a_width_and_goes_to_the_zero() {
    let folder = folder();
    folder.succeed(&call("--device grbl-laser --page 600x900mm --to-width 40mm --to-zero --kerf 1 --frame frame.nc -o cut.nc"));
    assert!(
        folder
            .text("frame.nc")
            .ends_with("M5\nG0 X0 Y0 S0\nG0 X41 Y0 S0\nG0 X41 Y41 S0\nG0 X0 Y41 S0\nG0 X0 Y0 S0\nG0 X0 Y0\nM2\n"),
        "{}",
        folder.text("frame.nc")
    );
    folder.succeed(&call("--page 300x900mm --fit --margin 10 --to-zero --origin top-right --frame frame.nc -o cut.nc"));
    assert!(
        folder
            .text("frame.nc")
            .contains("G0 X-290 Y-290\nG0 X-10 Y-290\nG0 X-10 Y-10\n")
    );
}

#[test]
fn a_job_pauses_resumes_and_drops_short_strokes() {
    let folder = folder();
    let lengths = |flags: &str| {
        let program = folder
            .succeed(&call(&format!("--device grbl-laser {flags}")))
            .out;
        let length = |part: &str| {
            cuts(part)
                .concat()
                .iter()
                .map(|cut| cut.from.distance(cut.to))
                .sum::<f64>()
                .round()
        };
        Vec::from_iter(program.split("M0\n").map(length))
    };
    assert_eq!(lengths("--refill 170"), [160.0, 160.0, 80.0]);
    assert_eq!(lengths("--refill 170 --resume 2"), [160.0, 80.0]);
    assert_eq!(
        [
            lengths("--resume 50%"),
            lengths("--resume 90%"),
            lengths("--min-length 81")
        ],
        [[400.0], [80.0], [320.0]]
    );
}

#[test]
fn the_summary_and_the_figures_show_each_layer() {
    let folder = Folder::new();
    let outcome = folder.succeed(&[
        "plot",
        &fixture("box.svg"),
        "--job",
        &fixture("box.toml"),
        "-o",
        "box.png",
        "--preview-size",
        "900",
        "--stats",
        "-",
    ]);
    assert!(
        !outcome.messages.contains("warning")
            && outcome.messages.contains(
                "power 900, 300 mm/min, 2 passes, air, kerf 0.15 mm, tabs 2 × 1 mm; 15 strokes"
            ),
        "{}",
        outcome.messages
    );
    let stats: serde_json::Value = serde_json::from_str(&outcome.out).unwrap();
    let [lid, cut] = [&stats["layers"][0], &stats["layers"][1]];
    assert_eq!(
        (
            lid["name"].as_str(),
            lid["power"].as_f64(),
            cut["number"].as_u64()
        ),
        (Some("lid"), Some(150.0), Some(1))
    );
    let at_full_speed = 2.0 * cut["ink"].as_f64().unwrap() / 5.0;
    assert!((at_full_speed..1.1 * at_full_speed).contains(&cut["seconds"].as_f64().unwrap()));
    golden::check("box", &folder.bytes("box.png"));
}

#[test]
fn a_knife_s_axis_swings_round_each_corner() {
    let plot = ink::plot_with(
        &std::fs::read_to_string(fixture("box.svg")).unwrap(),
        |options| options.plan.only = vec!["lid".into()],
    );
    let mut blade = Blade::new(1.0);
    blade.aligns = true;
    let mut axis = blade.axis_path(&plot, (1.0, 0.0).into()).unwrap();
    axis.page = (70.0, 46.0).into();
    let mut options = WriteOptions::default();
    options.preview_size = 560;
    options.pen_width = 0.15;
    let mut png = Vec::new();
    write(&axis, Format::Png, &options, &mut png).unwrap();
    golden::check("blade", &png);
}
