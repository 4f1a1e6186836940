// Adds left × right to out. A workgroup makes a tile of 32 × 32 and an invocation 4 × 4 of that, from tiles of both
// operands in workgroup memory. Workgroups along z share out the steps of the sum, and each adds to a layer of its own.

// An operand's item is at `start` + side × `sideStep` + step × `depthStep`, where a side is a row of the left operand
// or a column of the right.
struct Operand {
  start: u32,
  sideStep: u32,
  depthStep: u32,
  sides: u32,
}

struct Sizes {
  left: Operand,
  right: Operand,
  depth: u32,
  depthPerLayer: u32,
  outStart: u32,
  outStride: u32,
  layerStride: u32,
  // Tiles in which every column − row is above this are left out.
  diagonal: i32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> left: array<f32>;
@group(0) @binding(2) var<storage, read> right: array<f32>;
@group(0) @binding(3) var<storage, read_write> out: array<f32>;

const TILE_QUADS = 8u;
const TILE_SIDE = 4 * TILE_QUADS;
const TILE_DEPTH = 16u;
const LANES = TILE_QUADS * TILE_QUADS;

var<workgroup> leftTile: array<array<vec4f, TILE_QUADS>, TILE_DEPTH>;
var<workgroup> rightTile: array<array<vec4f, TILE_QUADS>, TILE_DEPTH>;

struct Load {
  step: u32,
  quad: u32,
  addresses: vec4u,
}

// Neighbouring invocations read along the way that the operand is stored. Past its edges the last item is repeated.
fn loadOf(operand: Operand, slot: u32, firstSide: u32, firstStep: u32) -> Load {
  let isAlongSide = operand.sideStep == 1;
  let step = select(slot % TILE_DEPTH, slot / TILE_QUADS, isAlongSide);
  let quad = select(slot / TILE_DEPTH, slot % TILE_QUADS, isAlongSide);
  let sides = min(firstSide + 4 * quad + vec4u(0, 1, 2, 3), vec4u(operand.sides - 1));
  let start = operand.start + min(firstStep + step, sizes.depth - 1) * operand.depthStep;
  return Load(step, quad, start + sides * operand.sideStep);
}

fn loadTiles(lane: u32, corner: vec2u, firstStep: u32) {
  for (var slot = lane; slot < TILE_DEPTH * TILE_QUADS; slot += LANES) {
    let a = loadOf(sizes.left, slot, corner.y, firstStep);
    let b = loadOf(sizes.right, slot, corner.x, firstStep);
    leftTile[a.step][a.quad] = vec4f(left[a.addresses.x], left[a.addresses.y], left[a.addresses.z], left[a.addresses.w]);
    rightTile[b.step][b.quad] = vec4f(right[b.addresses.x], right[b.addresses.y], right[b.addresses.z], right[b.addresses.w]);
  }
}

@compute @workgroup_size(TILE_QUADS, TILE_QUADS)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(local_invocation_id) place: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let corner = group.xy * TILE_SIDE;
  if (i32(corner.x) - i32(corner.y + TILE_SIDE - 1) > sizes.diagonal) {
    return;
  }

  var sums = mat4x4f();
  let end = min((group.z + 1) * sizes.depthPerLayer, sizes.depth);
  for (var first = group.z * sizes.depthPerLayer; first < end; first += TILE_DEPTH) {
    loadTiles(lane, corner, first);
    workgroupBarrier();
    for (var step = 0u; step < min(TILE_DEPTH, end - first); step++) {
      let down = leftTile[step][place.y];
      let across = rightTile[step][place.x];
      sums += mat4x4f(down.x * across, down.y * across, down.z * across, down.w * across);
    }
    workgroupBarrier();
  }

  let own = corner + 4 * place.xy;
  let start = sizes.outStart + group.z * sizes.layerStride + own.y * sizes.outStride + own.x;
  for (var row = 0u; row < 4 && own.y + row < sizes.left.sides; row++) {
    for (var column = 0u; column < 4 && own.x + column < sizes.right.sides; column++) {
      out[start + row * sizes.outStride + column] += sums[row][column];
    }
  }
}
