//! `sufflet repeats` on matrices.

use crate::support::Folder;

fn grids() -> Folder {
    let folder = Folder::new();
    folder.write("a", "abcd.abcd\nefgh-efgh\nijkl+ijkl\n");
    folder.write("b", "ab000\nef000\n");
    folder
}

#[test]
fn a_copied_region_is_one_block_unless_all_are_asked_for() {
    let folder = grids();
    let rows = |flags| {
        folder
            .run(&format!("repeats a --format grid --min-side 2 {flags}"))
            .rows()
    };
    assert_eq!(
        rows("--header"),
        [
            "block side count document x y",
            "0 3 2 a 0 0",
            "0 3 2 a 5 0"
        ]
    );
    assert_eq!(rows("--all")[2..], ["1 3 2 a 1 0", "1 3 2 a 6 0"]);
    assert_eq!(rows("--all --limit 3").len(), 3);
}

#[test]
fn a_further_copy_in_another_matrix_shows_and_one_colour_does_not() {
    let folder = grids();
    let rows = folder.run("repeats a b --format grid --min-side 2").rows();
    assert_eq!(rows[2..], ["1 2 3 a 0 0", "1 2 3 a 5 0", "1 2 3 b 0 0"]);
    folder.run("index a b --format grid -o both.sfx").rows();
    assert_eq!(folder.run("repeats both.sfx --min-side 2").rows(), rows);
    let all = folder.run("repeats both.sfx --min-side 2 --all").rows();
    assert_eq!(all[7..], ["3 2 2 b 2 0", "3 2 2 b 3 0"]);
}

#[test]
fn flags_for_the_other_kind_of_input_are_refused() {
    let folder = grids();
    folder
        .run("repeats a --format grid")
        .says(0, &["--min-side"]);
    folder
        .run("repeats a --format grid --min-len 2")
        .fails(&["--min-len", "--min-side"]);
    folder
        .run("repeats a --format grid --kind tandem")
        .fails(&["--kind"]);
    folder
        .run("repeats a --min-side 2")
        .fails(&["--min-side", "--format"]);
}

#[test]
#[ignore = "needs SUFFLET_IMAGES"]
fn a_region_pasted_into_a_photo_is_the_only_block() {
    let images = std::env::var_os("SUFFLET_IMAGES").expect("SUFFLET_IMAGES is set");
    let city = std::path::Path::new(&images).join("city.png");
    let mut photo = image::open(city).unwrap().into_rgb8();
    let region = image::imageops::crop_imm(&photo, 100, 200, 64, 48).to_image();
    image::imageops::replace(&mut photo, &region, 400, 350);
    let folder = Folder::new();
    photo.save(folder.path("p.png")).unwrap();
    assert_eq!(
        folder.run("repeats p.png").rows(),
        ["0 48 2 p.png 100 200", "0 48 2 p.png 400 350"]
    );
}
