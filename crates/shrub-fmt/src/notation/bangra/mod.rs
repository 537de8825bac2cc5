mod lists;

use shrub_layout::Node;
use shrub_syntax::SyntaxKind::*;

use crate::Layout;
use crate::dialect::{Dialect, Part};

pub(super) struct Bangra;

impl Dialect for Bangra {
    /// `( a ) ;` becomes `(a);`.
    fn spaces_before(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        let (previous, child) = (node.children[index - 1].kind(), &node.children[index]);
        let is_padding = previous.is_opener() && child.kind() != LineComment
            || child.kind().is_closer()
            || child.kind() == Semicolon;
        (child.gap().is_line() || is_padding).then_some(0)
    }

    fn layouts(&self) -> &'static [Layout] {
        &[Layout::Coated, Layout::Naked]
    }

    fn converts_parts(&self) -> bool {
        false
    }

    fn convert(&self, file: Part<'_, '_>, layout: Layout) {
        lists::coat_all(file.holder);
        if layout == Layout::Naked {
            lists::uncoat_all(file.holder);
        }
    }
}
