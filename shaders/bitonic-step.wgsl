// One step of K. Batcher's bitonic sort (1968), in the form where every comparison puts the smaller key first. Items
// past the end would therefore never move, and so any number of items can be sorted.

struct Sizes {
  first: u32,
  end: u32,
  // Item i is compared with item i XOR `mask`.
  mask: u32,
  itemCount: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
// A key, and what it belongs to.
@group(0) @binding(1) var<storage, read_write> items: array<vec2u>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = sizes.first + id.x;
  let partner = index ^ sizes.mask;
  if (index >= sizes.end || partner < index || partner >= sizes.itemCount) {
    return;
  }
  let earlier = items[index];
  let later = items[partner];
  if (later.x < earlier.x) {
    items[index] = later;
    items[partner] = earlier;
  }
}
