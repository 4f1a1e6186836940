// Each point's place along a Hilbert curve through the root's box (J. Skilling, "Programming the Hilbert curve", 2004).
// Unlike a Morton curve it never jumps, so any run of points in its order is compact.

struct Sizes {
  first: u32,
  end: u32,
  dimensions: u32,
}

struct Ranked {
  key: u32,
  point: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> positions: array<vec3f>;
@group(0) @binding(2) var<storage, read> lows: array<vec3f>;
@group(0) @binding(3) var<storage, read> highs: array<vec3f>;
@group(0) @binding(4) var<storage, read_write> order: array<Ranked>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let point = sizes.first + id.x;
  if (point >= sizes.end) {
    return;
  }
  let topBit = 1u << (32 / sizes.dimensions - 1);
  let sides = highs[0] - lows[0];
  let width = max(max(sides.x, sides.y), max(sides.z, 1e-30));
  var place = vec3u(saturate((positions[point] - lows[0]) / width) * f32(2 * topBit - 1));

  // From the coarsest bit down, each axis gives a bit of the key's Gray code, and turns or mirrors what is finer.
  var key = 0u;
  for (var bit = topBit; bit > 0; bit >>= 1) {
    for (var axis = 0u; axis < sizes.dimensions; axis++) {
      let isSet = (place[axis] & bit) != 0;
      key = (key << 1) | ((key & 1) ^ u32(isSet));
      if (isSet) {
        place.x ^= bit - 1;
      } else {
        let differing = (place.x ^ place[axis]) & (bit - 1);
        place.x ^= differing;
        place[axis] ^= differing;
      }
    }
  }
  order[point] = Ranked(key, point);
}
