//! Pixels to a PNG file. A palette makes it a fraction of the size that plotters' own encoder gives.

use std::cmp::Reverse;

use hashbrown::HashMap;

type Colour = [u8; 3];

/// Keeps the 256 commonest colours exactly. The rest, at the edges of shapes, get the nearest.
pub(super) fn encode(pixels: &[u8], (width, height): (u32, u32)) -> anyhow::Result<Vec<u8>> {
    let runs = || pixels.as_chunks::<3>().0.chunk_by(|a, b| a == b);
    let mut counts = HashMap::<Colour, usize>::new();
    for run in runs() {
        *counts.entry(run[0]).or_default() += run.len();
    }
    let mut palette: Vec<Colour> = counts.keys().copied().collect();
    palette.sort_by_key(|colour| (Reverse(counts[colour]), *colour));
    palette.truncate(256);

    let mut places = HashMap::<Colour, u8>::new();
    let mut indices = Vec::with_capacity(pixels.len() / 3);
    for run in runs() {
        let place = places
            .entry(run[0])
            .or_insert_with(|| nearest(&palette, run[0]));
        indices.resize(indices.len() + run.len(), *place);
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.as_flattened());
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&indices)?;
    writer.finish()?;
    Ok(file)
}

fn nearest(palette: &[Colour], colour: Colour) -> u8 {
    let distance = |other: &Colour| -> u32 {
        let channels = other.iter().zip(colour);
        channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    let places = palette.iter().zip(0..=u8::MAX);
    places
        .min_by_key(|(other, _)| distance(other))
        .map_or(0, |(_, place)| place)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_colours_are_exact_and_a_rare_one_gets_its_neighbour() {
        let greys = (0..=255).flat_map(|grey| [[grey; 3]; 2]);
        let pixels: Vec<Colour> = greys.chain([[100, 101, 100]]).collect();
        let file = encode(pixels.as_flattened(), (513, 1)).unwrap();

        let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut decoded = vec![[0; 3]; 513];
        let mut reader = decoder.read_info().unwrap();
        reader.next_frame(decoded.as_flattened_mut()).unwrap();
        assert_eq!(decoded[..512], pixels[..512]);
        assert_eq!(decoded[512], [100; 3]);
    }
}
