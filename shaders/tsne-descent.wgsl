// One step of descent with momentum and a gain for each coordinate, as in assembly/tsne-gradient.ts. Every point also
// shifts by the map's mean, towards where float32 is finest. Follows tsne-points.wgsl.

struct Sizes {
  first: u32,
  end: u32,
  freedom: f32,
  exaggeration: f32,
  momentum: f32,
  learningRate: f32,
}

// All zeros for a point at rest, whose gains are then 1.
struct Motion {
  velocity: vec3f,
  gain: vec3f,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> cells: array<vec4f>;
@group(0) @binding(2) var<storage, read> total: Tally;
@group(0) @binding(3) var<storage, read> attraction: array<vec3f>;
@group(0) @binding(4) var<storage, read> repulsion: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> motions: array<Motion>;
@group(0) @binding(6) var<storage, read_write> positions: array<vec3f>;
@group(0) @binding(7) var<storage, read_write> tallies: array<Tally>;

const GAIN_RISE = 0.2;
const GAIN_FALL = 0.8;
const LEAST_GAIN = vec3f(0.01);

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let point = sizes.first + id.x;
  if (point >= sizes.end) {
    return;
  }
  let factor = 2 + 2 / sizes.freedom;
  let slope = factor * (sizes.exaggeration * attraction[point] - repulsion[point] / total.kernelSum);
  let before = motions[point];
  let oldGain = select(before.gain, vec3f(1), before.gain.x == 0);
  let gain = select(max(oldGain * GAIN_FALL, LEAST_GAIN), oldGain + GAIN_RISE, before.velocity * slope < vec3f());
  let gradient = gain * slope;
  let velocity = sizes.momentum * before.velocity - sizes.learningRate * gradient;
  motions[point] = Motion(velocity, gain);
  positions[point] = positions[point] - cells[0].xyz + velocity;
  tallies[point].squaredGradient = dot(gradient, gradient);
}
