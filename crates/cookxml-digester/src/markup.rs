//! An element's content as it is written.

use cookxml::Element;

/// All that stands between an element's tags.
pub(crate) fn inner(element: Element<'_>) -> &str {
    let whole: &str = &element.node().document().input_text()[element.node().range()];
    // A `>` may stand in an attribute's value, but a `<` may not.
    let mut quote: Option<char> = None;
    let ends_tag = |c: char| {
        quote = if quote == Some(c) { None } else { quote.or("'\"".contains(c).then_some(c)) };
        c == '>' && quote.is_none()
    };
    whole.find(ends_tag).zip(whole.rfind('<')).and_then(|(open, close)| whole.get(open + 1..close)).unwrap_or("")
}
