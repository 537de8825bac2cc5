//! Precedence as a partial order. Each operator says how it stands to some others, and two that say nothing of
//! each other, or that disagree, have no order.

use shrub_group::SmolStr;

use crate::Associativity;

/// What an operator, or an *order* that several operators share, says of its precedence.
///
/// ```
/// use shrub_enforest::language::{Grouping, Precedence, Relation};
///
/// let sums = Precedence::new("sums").relate(Relation::Weaker, "*");
/// let (plus, times, join) = (sums.member("+"), Precedence::new("*"), Precedence::new("++"));
/// assert_eq!(plus.before(&times), Some(Grouping::Right));
/// assert_eq!(plus.before(&sums.member("-")), Some(Grouping::Left));
/// assert_eq!(plus.before(&join), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Precedence {
    name: SmolStr,
    order: Option<SmolStr>,
    associativity: Associativity,
    /// Of several for one name, the last counts.
    relations: Vec<(SmolStr, Relation)>,
    to_others: Option<Relation>,
}

/// How one operator stands to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// It binds more tightly.
    Stronger,
    /// It binds less tightly.
    Weaker,
    /// Their associativity decides.
    Same,
    /// As `Same` where it stands left of the other. The other way round they have no order.
    SameOnLeft,
    /// As `Same` where it stands right of the other. The other way round they have no order.
    SameOnRight,
}

/// Which of two operators gets the operand between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    /// `(a * b) + c`
    Left,
    /// `a + (b * c)`
    Right,
}

/// What one of two operators says of the pair.
#[derive(Clone, Copy, PartialEq)]
enum Claim {
    Groups(Grouping),
    Associates,
    Forbids,
}

impl Precedence {
    /// That of the operator or order `name`, which associates to the left and is related to nothing else.
    pub fn new(name: impl Into<SmolStr>) -> Precedence {
        Precedence {
            name: name.into(),
            order: None,
            associativity: Associativity::Left,
            relations: Vec::new(),
            to_others: None,
        }
    }

    /// That of the operator `name`, which is of this order.
    pub fn member(&self, name: impl Into<SmolStr>) -> Precedence {
        Precedence { name: name.into(), order: Some(self.name.clone()), ..self.clone() }
    }

    /// Sets its associativity.
    pub fn associativity(self, associativity: Associativity) -> Precedence {
        Precedence { associativity, ..self }
    }

    /// Says how it stands to the operator or order `other`.
    pub fn relate(mut self, relation: Relation, other: impl Into<SmolStr>) -> Precedence {
        self.relations.push((other.into(), relation));
        self
    }

    /// Says how it stands to every operator where neither of the two names the other.
    pub fn relate_to_others(self, relation: Relation) -> Precedence {
        Precedence { to_others: Some(relation), ..self }
    }

    /// How `a SELF b RIGHT c` is grouped, or `None` if it needs parentheses.
    pub fn before(&self, right: &Precedence) -> Option<Grouping> {
        let relations = match (self.relation_to(right), right.relation_to(self)) {
            (None, None) => (self.to_others, right.to_others),
            named => named,
        };
        let claims = (
            relations.0.map(|relation| relation.claim(Grouping::Left)),
            relations.1.map(|relation| relation.claim(Grouping::Right)),
        );
        let claim = match claims {
            (Some(one), Some(other)) if one != other => return None,
            (one, other) => one.or(other)?,
        };
        match (claim, self.associativity, right.associativity) {
            (Claim::Groups(grouping), ..) => Some(grouping),
            (Claim::Associates, Associativity::Left, Associativity::Left) => Some(Grouping::Left),
            (Claim::Associates, Associativity::Right, Associativity::Right) => {
                Some(Grouping::Right)
            }
            _ => None,
        }
    }

    fn relation_to(&self, other: &Precedence) -> Option<Relation> {
        let stated = |name: &SmolStr| {
            self.relations.iter().rfind(|(named, _)| named == name).map(|&(_, relation)| relation)
        };
        // A prefix and an infix operator may share a name and not an order.
        let is_alike =
            self.order == other.order && (self.order.is_some() || self.name == other.name);
        stated(&other.name)
            .or_else(|| stated(other.order.as_ref()?))
            .or(is_alike.then_some(Relation::Same))
    }
}

impl Relation {
    /// What it means for an operator that stands on `side` of the pair.
    fn claim(self, side: Grouping) -> Claim {
        match (self, side) {
            (Relation::Stronger, _) => Claim::Groups(side),
            (Relation::Weaker, Grouping::Left) => Claim::Groups(Grouping::Right),
            (Relation::Weaker, Grouping::Right) => Claim::Groups(Grouping::Left),
            (Relation::Same, _)
            | (Relation::SameOnLeft, Grouping::Left)
            | (Relation::SameOnRight, Grouping::Right) => Claim::Associates,
            (Relation::SameOnLeft | Relation::SameOnRight, _) => Claim::Forbids,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_not_transitive() {
        let low = Precedence::new("low").relate(Relation::Weaker, "middle");
        let middle = Precedence::new("middle").relate(Relation::Weaker, "high");
        let high = Precedence::new("high");
        assert_eq!(low.before(&middle), Some(Grouping::Right));
        assert_eq!(high.before(&middle), Some(Grouping::Left));
        assert_eq!(low.before(&high), None);
    }

    #[test]
    fn a_name_counts_before_the_others_and_a_disagreement_is_no_order() {
        let weakest = |name| Precedence::new(name).relate_to_others(Relation::Weaker);
        let below = Precedence::new("below").relate(Relation::Weaker, "set");
        assert_eq!(weakest("set").before(&Precedence::new("+")), Some(Grouping::Right));
        assert_eq!(weakest("set").before(&below), Some(Grouping::Left));
        assert_eq!(weakest("set").before(&weakest("pipe")), None);
    }

    #[test]
    fn operators_of_one_precedence_must_associate_alike() {
        let power = Precedence::new("^").associativity(Associativity::Right);
        let root = Precedence::new("root").relate(Relation::Same, "^");
        assert_eq!(power.before(&power), Some(Grouping::Right));
        assert_eq!(power.before(&root), None);
    }

    #[test]
    fn sameness_may_hold_on_one_side() {
        let (times, over) = (Precedence::new("*"), Precedence::new("/"));
        let over = over.relate(Relation::SameOnLeft, "*");
        assert_eq!(over.before(&times), Some(Grouping::Left));
        assert_eq!(times.before(&over), None);
    }
}
