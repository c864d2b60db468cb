//! The state of a load that borrows no element, and so lasts from one step of a stream to the next.

use cookxml::Instance;
use foldhash::{HashMap, HashSet};

use super::{Parameters, Warning};
use crate::RuleSet;
use crate::matching::{Planner, RuleId};
use crate::plugins::Declarations;
use crate::stack::Stack;
use crate::substitution::Substitution;

pub(crate) struct State {
    pub(crate) planner: Planner,
    pub(crate) objects: Stack,
    pub(crate) named: HashMap<String, Stack>,
    pub(crate) parameters: Vec<Parameters>,
    /// The bodies that calls and parameters hold from their `body` event to their `end`.
    pub(crate) bodies: Vec<Instance>,
    pub(crate) substitution: Substitution,
    pub(crate) declarations: Declarations,
    pub(super) warned: HashSet<(RuleId, Warning)>,
    /// By the rule that created an object and the one that was lent it: the latest name, and what that may have set.
    pub(super) excused: HashMap<(RuleId, RuleId), (String, u64)>,
}

impl State {
    /// Before the first element.
    pub(crate) fn new(rules: &RuleSet, objects: Stack, substitution: Substitution) -> State {
        let (named, parameters, bodies, declarations, warned, excused) = Default::default();
        State {
            planner: Planner::new(rules),
            objects,
            named,
            parameters,
            bodies,
            substitution,
            declarations,
            warned,
            excused,
        }
    }
}
