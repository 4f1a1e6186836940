// Each point's nearest centre, among one group of centres and the groups before it. A tie goes to the first.
// An invocation has one point. Rows are padded with zeros to `quads` vectors of four, and both matrices pass
// through workgroup memory in tiles, so that neighbouring invocations read neighbouring addresses.

struct Sizes {
  rows: u32,
  quads: u32,
  firstCentre: u32,
  centreCount: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> points: array<vec4f>;
@group(0) @binding(2) var<storage, read> centres: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> labels: array<i32>;
@group(0) @binding(4) var<storage, read_write> distances: array<f32>;

const TILE_ROWS = 64u;
const TILE_CENTRES = 16u;
const TILE_QUADS = 4u;

// One spare vector a row keeps the invocations out of each other's memory banks.
var<workgroup> pointTile: array<array<vec4f, TILE_QUADS + 1>, TILE_ROWS>;
var<workgroup> centreTile: array<array<vec4f, TILE_QUADS>, TILE_CENTRES>;

// Past the last row or centre the last is repeated, which changes no result.
fn loadTiles(lane: u32, firstRow: u32, firstCentre: u32, firstQuad: u32) {
  let slot = lane % TILE_QUADS;
  let quad = min(firstQuad + slot, sizes.quads - 1);
  for (var row = lane / TILE_QUADS; row < TILE_ROWS; row += TILE_ROWS / TILE_QUADS) {
    pointTile[row][slot] = points[min(firstRow + row, sizes.rows - 1) * sizes.quads + quad];
  }
  let centre = lane / TILE_QUADS;
  centreTile[centre][slot] = centres[min(firstCentre + centre, sizes.centreCount - 1) * sizes.quads + quad];
}

@compute @workgroup_size(TILE_ROWS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let firstRow = group.x * TILE_ROWS;
  var nearest = 0u;
  var least = 0.0;

  for (var first = 0u; first < sizes.centreCount; first += TILE_CENTRES) {
    let centreCount = min(TILE_CENTRES, sizes.centreCount - first);
    var squares = array<f32, TILE_CENTRES>();
    for (var firstQuad = 0u; firstQuad < sizes.quads; firstQuad += TILE_QUADS) {
      loadTiles(lane, firstRow, first, firstQuad);
      workgroupBarrier();
      for (var quad = 0u; quad < min(TILE_QUADS, sizes.quads - firstQuad); quad++) {
        let values = pointTile[lane][quad];
        for (var centre = 0u; centre < TILE_CENTRES; centre++) {
          let gap = values - centreTile[centre][quad];
          squares[centre] += dot(gap, gap);
        }
      }
      workgroupBarrier();
    }
    for (var centre = 0u; centre < centreCount; centre++) {
      if (first + centre == 0 || squares[centre] < least) {
        nearest = first + centre;
        least = squares[centre];
      }
    }
  }

  let row = firstRow + lane;
  if (row < sizes.rows && (sizes.firstCentre == 0 || least < distances[row])) {
    labels[row] = i32(sizes.firstCentre + nearest);
    distances[row] = least;
  }
}
