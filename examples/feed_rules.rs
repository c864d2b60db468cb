//! The same fields of an RSS feed as in `feed`, by path rules: `cargo run --example feed_rules FILE`.

use cookxml_digester::RuleSet;
use cookxml_examples::plain;

#[derive(Default)]
struct Entry {
    title: String,
    link: String,
    items: Vec<Entry>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rules = RuleSet::builder();
    rules.at("rss/channel").create::<Entry>();
    rules.at("*/item").create::<Entry>().set_next(|channel: &mut Entry, item| channel.items.push(item));
    // These pass over <media:title> and <atom:link>, which have plain namesakes beside them.
    for owner in ["rss/channel", "*/item"] {
        rules.under(owner, |rules| {
            rules.at("title").body(|entry: &mut Entry, title| entry.title = title);
            rules.at("link").body(|entry: &mut Entry, link| entry.link = link);
        });
    }

    let channel: Entry = rules.build()?.load_path(std::env::args_os().nth(1).ok_or("usage: feed_rules FILE")?)?;
    println!("{} <{}>", plain(&channel.title), plain(&channel.link));
    for item in channel.items {
        println!("- {} <{}>", plain(&item.title), plain(&item.link));
    }
    Ok(())
}
