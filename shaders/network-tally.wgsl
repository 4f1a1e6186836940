// A part of what a network reports of one batch.
struct Tally {
  loss: f32,
  // Wrong rows, or squared errors.
  faults: f32,
  // WGSL promises nothing of infinity or NaN, so numbers are counted here as soon as their squares would overflow.
  overflows: f32,
  unused: f32,
}

fn overflowsIn(value: f32) -> f32 {
  return f32((bitcast<u32>(value) & 0x7fffffff) > bitcast<u32>(1.8e19f));
}
