// One epoch of UMAP's descent, for one shard of the edges, with the forces and draws of assembly/umap.ts.
// An invocation moves one point along its own edges, one after another, and sees the others where they were at the start
// of the epoch. So no two write to the same place, and a run repeats exactly.

struct Sizes {
  first: u32,
  end: u32,
  // Of the shard, counted over all edges.
  firstEdge: u32,
  pointCount: u32,
  pushes: u32,
  salt: u32,
  epoch: f32,
  rate: f32,
  a: f32,
  b: f32,
  repulsion: f32,
}

struct Edge {
  tail: u32,
  weight: f32,
  key: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> starts: array<u32>;
@group(0) @binding(2) var<storage, read> edges: array<Edge>;
@group(0) @binding(3) var<storage, read> before: array<vec3f>;
@group(0) @binding(4) var<storage, read_write> after: array<vec3f>;

const LONGEST_MOVE = vec3f(4);
const SOFTENING = 0.001;
const LEAST_SQUARED_GAP = 1e-12;

// With q = a d²ᵇ, the strength is over (1 + q) d², and times q for a pull.
fn nudge(gap: vec3f, isPull: bool) -> vec3f {
  let squaredGap = dot(gap, gap) + LEAST_SQUARED_GAP;
  let q = sizes.a * pow(squaredGap, sizes.b);
  let above = 2 * sizes.b * select(sizes.repulsion, -q, isPull);
  let strength = above / ((1 + q) * (squaredGap + select(SOFTENING, 0, isPull)));
  return clamp(strength * gap, -LONGEST_MOVE, LONGEST_MOVE);
}

fn isDue(edge: Edge) -> bool {
  return floor(edge.weight * sizes.epoch) != floor(edge.weight * (sizes.epoch + 1));
}

// The upper half of a 64-bit product.
fn highProduct(x: u32, y: u32) -> u32 {
  let middle = (x >> 16) * (y & 0xffff) + (((x & 0xffff) * (y & 0xffff)) >> 16);
  let carried = (x & 0xffff) * (y >> 16) + (middle & 0xffff);
  return (x >> 16) * (y >> 16) + (middle >> 16) + (carried >> 16);
}

fn strangerTo(point: u32, key: u32) -> u32 {
  let mixed = (key ^ (key >> 16)) * 0x9e3779b1;
  let drawn = highProduct((mixed ^ (mixed >> 15)) * 0x85ebca6b, sizes.pointCount - 1);
  return drawn + u32(drawn >= point);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let point = sizes.first + id.x;
  if (point >= sizes.end) {
    return;
  }
  let start = starts[point] - sizes.firstEdge;
  let count = starts[point + 1] - starts[point];
  var own = before[point];
  for (var nth = 0u; nth < count; nth++) {
    // Each edge has a twin of the same weight that leads here, and pulls this point too. Two pulls in a row towards a
    // point that stands still make a worse map, so the twins are taken in the opposite order.
    let twin = edges[start + count - 1 - nth];
    if (isDue(twin)) {
      own += sizes.rate * nudge(own - before[twin.tail], true);
    }
    let edge = edges[start + nth];
    if (isDue(edge)) {
      own += sizes.rate * nudge(own - before[edge.tail], true);
      for (var push = 0u; push < sizes.pushes; push++) {
        let stranger = strangerTo(point, edge.key + sizes.salt + push * 0x632be5ab);
        own += sizes.rate * nudge(own - before[stranger], false);
      }
    }
  }
  after[point] = own;
}
