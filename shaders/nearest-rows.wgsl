// Each point's nearest targets, among one stretch of targets and those before it. A tie goes to the earlier row.
// It follows distance-tiles.wgsl. No distance matrix is stored: each point keeps a heap, with its worst neighbour on top.

struct Sizes {
  rows: u32,
  quads: u32,
  // The stretch is from `start` to `targetCount` in the buffer, whose first row is target number `firstNumber`.
  start: u32,
  targetCount: u32,
  firstNumber: u32,
  wanted: u32,
  // The first point's number, if the points are targets too and must not find themselves. Otherwise, past all targets.
  ownNumber: u32,
  isLast: u32,
}

// The bits of a float that is not negative have the same order as its value.
struct Neighbour {
  distanceBits: u32,
  number: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
// Place by place, and within that point by point, so that neighbouring invocations use neighbouring addresses.
@group(0) @binding(3) var<storage, read_write> heaps: array<Neighbour>;
// Point by point, nearest first.
@group(0) @binding(4) var<storage, read_write> foundRows: array<u32>;
@group(0) @binding(5) var<storage, read_write> foundDistanceBits: array<u32>;

const INFINITY_BITS = 0x7f800000u;
const NOBODY = Neighbour(INFINITY_BITS + 1, 0);

fn isWorse(a: Neighbour, b: Neighbour) -> bool {
  return a.distanceBits > b.distanceBits || (a.distanceBits == b.distanceBits && a.number > b.number);
}

fn replaceTop(row: u32, size: u32, newcomer: Neighbour) {
  var place = 0u;
  for (var child = 1u; child < size; child = 2 * place + 1) {
    let sibling = min(child + 1, size - 1);
    let worse = select(child, sibling, isWorse(heaps[sibling * sizes.rows + row], heaps[child * sizes.rows + row]));
    let riser = heaps[worse * sizes.rows + row];
    if (!isWorse(riser, newcomer)) {
      break;
    }
    heaps[place * sizes.rows + row] = riser;
    place = worse;
  }
  heaps[place * sizes.rows + row] = newcomer;
}

fn writeInOrder(row: u32) {
  for (var size = sizes.wanted; size > 0; size--) {
    foundRows[row * sizes.wanted + size - 1] = heaps[row].number;
    foundDistanceBits[row * sizes.wanted + size - 1] = heaps[row].distanceBits;
    replaceTop(row, size - 1, heaps[(size - 1) * sizes.rows + row]);
  }
}

@compute @workgroup_size(TILE_ROWS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let firstRow = group.x * TILE_ROWS;
  let row = firstRow + lane;
  // Nothing beats zero, so an invocation with no point only helps to load the tiles.
  var toBeat = 0u;
  if (row < sizes.rows) {
    for (var place = 0u; sizes.firstNumber + sizes.start == 0 && place < sizes.wanted; place++) {
      heaps[place * sizes.rows + row] = NOBODY;
    }
    toBeat = heaps[row].distanceBits;
  }

  for (var first = sizes.start; first < sizes.targetCount; first += TILE_TARGETS) {
    var squares = squaredDistances(lane, firstRow, first);
    for (var index = 0u; index < min(TILE_TARGETS, sizes.targetCount - first); index++) {
      let candidate = Neighbour(min(bitcast<u32>(squares[index]), INFINITY_BITS), sizes.firstNumber + first + index);
      if (candidate.distanceBits < toBeat && candidate.number != sizes.ownNumber + row) {
        replaceTop(row, sizes.wanted, candidate);
        toBeat = heaps[row].distanceBits;
      }
    }
  }

  if (row < sizes.rows && sizes.isLast != 0) {
    writeInOrder(row);
  }
}
