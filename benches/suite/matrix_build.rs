//! Building a matrix index and listing its repeated blocks: real images against one call of
//! OpenCV's `matchTemplate`, and the inputs on which a sort that compares cells never finishes.

use std::cell::LazyCell;
use std::hint::black_box;

use sufflet::{Matrix, MatrixIndex, analysis};

use crate::support::corpora::{self, Image};
use crate::support::opencv::OpenCv;
use crate::support::{Suite, on_threads};

const WORST_CASES: [&str; 5] = ["blank", "tiled", "noise", "specks", "thue-morse"];
const PATTERN_SIDE: usize = 32;

pub fn run(suite: &mut Suite) {
    for (name, path) in corpora::images() {
        let image = LazyCell::new(|| Image::open(&path));
        let mut comparison = suite.compare(format!("matrix/build/{name}"), "pixel");
        comparison.ours("index", || &*image, |image| build(image).len());
        comparison.ours("repeats", || build(&image), |index| repeats(index));
        let prepare = || (OpenCv::start(&path), &*image);
        comparison.self_timed_peer("opencv", prepare, |(opencv, image)| {
            let side = PATTERN_SIDE.min(image.width).min(image.height);
            let (x, y) = ((image.width - side) / 2, (image.height - side) / 2);
            (image.pixels.len(), opencv.search(x, y, side, side))
        });
    }
    for name in WORST_CASES {
        let mut comparison = suite.compare(format!("matrix/worst/{name}"), "cell");
        for side in [648, 2048] {
            let prepare = || worst_case(name, side);
            comparison.ours(&side.to_string(), prepare, |image| build(image).len());
        }
    }
}

fn build(image: &Image) -> MatrixIndex<u32> {
    let matrix = Matrix::new(image.width, image.height, &image.pixels).expect("a whole image");
    on_threads(2, || MatrixIndex::new(matrix).expect("memory"))
}

/// Finds every occurrence of every block, as `sufflet repeats` does.
fn repeats(index: &MatrixIndex<u32>) -> usize {
    on_threads(2, || {
        for block in analysis::repeated_blocks(index, 8).expect("memory") {
            block
                .ranks()
                .for_each(|rank| _ = black_box(index.locate(rank)));
        }
    });
    index.len()
}

fn worst_case(name: &str, side: usize) -> Image {
    let mut rng = fastrand::Rng::with_seed(1);
    let tile: Vec<_> = (0..16 * 16).map(|_| rng.u32(..)).collect();
    let cell = |(x, y): (usize, usize)| match name {
        "tiled" => tile[y % 16 * 16 + x % 16],
        "noise" => rng.u32(..2),
        "thue-morse" => (x ^ y).count_ones() % 2,
        _ => 0,
    };
    let mut pixels: Vec<_> = (0..side * side)
        .map(|at| (at % side, at / side))
        .map(cell)
        .collect();
    if name == "specks" {
        (0..40).for_each(|_| pixels[rng.usize(..side * side)] = 1);
    }
    Image {
        width: side,
        height: side,
        pixels,
    }
}
