export interface RegressionScores {
  readonly r2: number
  readonly mse: number
  readonly rmse: number
  readonly mae: number
}

export function regressionScores(truth: Float64Array, predicted: ArrayLike<number>): RegressionScores {
  const rows = truth.length
  const mean = truth[0] + truth.reduce((sum, value) => sum + (value - truth[0]), 0) / rows
  let [squaredErrors, absoluteErrors, spread] = [0, 0, 0]
  for (let row = 0; row < rows; row++) {
    const error = truth[row] - predicted[row]
    squaredErrors += error * error
    absoluteErrors += Math.abs(error)
    spread += (truth[row] - mean) * (truth[row] - mean)
  }
  // For a constant truth scikit-learn gives 1 if it is met exactly, and otherwise 0.
  const r2 = spread > 0 ? 1 - squaredErrors / spread : Number(squaredErrors === 0)
  return { r2, mse: squaredErrors / rows, rmse: Math.sqrt(squaredErrors / rows), mae: absoluteErrors / rows }
}
