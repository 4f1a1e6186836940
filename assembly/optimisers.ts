import { F32s, F64s } from './lib/arrays'
import { ADAM, stepItems } from './lib/solver-step'

/** The usual case of `stepParameters`, compiled without the others' branches, which would slow it. */
export function adamStep(
  from: i32,
  to: i32,
  values: F32s,
  gradients: F32s,
  means: F32s,
  meanSquares: F32s,
  weightCount: i32,
  decay: f32,
  rate: f32,
  beta1: f64,
  beta2: f64,
  epsilon: f32,
  squares: F64s,
  grain: i32,
): void {
  stepItems(
    from,
    to,
    ADAM,
    values,
    gradients,
    means,
    meanSquares,
    weightCount,
    decay,
    1,
    rate,
    beta1,
    beta2,
    epsilon,
    squares,
    grain,
  )
}
