// CART by brute force: the twin of the tree kernels.
const sum = (values) => values.reduce((total, value) => total + value, 0)
const listOf = (length, make) => Array.from({ length }, (_, index) => make(index))

export function summaryOf(rows, { targets, weights, classCount, criterion }) {
  const weighted = (measure) =>
    rows.reduce((total, row) => total + (weights?.[row] ?? 1) * measure(targets[row]), 0)
  const weight = weighted(() => 1)
  if (classCount === 0) {
    const mean = weighted((target) => target) / weight
    return { weight, value: [mean], impurity: weighted((target) => (target - mean) ** 2) / weight }
  }
  const value = listOf(classCount, () => 0)
  for (const row of rows) value[targets[row]] += (weights?.[row] ?? 1) / weight
  const terms = value.map((share) => share * (criterion === 'gini' ? 1 - share : -Math.log2(share || 1)))
  return { weight, value, impurity: sum(terms) }
}

export function goesLeft({ threshold, missingGoLeft, leftCategories }, value) {
  if (Number.isNaN(value)) return missingGoLeft
  return leftCategories ? Boolean((leftCategories[value >> 5] >>> (value % 32)) & 1) : value <= threshold
}

/** The rows on each side of a question, and its gain. */
export function divide(rows, question, problem, whole = summaryOf(rows, problem)) {
  const column = problem.columns[question.feature]
  const [left, right] = [true, false].map((side) =>
    rows.filter((row) => goesLeft(question, column[row]) === side),
  )
  const parts = [left, right].map((part) => summaryOf(part, problem))
  const gain = whole.weight * whole.impurity - sum(parts.map(({ weight, impurity }) => weight * impurity))
  return { left, right, gain }
}

function questionsOf(rows, feature, { columns, categoryCounts }) {
  const seen = rows.map((row) => columns[feature][row])
  const values = [...new Set(seen)].filter((value) => !Number.isNaN(value)).toSorted((a, b) => a - b)
  const sides = seen.includes(NaN) ? [false, true] : [false]
  if (categoryCounts[feature] === 0) {
    const thresholds = values.map((value, at) => value / 2 + (values[at + 1] ?? Infinity) / 2)
    return sides.flatMap((missingGoLeft) =>
      thresholds.map((threshold) => ({ feature, threshold, missingGoLeft })),
    )
  }
  return listOf(2 ** values.length, (subset) => {
    const leftCategories = new Int32Array(8)
    values.forEach((code, at) => (leftCategories[code >> 5] |= ((subset >> at) & 1) << (code % 32)))
    return { feature, leftCategories, missingGoLeft: false }
  })
}

/** Tries every question. Of those that tie, it keeps the first column's lowest, with missing values on the right. */
export function bestSplit(rows, problem) {
  const whole = summaryOf(rows, problem)
  let best
  for (const question of problem.columns.flatMap((_, feature) => questionsOf(rows, feature, problem))) {
    const { left, right, gain } = divide(rows, question, problem, whole)
    if (Math.min(left.length, right.length) < problem.leastRows) continue
    if (!best || gain > best.gain + 1e-10) best = { ...question, gain }
  }
  return best
}

export function sourceOf(columns) {
  return {
    rowCount: columns[0].length,
    count: columns.length,
    read: (index, into) => into.set(columns[index]),
  }
}

export function targetOf({ targets, classCount, criterion }) {
  return classCount > 0
    ? { codes: Int32Array.from(targets), classCount, criterion }
    : { amounts: Float64Array.from(targets), criterion }
}

/**
 * Columns with few, many and mostly zero values, one of them a mirror image; targets that partly follow them. `codes`
 * adds a category, `gaps` is the share of missing values in every other column, and `heaviest` the widest ratio of weights.
 */
export function randomProblem(random, shape) {
  const { rows, features, classCount, levels, noise, codes = 0, gaps = 0, heaviest = 0 } = shape
  const makers = [
    () => random.below(levels),
    () => random.below(3),
    () => (random.below(6) ? 0 : random.below(levels)),
  ]
  const columns = listOf(features, (feature) => listOf(rows, makers[feature % makers.length]))
  const groups = listOf(rows, () => random.below(codes))
  const targets = listOf(rows, (row) => {
    const signal = (3 * columns[0][row]) / levels + columns[features - 1][row] / levels + (groups[row] % 3)
    if (classCount === 0) return signal + noise * random.normal()
    return random.uniform() < noise ? random.below(classCount) : Math.floor(signal) % classCount
  })
  columns.push(columns[0].map((value) => -value))
  const categoryCounts = columns.map(() => 0)
  if (codes > 0) {
    columns.unshift(groups.map((group) => 255 - 37 * group))
    categoryCounts.unshift(256)
  }
  return {
    ...shape,
    columns: columns.map((column, at) =>
      column.map((value) => (at % 2 === 0 && random.uniform() < gaps ? NaN : value)),
    ),
    targets,
    categoryCounts,
    weights: heaviest ? Float64Array.from(targets, () => heaviest ** -random.uniform()) : undefined,
  }
}
