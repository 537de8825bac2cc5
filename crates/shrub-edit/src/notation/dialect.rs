use shrub_group::{Atom, Group};
use shrub_syntax::{Document, Notation};

pub(crate) trait Dialect: Sync {
    /// The notation of its code, if a document starts in something else.
    fn code_notation(&self) -> Option<Notation> {
        None
    }

    /// Prepares the lowered `groups` of a fragment for reading their holes, and returns the frame
    /// that they turn out to have.
    fn read_fragment(&self, _document: &Document, _groups: &mut Vec<Group>) -> Option<Frame> {
        None
    }

    /// What `$("name")` stands for.
    fn escaped(&self, name: &str) -> Atom {
        Atom::Operator(name.into())
    }

    /// What its patterns know beyond terms, unless they are asked to match only those.
    fn idioms(&self) -> Idioms {
        Idioms::NONE
    }

    /// Whether any name can be spelled with `\` escapes.
    fn has_escapes_in_names(&self) -> bool {
        false
    }

    /// Whether each group and term of valid code, outside at-forms, is one of the group tree.
    fn mirrors_group_tree(&self) -> bool {
        false
    }

    /// Whether a group that is commented out can stand among any others.
    fn has_group_comments(&self) -> bool {
        true
    }
}

/// Ways in which the users of a notation see its code otherwise than as terms.
#[derive(Clone, Copy)]
pub(crate) struct Idioms {
    /// `(f $a)` is not `(f 1 2)`.
    pub(crate) hole_is_one_term: bool,
    /// `f(a)` is not `f (a)`.
    pub(crate) calls_touch: bool,
    /// The operator after which the rest of a group is as good as a block.
    pub(crate) one_line_suite: Option<&'static str>,
}

impl Idioms {
    pub(crate) const NONE: Idioms =
        Idioms { hole_is_one_term: false, calls_touch: false, one_line_suite: None };
}

/// What a fragment has around it to be a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    None,
    /// Alternatives need a group to belong to.
    Head,
    /// Commas need brackets.
    Brackets,
    /// The items of a Bangra file make a list, which was not written.
    File,
}
