// Moves each point whose label has changed between the totals of one group of centres.
// Sums are 96-bit fixed-point numbers with 64 bits after the point. Adding integers is exact, so the result does not
// depend on the order of the invocations, and it is as accurate as float64, which WGSL lacks.

struct Sizes {
  rows: u32,
  quads: u32,
  firstCentre: u32,
  centreCount: u32,
}

struct Totals {
  arrivals: atomic<u32>,
  // For each centre: its count, then three words for each column, the lowest first.
  words: array<atomic<u32>>,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> points: array<vec4f>;
@group(0) @binding(2) var<storage, read> labels: array<i32>;
@group(0) @binding(3) var<storage, read> previousLabels: array<i32>;
@group(0) @binding(4) var<storage, read_write> totals: Totals;

const WORDS_PER_SUM = 3u;
const WORD_RANGE = 4294967296.0;

fn addToSum(at: u32, value: f32) {
  let whole = floor(abs(value));
  let fraction = (abs(value) - whole) * WORD_RANGE;
  let magnitude = vec3u(vec3f(fract(fraction) * WORD_RANGE, fraction, whole));
  // Two's complement: invert, and carry one in.
  let words = select(magnitude, ~magnitude, value < 0);
  var carry = u32(value < 0);
  for (var word = 0u; word < WORDS_PER_SUM; word++) {
    let term = words[word] + carry;
    carry = u32(term < carry);
    if (term != 0) {
      carry = u32(atomicAdd(&totals.words[at + word], term) + term < term);
    }
  }
}

fn isInGroup(label: i32) -> bool {
  return u32(label) - sizes.firstCentre < sizes.centreCount;
}

fn addPoint(row: u32, label: i32, times: i32) {
  let countAt = (u32(label) - sizes.firstCentre) * (1 + 4 * sizes.quads * WORDS_PER_SUM);
  atomicAdd(&totals.words[countAt], u32(times));
  for (var column = 0u; column < 4 * sizes.quads; column++) {
    let value = points[row * sizes.quads + column / 4][column % 4];
    addToSum(countAt + 1 + column * WORDS_PER_SUM, f32(times) * value);
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = id.x;
  if (row >= sizes.rows || labels[row] == previousLabels[row]) {
    return;
  }
  if (isInGroup(previousLabels[row])) {
    addPoint(row, previousLabels[row], -1);
  }
  if (isInGroup(labels[row])) {
    addPoint(row, labels[row], 1);
    atomicAdd(&totals.arrivals, 1);
  }
}
