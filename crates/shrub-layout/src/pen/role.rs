//! Where a line goes.

/// Where a token was written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub(crate) column: u32,
    /// How many columns further right that is than where the token was before.
    pub(crate) shift: i32,
    pub(crate) line_start: u32,
    /// In bytes, from the start of the written text.
    pub(crate) offset: u32,
    pub(crate) after_tab: bool,
}

/// The part that a line plays: what it depends on, and the columns that it may take.
#[derive(Clone, Copy)]
pub(crate) struct Role {
    pub(crate) anchor: Place,
    /// Its distance from the anchor in the standard style.
    pub(crate) step: Distance,
    pub(crate) leeway: Leeway,
}

/// A distance from an anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distance {
    /// So many columns.
    Spaces(u32),
    /// One unit of indentation.
    Indent,
}

/// The other distances from its anchor at which a line means the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leeway {
    None,
    Right,
    NotLeft,
    NotRight,
    Any,
}

impl Place {
    /// Where the token was before.
    pub(crate) fn old_column(self) -> i32 {
        self.column as i32 - self.shift
    }

    pub(crate) fn aligned(self) -> Role {
        self.past(0)
    }

    pub(crate) fn past(self, spaces: u32) -> Role {
        self.at(Distance::Spaces(spaces))
    }

    pub(crate) fn indented(self) -> Role {
        self.at(Distance::Indent)
    }

    pub(crate) fn at(self, step: Distance) -> Role {
        Role { anchor: self, step, leeway: Leeway::Any }
    }
}

impl Role {
    pub(crate) fn with(self, leeway: Leeway) -> Role {
        Role { leeway, ..self }
    }

    pub(super) fn allows(self, offset: i32) -> bool {
        match self.leeway {
            Leeway::None => u32::try_from(offset).is_ok_and(|at| self.step == Distance::Spaces(at)),
            Leeway::Right => offset > 0,
            Leeway::NotLeft => offset >= 0,
            Leeway::NotRight => offset <= 0,
            Leeway::Any => true,
        }
    }
}
