// Copies those of a batch's rows that are in one band of the data, and ends each with the 1 that the biases multiply.

struct Sizes {
  first: u32,
  end: u32,
  // Where the batch begins in `rows`.
  firstPlace: u32,
  columns: u32,
  stride: u32,
  bandStart: u32,
  bandRows: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> rows: array<u32>;
@group(0) @binding(2) var<storage, read> band: array<f32>;
@group(0) @binding(3) var<storage, read_write> batch: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = sizes.first + id.x;
  if (index >= sizes.end) {
    return;
  }
  let column = index % (sizes.columns + 1);
  // An earlier band's row wraps round to a huge number.
  let row = rows[sizes.firstPlace + index / (sizes.columns + 1)] - sizes.bandStart;
  if (column == sizes.columns) {
    batch[index] = 1;
  } else if (row < sizes.bandRows) {
    batch[index] = band[row * sizes.stride + column];
  }
}
