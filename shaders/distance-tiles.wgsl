// Squared distances from a workgroup's points, one to an invocation, to a few targets. Rows are padded with zeros to
// `quads` vectors of four, and both matrices pass through workgroup memory in tiles, so that neighbouring invocations
// read neighbouring addresses. The shader that follows declares `sizes`, with `rows`, `quads` and `targetCount`.

@group(0) @binding(1) var<storage, read> points: array<vec4f>;
@group(0) @binding(2) var<storage, read> targets: array<vec4f>;

const TILE_ROWS = 64u;
const TILE_TARGETS = 16u;
const TILE_QUADS = 4u;

// One spare vector a row keeps the invocations out of each other's memory banks.
var<workgroup> pointTile: array<array<vec4f, TILE_QUADS + 1>, TILE_ROWS>;
var<workgroup> targetTile: array<array<vec4f, TILE_QUADS>, TILE_TARGETS>;

// Past the last row or target the last is repeated, which changes no result.
fn loadTiles(lane: u32, firstRow: u32, firstTarget: u32, firstQuad: u32) {
  let slot = lane % TILE_QUADS;
  let quad = min(firstQuad + slot, sizes.quads - 1);
  for (var row = lane / TILE_QUADS; row < TILE_ROWS; row += TILE_ROWS / TILE_QUADS) {
    pointTile[row][slot] = points[min(firstRow + row, sizes.rows - 1) * sizes.quads + quad];
  }
  let index = lane / TILE_QUADS;
  targetTile[index][slot] = targets[min(firstTarget + index, sizes.targetCount - 1) * sizes.quads + quad];
}

// Every invocation of the workgroup must call it together.
fn squaredDistances(lane: u32, firstRow: u32, firstTarget: u32) -> array<f32, TILE_TARGETS> {
  var squares = array<f32, TILE_TARGETS>();
  for (var firstQuad = 0u; firstQuad < sizes.quads; firstQuad += TILE_QUADS) {
    loadTiles(lane, firstRow, firstTarget, firstQuad);
    workgroupBarrier();
    for (var quad = 0u; quad < min(TILE_QUADS, sizes.quads - firstQuad); quad++) {
      let values = pointTile[lane][quad];
      for (var index = 0u; index < TILE_TARGETS; index++) {
        let gap = values - targetTile[index][quad];
        squares[index] += dot(gap, gap);
      }
    }
    workgroupBarrier();
  }
  return squares;
}
