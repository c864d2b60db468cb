//! The rectangles that each layout gives in a 400 by 300 area, worked out by AWT's rules.

use crate::{App, app};

/// `[40,20]` stands for a widget of that preferred and minimum size.
fn laid_out(xml: &str) -> App {
    app(&xml.replace('[', "<label minimumsize='99,99' preferredsize='").replace(']', "'/>"))
}

fn rects(app: &App) -> Vec<[f32; 4]> {
    let drawn = app.state().0.root().children().into_iter().filter_map(|child| child.rect());
    drawn.map(|rect| [rect.left(), rect.top(), rect.width(), rect.height()]).collect()
}

#[track_caller]
fn assert_rects(layout: &str, expected: &[[u16; 4]]) {
    assert_eq!(
        rects(&laid_out(&format!("<panel>{layout}</panel>"))),
        expected.iter().map(|rect| rect.map(f32::from)).collect::<Vec<_>>()
    );
}

#[test]
fn border() {
    let at = |side: &str| format!("<constraint location='{side}'>[40,20]</constraint>");
    assert_rects(
        &format!(
            "<borderlayout hgap='2' vgap='4'>{}[1,1]</borderlayout>",
            ["West", "South", "North", "East"].map(at).concat()
        ),
        &[[0, 24, 40, 252], [0, 280, 400, 20], [0, 0, 400, 20], [360, 24, 40, 252], [42, 24, 316, 252]],
    );
}

#[test]
fn flow() {
    assert_rects("[40,20][45,10]", &[[155, 5, 40, 20], [200, 10, 45, 10]]);
    assert_rects(
        "<flowlayout alignment='RIGHT' hgap='10' vgap='0'>[200,20][170,20][30,20]</flowlayout>",
        &[[10, 0, 200, 20], [220, 0, 170, 20], [360, 20, 30, 20]],
    );
}

#[test]
fn grid() {
    assert_rects(
        "<gridlayout columns='2' hgap='10' vgap='20'>[90,9][9,9][9,9]</gridlayout>",
        &[[0, 0, 195, 140], [205, 0, 195, 140], [0, 160, 195, 140]],
    );
    assert_rects("<gridlayout rows='1' columns='9'>[9,9][9,9]</gridlayout>", &[[0, 0, 200, 300], [200, 0, 200, 300]]);
    assert_rects(
        "<springgridlayout rows='1' compact='true' initialx='10'>[90,9][10,9]</springgridlayout>",
        &[[10, 0, 230, 300], [240, 0, 150, 300]],
    );
}

#[test]
fn box_layout() {
    assert_rects(
        "<boxlayout ctor='X_AXIS'>[40,20]<panel preferredsize='10,10'/>[60,30]</boxlayout>",
        &[[0, 140, 40, 20], [40, 0, 300, 300], [340, 135, 60, 30]],
    );
    assert_rects(
        "<boxlayout ctor='PAGE_AXIS'>[40,20]<label visible='false'/>[60,30]</boxlayout>",
        &[[0, 0, 40, 20], [0, 20, 60, 30]],
    );
}

#[test]
fn card() {
    let mut app = laid_out(
        "<panel><cardlayout hgap='5'><constraint name='a'>[9,9]</constraint><constraint name='b'>[9,9]</constraint></cardlayout></panel>",
    );
    let shown =
        |app: &App| app.state().0.root().children().iter().map(|card| card.rect().is_some()).collect::<Vec<_>>();
    assert_eq!((rects(&app), shown(&app)), (vec![[5.0, 0.0, 390.0, 300.0]], vec![true, false]));
    assert!(app.state().0.root().show_card("b") && !app.state().0.root().show_card("c"));
    app.run();
    assert_eq!(shown(&app), [false, true]);
}

#[test]
fn grid_bag_without_weights_is_centred() {
    assert_rects(
        "<gridbaglayout>[40,20]<gridbagconstraints ipadx='20' anchor='SOUTH'>[40,10]</gridbagconstraints></gridbaglayout>",
        &[[150, 140, 40, 20], [190, 150, 60, 10]],
    );
}

#[test]
fn grid_bag_weights_share_the_spare_room_and_constraints_accumulate() {
    assert_rects(
        "<gridbaglayout>
           <gridbagconstraints id='c' gridx='0' gridy='0' weightx='1' anchor='EAST' insets='1,2,3,8'>[40,20]</gridbagconstraints>
           <idref ctor='c' gridx='1' weightx='2' fill='HORIZONTAL'>[40,20]</idref>
           <idref ctor='c' gridx='0' gridy='1' gridwidth='REMAINDER' weighty='1' fill='BOTH'>[40,20]</idref>
         </gridbaglayout>",
        &[[102, 1, 40, 20], [152, 1, 240, 20], [2, 25, 390, 272]],
    );
}

#[test]
fn grid_bag_places_relative_cells_in_rows() {
    let cell = |attributes: &str| {
        format!("<gridbagconstraints fill='BOTH' weightx='1' weighty='1' {attributes}>[0,0]</gridbagconstraints>")
    };
    let cells = [
        "",
        "",
        "",
        "gridwidth='REMAINDER'",
        "gridwidth='RELATIVE'",
        "gridwidth='REMAINDER'",
        "gridheight='2'",
        "gridwidth='REMAINDER'",
        "gridwidth='REMAINDER'",
    ];
    assert_rects(
        &format!("<gridbaglayout>{}</gridbaglayout>", cells.map(cell).concat()),
        &[
            [0, 0, 100, 75],
            [100, 0, 100, 75],
            [200, 0, 100, 75],
            [300, 0, 100, 75],
            [0, 75, 300, 75],
            [300, 75, 100, 75],
            [0, 150, 100, 150],
            [100, 150, 300, 75],
            [100, 225, 300, 75],
        ],
    );
}

#[test]
fn grid_bag_shrinks_what_can_shrink_when_room_is_short() {
    assert_rects(
        "<gridbaglayout>[90,20]<label preferredsize='500,20' minimumsize='10,20'/></gridbaglayout>",
        &[[0, 140, 90, 20], [90, 140, 310, 20]],
    );
}

#[test]
fn borders_take_their_room() {
    assert_rects(
        "<compoundborder><emptyborder top='1' left='2' bottom='3' right='4'/><lineborder thickness='5'/></compoundborder><borderlayout>[9,9]</borderlayout>",
        &[[7, 6, 384, 286]],
    );
}

#[test]
fn a_split_panes_divider_can_be_dragged() {
    let mut app = laid_out("<splitpane dividerlocation='100' dividersize='10'>[9,9][9,9]</splitpane>");
    assert_eq!(rects(&app), [[0.0, 0.0, 100.0, 300.0], [110.0, 0.0, 290.0, 300.0]]);
    app.hover_at([105.0, 50.0].into());
    app.drag_at([105.0, 50.0].into());
    app.hover_at([205.0, 50.0].into());
    app.drop_at([205.0, 50.0].into());
    app.run();
    assert_eq!(rects(&app), [[0.0, 0.0, 200.0, 300.0], [210.0, 0.0, 190.0, 300.0]]);
}

#[test]
fn a_scroll_panes_content_keeps_its_size_on_the_axes_that_scroll() {
    assert_eq!(
        rects(&laid_out("<scrollpane horizontalscrollbarpolicy='HORIZONTAL_SCROLLBAR_NEVER'>[900,900]</scrollpane>")),
        [[0.0, 0.0, 400.0, 900.0]]
    );
}
