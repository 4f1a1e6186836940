// One step of any solver on a band of a layer's parameters, as in assembly/lib/solver-step.ts. It tallies the penalties from
// before the step, and leaves the gradients at zero. Invocation i takes items i, i + `lanes`… Follows network-tally.wgsl.

struct Sizes {
  first: u32,
  end: u32,
  lanes: u32,
  itemCount: u32,
  // The items from here on are biases, which have no penalty.
  weightCount: u32,
  firstTally: u32,
  rule: u32,
  rate: f32,
  shrink: f32,
  momentum: f32,
  // 1 − β₁ and 1 − β₂, which float32 could not find accurately.
  meanGain: f32,
  squareGain: f32,
  epsilon: f32,
  alpha: f32,
  l1Alpha: f32,
  // One over the batch's rows.
  share: f32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read_write> values: array<f32>;
@group(0) @binding(2) var<storage, read_write> gradients: array<f32>;
@group(0) @binding(3) var<storage, read_write> means: array<f32>;
@group(0) @binding(4) var<storage, read_write> meanSquares: array<f32>;
@group(0) @binding(5) var<storage, read_write> tallies: array<Tally>;

// As numbered in src/compute/optimisers.ts. Any other rule is Adam's, which without momentum is RMSprop.
const MOMENTUM = 1u;
const NESTEROV = 2u;
const ADAGRAD = 3u;
const LEAST_SQUARE = 1e-34;

fn stepAlong(gradient: f32, index: u32) -> f32 {
  if (sizes.rule == MOMENTUM || sizes.rule == NESTEROV) {
    let velocity = sizes.rate * gradient + sizes.momentum * means[index];
    means[index] = velocity;
    return select(velocity, sizes.rate * gradient + sizes.momentum * velocity, sizes.rule == NESTEROV);
  }
  let mean = means[index] + sizes.meanGain * (gradient - means[index]);
  let forgotten = select(meanSquares[index], 0, sizes.rule == ADAGRAD);
  let square = max(meanSquares[index] + sizes.squareGain * (gradient * gradient - forgotten), LEAST_SQUARE);
  means[index] = mean;
  meanSquares[index] = square;
  return sizes.rate * mean / (sqrt(square) + sizes.epsilon);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let lane = sizes.first + id.x;
  if (lane >= sizes.end) {
    return;
  }
  var tally = Tally();
  for (var index = lane; index < sizes.itemCount; index += sizes.lanes) {
    var value = values[index];
    var gradient = gradients[index];
    if (index < sizes.weightCount) {
      tally.loss += sizes.alpha / 2 * value * value + sizes.l1Alpha * abs(value);
      gradient += sizes.share * (sizes.alpha * value + sizes.l1Alpha * sign(value));
      value *= sizes.shrink;
    }
    value -= stepAlong(gradient, index);
    tally.overflows += overflowsIn(value) + overflowsIn(gradient);
    values[index] = value;
    gradients[index] = 0;
  }
  tallies[sizes.firstTally + lane] = tally;
}
