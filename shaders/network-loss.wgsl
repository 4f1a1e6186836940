// Adds each row's loss to its tally, and writes as `deltas` its slope along the outputs times `share`, as in
// assembly/losses.ts. Follows network-tally.wgsl.

struct Sizes {
  first: u32,
  end: u32,
  // Where the batch begins in `rows`.
  firstPlace: u32,
  // Zero for a regressor. Two classes have one output, the log odds of the second.
  classCount: u32,
  share: f32,
  // A regressor's loss is Huber's times `gain`: half the squared error up to `bend`, and straight beyond.
  bend: f32,
  gain: f32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> rows: array<u32>;
// Classes, or amounts.
@group(0) @binding(2) var<storage, read> targets: array<f32>;
@group(0) @binding(3) var<storage, read> outputs: array<f32>;
@group(0) @binding(4) var<storage, read_write> deltas: array<f32>;
@group(0) @binding(5) var<storage, read_write> tallies: array<Tally>;

// −log of float64's epsilon, which is scikit-learn's least probability.
const GREATEST_LOSS = 36.04365339;

fn scoreOf(row: u32, code: u32) -> f32 {
  if (sizes.classCount == 2) {
    return select(0, outputs[row], code == 1);
  }
  return outputs[row * sizes.classCount + code];
}

fn crossEntropy(row: u32, truth: u32) -> Tally {
  var best = 0u;
  for (var code = 1u; code < sizes.classCount; code++) {
    best = select(best, code, scoreOf(row, code) > scoreOf(row, best));
  }
  let top = scoreOf(row, best);
  // Kept apart from the best class's 1, in which float32 would lose the error of a nearly certain row.
  var rest = 0.0;
  var overflows = 0.0;
  for (var code = 0u; code < sizes.classCount; code++) {
    rest += select(exp(scoreOf(row, code) - top), 0, code == best);
    overflows += overflowsIn(scoreOf(row, code));
  }
  let firstWithOutput = u32(sizes.classCount == 2);
  for (var code = firstWithOutput; code < sizes.classCount; code++) {
    let weight = exp(scoreOf(row, code) - top);
    let error = select(weight, weight - 1 - rest, code == truth) / (1 + rest);
    deltas[row * (sizes.classCount - firstWithOutput) + code - firstWithOutput] = error * sizes.share;
  }
  let logTotal = select(log(1 + rest), rest * (1 - rest / 2), rest < 1e-3);
  return Tally(min(top - scoreOf(row, truth) + logTotal, GREATEST_LOSS), f32(best != truth), overflows, 0);
}

fn errorLoss(row: u32, amount: f32) -> Tally {
  let error = outputs[row] - amount;
  let slope = clamp(error, -sizes.bend, sizes.bend);
  deltas[row] = sizes.gain * slope * sizes.share;
  return Tally(sizes.gain * slope * (error - slope / 2), error * error, overflowsIn(error), 0);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = sizes.first + id.x;
  if (row >= sizes.end) {
    return;
  }
  let truth = targets[rows[sizes.firstPlace + row]];
  var own: Tally;
  if (sizes.classCount > 0) {
    own = crossEntropy(row, u32(truth));
  } else {
    own = errorLoss(row, truth);
  }
  let before = tallies[row];
  tallies[row] = Tally(before.loss + own.loss, before.faults + own.faults, before.overflows + own.overflows, 0);
}
