//! The state of a load between two steps of a stream, when there is no element to borrow.

use cookxml::{Context, Instance};
use foldhash::{HashMap, HashSet};

use super::{Parameters, RuleContext, Warning};
use crate::RuleSet;
use crate::matching::{Planner, RuleId};
use crate::plugins::Declarations;
use crate::stack::Stack;
use crate::substitution::Substitution;

/// The fields are those of [`RuleContext`].
pub(crate) struct Suspended {
    planner: Planner,
    pub(crate) objects: Stack,
    named: HashMap<String, Stack>,
    parameters: Vec<Parameters>,
    bodies: Vec<Instance>,
    substitution: Substitution,
    declarations: Declarations,
    warned: HashSet<(RuleId, Warning)>,
    excused: HashMap<(RuleId, RuleId), (String, u64)>,
}

impl Suspended {
    /// Before the first element.
    pub(crate) fn new(rules: &RuleSet, objects: Stack, substitution: Substitution) -> Suspended {
        let (named, parameters, bodies, declarations, warned, excused) = Default::default();
        Suspended {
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

    /// Goes on at the context's element, which is where paths start.
    pub(crate) fn resume(self, core: Context<'_>) -> RuleContext<'_> {
        let Suspended { planner, objects, named, parameters, bodies, substitution, declarations, warned, excused } =
            self;
        let (element, (rule, requests, record, root, lost_roots)) = (core.element(), Default::default());
        let mut cx = RuleContext {
            core,
            planner,
            rule,
            element,
            objects,
            named,
            parameters,
            bodies,
            substitution,
            requests,
            declarations,
            record,
            root,
            lost_roots,
            warned,
            excused,
        };
        cx.planner.root = element.node().id();
        cx
    }
}

impl RuleContext<'_> {
    pub(crate) fn suspend(self) -> Suspended {
        let RuleContext {
            planner,
            objects,
            named,
            parameters,
            bodies,
            substitution,
            declarations,
            warned,
            excused,
            ..
        } = self;
        Suspended { planner, objects, named, parameters, bodies, substitution, declarations, warned, excused }
    }
}
