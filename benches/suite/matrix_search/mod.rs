//! Search in each image of `SUFFLET_IMAGES`: the index against scans and OpenCV.

mod patterns;

use std::cell::LazyCell;
use std::hint::black_box;
use std::path::Path;

use sufflet::matrix::Hit;
use sufflet::{Matrix, MatrixIndex};

use self::patterns::{Crop, memmem_count, view};
use crate::support::Suite;
use crate::support::corpora::{self, Image};
use crate::support::opencv::OpenCv;

/// How many of the thousand crops the scans get. All of them can take `memmem` minutes.
fn scanned_count() -> usize {
    let count = std::env::var("SUFFLET_SCANNED");
    count.map_or(50, |count| count.parse().expect("a number of crops"))
}

pub fn run(suite: &mut Suite) {
    for (name, path) in corpora::images() {
        let image = LazyCell::new(|| Image::open(&path));
        let index = LazyCell::new(|| MatrixIndex::new(view(&image)).expect("memory"));
        let subject = Subject {
            name: &name,
            path: &path,
            image: &|| &image,
            index: &|| &index,
        };
        subject.count(suite, "squares", 32, 32);
        subject.count(suite, "rectangles", 16, 64);
        subject.hard(suite);
    }
}

/// One image, which is loaded and indexed on first use.
struct Subject<'a> {
    name: &'a str,
    path: &'a Path,
    image: &'a dyn Fn() -> &'a Image,
    index: &'a dyn Fn() -> &'a MatrixIndex<u32>,
}

impl Subject<'_> {
    fn count(&self, suite: &mut Suite, kind: &str, shortest: usize, longest: usize) {
        let crops = LazyCell::new(|| patterns::crops((self.image)(), shortest..=longest));
        let scanned = || &crops[..scanned_count().min(crops.len())];
        let mut comparison = suite.compare(format!("matrix/{kind}/{}", self.name), "pattern");
        let mut file_size = None;
        let checked_index = || {
            let index = (self.index)();
            for Crop { image: pattern, .. } in scanned().iter().take(5) {
                assert_eq!(
                    index.count(view(pattern)),
                    memmem_count((self.image)(), pattern)
                );
            }
            file_size = Some(index.as_bytes().len() as f64 / index.len() as f64);
            index
        };
        comparison.ours("index", checked_index, |index| {
            each(&crops, |pattern| index.count(view(pattern)))
        });
        let prepare = || ((self.image)(), scanned());
        comparison.peer("own-scan", prepare, |(image, crops)| {
            each(crops, |pattern| view(image).scan(view(pattern)).count())
        });
        comparison.peer("memmem", prepare, |(image, crops)| {
            each(crops, |pattern| memmem_count(image, pattern))
        });
        let prepare = || (OpenCv::start(self.path), crops.iter().cycle());
        comparison.self_timed_peer("opencv", prepare, |(opencv, crops)| {
            let Crop { x, y, image } = crops.next().expect("an image of several colours");
            (1, opencv.search(*x, *y, image.width, image.height))
        });
        if let Some(bytes) = file_size {
            comparison.note(format!("the index has {bytes:.2} bytes a pixel"));
        }
    }

    fn hard(&self, suite: &mut Suite) {
        for (kind, cut) in patterns::HARD {
            let crops = LazyCell::new(|| cut((self.image)()));
            let mut comparison = suite.compare(format!("matrix/{kind}/{}", self.name), "pattern");
            let prepare = || ((self.index)(), &*crops);
            comparison.ours("index", prepare, |(index, crops)| {
                each(crops, |pattern| drain(index.find(view(pattern))))
            });
            comparison.peer("own-scan", prepare, |(index, crops)| {
                let matrix: Matrix<'_, u32> = index.document(0).expect("one image");
                each(crops, |pattern| drain(matrix.scan(view(pattern))))
            });
        }
    }
}

fn each(crops: &[Crop], search: impl Fn(&Image) -> usize) -> usize {
    black_box(crops.iter().map(|crop| search(&crop.image)).sum::<usize>());
    crops.len().max(1)
}

/// Unlike `count`, this makes the search produce every hit.
fn drain(hits: impl Iterator<Item = Hit>) -> usize {
    hits.map(|hit| hit.x ^ hit.y).fold(0, usize::wrapping_add)
}
