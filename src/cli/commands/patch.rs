//! `loftsman patch`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use loftsman::drawing::{Color, Shape, Style};
use loftsman::input::parse_patches;
use loftsman::kurbo::Affine;
use loftsman::output::{shade, write_obj};
use loftsman::{BezierPatch, Mesh, PlaneCurve, View};

use crate::delivery::{Delivery, DeliveryFlags};
use crate::files::{self, Inputs, Outputs};
use crate::flags::numbers::numbers;
use crate::flags::reports;
use crate::given::warn_unless;
use crate::messages::{counted, say};
use crate::unused;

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
    flags: DeliveryFlags,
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
        let mesh_kinds: &[_] = if self.iso.is_some() {
            &["obj"]
        } else {
            &["obj", "png"]
        };
        let mesh_kind =
            |path| reports::kind(path, self.flags.output.format.as_deref(), mesh_kinds).ok();
        let paths = reports::or_standard(&self.flags.output.outputs);
        let (of_mesh, of_plot): (Vec<_>, Vec<_>) = paths
            .into_iter()
            .partition(|path| mesh_kind(path).is_some());

        if of_plot.is_empty() {
            let has_picture = of_mesh.iter().any(|path| mesh_kind(path) == Some("png"));
            unused::without_a_plot(&["tolerance", "preview-size"], "on a mesh");
            warn_unless(
                has_picture,
                &["view", "iso", "preview-size"],
                "on an OBJ file",
            );
        } else {
            unused::without_a_file(false);
        }

        let mut outputs = Outputs::new(Inputs::new([&self.file]));
        if !of_mesh.is_empty() {
            let mesh =
                Mesh::new(&patches, self.flags.plot.options().tolerance).context(name.clone())?;
            for path in of_mesh {
                match mesh_kind(path) {
                    Some("obj") => outputs.write(path, |out| Ok(write_obj(&mesh, out)?))?,
                    _ => outputs.write_bytes(
                        path,
                        &shade(&mesh, &view, self.flags.output.preview_size.unwrap_or(1200))?,
                    )?,
                }
            }
            if !self.flags.output.quiet {
                say(&format!(
                    "{name}: {}, {} vertices",
                    counted(mesh.triangles.len(), "triangle"),
                    mesh.vertices.len()
                ));
            }
        }
        if !of_plot.is_empty() {
            let mut flags = self.flags.clone();
            flags
                .output
                .outputs
                .retain(|path| of_plot.contains(&path.as_path()));
            self.plot_curves(&patches, &view, &flags, &name)?;
        }
        outputs.commit()
    }

    fn plot_curves(
        &self,
        patches: &[BezierPatch],
        view: &View,
        flags: &DeliveryFlags,
        name: &str,
    ) -> Result<()> {
        let curves = view.iso_curves(patches, self.iso.unwrap_or(6).into());
        let bounds = curves
            .iter()
            .map(PlaneCurve::bounds)
            .reduce(|a, b| a.union(b))
            .unwrap_or_default();
        let shift = Affine::translate(-bounds.origin().to_vec2());
        let delivery = Delivery::new(flags, [self.file.as_path()])?;
        let page = bounds.size().to_rect();
        let mut drawing = delivery.trace(page, page, |drawing| {
            for curve in &curves {
                drawing.shapes.push(Shape::new(
                    shift * curve.to_outline(drawing.deviation)?,
                    Style::hairline(Color::BLACK),
                ));
            }
            Ok(())
        })?;
        delivery.deliver(&mut drawing, name)
    }
}
