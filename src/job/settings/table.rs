//! The macro that turns a table of settings into a struct and its descriptions.

/// Defines a struct of settings, and implements `Settings` and serde's traits for it.
///
/// ```text
/// settings! {
///     /// The struct's doc comment.
///     pub struct Name {
///         /// Settings that several jobs share are taken in whole.
///         ..face: FaceSettings;
///
///         "A heading of the help" {
///             /// The help, which names other settings in backticks.
///             pen_width: Option<Length> = "0.3mm", above_zero(), common();
///         }
///     }
/// }
/// ```
///
/// A field's type is a `Field`. A default is written as a user would type it, and gives the struct a
/// method of the field's name that applies it. The calls after that are methods of `Setting`.
macro_rules! settings {
    (
        $(#[doc = $struct_doc:literal])+
        pub struct $name:ident {
            $( $(#[doc = $part_doc:literal])+ ..$part:ident: $part_type:ty; )*
            $( $group:literal { $(
                $(#[doc = $doc:literal])+
                $field:ident: $type:ty $(= $default:literal)? $(, $method:ident($($argument:expr)?))*;
            )+ } )+
        }
    ) => {
        $(#[doc = $struct_doc])+
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct $name {
            $( $(#[doc = $part_doc])+ pub $part: $part_type, )*
            $($(
                $(#[doc = $doc])+
                $(#[doc = concat!("\n\nThe default is `", $default, "`.")])?
                pub $field: $type,
            )+)+
        }

        const _: () = {
            use std::ffi::{OsStr, OsString};
            use std::sync::LazyLock;

            use $crate::job::error::Error;
            use $crate::job::settings::field::{self, Field};
            use $crate::job::settings::{Setting, Settings, stored};

            impl $name {
                $($($(
                    pub(in $crate::job) fn $field(&self) -> <$type as IntoIterator>::Item {
                        field::or_default(self.$field, $default)
                    }
                )?)+)+

                /// The field of each setting, in the order of `Settings::all`.
                pub(in $crate::job) fn fields(&self) -> Vec<&dyn Field> {
                    let own: Vec<&dyn Field> = vec![$($(&self.$field),+),+];
                    own.into_iter()$(.chain(self.$part.fields()))*.collect()
                }

                pub(in $crate::job) fn fields_mut(&mut self) -> Vec<&mut dyn Field> {
                    let own: Vec<&mut dyn Field> = vec![$($(&mut self.$field),+),+];
                    own.into_iter()$(.chain(self.$part.fields_mut()))*.collect()
                }
            }

            impl Settings for $name {
                fn all() -> &'static [Setting] {
                    static ALL: LazyLock<Vec<Setting>> = LazyLock::new(|| {
                        let mut all = Vec::new();
                        $($(
                            let setting = field::describe::<$type>(stringify!($field), concat!($($doc),+), $group);
                            all.push(setting$(.default($default))?$(.$method($($argument)?))*);
                        )+)+
                        $( all.extend_from_slice(<$part_type>::all()); )*
                        all
                    });
                    &ALL
                }

                fn set(&mut self, name: &str, value: impl AsRef<OsStr>) -> Result<(), Error> {
                    field::set(Self::all(), self.fields_mut(), name, value.as_ref())
                }

                fn values(&self, name: &str) -> Vec<OsString> {
                    let index = field::index(Self::all(), name);
                    index.map_or_else(Vec::new, |index| self.fields()[index].values())
                }

                fn clear(&mut self, name: &str) {
                    if let Some(index) = field::index(Self::all(), name) {
                        self.fields_mut()[index].clear();
                    }
                }
            }

            impl serde::Serialize for $name {
                fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    serde::Serialize::serialize(&stored::to_map(self), serializer)
                }
            }

            impl<'de> serde::Deserialize<'de> for $name {
                fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    let map = serde::Deserialize::deserialize(deserializer)?;
                    stored::from_map(&map).map_err(serde::de::Error::custom)
                }
            }
        };
    };
}

pub(in crate::job) use settings;
