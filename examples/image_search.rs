//! Finds a picture within another, first by a scan and then through an index.
//!
//! ```text
//! cargo run --example image_search -- SCREEN.png BUTTON.png
//! ```

use std::error::Error;

use sufflet::matrix::BitVec;
use sufflet::{Matrix, MatrixIndex};

/// A picture with one `u32` for each pixel, whose low byte is its opacity.
struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<u32>,
}

impl Picture {
    fn open(path: &str) -> Result<Self, Box<dyn Error>> {
        let image = image::open(path).map_err(|error| format!("{path}: {error}"))?;
        let image = image.into_rgba8();
        Ok(Self {
            width: image.width() as usize,
            height: image.height() as usize,
            pixels: image
                .pixels()
                .map(|rgba| u32::from_be_bytes(rgba.0))
                .collect(),
        })
    }

    fn matrix(&self) -> sufflet::Result<Matrix<'_, u32>> {
        Matrix::new(self.width, self.height, &self.pixels)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    let [target, pattern] = match &paths[..] {
        [] => ["samples/screen.png", "samples/button.png"],
        [target, pattern] => [target.as_str(), pattern.as_str()],
        _ => return Err("usage: image_search TARGET.png PATTERN.png".into()),
    };
    let (target, pattern) = (Picture::open(target)?, Picture::open(pattern)?);

    // Transparent pixels of the pattern match anything.
    let wildcards: BitVec = pattern
        .pixels
        .iter()
        .map(|pixel| pixel & 0xff == 0)
        .collect();
    let pattern = pattern.matrix()?.with_wildcards(&wildcards)?;

    // One search needs no index.
    for hit in target.matrix()?.scan(pattern) {
        println!("found at x = {}, y = {}", hit.x, hit.y);
    }

    // Many searches do. A crop is a view, so it is a pattern without a copy.
    let (matrix, side) = (target.matrix()?, 16);
    let index = MatrixIndex::new(matrix)?;
    println!("the index counts {} too", index.count(pattern));
    let steps = |len| (0..len).step_by(side);
    let corners = steps(matrix.height()).flat_map(|y| steps(matrix.width()).map(move |x| (x, y)));
    let tiles: Vec<_> = corners
        .filter_map(|(x, y)| matrix.crop(x, y, side, side))
        .collect();
    let unique = index
        .count_many(&tiles)
        .into_iter()
        .filter(|&count| count == 1);
    println!(
        "{} of {} tiles occur only once",
        unique.count(),
        tiles.len()
    );
    Ok(())
}
