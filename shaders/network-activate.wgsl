// A hidden layer's activation and dropout, in place, as in assembly/network-options.ts. Each value's slope is kept.
// A row of `values` ends with the 1 that the next layer's biases multiply, and a row of `slopes` does not.

struct Sizes {
  first: u32,
  end: u32,
  units: u32,
  activation: u32,
  // How many of the batch's rows came before these.
  rowsBefore: u32,
  // The mask of src/compute/dropout.ts.
  key: u32,
  threshold: u32,
  gain: f32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read_write> values: array<f32>;
@group(0) @binding(2) var<storage, read_write> slopes: array<f32>;

// As numbered in src/compute/network-pass.ts.
const RELU = 1u;
const TANH = 2u;
const LOGISTIC = 3u;
const GELU = 4u;

const GELU_LINEAR = 1.5957691216;
const GELU_CUBIC = 0.0713548163;
const GELU_REACH = 6.0;

// WGSL leaves the result of an overflow open, so the exponentials here and in `tanh` are kept from one.
fn logistic(x: f32) -> f32 {
  return 1 / (1 + exp(min(-x, 80)));
}

fn valueAndSlope(x: f32) -> vec2f {
  switch sizes.activation {
    case RELU: {
      return select(vec2f(x, 1), vec2f(), x <= 0);
    }
    case TANH: {
      let y = tanh(clamp(x, -10, 10));
      return vec2f(y, 1 - y * y);
    }
    case LOGISTIC: {
      let y = logistic(x);
      return vec2f(y, y * (1 - y));
    }
    case GELU: {
      let near = clamp(x, -GELU_REACH, GELU_REACH);
      let cubic = GELU_CUBIC * near * near;
      let gate = logistic(near * (GELU_LINEAR + cubic));
      return vec2f(max(x, near) * gate, gate + near * gate * (1 - gate) * (GELU_LINEAR + 3 * cubic));
    }
    default: {
      return vec2f(x, 1);
    }
  }
}

fn mixed(value: u32) -> u32 {
  var bits = (value ^ (value >> 16)) * 0x7feb352d;
  bits = (bits ^ (bits >> 15)) * 0x846ca68b;
  return bits ^ (bits >> 16);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = sizes.first + id.x;
  if (index >= sizes.end) {
    return;
  }
  let row = index / sizes.units;
  let isDropped = (mixed(mixed(sizes.rowsBefore * sizes.units + index) ^ sizes.key) >> 8) < sizes.threshold;
  let result = valueAndSlope(values[index + row]) * select(sizes.gain, 0, isDropped);
  values[index + row] = result.x;
  slopes[index] = result.y;
  if (index % sizes.units == 0) {
    values[index + row + sizes.units] = 1;
  }
}
