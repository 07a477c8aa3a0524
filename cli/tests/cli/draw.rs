//! `--draw`.

use image::RgbaImage;

use crate::support::Folder;

const RED: [u8; 4] = [240, 0, 0, 255];

fn picture(folder: &Folder, name: &str) -> RgbaImage {
    image::open(folder.path(name)).unwrap().into_rgba8()
}

#[test]
fn exactly_the_pixels_around_each_hit_change() {
    let folder = Folder::with_samples();
    let rows = folder.search("find screen.png button.png --draw out.png", "");
    let numbers =
        |row: &String| Vec::from_iter(row.split(' ').filter_map(|word| word.parse().ok()));
    let hits: Vec<Vec<u32>> = rows.iter().map(numbers).collect();
    assert_eq!(hits.len(), 3);
    let (screen, drawn) = (picture(&folder, "screen.png"), picture(&folder, "out.png"));
    assert_eq!(screen.dimensions(), drawn.dimensions());
    for (x, y, pixel) in drawn.enumerate_pixels() {
        let is_within = |margin| {
            let is_near = |at, start, len| (start - margin..start + len + margin).contains(&at);
            (hits.iter()).any(|hit| is_near(x, hit[0], hit[2]) && is_near(y, hit[1], hit[3]))
        };
        let is_outline = is_within(2) && !is_within(0);
        assert_eq!(pixel.0, if is_outline { RED } else { screen[(x, y)].0 });
    }
}

#[test]
fn a_small_table_is_enlarged_in_grey_and_each_pattern_has_a_colour() {
    let folder = Folder::new();
    folder.write("t.csv", "-5,0,0,0\n0,0,0,5\n");
    folder.write("a.csv", "-5\n").write("b.csv", "5\n");
    folder.search("find t.csv a.csv b.csv --draw out.png", "");
    let drawn = picture(&folder, "out.png");
    assert_eq!(drawn.dimensions(), (256, 128));
    let greys = [(30, 30), (100, 30), (220, 100)].map(|at| drawn[at].0);
    assert_eq!(greys, [0, 127, 255].map(|grey| [grey, grey, grey, 255]));
    assert_eq!(
        [drawn[(0, 0)].0, drawn[(255, 127)].0],
        [RED, [0, 240, 70, 255]]
    );
}

#[test]
fn repeats_outlines_the_rows_that_it_prints() {
    let folder = Folder::new();
    folder.write("t.csv", "1,2,5,6,1,2,7,8\n3,4,9,10,3,4,11,12\n");
    for (flags, outlined) in [("", [true, true]), ("--limit 1", [true, false])] {
        folder
            .run(&format!(
                "repeats t.csv --min-side 2 --draw out.png {flags}"
            ))
            .rows();
        let drawn = picture(&folder, "out.png");
        assert_eq!([0, 127].map(|x| drawn[(x, 30)].0 == RED), outlined);
    }
}

#[test]
fn a_collection_gets_a_picture_for_each_document_with_hits() {
    let folder = Folder::new();
    folder
        .write("all/a.csv", "1,2\n")
        .write("all/b.csv", "3,4\n");
    folder.write("all/c.csv", "2,1\n").write("p.csv", "2\n");
    let run = folder.run("find all p.csv --draw out.png");
    run.says(0, &["out-N.png", "2 pictures"]);
    let names = ["out.png", "out-0.png", "out-1.png", "out-2.png"];
    assert_eq!(
        names.map(|name| folder.path(name).exists()),
        [false, true, false, true]
    );
}

#[test]
fn a_picture_never_replaces_an_input() {
    let folder = Folder::with_samples();
    folder.run("index screen.png -o screen.sfx").rows();
    for (line, reason) in [
        (
            "find screen.png button.png --draw button.png",
            "also an input",
        ),
        (
            "find screen.sfx button.png --draw ./screen.png",
            "also an input",
        ),
        ("find screen.png button.png --draw out.jpg", ".png"),
        ("find screen.png button.png --draw no/out.png", "directory"),
        ("find harbour.txt the --draw out.png", "--draw"),
        ("repeats screen.png --draw screen.png", "also an input"),
        ("repeats harbour.txt --draw out.png", "--draw"),
    ] {
        folder.run(line).fails(&[reason]);
    }
}
