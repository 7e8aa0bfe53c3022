//! The matrix forms of a cubic (Hermite, Bézier, B-spline and others), and conversion among them.

use std::array::from_fn;

use crate::curve::error::{check_finite, require};
use crate::curve::{ControlPoint, Cubic, CurveError};

type Matrix = [[f64; 4]; 4];

/// A basis matrix `M` for cubics. With a geometry vector `G` of four points or vectors, the curve
/// is `[t³ t² t 1]·M·G`. Each constant says what its `G` holds.
///
/// ```
/// use loftsman::{CubicBasis, kurbo::Point};
///
/// let hermite = [(100.0, 100.0), (200.0, 200.0), (0.0, 300.0), (300.0, 0.0)].map(Point::from);
/// let bezier = CubicBasis::HERMITE.convert(hermite, &CubicBasis::BEZIER);
/// assert_eq!(bezier[1], Point::new(100.0, 200.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CubicBasis {
    /// The matrix times `divisor`. Whole numbers here keep conversions exact up to one last
    /// division.
    rows: Matrix,
    divisor: f64,
}

impl CubicBasis {
    /// The two ends, then the derivatives there.
    pub const HERMITE: Self = Self {
        rows: [
            [2., -2., 1., 1.],
            [-3., 3., -2., -1.],
            [0., 0., 1., 0.],
            [1., 0., 0., 0.],
        ],
        divisor: 1.0,
    };
    /// Four control points.
    pub const BEZIER: Self = Self {
        rows: [
            [-1., 3., -3., 1.],
            [3., -6., 3., 0.],
            [-3., 3., 0., 0.],
            [1., 0., 0., 0.],
        ],
        divisor: 1.0,
    };
    /// Four successive control points of a uniform B-spline.
    pub const BSPLINE: Self = Self {
        rows: [
            [-1., 3., -3., 1.],
            [3., -6., 3., 0.],
            [-3., 0., 3., 0.],
            [1., 4., 1., 0.],
        ],
        divisor: 6.0,
    };
    /// Four successive points, between the inner two of which the curve runs.
    pub const CATMULL_ROM: Self = Self {
        rows: [
            [-1., 3., -3., 1.],
            [2., -5., 4., -1.],
            [-1., 0., 1., 0.],
            [0., 2., 0., 0.],
        ],
        divisor: 2.0,
    };
    /// The points at `t` = 0, 1/3, 2/3 and 1.
    pub const INTERPOLATING: Self = Self {
        rows: [
            [-9., 27., -27., 9.],
            [18., -45., 36., -9.],
            [-11., 18., -9., 2.],
            [2., 0., 0., 0.],
        ],
        divisor: 2.0,
    };
    /// The coefficients of t³, t², t and 1.
    pub const POWER: Self = Self {
        rows: [
            [1., 0., 0., 0.],
            [0., 1., 0., 0.],
            [0., 0., 1., 0.],
            [0., 0., 0., 1.],
        ],
        divisor: 1.0,
    };

    /// A basis of your own, from the rows of an invertible matrix.
    pub fn new(matrix: [[f64; 4]; 4]) -> Result<Self, CurveError> {
        check_finite("matrix row", &matrix)?;
        // By Hadamard's inequality, the determinant is at most the product of the rows' lengths.
        // Comparing with that makes the test independent of scale.
        let best: f64 = matrix
            .iter()
            .map(|&row| crate::curve::point::norm(row))
            .product();
        require(
            determinant(&matrix).abs() > 1e-12 * best,
            "basis matrix",
            "invertible",
        )?;
        Ok(Self {
            rows: matrix,
            divisor: 1.0,
        })
    }

    /// The basis matrix `M`.
    pub fn matrix(&self) -> [[f64; 4]; 4] {
        self.rows.map(|row| row.map(|entry| entry / self.divisor))
    }

    /// The four blending functions at `t`: the weight of each entry of the geometry in the point.
    pub fn blend(&self, t: f64) -> [f64; 4] {
        mix([t * t * t, t * t, t, 1.0], &self.rows, self.divisor)
    }

    /// The point at `t`.
    pub fn eval<P: ControlPoint>(&self, geometry: [P; 4], t: f64) -> P {
        mix(self.blend(t), &geometry, 1.0)
    }

    /// The matrix `M₂⁻¹·M₁` that turns geometry in this basis into geometry in `other`.
    pub fn conversion_matrix(&self, other: &Self) -> [[f64; 4]; 4] {
        let (rows, divisor) = self.conversion(other);
        rows.map(|row| row.map(|entry| entry / divisor + 0.0))
    }

    /// The geometry of the same curve in `other`.
    pub fn convert<P: ControlPoint>(&self, geometry: [P; 4], other: &Self) -> [P; 4] {
        let (rows, divisor) = self.conversion(other);
        rows.map(|row| mix(row, &geometry, divisor))
    }

    /// The curve that `geometry` describes in this basis.
    pub fn to_cubic<P: ControlPoint>(&self, geometry: [P; 4]) -> Cubic<P> {
        Cubic {
            points: self.convert(geometry, &Self::BEZIER),
        }
    }

    /// The geometry that describes `cubic` in this basis.
    pub fn geometry<P: ControlPoint>(&self, cubic: &Cubic<P>) -> [P; 4] {
        Self::BEZIER.convert(cubic.points, self)
    }

    /// The matrix `M₂⁻¹·M₁`, as numerators and one common divisor. The inverse is taken as the
    /// adjugate over the determinant, so whole numbers stay whole.
    fn conversion(&self, other: &Self) -> (Matrix, f64) {
        let row = |row| {
            mix(
                from_fn(|column| cofactor(&other.rows, column, row) * other.divisor),
                &self.rows,
                1.0,
            )
        };
        (from_fn(row), determinant(&other.rows) * self.divisor)
    }
}

/// The linear combination of `rows` with these `factors`, divided by `divisor`.
fn mix<P: ControlPoint>(factors: [f64; 4], rows: &[P; 4], divisor: f64) -> P {
    P::from_coordinates(|axis| {
        factors
            .iter()
            .zip(rows)
            .map(|(factor, row)| factor * row.coordinate(axis))
            .sum::<f64>()
            / divisor
    })
}

fn cofactor(matrix: &Matrix, row: usize, column: usize) -> f64 {
    let [a, b, c]: [[f64; 3]; 3] =
        from_fn(|i| from_fn(|j| matrix[i + usize::from(i >= row)][j + usize::from(j >= column)]));
    let minor = a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0])
        + a[2] * (b[0] * c[1] - b[1] * c[0]);
    if (row + column).is_multiple_of(2) {
        minor
    } else {
        -minor
    }
}

fn determinant(matrix: &Matrix) -> f64 {
    (0..4)
        .map(|column| matrix[0][column] * cofactor(matrix, 0, column))
        .sum()
}
