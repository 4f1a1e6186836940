// Moves each centre of a group to the mean of its points, from the totals of transfer-points.wgsl. One with no points
// stays. WGSL's division may be off by 2.5 units in the last place, so this divides the integers, and rounds as WASM does.

struct Sizes {
  first: u32,
  count: u32,
  stride: u32,
}

struct Totals {
  arrivals: u32,
  words: array<u32>,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> totals: Totals;
@group(0) @binding(2) var<storage, read_write> centres: array<f32>;

const WORDS_PER_SUM = 3u;
const WHOLE_BITS = 32;
const SIGNIFICANT_BITS = 24u;

fn negated(words: vec3u) -> vec3u {
  return ~words + vec3u(1, u32(words.x == 0), u32(words.x == 0 && words.y == 0));
}

// Long division, a bit at a time, until there is one bit more than a float holds. A tie rounds to the even one.
fn quotient(magnitude: vec3u, divisor: u32) -> f32 {
  var rest = magnitude;
  var remainder = 0u;
  var bits = 0u;
  var exponent = WHOLE_BITS;
  for (; (bits >> SIGNIFICANT_BITS) == 0; exponent--) {
    remainder = 2 * remainder + (rest.z >> 31);
    rest = (rest << vec3u(1)) | vec3u(0, rest.xy >> vec2u(31));
    let fits = u32(remainder >= divisor);
    remainder -= fits * divisor;
    bits = 2 * bits + fits;
  }
  let breaksTieUp = remainder != 0 || any(rest != vec3u()) || (bits & 2) != 0;
  return ldexp(f32((bits + u32(breaksTieUp)) / 2), exponent + 1);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = sizes.first + id.x;
  let countAt = (index / sizes.stride) * (1 + sizes.stride * WORDS_PER_SUM);
  if (id.x >= sizes.count || totals.words[countAt] == 0) {
    return;
  }
  let at = countAt + 1 + (index % sizes.stride) * WORDS_PER_SUM;
  let sum = vec3u(totals.words[at], totals.words[at + 1], totals.words[at + 2]);
  if (all(sum == vec3u())) {
    centres[index] = 0;
  } else if (i32(sum.z) < 0) {
    centres[index] = -quotient(negated(sum), totals.words[countAt]);
  } else {
    centres[index] = quotient(sum, totals.words[countAt]);
  }
}
