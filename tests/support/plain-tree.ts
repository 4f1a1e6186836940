// CART by brute force: the twin of the tree kernels.
const sum = (values) => values.reduce((total, value) => total + value, 0)

export function valueOf(targets, classCount) {
  if (classCount === 0) return [sum(targets) / targets.length]
  return Array.from({ length: classCount }, (_, label) => {
    return targets.filter((target) => target === label).length / targets.length
  })
}

export function impurityOf(targets, classCount, criterion) {
  const value = valueOf(targets, classCount)
  if (criterion === 'gini') return 1 - sum(value.map((share) => share * share))
  if (criterion === 'entropy') return -sum(value.map((share) => (share > 0 ? share * Math.log2(share) : 0)))
  return sum(targets.map((target) => (target - value[0]) ** 2)) / targets.length
}

/** Tries every cut of every column. Of those that tie, it keeps the first column's lowest. */
export function bestSplit(rows, { columns, targets, classCount, criterion, leastRows }) {
  const mass = (part) =>
    part.length *
    impurityOf(
      part.map((row) => targets[row]),
      classCount,
      criterion,
    )
  const whole = mass(rows)
  let best
  columns.forEach((column, feature) => {
    const values = [...new Set(rows.map((row) => column[row]))].toSorted((a, b) => a - b)
    for (let index = 1; index < values.length; index++) {
      const left = rows.filter((row) => column[row] < values[index])
      const right = rows.filter((row) => column[row] >= values[index])
      if (Math.min(left.length, right.length) < leastRows) continue
      const gain = whole - mass(left) - mass(right)
      const threshold = values[index - 1] / 2 + values[index] / 2
      if (!best || gain > best.gain + 1e-10) best = { feature, threshold, gain, left, right }
    }
  })
  return best
}
