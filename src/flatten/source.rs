//! The trait for paths that can be flattened.

use kurbo::PathEl;

use super::element::Step;
use crate::Outline;

/// A path to flatten: an `&Outline`, or anything that gives kurbo's [`PathEl`]s, such as an
/// `&BezPath`.
pub trait PathSource: sealed::Sealed {}

impl<I: IntoIterator<Item = PathEl>> PathSource for I {}
impl PathSource for &Outline {}

pub(super) mod sealed {
    use super::{Outline, PathEl, Step};
    use crate::flatten::path::projection::Projection;
    use crate::flatten::path::runs::Workspace;
    use crate::flatten::settings::Settings;
    use crate::{FlattenError, Polylines};

    /// The parts of a flattener that a path needs. They are private, so a public trait can't take
    /// them directly.
    #[expect(unnameable_types, reason = "it only seals `PathSource`")]
    pub struct Target<'a> {
        pub(crate) settings: &'a Settings,
        pub(crate) workspace: &'a mut Workspace,
    }

    /// The same for a path under a transform.
    #[expect(unnameable_types, reason = "it only seals `PathSource`")]
    pub struct ProjectedTarget<'a> {
        pub(crate) projection: &'a Projection,
        pub(crate) workspace: &'a mut Workspace,
    }

    #[expect(unnameable_types, reason = "the steps are not public")]
    pub trait Sealed {
        /// Returns the elements of the path.
        fn steps(self) -> impl Iterator<Item = impl Step>;
        /// Flattens the path into `lines`, through the entry point that suits its type.
        fn append_to(self, target: Target<'_>, lines: &mut Polylines) -> Result<(), FlattenError>;
        /// Like [`append_to`](Self::append_to), under a transform.
        fn append_projected(
            self,
            target: ProjectedTarget<'_>,
            lines: &mut Polylines,
        ) -> Result<(), FlattenError>;
    }

    impl<I: IntoIterator<Item = PathEl>> Sealed for I {
        #[inline(always)]
        fn steps(self) -> impl Iterator<Item = impl Step> {
            self.into_iter()
        }

        #[inline(always)]
        fn append_to(self, target: Target<'_>, lines: &mut Polylines) -> Result<(), FlattenError> {
            target
                .workspace
                .append_path(target.settings, self.into_iter(), lines)
        }

        #[inline(always)]
        fn append_projected(
            self,
            target: ProjectedTarget<'_>,
            lines: &mut Polylines,
        ) -> Result<(), FlattenError> {
            target
                .workspace
                .append_path(target.projection, self.into_iter(), lines)
        }
    }

    impl Sealed for &Outline {
        #[inline(always)]
        fn steps(self) -> impl Iterator<Item = impl Step> {
            self.elements().iter()
        }

        // These two are never inlined, so that their SIMD code is compiled once, in this crate.
        #[inline(never)]
        fn append_to(self, target: Target<'_>, lines: &mut Polylines) -> Result<(), FlattenError> {
            target
                .workspace
                .append_outline(target.settings, self.elements(), lines)
        }

        #[inline(never)]
        fn append_projected(
            self,
            target: ProjectedTarget<'_>,
            lines: &mut Polylines,
        ) -> Result<(), FlattenError> {
            target
                .workspace
                .append_outline(target.projection, self.elements(), lines)
        }
    }
}
