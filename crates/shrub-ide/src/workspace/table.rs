//! The side table of a file, in parts that each hold for as long as their group is unchanged.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use shrub_enforest::names::{Binder, Id, Scope, Scopes, Scoping};
use shrub_group::{SmolStr, Term, lower_head, lower_top};
use shrub_syntax::green::Node;
use shrub_syntax::rowan::{GreenNode, GreenNodeData};
use shrub_syntax::{Document, SyntaxKind, TextRange, TextSize};

/// The names of a file.
pub(super) struct Table {
    /// The first is empty, and stands for the top level itself.
    pub(super) parts: Vec<Placed>,
    pub(super) exports_everything: bool,
    tops: OnceLock<FxHashMap<Holder, Top>>,
}

/// A scope that parts stand in, with the index of its own part.
pub(super) type Holder = (u32, Id<Scope>);

const TOP: Holder = (0, Id::TOP);

/// A part, where this version of the file has it.
pub(super) struct Placed {
    pub(super) range: TextRange,
    /// The scope that its [`Id::TOP`] stands for.
    pub(super) within: Holder,
    pub(super) part: Arc<Part>,
}

/// The names of one group at the top level, or in the block of a large module or namespace.
pub(super) struct Part {
    /// Held so that no other group gets its address.
    green: Option<GreenNode>,
    /// Where the group started when it was read, which its ranges go by.
    pub(super) origin: TextSize,
    pub(super) scopes: Scopes,
    /// Whether the groups of its block are parts of their own.
    is_head: bool,
    /// By their scopes, then their names, then their order.
    sorted: Box<[Id<Binder>]>,
    pub(super) unused: OnceLock<Vec<Id<Binder>>>,
}

/// What the parts have at the top level, each with the index of its part.
#[derive(Default)]
pub(super) struct Top {
    pub(super) binders: FxHashMap<SmolStr, Vec<(u32, Id<Binder>)>>,
    pub(super) importing: Vec<u32>,
    pub(super) exporting: Vec<u32>,
}

/// Cuts a document into parts.
struct Cutter<'a> {
    document: &'a Document,
    scoping: &'a dyn Scoping,
    /// The parts of the earlier version, by the addresses of their groups.
    known: FxHashMap<*const GreenNodeData, &'a Arc<Part>>,
    parts: Vec<Placed>,
}

impl Cutter<'_> {
    fn add_groups(&mut self, holder: Node<'_>, within: Holder) {
        for group in holder.child_nodes() {
            let known =
                self.known.get(&std::ptr::from_ref(group.green())).map(|&part| part.clone());
            let part = known.unwrap_or_else(|| Arc::new(self.read(group)));
            let (index, inside) =
                (self.parts.len() as u32, part.scopes.like_top.filter(|_| part.is_head));
            self.parts.push(Placed { range: group.range(), within, part });
            if let Some((scope, block)) = inside.zip(large_block(group)) {
                self.add_groups(block, (index, scope));
            }
        }
    }

    fn read(&self, group: Node<'_>) -> Part {
        self.read_head(group).unwrap_or_else(|| {
            Part::new(Some(group), self.scoping.scopes(&lower_top(self.document, group)))
        })
    }

    /// If `group` is a large module or namespace, its names without those of its block.
    fn read_head(&self, group: Node<'_>) -> Option<Part> {
        let mut block = Term::block([]);
        block.range = Some(large_block(group)?.range());
        let mut head = lower_head(self.document, group);
        head.terms.push(block);
        let scopes = self.scoping.scopes(&[head]);
        let is_last = scopes.scopes[scopes.like_top?].range.end() == group.range().end();
        is_last.then(|| Part { is_head: true, ..Part::new(Some(group), scopes) })
    }
}

/// The block that ends `group`, if reading it again at each keystroke would be felt.
fn large_block(group: Node<'_>) -> Option<Node<'_>> {
    const LARGE: TextSize = TextSize::new(4096);
    if group.range().len() < LARGE || group.kind() != SyntaxKind::Group || group.is_commented_out()
    {
        return None;
    }
    group.child_nodes().last().filter(|last| last.kind() == SyntaxKind::Block)
}

impl Table {
    pub(super) fn new(
        document: &Document,
        scoping: &dyn Scoping,
        earlier: Option<&Table>,
    ) -> Table {
        let earlier = earlier.into_iter().flat_map(|table| &table.parts);
        let known = earlier.filter_map(|Placed { part, .. }| {
            Some((std::ptr::from_ref(&**part.green.as_ref()?), part))
        });
        let first = Placed {
            range: TextRange::default(),
            within: TOP,
            part: Arc::new(Part::new(None, Scopes::default())),
        };
        let mut cutter = Cutter { document, scoping, known: known.collect(), parts: vec![first] };
        cutter.add_groups(document.root(), TOP);
        Table {
            parts: cutter.parts,
            exports_everything: scoping.exports_everything(),
            tops: OnceLock::new(),
        }
    }

    /// What the parts that stand in `holder` have at their top level. `None` if no part stands there.
    pub(super) fn top(&self, holder: Holder) -> Option<&Top> {
        let tops = self.tops.get_or_init(|| {
            let mut tops = FxHashMap::<Holder, Top>::default();
            for (index, Placed { part, within, .. }) in (0..).zip(&self.parts) {
                let (Scopes { binders, imports, exports, .. }, top) =
                    (&part.scopes, tops.entry(*within).or_default());
                for &id in part.sorted.iter().take_while(|&&id| binders[id].scope == Id::TOP) {
                    top.binders.entry(binders[id].name.clone()).or_default().push((index, id));
                }
                top.importing.extend(imports.ids().next().map(|_| index));
                top.exporting.extend(exports.ids().next().map(|_| index));
            }
            tops
        });
        tops.get(&holder)
    }
}

impl Part {
    fn new(group: Option<Node<'_>>, scopes: Scopes) -> Part {
        let mut sorted = Box::from_iter(scopes.binders.ids());
        sorted.sort_by_key(|&id| (scopes.binders[id].scope, &scopes.binders[id].name));
        Part {
            green: group.map(|group| group.green().to_owned()),
            origin: group.map_or(0.into(), |group| group.range().start()),
            scopes,
            is_head: false,
            sorted,
            unused: OnceLock::new(),
        }
    }

    pub(super) fn binders_named(&self, scope: Id<Scope>, name: &str) -> &[Id<Binder>] {
        let key = |&id: &Id<Binder>| {
            (self.scopes.binders[id].scope, self.scopes.binders[id].name.as_str())
        };
        let rest = &self.sorted[self.sorted.partition_point(|id| key(id) < (scope, name))..];
        &rest[..rest.partition_point(|id| key(id) == (scope, name))]
    }
}
