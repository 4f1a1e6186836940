// Objectives to minimise, each with its space and its lowest possible value.
const real = (low, high) => ({ type: 'real', low, high })

export const branin = {
  space: { x: real(-5, 10), y: real(0, 15) },
  lowest: 5 / (4 * Math.PI),
  objective: ({ x, y }) =>
    (y - (5.1 * x * x) / (4 * Math.PI ** 2) + (5 * x) / Math.PI - 6) ** 2 +
    10 * (1 - 1 / (8 * Math.PI)) * Math.cos(x) +
    10,
}

const WELLS = [
  { depth: 1, rates: [10, 3, 17, 3.5, 1.7, 8], centre: [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886] },
  { depth: 1.2, rates: [0.05, 10, 17, 0.1, 8, 14], centre: [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991] },
  { depth: 3, rates: [3, 3.5, 1.7, 10, 17, 8], centre: [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.665] },
  { depth: 3.2, rates: [17, 8, 0.05, 10, 0.1, 14], centre: [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381] },
]

export const hartmann = {
  space: Object.fromEntries(WELLS[0].rates.map((_, axis) => [`x${axis}`, real(0, 1)])),
  lowest: -3.32237,
  objective: (params) =>
    WELLS.reduce((sum, { depth, rates, centre }) => {
      const squares = rates.reduce(
        (part, rate, axis) => part + rate * (params[`x${axis}`] - centre[axis]) ** 2,
        0,
      )
      return sum - depth * Math.exp(-squares)
    }, 0),
}

/** The error of ten trees on every third row of the digits, after learning from the others. */
export function forest({ fit }, digits, target) {
  const rows = Array.from({ length: digits.rowCount }, (_, row) => row)
  const [train, test] = [false, true].map((isHeld) =>
    digits.take(rows.filter((row) => (row % 3 === 0) === isHeld)),
  )
  const truth = Array.from(test.values(target))
  return {
    space: {
      maxDepth: { type: 'integer', low: 1, high: 20 },
      minSamplesLeaf: { type: 'integer', low: 1, high: 50, log: true },
      maxFeatures: { type: 'integer', low: 1, high: 64, log: true },
      maxSamples: real(0.05, 1),
      criterion: { type: 'choice', values: ['gini', 'entropy'] },
    },
    lowest: 0,
    async objective(params) {
      const options = { target, params: { ...params, nEstimators: 10 }, threads: 1 }
      const model = await fit('RandomForestClassifier', train, options)
      const predicted = (await model.predict(test, { threads: 1 })).values('prediction')
      return truth.filter((label, row) => label !== predicted[row]).length / truth.length
    },
  }
}
