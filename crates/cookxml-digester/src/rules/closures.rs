//! Rules that are one closure for one event.

use cookxml::BoxError;

use crate::{Rule, RuleContext, RuleEvent};

pub(crate) struct OnBegin<F>(pub(crate) F);

impl<F: Fn(&mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync + 'static> Rule for OnBegin<F> {
    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        self.0(cx)
    }

    fn wants(&self, event: RuleEvent) -> bool {
        event == RuleEvent::Begin
    }
}

pub(crate) struct OnBody<F>(pub(crate) F);

impl<F: Fn(&mut RuleContext<'_>, &str) -> Result<(), BoxError> + Send + Sync + 'static> Rule for OnBody<F> {
    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        self.0(cx, text)
    }

    fn wants(&self, event: RuleEvent) -> bool {
        event == RuleEvent::Body
    }
}

pub(crate) struct OnEnd<F>(pub(crate) F);

impl<F: Fn(&mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync + 'static> Rule for OnEnd<F> {
    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        self.0(cx)
    }

    fn wants(&self, event: RuleEvent) -> bool {
        event == RuleEvent::End
    }
}
