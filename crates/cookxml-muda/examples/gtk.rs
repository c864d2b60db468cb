//! A GTK 3 window with a menu bar, which prints its events: `cargo run -p cookxml-muda --features gtk3 --example gtk`.

#[cfg(all(target_os = "linux", not(feature = "gtk4")))]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use cookxml::{Cook, Input};
    use cookxml_muda::Menus;
    use cookxml_muda::muda::MenuEvent;
    use gtk::prelude::*;

    #[derive(Debug, PartialEq, Cook)]
    enum Action {
        Open,
        Save,
        Print,
        Quit,
        Toolbar,
        Size,
    }

    gtk::init()?;
    let menus = Menus::<Action>::load_typed(Input::text(include_str!("menu.xml")).name("menu.xml"))?;

    let window = gtk::Window::builder().title("Menus").default_width(420).default_height(220).build();
    let column = gtk::Box::new(gtk::Orientation::Vertical, 0);
    window.add(&column);
    menus.root().init_for_gtk_window(&window, Some(&column))?;
    column.pack_start(&gtk::TextView::new(), true, true, 0);
    // Closing only hides it, which ends the loop below.
    window.connect_delete_event(|window, _| window.hide_on_delete());
    window.show_all();

    while window.is_visible() {
        gtk::main_iteration();
        for event in MenuEvent::receiver().try_iter().flat_map(|event| menus.handle(&event)) {
            println!("{event:?}");
            if event.name == Action::Quit {
                window.hide();
            }
        }
    }
    Ok(())
}

#[cfg(not(all(target_os = "linux", not(feature = "gtk4"))))]
fn main() {
    eprintln!("this example is for Linux, with the feature `gtk3` and without `gtk4`");
}
