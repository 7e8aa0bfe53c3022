//! What can be flattened as a path.

use kurbo::PathEl;

use super::element::Step;
use crate::Outline;

/// A path to flatten: an `&Outline`, or anything that gives kurbo's [`PathEl`]s, such as an
/// `&BezPath`.
pub trait PathSource: sealed::Sealed {}

impl<I: IntoIterator<Item = PathEl>> PathSource for I {}
impl PathSource for &Outline {}

pub(super) mod sealed {
    use super::super::{FlattenError, Flattener, Polylines};
    use super::{Outline, PathEl, Step};

    #[expect(unnameable_types, reason = "the steps are not public")]
    pub trait Sealed {
        fn steps(self) -> impl Iterator<Item = impl Step>;
        fn append_to(
            self,
            flattener: &mut Flattener,
            lines: &mut Polylines,
        ) -> Result<(), FlattenError>;
    }

    impl<I: IntoIterator<Item = PathEl>> Sealed for I {
        #[inline(always)]
        fn steps(self) -> impl Iterator<Item = impl Step> {
            self.into_iter()
        }

        #[inline(always)]
        fn append_to(
            self,
            flattener: &mut Flattener,
            lines: &mut Polylines,
        ) -> Result<(), FlattenError> {
            flattener
                .workspace
                .append_path(&flattener.settings, self.into_iter(), lines)
        }
    }

    impl Sealed for &Outline {
        #[inline(always)]
        fn steps(self) -> impl Iterator<Item = impl Step> {
            self.elements().iter()
        }

        #[inline(always)]
        fn append_to(
            self,
            flattener: &mut Flattener,
            lines: &mut Polylines,
        ) -> Result<(), FlattenError> {
            flattener
                .workspace
                .append_outline(&flattener.settings, self.elements(), lines)
        }
    }
}
