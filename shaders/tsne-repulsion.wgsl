// Σ k u (yᵢ − yⱼ) for each point, by Barnes and Hut's method on the tree of map-cells.wgsl. Invocations take the points
// in sorted order. As on WASM, a cell is judged from the box of the point's leaf, so a leaf's points walk in step.
// Follows tsne-points.wgsl.

struct Sizes {
  first: u32,
  end: u32,
  pointCount: u32,
  rootLevel: u32,
  freedom: f32,
  squaredAngle: f32,
}

struct Ranked {
  key: u32,
  point: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> cells: array<vec4f>;
@group(0) @binding(2) var<storage, read> lows: array<vec3f>;
@group(0) @binding(3) var<storage, read> highs: array<vec3f>;
@group(0) @binding(4) var<storage, read> order: array<Ranked>;
@group(0) @binding(5) var<storage, read_write> forces: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> tallies: array<Tally>;

// The kernel is flat near zero, so a small cell may stand for its points even at no distance.
const SOFTENING = 0.25;
const LEAF_LEVEL = 2u;

fn cellOver(slot: u32, level: u32) -> u32 {
  // 1 + 4 + 16 + … cells come before the level.
  let levelStart = 0x55555555u & ((1u << (2 * (sizes.rootLevel - level))) - 1);
  return levelStart + (slot >> (2 * level));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let ownSlot = sizes.first + id.x;
  if (ownSlot >= sizes.end) {
    return;
  }
  let own = cells[cellOver(ownSlot, 0)].xyz;
  let leaf = cellOver(ownSlot, min(LEAF_LEVEL, sizes.rootLevel));
  let low = lows[leaf];
  let high = highs[leaf];
  var force = vec3f();
  var kernelSum = 0.0;

  // The walk needs no stack: after a cell comes the largest that starts at the next slot.
  var slot = 0u;
  var level = sizes.rootLevel;
  while (slot < sizes.pointCount) {
    let cell = cells[cellOver(slot, level)];
    let slotCount = 1u << (2 * level);
    let touchesLeaf = ((slot ^ ownSlot) >> (2 * max(level, LEAF_LEVEL))) == 0;
    let fromLeaf = cell.xyz - clamp(cell.xyz, low, high);
    if (level > 0 && (touchesLeaf || cell.w > sizes.squaredAngle * (dot(fromLeaf, fromLeaf) + SOFTENING))) {
      level--;
    } else {
      let mass = select(f32(min(slotCount, sizes.pointCount - slot)), 0, slot == ownSlot);
      let gap = own - cell.xyz;
      let u = sizes.freedom / (sizes.freedom + dot(gap, gap));
      let kernel = mass * select(u, u * sqrt(u), sizes.freedom > 1);
      kernelSum += kernel;
      force += kernel * u * gap;
      slot += slotCount;
      level = countTrailingZeros(slot) / 2;
    }
  }
  let point = order[ownSlot].point;
  forces[point] = force;
  tallies[point].kernelSum = kernelSum;
}
