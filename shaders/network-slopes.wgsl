// Takes a hidden layer's deltas back through its activation and dropout.

struct Sizes {
  first: u32,
  end: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> slopes: array<f32>;
@group(0) @binding(2) var<storage, read_write> deltas: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = sizes.first + id.x;
  if (index < sizes.end) {
    deltas[index] *= slopes[index];
  }
}
