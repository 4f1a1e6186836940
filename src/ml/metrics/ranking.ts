// How well a score puts the rows of one class above the rest.

/** A point for each distinct score, from the highest down: the rows that score at least that much. */
export interface Sweep {
  readonly thresholds: Float64Array
  readonly truePositives: Int32Array
  readonly falsePositives: Int32Array
  readonly positives: number
  readonly negatives: number
}

export interface Areas {
  readonly rocAuc: number
  readonly averagePrecision: number
}

/** `actual` is each row's class, and `positive` the class that high scores should pick out. */
export function sweepOf(actual: ArrayLike<number>, positive: number, scores: Float64Array): Sweep {
  const { length } = scores
  // Sorting the two kinds of row apart needs no comparison function, which is several times quicker.
  const parted = new Float64Array(length)
  let [positives, firstNegative] = [0, length]
  for (let row = 0; row < length; row++) {
    parted[actual[row] === positive ? positives++ : --firstNegative] = Number.isNaN(scores[row])
      ? -Infinity
      : scores[row]
  }
  const [ins, outs] = [parted.subarray(0, positives).sort(), parted.subarray(positives).sort()]
  const [thresholds, truePositives, falsePositives] = [
    new Float64Array(length),
    new Int32Array(length),
    new Int32Array(length),
  ]
  let [inside, outside, points] = [ins.length, outs.length, 0]
  for (; inside + outside > 0; points++) {
    const threshold = Math.max(
      inside > 0 ? ins[inside - 1] : -Infinity,
      outside > 0 ? outs[outside - 1] : -Infinity,
    )
    while (inside > 0 && ins[inside - 1] === threshold) inside--
    while (outside > 0 && outs[outside - 1] === threshold) outside--
    thresholds[points] = threshold
    truePositives[points] = ins.length - inside
    falsePositives[points] = outs.length - outside
  }
  return {
    thresholds: thresholds.slice(0, points),
    truePositives: truePositives.slice(0, points),
    falsePositives: falsePositives.slice(0, points),
    positives,
    negatives: outs.length,
  }
}

/** The area under the ROC curve, and the step-wise one under precision and recall. Nothing, without both kinds of row. */
export function areasOf({ truePositives, falsePositives, positives, negatives }: Sweep): Areas | undefined {
  if (positives === 0 || negatives === 0) return undefined
  let [roc, precise, hitsBefore, alarmsBefore] = [0, 0, 0, 0]
  truePositives.forEach((hits, point) => {
    const alarms = falsePositives[point]
    roc += ((alarms - alarmsBefore) * (hits + hitsBefore)) / 2
    precise += ((hits - hitsBefore) * hits) / (hits + alarms)
    hitsBefore = hits
    alarmsBefore = alarms
  })
  return { rocAuc: roc / (positives * negatives), averagePrecision: precise / positives }
}

/** The unweighted mean over the classes that have areas, each against the rest. */
export function meanAreas(perClass: readonly (Areas | undefined)[]): Areas | undefined {
  const known = perClass.filter((areas) => areas !== undefined)
  const mean = (name: keyof Areas) => known.reduce((sum, areas) => sum + areas[name], 0) / known.length
  return known.length > 0 ? { rocAuc: mean('rocAuc'), averagePrecision: mean('averagePrecision') } : undefined
}

/** The confusion matrix, the rest first, of calling every row that scores above `threshold` positive. */
export function countsAbove(sweep: Sweep, threshold: number): number[][] {
  const { thresholds, truePositives, falsePositives, positives, negatives } = sweep
  let [low, high] = [0, thresholds.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (thresholds[middle] > threshold) low = middle + 1
    else high = middle
  }
  const [hits, alarms] = low > 0 ? [truePositives[low - 1], falsePositives[low - 1]] : [0, 0]
  return [
    [negatives - alarms, alarms],
    [positives - hits, hits],
  ]
}
