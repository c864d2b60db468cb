//! A few fields of someone else's format, an RSS feed: `cargo run --example feed FILE`.

use cookxml::Cook;
use cookxml_examples::plain;

#[derive(Cook)]
#[cook(literal, ignore_unknown)]
struct Rss {
    channel: Channel,
}

#[derive(Cook)]
struct Channel {
    title: String,
    link: String,
    #[cook(rename = "item")]
    items: Vec<Item>,
}

#[derive(Cook)]
struct Item {
    title: Option<String>,
    link: Option<String>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let Rss { channel } = cookxml::from_path(std::env::args_os().nth(1).ok_or("usage: feed FILE")?)?;
    println!("{} <{}>", plain(&channel.title), plain(&channel.link));
    for Item { title, link } in channel.items {
        println!("- {} <{}>", plain(&title.unwrap_or_default()), plain(&link.unwrap_or_default()));
    }
    Ok(())
}
