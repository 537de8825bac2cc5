use std::fmt;
use std::sync::{Arc, OnceLock};

use shrub_parser::Output;

use crate::parsed::Parsed;
use crate::reuse::OldTree;
use crate::sketch::{self, Need};
use crate::view::{self, Group};
use crate::{
    Diagnostic, Family, LineIndex, MAX_NESTING, Notation, SyntaxNode, SyntaxToken, TextEdit,
    TextRange, TextSize, build, dump, green,
};

/// A text with its tree and its diagnostics. It is immutable, `Send + Sync`, and cheap to clone.
#[derive(Clone)]
pub struct Document(Arc<Parts>);

struct Parts {
    parsed: Parsed,
    notation: Notation,
    diagnostics: Vec<Diagnostic>,
    lines: OnceLock<LineIndex>,
}

/// Each reparse that moves old groups deeper raises the bound on nesting, and near [`MAX_NESTING`] such groups
/// could not be reused any more. So the edit that takes the bound past this measures it anew, by a full parse.
const NESTING_TO_MEASURE: usize = MAX_NESTING * 2 / 3;

impl Document {
    /// Parses `text`. Errors become [diagnostics](Self::diagnostics), and the tree holds all of the text.
    ///
    /// # Panics
    ///
    /// If `text` is 4 GiB or longer, since offsets have 32 bits.
    pub fn parse(text: impl Into<String>, notation: Notation) -> Document {
        let text = text.into();
        let output = shrub_parser::parse(&text, notation);
        Document::build(text, notation, output, None)
    }

    /// As [`parse`](Self::parse), but only a [`sketch`] if `text` is today's shrubbery with no errors. A sketch
    /// serves for `needs` alone, and must not be edited.
    #[doc(hidden)]
    pub fn sketch(text: String, notation: Notation, needs: &[Need<'_>]) -> Document {
        let mut output = shrub_parser::parse(&text, notation);
        if notation.family() == Family::Today && output.diagnostics.is_empty() {
            output.events = sketch::thinned(&text, output.events, needs);
        }
        Document::build(text, notation, output, None)
    }

    /// Whether a part of it nests past the limit, and so was not parsed.
    #[doc(hidden)]
    pub fn is_too_deep(&self) -> bool {
        self.diagnostics().iter().any(|error| error.code == crate::Code::TooDeep)
    }

    pub(crate) fn parsed(&self) -> &Parsed {
        &self.0.parsed
    }

    /// The document after `edit`, or `None` if its range does not lie between characters of the text.
    ///
    /// The result equals a fresh parse. Only the groups near the edit or near an error are read again, and
    /// the rest of the tree is shared.
    ///
    /// ```
    /// use shrub_syntax::{Document, Notation, TextEdit};
    ///
    /// let edited = Document::parse("oak\nelm\n", Notation::Shrubbery).edit(&TextEdit::insert(3.into(), "(")).unwrap();
    /// assert_eq!(edited, Document::parse("oak(\nelm\n", Notation::Shrubbery));
    /// ```
    pub fn edit(&self, edit: &TextEdit) -> Option<Document> {
        let (before, after) = (
            self.text().get(..edit.range.start().into())?,
            self.text().get(edit.range.end().into()..)?,
        );
        let text = [before, &edit.text, after].concat();
        u32::try_from(text.len()).ok()?;
        let old = OldTree::new(self.parsed(), edit);
        let output = shrub_parser::reparse(&text, self.notation(), &old);
        if (self.parsed().nesting_bound..output.nesting_bound).contains(&NESTING_TO_MEASURE) {
            return Some(Document::parse(text, self.notation()));
        }
        Some(Document::build(text, self.notation(), output, Some(&old)))
    }

    fn build(
        text: String,
        notation: Notation,
        output: Output,
        old: Option<&OldTree<'_>>,
    ) -> Document {
        let green = build::green_tree(&text, &output.events, old);
        let Output { diagnostics, reuse_barriers, stray_lines, nesting_bound, .. } = output;
        let parsed = Parsed { text, green, reuse_barriers, stray_lines, nesting_bound };
        Document(Arc::new(Parts { parsed, notation, diagnostics, lines: OnceLock::new() }))
    }

    /// The diagnostics that [`parse`](Self::parse) would give, without the cost of a tree.
    pub fn check(text: &str, notation: Notation) -> Vec<Diagnostic> {
        shrub_parser::check(text, notation)
    }

    /// The text that was parsed.
    pub fn text(&self) -> &str {
        &self.parsed().text
    }

    /// The notation that it was parsed as.
    pub fn notation(&self) -> Notation {
        self.0.notation
    }

    /// The syntax errors, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// The root of the green tree, which is the fastest to walk but has no parents.
    pub fn root(&self) -> green::Node<'_> {
        green::Node::root(&self.parsed().green)
    }

    /// The root of the red tree.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.parsed().green.clone())
    }

    /// The top-level groups that are not commented out. A text-mode document has none, only at-forms.
    pub fn groups(&self) -> impl Iterator<Item = Group> + use<> {
        view::groups_of(&self.syntax())
    }

    /// Converts between offsets and positions. It is built on first use.
    pub fn lines(&self) -> &LineIndex {
        self.0.lines.get_or_init(|| LineIndex::new(self.text()))
    }

    /// The token that holds the byte at `offset`, or `None` from the end of the text on.
    pub fn token_at(&self, offset: TextSize) -> Option<SyntaxToken> {
        // `covering_element` bisects, where `token_at_offset` would scan.
        (offset < TextSize::of(self.text()))
            .then(|| self.syntax().covering_element(TextRange::at(offset, 1.into())).into_token())?
    }

    /// The innermost node that holds the byte at `offset`, or the root from the end of the text on.
    pub fn node_at(&self, offset: TextSize) -> SyntaxNode {
        self.token_at(offset).and_then(|token| token.parent()).unwrap_or_else(|| self.syntax())
    }

    /// The tree as an outline: a line for each node and token, with its kind, its range and a token's text.
    pub fn outline(&self) -> impl fmt::Display {
        dump::Outline(self.root())
    }
}

/// Documents are equal when their notations, trees and diagnostics are.
impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        (self.notation(), &self.parsed().green, self.diagnostics())
            == (other.notation(), &other.parsed().green, other.diagnostics())
    }
}

impl Eq for Document {}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:#?}", self.outline(), self.diagnostics())
    }
}
