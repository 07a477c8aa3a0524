//! The patterns of the search benchmarks, and the `memmem` scan that they are measured against.

use std::ops::RangeInclusive;

use memchr::memmem::Finder;
use sufflet::Matrix;

use crate::support::corpora::Image;

pub fn view(image: &Image) -> Matrix<'_, u32> {
    Matrix::new(image.width, image.height, &image.pixels).expect("a whole image")
}

/// A copy of a part of an image, and where it is from.
pub struct Crop {
    pub x: usize,
    pub y: usize,
    pub image: Image,
}

impl Crop {
    fn new(source: &Image, x: usize, y: usize, width: usize, height: usize) -> Self {
        let crop = view(source)
            .crop(x, y, width, height)
            .expect("a part of the image");
        let pixels = crop.cells().collect();
        let image = Image {
            width,
            height,
            pixels,
        };
        Self { x, y, image }
    }

    fn is_flat(&self) -> bool {
        self.image.pixels.windows(2).all(|pair| pair[0] == pair[1])
    }
}

/// Crops from anywhere in the image, with sides drawn from `sides`.
fn random_crops(
    image: &Image,
    [widths, heights]: [RangeInclusive<usize>; 2],
) -> impl Iterator<Item = Crop> {
    let mut rng = fastrand::Rng::with_seed(2010);
    std::iter::repeat_with(move || {
        let (width, height) = (rng.usize(widths.clone()), rng.usize(heights.clone()));
        let (width, height) = (width.min(image.width), height.min(image.height));
        let (x, y) = (
            rng.usize(..=image.width - width),
            rng.usize(..=image.height - height),
        );
        Crop::new(image, x, y, width, height)
    })
}

/// A thousand crops that are not of one colour.
pub fn crops(image: &Image, sides: RangeInclusive<usize>) -> Vec<Crop> {
    let crops = random_crops(image, [sides.clone(), sides]).take(1_000_000);
    crops.filter(|crop| !crop.is_flat()).take(1000).collect()
}

type Cut = fn(&Image) -> Vec<Crop>;

/// Kinds of pattern for which an index is of little use, and how to cut a few of each.
pub const HARD: [(&str, Cut); 9] = [
    ("flat-1x2", |image| few(image, 1, 2, true)),
    ("flat-40x20", |image| few(image, 40, 20, true)),
    ("row-200x1", |image| few(image, 200, 1, false)),
    ("column-1x200", |image| few(image, 1, 200, false)),
    ("strip-400x3", |image| few(image, 400, 3, false)),
    ("whole-row", |image| few(image, image.width, 1, false)),
    ("whole-column", |image| few(image, 1, image.height, false)),
    ("quarter", |image| {
        few(image, image.width / 2, image.height / 2, false)
    }),
    ("whole", |image| {
        few(image, image.width, image.height, false)
    }),
];

fn few(image: &Image, width: usize, height: usize, is_flat: bool) -> Vec<Crop> {
    let crops = random_crops(image, [width..=width, height..=height]).take(1000);
    crops
        .filter(|crop| crop.is_flat() == is_flat)
        .take(4)
        .collect()
}

/// Counts a pattern by `memmem` on the row with the most changes of colour, and a check of each
/// place where that row occurs.
pub fn memmem_count(image: &Image, pattern: &Image) -> usize {
    let rows = || pattern.pixels.chunks(pattern.width).enumerate();
    let changes = |row: &[u32]| row.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let (busiest, row) = rows().max_by_key(|(_, row)| changes(row)).expect("a row");
    let finder = Finder::new(bytemuck::cast_slice::<u32, u8>(row));
    let bytes: &[u8] = bytemuck::cast_slice(&image.pixels[busiest * image.width..]);
    let (mut from, mut count) = (0, 0);
    while let Some(offset) = finder.find(&bytes[from..]) {
        let (corner, is_aligned) = ((from + offset) / 4, offset % 4 == 0);
        let (x, y) = (corner % image.width, corner / image.width);
        let fits = x + pattern.width <= image.width && y + pattern.height <= image.height;
        let agrees =
            |(y, row): (usize, &[u32])| image.pixels[corner + y * image.width..].starts_with(row);
        count += usize::from(is_aligned && fits && rows().all(agrees));
        from = (corner + 1) * 4;
    }
    count
}
