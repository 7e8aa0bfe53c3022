//! `loftsman patch`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use loftsman::input::parse_patches;
use loftsman::kurbo::Affine;
use loftsman::output::write_obj;
use loftsman::view::shade;
use loftsman::{BezierPatch, Mesh, PlaneCurve, View};

use crate::files::{self, Inputs, Outputs};
use crate::flags::PlotFlags;
use crate::messages::{counted, say, warn_unless};
use crate::numbers::numbers;
use crate::plotting::{Plotter, warn_of_unused_dpi, warn_without_a_plot};

/// Mesh or draw Bézier surface patches
///
/// An .obj output is a triangle mesh with normals, and a .png is that mesh, shaded; the tolerance
/// is then in the file's units. Any other output is a plot of iso-curves, with one unit as 1 mm.
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct PatchCommand {
    /// A .bpt file: a count, then each patch's two degrees and its points
    file: PathBuf,
    /// Degrees around the z axis, and above the xy plane
    #[arg(long, value_name = "AZIMUTH,ELEVATION", default_value = "25,20", allow_hyphen_values = true, value_parser = numbers::<2>)]
    view: [f64; 2],
    /// Plot iso-curves that divide each patch into this many parts; a .png is then their preview
    /// [default: 6]
    #[arg(long, value_name = "PARTS", value_parser = clap::value_parser!(u16).range(1..=1000))]
    iso: Option<u16>,
    #[command(flatten)]
    flags: PlotFlags,
}

const EXAMPLES: &str = "\
Examples:
  loftsman patch vase.bpt --tolerance 0.005 -o vase.obj -o vase.png --view 40,15
  loftsman patch vase.bpt --iso 8 --page a4 --fit --margin 2cm -o vase.gcode";

impl PatchCommand {
    pub fn run(&self) -> Result<()> {
        let name = files::input_name(&self.file);
        let patches = parse_patches(&files::read_text(&self.file)?).context(name.clone())?;
        let view = View::new(self.view[0], self.view[1]);
        let settings = self.flags.settings_except("format")?;
        let paths = match &settings.output[..] {
            [] => &["-".into()][..],
            paths => paths,
        };
        let (of_mesh, of_plot): (Vec<_>, Vec<_>) = paths
            .iter()
            .partition(|path| self.mesh_format(path).is_some());
        if of_plot.is_empty() {
            let has_picture = of_mesh
                .iter()
                .any(|path| self.mesh_format(path) == Some("png"));
            warn_without_a_plot(&self.flags, &["tolerance", "preview-size"], "on a mesh");
            warn_unless(
                has_picture,
                &["view", "iso", "preview-size"],
                "on an OBJ file",
            );
        }

        let mut outputs = Outputs::new(Inputs::new([&self.file]));
        if !of_mesh.is_empty() {
            let mesh =
                Mesh::new(&patches, settings.plot_options().tolerance).context(name.clone())?;
            for path in of_mesh {
                match self.mesh_format(path) {
                    Some("obj") => outputs.write(path, |out| Ok(write_obj(&mesh, out)?))?,
                    _ => outputs.write_bytes(
                        path,
                        &shade(&mesh, &view, settings.preview_size.unwrap_or(1200))?,
                    )?,
                }
            }
            if !settings.quiet {
                let triangles = counted(mesh.triangles.len(), "triangle");
                say(&format!(
                    "{name}: {triangles}, {} vertices",
                    mesh.vertices.len()
                ));
            }
        }
        if !of_plot.is_empty() {
            self.plot_curves(&patches, &view, &name)?;
        }
        outputs.commit()
    }

    /// The format of an output that is the mesh or its picture, by its extension or else by
    /// `--format`. With `--iso`, a PNG is the plot's preview instead.
    fn mesh_format(&self, path: &Path) -> Option<&'static str> {
        let formats: &[_] = if self.iso.is_some() {
            &["obj"]
        } else {
            &["obj", "png"]
        };
        let find = |name: &str| {
            formats
                .iter()
                .copied()
                .find(|format| format.eq_ignore_ascii_case(name))
        };
        let by_extension = path
            .extension()
            .and_then(|extension| find(extension.to_str()?));
        by_extension.or_else(|| find(self.flags.text("format")?))
    }

    /// Plots the iso-curves to the outputs that are not the mesh's.
    fn plot_curves(&self, patches: &[BezierPatch], view: &View, name: &str) -> Result<()> {
        let mut settings = self.flags.settings()?;
        settings
            .output
            .retain(|path| self.mesh_format(path).is_none());
        let plotter = Plotter::new(settings, [&self.file])?;
        warn_of_unused_dpi();
        let curves = view.iso_curves(patches, self.iso.unwrap_or(6).into());
        let bounds = curves
            .iter()
            .map(PlaneCurve::bounds)
            .reduce(|a, b| a.union(b))
            .unwrap_or_default();
        let shift = Affine::translate(-bounds.origin().to_vec2());
        let page = bounds.size().to_rect();
        let approximate = |deviation| {
            let outlines = curves.iter().map(|curve| curve.to_outline(deviation));
            outlines
                .map(|outline| outline.map(|outline| shift * outline))
                .collect()
        };
        plotter
            .plot(name, |job, progress| {
                job.run_curves(name, [page, page], approximate, progress)
            })
            .map(drop)
    }
}
