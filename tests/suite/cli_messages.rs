//! What the command says of a call: advice, and flags that can do nothing.

use crate::support::command::Folder;

#[test]
fn a_file_in_place_of_a_command_suggests_the_command() {
    let folder = Folder::new();
    folder.fail(&["drawing.svg", "-o", "a.nc"], 2, "`loftsman plot drawing.svg`");
    folder.fail(&["part.DXF"], 2, "`loftsman plot part.DXF`");
    folder.fail(&["Font.otf"], 2, "`loftsman check Font.otf`");
    folder.fail(&["plto"], 2, "'plot'");
}
