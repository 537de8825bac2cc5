//! From the 2019 notation or Sapling to today's shrubbery.

mod numbers;

use shrub_group::{Atom, Tree, lower};
use shrub_layout::{Care, Draft, Gap, Run, Token, comment_lines};
use shrub_syntax::{Document, Notation, SyntaxKind, TextRange};

use self::numbers::Numbers;
use crate::notation::dialect_of;
use crate::print::obstacles;
use crate::{Error, Obstacle, Options, format};

/// The text of a document in the 2019 notation or in Sapling, carried over to today's shrubbery with
/// its comments.
///
/// ```
/// use shrub_fmt::{Options, modernize};
/// use shrub_syntax::{Document, Notation};
///
/// let document = Document::parse("season { | spring | {} }\nn -1", Notation::Shrubbery2019);
/// assert_eq!(modernize(&document, &Options::default()).unwrap(), "season | spring |«»\nn - 1\n");
/// ```
pub fn modernize(document: &Document, options: &Options) -> Result<String, Error> {
    let notation = document.notation();
    let ancestor = dialect_of(notation).ancestor().ok_or(Error::Unsupported(notation))?;
    if !document.diagnostics().is_empty() {
        return Err(Error::Syntax);
    }
    let mut meant = Tree::new(Notation::Shrubbery, lower(document).groups);
    let mut numbers = Numbers::default();
    numbers.translate_groups(&mut meant.groups, document);
    let mut found = ancestor.translate_tree(&mut meant);
    found.append(&mut numbers.obstacles);
    if found.is_empty() {
        found = obstacles(&meant);
    }
    let (run, unit) = (Run::whole(document), options.unit(Notation::Shrubbery));
    let mut draft = Draft::read(&run, unit);
    numbers.translate_draft(&mut draft.root);
    draft.root.each_token(&mut |token| {
        found.extend(respell(token));
        token.gap.standardize_line();
        // Today a tab within a line keeps later lines from lining up with it.
        if !token.gap.is_line() && token.gap.written.contains('\t') {
            token.gap = Gap::SPACE;
        }
        // Tokens that touched may fuse by today's rules.
        token.origin = None;
    });
    if !found.is_empty() {
        found.sort_by_key(|obstacle| obstacle.range.map(TextRange::start));
        return Err(Error::Inexpressible(found));
    }
    *draft.root.children[0].gap_mut() = Gap::NONE;
    ancestor.translate_draft(&mut draft.root);
    draft.notation = Notation::Shrubbery;
    draft.complete();
    draft.mend(&|_| Care::Standard);
    let result = Document::parse(draft.write(), Notation::Shrubbery);
    let read_back = Run::whole(&result);
    let is_right = result.diagnostics().is_empty()
        && lower(&result) == meant
        && comment_lines(&Draft::read(&read_back, unit).root)
            == comment_lines(&Draft::read(&run, unit).root);
    if is_right { format(&result, &options.keeping_lines()) } else { Err(Error::Mismatch) }
}

/// Spells a string as today's notation needs. A comment that would nest cannot be helped.
fn respell(token: &mut Token<'_>) -> Option<Obstacle> {
    let today = Notation::Shrubbery.first_token(&token.text, SyntaxKind::Space);
    let is_valid = today == Some((token.kind, token.text.len()));
    if token.kind == SyntaxKind::String && !is_valid {
        let string = lower(&Document::parse(&*token.text, Notation::Shrubbery2019));
        token.text = string.groups.first()?.terms.first()?.as_atom().map(Atom::to_string)?.into();
    }
    (token.kind == SyntaxKind::BlockComment && !is_valid).then(|| Obstacle {
        range: token.origin.map(|start| TextRange::at(start, 2.into())),
        message: "comments nest today, and this one holds a `/*`".into(),
    })
}
