//! Comments that silence rules, such as `// shrub: ignore[no-elm] the last one in town`.

mod add;
mod directive;
mod reach;

pub(crate) use self::add::edit_to_silence;
pub(crate) use self::reach::Silenced;
