//! Writes a mesh as a Wavefront OBJ file.

use std::io::{self, BufWriter, Write};

use crate::Mesh;

/// Writes a mesh as Wavefront OBJ, with normals. Positions read back as the same `f64`.
pub fn write_obj(mesh: &Mesh, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    for point in &mesh.vertices {
        writeln!(out, "v {} {} {}", point.x, point.y, point.z)?;
    }
    for normal in &mesh.normals {
        writeln!(out, "vn {:.7} {:.7} {:.7}", normal.x, normal.y, normal.z)?;
    }
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.vertices.map(|index| index + 1);
        let [i, j, k] = triangle.normals.map(|index| index + 1);
        writeln!(out, "f {a}//{i} {b}//{j} {c}//{k}")?;
    }
    out.flush()
}
