// Whether probabilities can be taken at their word.

/** The surprise at an answer that was given this probability. As in scikit-learn, nothing is quite impossible. */
export function surprise(probability: number): number {
  return -Math.log(Math.min(Math.max(probability, Number.EPSILON), 1 - Number.EPSILON))
}

/** `probabilities` has an array for each class. A class beyond them was given no chance. */
export function logLoss(actual: ArrayLike<number>, probabilities: readonly ArrayLike<number>[]): number {
  let sum = 0
  for (let row = 0; row < actual.length; row++) sum += surprise(probabilities[actual[row]]?.[row] ?? 0)
  return sum / actual.length
}

export interface CalibrationBin {
  /** The mean probability of its rows. */
  readonly predicted: number
  /** The share of them that are of the class. */
  readonly observed: number
  readonly rows: number
}

/** Bins of equal width, without the empty ones. A probability on an edge goes to the lower bin. */
export function calibration(
  actual: ArrayLike<number>,
  positive: number,
  probabilities: ArrayLike<number>,
  binCount = 10,
): CalibrationBin[] {
  const bins = Array.from({ length: binCount }, () => ({ sum: 0, hits: 0, rows: 0 }))
  const width = 1 / binCount
  for (let row = 0; row < actual.length; row++) {
    let index = 0
    while (index < binCount - 1 && probabilities[row] > (index + 1) * width) index++
    bins[index].sum += probabilities[row]
    bins[index].hits += Number(actual[row] === positive)
    bins[index].rows++
  }
  return bins
    .filter(({ rows }) => rows > 0)
    .map(({ sum, hits, rows }) => ({ predicted: sum / rows, observed: hits / rows, rows }))
}
