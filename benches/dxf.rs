//! Reading a DXF file of 50 MB, beside a tenth of it and beside ezdxf: `cargo bench --bench dxf`.
//!
//! `PYTHON` names an interpreter that has ezdxf. With none, that row is left out.

pub mod common;

use std::error::Error;
use std::fmt::Write as _;
use std::process::Command;

use common::process::{measure, run};

/// Lines, arcs, circles, polylines and splines on several layers.
fn document(bytes: usize) -> Result<String, std::fmt::Error> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::from(
        "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n0\nENDSEC\n0\nSECTION\n2\nBLOCKS\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n",
    );
    let kinds: [(&str, &str, &str, &[u16]); 5] = [
        ("LINE", "Line", "", &[10, 20, 11, 21]),
        ("ARC", "Circle", "", &[10, 20, 40, 50, 51]),
        ("CIRCLE", "Circle", "", &[10, 20, 40]),
        (
            "LWPOLYLINE",
            "Polyline",
            "90\n3\n",
            &[10, 20, 10, 20, 10, 20],
        ),
        (
            "SPLINE",
            "Spline",
            "71\n3\n40\n0\n40\n0\n40\n0\n40\n0\n40\n1\n40\n1\n40\n1\n40\n1\n",
            &[10, 20, 10, 20, 10, 20, 10, 20],
        ),
    ];
    for (&(kind, class, fixed, codes), handle) in kinds.iter().cycle().zip(0x1000..) {
        write!(
            text,
            "0\n{kind}\n5\n{handle:X}\n100\nAcDbEntity\n8\nlayer {}\n100\nAcDb{class}\n{fixed}",
            handle / 50 % 7
        )?;
        codes
            .iter()
            .try_for_each(|code| write!(text, "{code}\n{}\n", random.f64() * 300.0))?;
        if text.len() > bytes {
            break;
        }
    }
    Ok(text + "0\nENDSEC\n0\nEOF\n")
}

fn main() -> Result<(), Box<dyn Error>> {
    if let [_, flag, file] = &Vec::from_iter(std::env::args())[..]
        && flag == "--read"
    {
        std::mem::forget(loftsman::dxf::read(
            &std::fs::read(file)?,
            &Default::default(),
        )?);
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let files = ["small.dxf", "large.dxf"].map(|name| folder.path().join(name));
    std::fs::write(&files[0], document(5 << 20)?)?;
    std::fs::write(&files[1], document(50 << 20)?)?;
    let this = std::env::current_exe()?;
    let [small, [seconds, megabytes]] = measure(files.each_ref().map(|file| {
        let mut command = Command::new(&this);
        command.arg("--read").arg(file);
        command
    }))?;
    println!(
        "50 MB take {seconds:.2} s, {:.1} times a tenth of them, and {:.1} times their size in memory.",
        seconds / small[0],
        megabytes / 50.0
    );
    if let Some(python) = std::env::var_os("PYTHON") {
        let (status, [peer, _]) = run(
            Command::new(python)
                .args(["-c", "import ezdxf, sys; ezdxf.readfile(sys.argv[1])"])
                .arg(&files[1]),
            false,
        )?;
        assert!(status.success(), "ezdxf failed");
        println!(
            "ezdxf takes {peer:.1} s, {:.0} times as long.",
            peer / seconds
        );
    }
    Ok(())
}
