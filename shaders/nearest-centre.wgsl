// Each point's nearest centre, among one group of centres and the groups before it. A tie goes to the first.
// It follows distance-tiles.wgsl, whose targets are the group's centres.

struct Sizes {
  rows: u32,
  quads: u32,
  firstCentre: u32,
  targetCount: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(3) var<storage, read_write> labels: array<i32>;
@group(0) @binding(4) var<storage, read_write> distances: array<f32>;

@compute @workgroup_size(TILE_ROWS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let firstRow = group.x * TILE_ROWS;
  var nearest = 0u;
  var least = 0.0;

  for (var first = 0u; first < sizes.targetCount; first += TILE_TARGETS) {
    var squares = squaredDistances(lane, firstRow, first);
    for (var centre = 0u; centre < min(TILE_TARGETS, sizes.targetCount - first); centre++) {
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
