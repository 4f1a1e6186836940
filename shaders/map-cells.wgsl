// One level of the Barnes-Hut tree over a map's points. The points are sorted into slots, and a cell is a run of 4, 16,
// 64… slots, so the tree needs no pointers: the root is cell 0, and cell c has the children 4c + 1 to 4c + 4.
// A cell is its points' mean, with the square of its box's longest side as `w`. Its level is 0 if it is one point.

struct Sizes {
  first: u32,
  end: u32,
  level: u32,
  levelStart: u32,
  pointCount: u32,
}

struct Ranked {
  key: u32,
  point: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> positions: array<vec3f>;
@group(0) @binding(2) var<storage, read> order: array<Ranked>;
@group(0) @binding(3) var<storage, read_write> cells: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> lows: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> highs: array<vec3f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = sizes.first + id.x;
  if (index >= sizes.end) {
    return;
  }
  let cell = sizes.levelStart + index;
  let childSlots = 1u << (2 * (sizes.level - 1));
  var sum = vec4f();
  var low = vec3f(3e38);
  var high = -low;
  for (var nth = 0u; nth < 4; nth++) {
    let slot = (4 * index + nth) * childSlots;
    if (slot >= sizes.pointCount) {
      break;
    }
    let child = 4 * cell + 1 + nth;
    if (sizes.level == 1) {
      let position = positions[order[slot].point];
      cells[child] = vec4f(position, 0);
      low = min(low, position);
      high = max(high, position);
    } else {
      low = min(low, lows[child]);
      high = max(high, highs[child]);
    }
    sum += f32(min(childSlots, sizes.pointCount - slot)) * vec4f(cells[child].xyz, 1);
  }
  let sides = high - low;
  let width = max(sides.x, max(sides.y, sides.z));
  cells[cell] = vec4f(sum.xyz / sum.w, width * width);
  lows[cell] = low;
  highs[cell] = high;
}
