// Σ p u (yᵢ − yⱼ) and the cost along each point's links, for one shard of the links. Follows tsne-points.wgsl.

struct Sizes {
  first: u32,
  end: u32,
  // Of the shard, counted over all links.
  firstLink: u32,
  freedom: f32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> starts: array<u32>;
// A point's links are padded to a multiple of four, with links of no weight.
@group(0) @binding(2) var<storage, read> others: array<vec4u>;
@group(0) @binding(3) var<storage, read> weights: array<vec4f>;
@group(0) @binding(4) var<storage, read> positions: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> forces: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> tallies: array<Tally>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let point = sizes.first + id.x;
  if (point >= sizes.end) {
    return;
  }
  let own = positions[point];
  let end = (starts[point + 1] - sizes.firstLink) / 4;
  var force = vec3f();
  var cost = 0.0;
  for (var quad = (starts[point] - sizes.firstLink) / 4; quad < end; quad++) {
    let four = others[quad];
    let gaps = mat4x3f(own - positions[four.x], own - positions[four.y], own - positions[four.z], own - positions[four.w]);
    let squaredGaps = vec4f(dot(gaps[0], gaps[0]), dot(gaps[1], gaps[1]), dot(gaps[2], gaps[2]), dot(gaps[3], gaps[3]));
    let spreads = 1 + squaredGaps / sizes.freedom;
    force += gaps * (weights[quad] / spreads);
    cost += dot(weights[quad], log(spreads));
  }
  forces[point] = force;
  tallies[point].cost = cost * (sizes.freedom + 1) / 2;
}
