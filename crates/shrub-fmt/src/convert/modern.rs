//! From the 2019 notation or Sapling to today's shrubbery.

use shrub_group::{Atom, Tree, lower};
use shrub_layout::{Draft, Item, Node, Rules, Token};
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Document, Notation, TextRange};

use super::indented::open_braces;
use super::sapling;
use crate::print::obstacles;
use crate::scope::Scope;
use crate::tidy::{self, marks};
use crate::{Error, Obstacle, Options, format, verify};

/// The text of a document in the 2019 notation or in Sapling, carried over to today's shrubbery with its comments.
///
/// ```
/// use shrub_fmt::{Options, modernize};
/// use shrub_syntax::{Document, Notation};
///
/// let document = Document::parse("season { | spring | {} }\nn -1", Notation::Shrubbery2019);
/// assert_eq!(modernize(&document, &Options::default()).unwrap(), "season | spring |«»\nn - 1\n");
/// ```
pub fn modernize(document: &Document, options: &Options) -> Result<std::string::String, Error> {
    let is_sapling = document.notation() == Notation::Sapling;
    if document.notation() != Notation::Shrubbery2019 && !is_sapling {
        return Err(Error::Unsupported(document.notation()));
    } else if !document.diagnostics().is_empty() {
        return Err(Error::Syntax);
    }
    let (mut meant, mut found) =
        (Tree::new(Notation::Shrubbery, lower(document).groups), Vec::new());
    if is_sapling {
        sapling::translate(&mut meant.groups, &mut found);
    }
    found.extend(obstacles(&meant));
    let mut draft = Draft::read(document, options.unit(Notation::Shrubbery));
    draft.root.each_token(&mut |token| found.extend(respell(token)));
    if !found.is_empty() {
        found.sort_by_key(|obstacle| obstacle.range.map(TextRange::start));
        return Err(Error::Inexpressible(found));
    }
    if is_sapling {
        sapling::translate_draft(&mut draft.root)
    } else {
        dissolve(&mut draft.root)
    }
    draft.rules = Rules::of(Notation::Shrubbery);
    draft.root.touch_all();
    draft.complete();
    tidy::tidy(&mut draft, &Scope::everything());
    draft.complete();
    let result = Document::parse(draft.write_mended(), Notation::Shrubbery);
    if !result.diagnostics().is_empty()
        || lower(&result) != meant
        || !verify::has_same_comments(document, &result)
    {
        return Err(Error::Mismatch);
    }
    format(&result, &options.width(u32::MAX))
}

/// Spells a string as today's notation needs. A comment that would nest cannot be helped.
fn respell(token: &mut Token<'_>) -> Option<Obstacle> {
    let is_valid =
        Notation::Shrubbery.first_token(&token.text, Space) == Some((token.kind, token.text.len()));
    if token.kind == String && !is_valid {
        let string = lower(&Document::parse(&*token.text, Notation::Shrubbery2019));
        token.text = string.groups.first()?.terms.first()?.as_atom().map(Atom::to_string)?.into();
    }
    (token.kind == BlockComment && !is_valid).then(|| Obstacle {
        range: token.origin.map(|start| TextRange::at(start, 2.into())),
        message: "comments nest today, and this one holds a `/*`".into(),
    })
}

/// Makes every block a `:` block, with none that the 2019 rules would dissolve.
fn dissolve(node: &mut Node<'_>) {
    for at in (0..node.children.len()).rev() {
        let Item::Node(inner) = &mut node.children[at] else { continue };
        let holds_bars = inner.only_term().is_some_and(|only| only.kind == Alternatives);
        dissolve(inner);
        if !matches!(inner.kind, Block | Alternative) {
            continue;
        }
        // Today an empty `:` before alternatives is only a mark, unless it is new.
        inner.origin = None;
        let has_braces = inner.is_delimited();
        if has_braces {
            open_braces(inner);
        }
        match inner.only_term().map(|only| only.kind) {
            Some(Block) if !has_braces => marks::absorb_only_block(inner),
            Some(Alternatives) if inner.kind == Block && (holds_bars || !has_braces) => {
                marks::hoist_only_term(node, at)
            }
            _ => {}
        }
    }
}
