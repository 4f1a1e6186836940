import fc from 'fast-check'
import { expect, test } from 'vitest'
import { binFeatures } from '../../src/compute/binned-features.ts'
import { BoostScores } from '../../src/compute/boost-scores.ts'
import { addLeafValues } from '../../src/compute/boosted-trees.ts'
import { HistogramSplitter } from '../../src/compute/histogram-splitter.ts'
import { goesLeftAt } from '../../src/ml/trees/tree.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, size } from '../support/kernels.ts'

const sum = (values) => values.reduce((total, value) => total + value, 0)

test('log loss and its slopes are those of the plain formulas', () =>
  forAllKernelCases(
    { rows: size(700), classes: size(5, 2), isWeighted: fc.boolean(), reach: fc.constantFrom(1, 10, 300) },
    async (space, { rows, classes, isWeighted, reach }, random) => {
      const targets = Float64Array.from({ length: rows }, () => random.below(classes))
      const weights = targets.map(() => (isWeighted ? 0.1 + random.uniform() : 1))
      const outputs = Array.from({ length: classes > 2 ? classes : 1 }, () => 0)
      const loss = { kind: classes > 2 ? 'softmax' : 'logistic' } as const
      const scored = new BoostScores(
        space,
        loss,
        { targets, weights: isWeighted ? weights : undefined },
        outputs,
      )
      scored.scores.items.set(scored.scores.items.map(() => reach * (2 * random.uniform() - 1)))
      const shares = Array.from(targets, (_, row) => {
        const odds = outputs.map((_zero, output) => Math.exp(scored.scoresOf(output).items[row]))
        const all = classes > 2 ? odds : [1, ...odds]
        return all.map((one) => one / sum(all))
      })
      const losses = shares.map((own, row) => -weights[row] * Math.log(own[targets[row]]))
      expectClose(await scored.assess(), sum(losses) / sum(weights), 1e-10)
      const slopes = shares.map((own, row) => [
        weights[row] * (own.at(-1) - Number(targets[row] === classes - 1)),
        weights[row] * own.at(-1) * (1 - own.at(-1)),
      ])
      const { pairs, hessianMass } = scored.slopesOf(outputs.length - 1)
      expectClose(pairs.items, slopes, 1e-7)
      expectClose(hessianMass, sum(slopes.map(([, hessian]) => hessian)), 1e-6)
    },
    30,
  ))

/** Tries every threshold, with the missing values on either side. */
function plainBestGain(columns, rows, gradients, { l2, minSamplesLeaf }) {
  const score = (some) => sum(some.map((row) => gradients[row])) ** 2 / (some.length + l2)
  const gains = columns.flatMap((column) =>
    [0, 1, 2, 3, 4].flatMap((threshold) =>
      [true, false].map((missingGoLeft) => {
        const goesLeft = (row) => (Number.isNaN(column[row]) ? missingGoLeft : column[row] <= threshold)
        const sides = [rows.filter(goesLeft), rows.filter((row) => !goesLeft(row))]
        return sides.some(({ length }) => length < minSamplesLeaf) ? 0 : sum(sides.map(score)) - score(rows)
      }),
    ),
  )
  return Math.max(0, ...gains)
}

test('each node gets the best split, and each child the right rows', () =>
  forAllKernelCases(
    { rowCount: size(1300, 2), count: size(37), l2: fc.constantFrom(0, 3), minSamplesLeaf: size(9) },
    async (space, { rowCount, count, ...rules }, random) => {
      const draw = (value) => Float64Array.from({ length: rowCount }, value)
      const columns = Array.from({ length: count }, () =>
        draw(() => (random.below(9) ? random.below(5) : NaN)),
      )
      const gradients = draw(() => Math.fround(random.normal()))
      const scored = new BoostScores(
        space,
        { kind: 'squared' },
        { targets: gradients.map((value) => -value) },
        [0],
      )
      await scored.assess()
      const source = { rowCount, count, read: (column, into) => into.set(columns[column]) }
      const binned = await binFeatures(space, source, { mostBins: 255, categoryCounts: columns.map(() => 0) })
      const splitter = new HistogramSplitter(space, binned, rules)

      async function check(node, rows, depth) {
        const { split } = node
        expect(splitter.rowsOf(node).items.toSorted().join()).toBe(rows.join())
        expectClose(split?.gain ?? 0, plainBestGain(columns, rows, gradients, rules), 1e-9)
        if (!split || depth === 2) return
        const values = columns[split.feature]
        const goesLeft = (row) =>
          Number.isNaN(values[row]) ? split.missingGoLeft : values[row] <= split.threshold
        const [left, right] = await splitter.divide(node, split, true)
        await check(left, rows.filter(goesLeft), depth + 1)
        await check(
          right,
          rows.filter((row) => !goesLeft(row)),
          depth + 1,
        )
      }
      await check(await splitter.root(scored.slopesOf(0)), [...gradients.keys()], 0)
    },
    15,
  ))

/** Full, with its nodes level by level. Feature 0 is a category. */
function randomTree(random, depth) {
  const splits = 2 ** depth - 1
  const each = (Type, item) => Type.from({ length: 2 * splits + 1 }, (_, node) => item(node))
  const feature = each(Int32Array, (node) => (node < splits ? random.below(3) : -1))
  return {
    depth,
    feature,
    left: each(Int32Array, (node) => (node < splits ? 2 * node + 1 : -1)),
    threshold: each(Float64Array, () => random.below(255)),
    missingGoLeft: each(Uint8Array, () => random.below(2)),
    categoryStart: each(Int32Array, (node) => (feature[node] === 0 ? 8 * node : -1)),
    categories: Int32Array.from({ length: 8 * splits }, () => random.uniform() * 2 ** 32),
    value: each(Float64Array, () => random.normal()),
  }
}

test("each output's score is the sum of its trees' leaves", () =>
  forAllKernelCases(
    { rowCount: size(90), outputs: size(3), rounds: size(5) },
    async (space, { rowCount, outputs, rounds }, random) => {
      const trees = Array.from({ length: outputs * rounds }, () => randomTree(random, random.below(5)))
      const values = Array.from({ length: 3 * rowCount }, () => (random.below(6) ? random.below(255) : NaN))
      const expected = new Float64Array(outputs * rowCount)
      for (const [index, tree] of trees.entries()) {
        for (let row = 0; row < rowCount; row++) {
          let node = 0
          while (tree.left[node] >= 0)
            node =
              tree.left[node] + Number(!goesLeftAt(tree, node, values[tree.feature[node] * rowCount + row]))
          expected[(index % outputs) * rowCount + row] += tree.value[node]
        }
      }
      const scores = space.allocate(Float64Array, expected.length)
      await addLeafValues(space, trees, { rowCount, columns: space.copyIn(Float64Array, values), scores })
      expect([...scores.items]).toEqual([...expected])
    },
    20,
  ))
