//! Ties each hole of a template to a capture, and each of its repetitions to the lists that it goes through.
//!
//! ```text
//! rows($bed: [$tree, ...], ...)    →    [[plant($bed, $tree), ...], ...]
//! ```
//!
//! Here `$tree` needs both repetitions of the template. `$bed` needs one, and takes the outer, because that goes
//! through the list that `$bed` is from. With no such clue, a name takes the innermost.

use crate::error::CodeError;
use crate::shapes::{Filling, Name, Parsed, Shapes, Slot, Use};

/// Where one use of a name in the template gets its code.
#[derive(Clone, Debug)]
pub(super) struct Binding {
    /// The index of the template's slot.
    pub(super) slot: usize,
    /// The index of the pattern's name.
    pub(super) name: usize,
    /// For each list that the name is in, outermost first. The last has none if `...` follows the use directly.
    pub(super) steps: Vec<Step>,
}

/// A repetition of the template that goes through a list of the pattern. Both are ids of shapes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Step {
    pub(super) repetition: usize,
    pub(super) list: usize,
}

/// The bindings of `template`, in the order of its slots and their uses.
pub(super) fn bind(pattern: &Shapes, template: &Parsed) -> Result<Vec<Binding>, CodeError> {
    let (slots, mut needs) = (&template.shapes.slots, Vec::new());
    for (index, slot) in slots.iter().enumerate() {
        for used in slot.uses() {
            let name = bound_name(pattern, template, used)?;
            needs.push((index, name, lists_to_step(&pattern.names[name], template, slot, used)?));
        }
    }
    let certain: Vec<_> = needs
        .iter()
        .filter(|(slot, _, lists)| slots[*slot].within.len() == lists.len())
        .flat_map(|(slot, _, lists)| steps(&slots[*slot].within, lists, &[]))
        .collect();
    let bindings: Vec<_> = needs
        .iter()
        .map(|&(slot, name, ref lists)| Binding {
            slot,
            name,
            steps: steps(&slots[slot].within, lists, &certain),
        })
        .collect();
    let is_idle = |slot: &&Slot| {
        let mut steps = bindings.iter().flat_map(|binding| &binding.steps);
        matches!(slot.filling, Filling::Repetition(_))
            && !steps.any(|step| step.repetition == slot.shape)
    };
    match slots.iter().find(is_idle) {
        Some(idle) => Err(template.fragment.error(
            idle.target.range,
            "nothing says how often this repeats",
            Some("it needs a hole that has a `...` for it in the pattern"),
        )),
        None => Ok(bindings),
    }
}

fn bound_name(pattern: &Shapes, template: &Parsed, used: Use) -> Result<usize, CodeError> {
    let hole = &template.shapes.names[used.name];
    pattern.index_of(&hole.name).ok_or_else(|| {
        let names: Vec<_> = pattern.names.iter().map(|name| format!("`${}`", name.name)).collect();
        let help = if names.is_empty() {
            "the pattern has no holes".into()
        } else {
            format!("the pattern binds {}", names.join(", "))
        };
        template.fragment.error(hole.range, &format!("`${}` is not bound", hole.name), Some(&help))
    })
}

/// The lists of `name` that the repetitions around `slot` have to go through.
fn lists_to_step(
    name: &Name,
    template: &Parsed,
    slot: &Slot,
    used: Use,
) -> Result<Vec<usize>, CodeError> {
    let mut lists = name.lists();
    let depth = lists.len();
    let has_own_list = used.repeats.is_none() || lists.pop().is_some();
    if has_own_list && lists.len() <= slot.within.len() {
        return Ok(lists);
    }
    let help = match depth {
        _ if name.within.is_empty() => format!("write it as {}", name.spelling()),
        1 => "it needs a `...` after it, or after a shape around it".into(),
        _ => format!("it needs {depth} of `...`, after it or after shapes around it"),
    };
    let message = format!("`${}` repeats differently here than in the pattern", name.name);
    Err(template.fragment.error(slot.target.range, &message, Some(&help)))
}

/// Gives each of `lists` one of `repetitions`, in order, and where it can as in `preferred`.
fn steps(mut repetitions: &[usize], lists: &[usize], preferred: &[Step]) -> Vec<Step> {
    let mut steps = Vec::new();
    for (outer, &list) in lists.iter().enumerate().rev() {
        let step = |at: usize| Step { repetition: repetitions[at], list };
        let chosen = (outer..repetitions.len()).rfind(|&at| preferred.contains(&step(at)));
        let at = chosen.unwrap_or(repetitions.len() - 1);
        steps.insert(0, step(at));
        repetitions = &repetitions[..at];
    }
    steps
}

#[cfg(test)]
mod tests {
    use crate::testing::complaint;

    #[test]
    fn a_template_repeats_as_deeply_as_its_pattern() {
        assert!(complaint("f($x, ...)", "g($x)").contains("write it as `$x, ...`"));
        assert!(complaint("f($x)", "g($x, ...)").contains("write it as `$x`"));
        assert!(complaint("f([$x, ...], ...)", "g($x, ...)").contains("it needs 2 of `...`"));
        assert!(complaint("f($x)", "g([$x], ...)").contains("nothing says how often"));
    }
}
