//! Renders a mesh with a small z-buffer rasteriser.

use kurbo::{Point, Rect};

use crate::output::WriteError;
use crate::output::raster::{encode, pixmap_for};
use crate::{Mesh, Vec3, View};

/// Renders a mesh on white in orthographic projection, with Phong shading. Returns a PNG file whose
/// longer side has `size` pixels.
///
/// # Errors
///
/// If `size` is not from 16 to 16384.
pub fn shade(mesh: &Mesh, view: &View, size: u32) -> Result<Vec<u8>, WriteError> {
    let in_view: Vec<_> = mesh
        .vertices
        .iter()
        .map(|&point| view.turn(point - crate::Point3::new(0.0, 0.0, 0.0)))
        .collect();
    let bounds = in_view
        .iter()
        .map(|at| Rect::new(at.x, at.y, at.x, at.y))
        .reduce(|a, b| a.union(b))
        .unwrap_or_default();
    let margin = (bounds.size().max_side() * 0.04).max(1e-9);
    let bounds = bounds.inflate(margin, margin);
    let (mut pixmap, scale) = pixmap_for(bounds, size)?;
    let width = pixmap.width() as usize;
    let height = pixmap.height() as usize;

    // Edges are antialiased by rotated-grid supersampling: four passes, each sampling another place
    // in the pixel, are averaged.
    let mut sums = vec![[0_u16; 3]; width * height];
    for (right, down) in [
        (0.375, 0.125),
        (0.875, 0.375),
        (0.625, 0.875),
        (0.125, 0.625),
    ] {
        let mut z_buffer = vec![(f32::INFINITY, [255_u8; 3]); width * height];
        for triangle in &mesh.triangles {
            let corners = triangle.vertices.map(|index| in_view[index]);
            let [a, b, c] = corners.map(|at| {
                Point::new(
                    (at.x - bounds.x0) * scale - right,
                    (at.y - bounds.y0) * scale - down,
                )
            });
            let area = (b - a).cross(c - a);
            let bbox = Rect::from_points(a, b).union_pt(c);
            for y in bbox.y0.ceil() as usize..height.min(bbox.y1 as usize + 1) {
                for x in bbox.x0.ceil() as usize..width.min(bbox.x1 as usize + 1) {
                    let at = Point::new(x as f64, y as f64);
                    // These are barycentric coordinates. None is negative inside the triangle.
                    let weights = [(b, c), (c, a), (a, b)]
                        .map(|(from, to)| (from - at).cross(to - at) / area);
                    let interpolate = |values: [Vec3; 3]| {
                        values[0] * weights[0] + values[1] * weights[1] + values[2] * weights[2]
                    };
                    let depth = interpolate(corners).z as f32;
                    if weights.iter().all(|&weight| weight >= 0.0)
                        && depth < z_buffer[y * width + x].0
                    {
                        z_buffer[y * width + x] = (
                            depth,
                            light(view.turn(interpolate(
                                triangle.normals.map(|index| mesh.normals[index]),
                            ))),
                        );
                    }
                }
            }
        }
        for (sum, (_, color)) in sums.iter_mut().zip(z_buffer) {
            *sum = [0, 1, 2].map(|channel| sum[channel] + u16::from(color[channel]));
        }
    }
    for (pixel, sum) in pixmap.data_mut().chunks_exact_mut(4).zip(sums) {
        let [red, green, blue] = sum.map(|sum| (sum / 4) as u8);
        pixel.copy_from_slice(&[red, green, blue, 255]);
    }
    encode(&pixmap)
}

/// Returns the colour for a normal in view coordinates, by Blinn-Phong lighting with a lamp above
/// the viewer's left shoulder. The normal is flipped to face the viewer, so both sides look alike.
fn light(normal: Vec3) -> [u8; 3] {
    let normal = normal * (-normal.z.signum() / normal.length());
    let diffuse = normal.dot(Vec3::new(-0.45, -0.6, -0.66)).max(0.0);
    let gloss = normal
        .dot(Vec3::new(-0.247, -0.329, -0.911))
        .max(0.0)
        .powi(60);
    [70.0, 130.0, 200.0]
        .map(|channel| (channel * (0.3 + 0.2 * -normal.z + 0.65 * diffuse) + 110.0 * gloss) as u8)
}
