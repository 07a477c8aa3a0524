//! Makes image files, among them kinds of PNG that the `image` crate does not write.

use std::io::{Cursor, Write};

use flate2::{Compression, Crc, write::ZlibEncoder};
use image::{DynamicImage, ImageFormat};

pub const GREY: u8 = 0;
pub const RGB: u8 = 2;
pub const PALETTE: u8 = 3;
pub const RGBA: u8 = 6;

pub struct Png<'a> {
    pub size: (u32, u32),
    pub colour: u8,
    pub depth: u8,
    pub interlaced: bool,
    pub chunks: &'a [(&'a [u8; 4], &'a [u8])],
}

impl Png<'_> {
    pub fn new(width: u32, height: u32, colour: u8) -> Self {
        Self {
            size: (width, height),
            colour,
            depth: 8,
            interlaced: false,
            chunks: &[],
        }
    }

    /// The file with these samples, of 8 or 16 bits. With none, it only declares its size.
    pub fn with(&self, samples: &[u8]) -> Vec<u8> {
        let (width, height) = (self.size.0 as usize, self.size.1 as usize);
        let pixel = samples.len() / (width * height);
        let adam7 = [
            (0, 0, 8, 8),
            (4, 0, 8, 8),
            (0, 4, 4, 8),
            (2, 0, 4, 4),
            (0, 2, 2, 4),
            (1, 0, 2, 2),
            (0, 1, 1, 2),
        ];
        let passes = if self.interlaced {
            &adam7[..]
        } else {
            &[(0, 0, 1, 1)]
        };
        let mut rows = ZlibEncoder::new(Vec::new(), Compression::fast());
        for &(left, top, across, down) in passes.iter().filter(|pass| pass.0 < width && pixel > 0) {
            for y in (top..height).step_by(down) {
                rows.write_all(&[0]).unwrap();
                for x in (left..width).step_by(across) {
                    rows.write_all(&samples[(y * width + x) * pixel..][..pixel])
                        .unwrap();
                }
            }
        }
        let kind = [self.depth, self.colour, 0, 0, self.interlaced.into()];
        let header = [
            &self.size.0.to_be_bytes()[..],
            &self.size.1.to_be_bytes(),
            &kind,
        ]
        .concat();
        let rows = rows.finish().unwrap();
        let chunks = [
            &[(b"IHDR", &header[..])],
            self.chunks,
            &[(b"IDAT", &rows), (b"IEND", &[])],
        ];
        let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
        for (name, data) in chunks.concat() {
            let (body, mut crc) = ([name, data].concat(), Crc::new());
            crc.update(&body);
            file.extend(
                [
                    &(data.len() as u32).to_be_bytes()[..],
                    &body,
                    &crc.sum().to_be_bytes(),
                ]
                .concat(),
            );
        }
        file
    }
}

pub fn encoded(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, format).unwrap();
    file.into_inner()
}
