//! Turns each match into the edits that a plan calls for.

use shrub_syntax::{Document, SyntaxKind};

use super::fill::{Filler, Unfit};
use super::plan::{Difference, Plan, Position};
use crate::code::Code;
use crate::edit::{Action, Comments, Edit, GapFrom};
use crate::expression::enclose;
use crate::list::Span;
use crate::locate::Site;
use crate::pattern::Found;
use crate::target::{Level, Target};
use crate::template::Template;

/// The edits for one match.
pub(super) struct Proposal<'t> {
    pub(super) edits: Vec<Edit>,
    /// The captures that are still there afterwards.
    pub(super) live: Vec<Span<'t>>,
}

/// Why a plan does not serve for a match.
pub(super) enum Misfit {
    /// It would edit something that is no syntax, such as a piece of an at-form's text.
    NotSyntax,
    Template(Unfit),
}

pub(super) fn propose<'t>(
    plan: &Plan,
    mut filler: Filler<'_, '_, 't>,
) -> Result<Proposal<'t>, Misfit> {
    let (found, mut edits) = (filler.found, Vec::new());
    follow(plan, found, &mut filler, &mut edits)?;
    if !filler.parentheses.are_among(&filler.placements) {
        return Err(Misfit::Template("a capture that stays in its place needs parentheses"));
    }
    if filler.parentheses.go_around_all() {
        let is_all = |edit: &&mut Edit| {
            Some(edit.target) == found.whole.target() && matches!(edit.action, Action::Replace(..))
        };
        let [only] = &mut edits[..] else { return Err(Misfit::NotSyntax) };
        let only = Some(only).filter(is_all).ok_or(Misfit::NotSyntax)?;
        only.code = enclose(only.code.clone(), filler.document);
    }
    Ok(Proposal { edits, live: filler.live })
}

/// Adds the edits of `plan` for `found`, which is a match or a round of one.
fn follow<'m, 't>(
    plan: &Plan,
    found: Found<'m, 't>,
    filler: &mut Filler<'_, 'm, 't>,
    edits: &mut Vec<Edit>,
) -> Result<(), Misfit> {
    let top = &filler.template.shapes.top;
    let all = top.first().zip(top.last()).map(|(first, last)| first.target.through(last.target));
    let is_one_line = |target: Target| !filler.document.text()[target.range].contains('\n');
    if plan.spread.iter().any(|&shape| found.spans[shape].target().is_some_and(is_one_line)) {
        return Err(Misfit::Template("the code is on one line where the template is not"));
    }
    filler.live.extend(plan.kept.iter().map(|&hole| found.spans[hole]));
    for difference in &plan.differences {
        let (target, action) = place(difference, &found).ok_or(Misfit::NotSyntax)?;
        // If all of the template comes, the comments around it come too.
        let is_all = difference.part == all
            && difference.holder.is_none()
            && plan.kept.is_empty()
            && plan.rounds.is_empty()
            && plan.differences.len() == 1;
        let code = match difference.part {
            Some(part) => filler.code(Some(part).filter(|_| !is_all)).map_err(Misfit::Template)?,
            None if matches!(action, Action::Replace(..)) => Code::join([]),
            None => continue,
        };
        let edit = Edit { target, action, code };
        edits.push(match Site::of(filler.document, target) {
            Some(_) => edit,
            None => first_arguments(edit, difference, found, filler.document)
                .ok_or(Misfit::NotSyntax)?,
        });
    }
    for &(shape, touch) in &plan.respaced {
        let target = found.spans[shape].target();
        let target = target.filter(|&target| Site::of(filler.document, target).is_some());
        let action = Action::Respace(touch);
        edits.extend(target.map(|target| Edit { target, action, code: Code::join([]) }));
    }
    for (step, plan) in &plan.rounds {
        for (number, round) in found.rounds_of(step.list).enumerate() {
            filler.rounds.push((step.repetition, number));
            follow(plan, round, filler, edits)?;
            filler.rounds.pop();
        }
    }
    Ok(())
}

/// `edit` as one that can be made, if it puts arguments before the text of an at-form that has none.
///
/// ```text
/// @em{so}    →    @span(~kind: 1){so}
/// ```
fn first_arguments(
    edit: Edit,
    difference: &Difference,
    found: Found<'_, '_>,
    document: &Document,
) -> Option<Edit> {
    let holder = found.spans[difference.holder?].target()?;
    let site = Site::of(document, holder).filter(|_| edit.action == Action::InsertBefore)?;
    let target = Target { range: site.first.text_range(), ..holder };
    match site.first.kind() {
        SyntaxKind::AtArguments => Some(Edit { target, action: Action::Append, ..edit }),
        // The `@` and a command come before it.
        SyntaxKind::AtText if site.first.index() > 1 => {
            let parens = Template::parse("($all, ...)", document.notation()).ok()?;
            let code = parens.fill([("all", edit.code)]).ok()?;
            Some(Edit { target, action: Action::AddArguments, code })
        }
        _ => None,
    }
}

/// Where and how `difference` acts on a match.
fn place(difference: &Difference, found: &Found<'_, '_>) -> Option<(Target, Action)> {
    let spacing = if difference.is_respaced { GapFrom::Code } else { GapFrom::Document };
    let (list, first) = match difference.holder {
        Some(holder) => (found.spans[holder].list.inside(found.spans[holder].start)?, 0),
        None => (found.whole.list, found.whole.start),
    };
    // A suite may have matched in its other form, which has other lists.
    let span = |shape: usize| Some(found.spans[shape]).filter(|span| span.list.is(list));
    let (start, end) = match difference.place {
        Position::All => (found.whole.start, found.whole.end),
        Position::Over(first, last) => (span(first)?.start, span(last)?.end),
        Position::After(Some(before)) => (span(before)?.end, span(before)?.end),
        Position::After(None) => (first, first),
    };
    let run = |start, end| Span { list, start, end }.target();
    if start < end {
        Some((run(start, end)?, Action::Replace(Comments::Keep, spacing)))
    } else if start > first {
        Some((run(start - 1, start)?, Action::InsertAfter(spacing)))
    } else if start < list.len() {
        let action =
            if list.level() == Level::Terms { Action::Prefix } else { Action::InsertBefore };
        Some((run(start, start + 1)?, action))
    } else {
        Some((found.spans[difference.holder?].target()?, Action::Append))
    }
}
