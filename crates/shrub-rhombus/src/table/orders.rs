//! Reads the options that give an operator its precedence. Tables and programs write them alike.

use rustc_hash::FxHashMap;
use shrub_enforest::Associativity;
use shrub_enforest::language::{Precedence, Relation};

/// The operator orders of a language.
#[derive(Debug)]
pub(crate) struct Orders {
    by_name: FxHashMap<&'static str, Precedence>,
    /// Names that each stand for several orders.
    sets: &'static [(&'static str, &'static str)],
}

impl Orders {
    pub(super) fn new(
        orders: &[(&'static str, &'static str)],
        sets: &'static [(&'static str, &'static str)],
    ) -> Orders {
        let mut all = Orders { by_name: FxHashMap::default(), sets };
        for &(name, options) in orders {
            let order = all.precedence(name, &Vec::from_iter(options.split_whitespace()));
            all.by_name.insert(name, order.expect("an order names no other as its own"));
        }
        all
    }

    /// That of the operator `name`, whose options have these `words`, as in `~weaker_than * ~associativity
    /// ~right`. `None` if they put it in an order that is not known.
    pub(crate) fn precedence(&self, name: &str, words: &[&str]) -> Option<Precedence> {
        let mut precedence = match words.windows(2).find(|pair| pair[0] == "~order") {
            Some(pair) => self.by_name.get(pair[1])?.member(name),
            None => Precedence::new(name),
        };
        let mut current = None;
        for &word in words {
            precedence = match (word, current) {
                ("~left", _) => precedence.associativity(Associativity::Left),
                ("~right", _) => precedence.associativity(Associativity::Right),
                ("~none", _) => precedence.associativity(Associativity::None),
                ("~other", Some(relation)) => precedence.relate_to_others(relation),
                _ if word.starts_with('~') => {
                    current = relation(word);
                    precedence
                }
                (_, Some(relation)) => {
                    let set = self.sets.iter().find(|(name, _)| *name == word);
                    let others = set.map_or(word, |(_, members)| members).split_whitespace();
                    others.fold(precedence, |precedence, other| precedence.relate(relation, other))
                }
                (_, None) => precedence,
            };
        }
        Some(precedence)
    }
}

fn relation(option: &str) -> Option<Relation> {
    Some(match option {
        "~stronger_than" => Relation::Stronger,
        "~weaker_than" => Relation::Weaker,
        "~same_as" => Relation::Same,
        "~same_on_left_as" => Relation::SameOnLeft,
        "~same_on_right_as" => Relation::SameOnRight,
        _ => return None,
    })
}
