import fc from 'fast-check'
import { expect, test } from 'vitest'
import { nodeSplitter } from '../../src/compute/node-splitter.ts'
import { rankFeatures } from '../../src/compute/ranked-features.ts'
import { findLeaves } from '../../src/compute/tree-leaves.ts'
import { loadProblem } from '../../src/compute/tree-problem.ts'
import { questionAt } from '../../src/ml/trees/tree.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, size } from '../support/kernels.ts'
import {
  bestSplit,
  divide,
  goesLeft,
  randomProblem,
  sourceOf,
  summaryOf,
  targetOf,
} from '../support/plain-tree.ts'

const listOf = (length, make) => Array.from({ length }, (_, index) => make(index))

test('ranking agrees with a stable sort', () =>
  forAllKernelCases({ rows: size(3000) }, async (space, { rows }, random) => {
    const edges = [0, -0, 5e-324, -5e-324, 1e150, -1e150, 1, 1 + Number.EPSILON]
    const columns = [
      () => random.normal(),
      () => random.below(5) - 2,
      () => edges[random.below(edges.length)],
      () => (random.below(2) ? 1 : -1) * (1 + random.below(rows) * 1e-13),
      () => 1.7e12 + random.below(1e7),
      (row) => row,
      (row) => -row,
      () => 14.62,
    ].map((make) => listOf(rows, make))
    const { lists } = await rankFeatures(space, sourceOf(columns))
    columns.forEach((column, feature) => {
      const order = listOf(rows, (row) => row).toSorted((a, b) => column[a] - column[b] || 0)
      let rank = 0
      const entries = order.flatMap((row, at) => [
        row,
        at > 0 && column[row] > column[order[at - 1]] ? ++rank : rank,
      ])
      expect(lists.items.slice(2 * feature * rows, 2 * (feature + 1) * rows).join()).toBe(entries.join())
    })
  }))

/** Grows a tree level by level, checking every node against brute force. */
async function expectBruteForce(space, problem, levels) {
  const { columns, targets, classCount, codes, weights } = problem
  const ranked = await rankFeatures(space, sourceOf(columns))
  const loaded = await loadProblem(space, { ...problem, ...ranked, target: targetOf(problem) })
  const splitter = nodeSplitter(space, loaded, ranked.lists)
  let nodes = [{ start: 0, end: targets.length, source: 0, rows: targets.map((_, row) => row) }]
  for (let level = 0; level < levels && nodes.length > 0; level++) {
    const records = splitter.describe(nodes)
    const isOpen = nodes.map(({ rows }, node) => {
      const { weight, impurity, value } = summaryOf(rows, problem)
      const found = listOf(Math.max(classCount, 1), (item) => records.value(node, item))
      expectClose(
        [records.weight(node), records.impurity(node), found],
        [weight, impurity, value],
        weights ? 1e-8 : 1e-12,
      )
      expect(records.isMixed(node)).toBe(new Set(rows.map((row) => targets[row])).size > 1)
      return records.isMixed(node)
    })
    const splits = await splitter.findSplits(isOpen)
    nodes = nodes.flatMap(({ start, end, rows }, node) => {
      const [split, wanted] = [splits[node], isOpen[node] ? bestSplit(rows, problem) : undefined]
      expect(split === undefined).toBe(wanted === undefined)
      if (!wanted) return []
      const { feature, middle } = split
      const { left, right, gain } = divide(rows, split, problem)
      expectClose([split.gain, gain, middle], [wanted.gain, wanted.gain, start + left.length], 1e-8)
      // Rounding in the twin would decide ties between sets, or between weighted cuts.
      if (!codes && !weights) expect([feature, split.threshold]).toEqual([wanted.feature, wanted.threshold])
      if (!rows.some((row) => Number.isNaN(columns[feature][row])))
        expect(split.missingGoLeft).toBe(left.length > right.length)
      return [
        { start, end: middle, source: feature, rows: left },
        { start: middle, end, source: feature, rows: right },
      ]
    })
  }
}

const noise = fc.constantFrom(0.02, 0.3, 1)
const gaps = fc.constantFrom(0, 0, 0.1, 0.7)

test.each([
  ['gini', size(5, 2)],
  ['gini', size(40, 6)],
  ['entropy', size(20, 2)],
  ['squaredError', fc.constant(0)],
])('%s splits agree with brute force (%#)', (criterion, classCount) =>
  forAllKernelCases(
    {
      rows: size(150),
      features: size(5),
      levels: size(200),
      leastRows: fc.constantFrom(1, 1, 2, 7),
      classCount,
      noise,
      gaps,
      heaviest: fc.constantFrom(0, 0, 10, 1e4),
    },
    (space, shape, random) => expectBruteForce(space, randomProblem(random, { ...shape, criterion }), 8),
    30,
  ),
)

test.each([
  ['gini', fc.constant(2), fc.constant(1)],
  ['entropy', fc.constant(2), fc.constant(1)],
  ['squaredError', fc.constant(0), fc.constant(1)],
  ['gini', size(6, 3), size(6)],
  ['entropy', size(6, 3), size(6)],
])('%s splits of a category agree with trying every subset (%#)', (criterion, classCount, leastRows) =>
  forAllKernelCases(
    {
      rows: size(90),
      features: size(2),
      levels: size(9),
      codes: size(7),
      heaviest: fc.constantFrom(0, 100),
      classCount,
      leastRows,
      noise,
      gaps,
    },
    (space, shape, random) => expectBruteForce(space, randomProblem(random, { ...shape, criterion }), 5),
    15,
  ),
)

test('passing over blocks of a large node never loses its best Gini split', () =>
  forAllKernelCases(
    {
      rows: size(4500, 2100),
      features: size(4),
      levels: size(90, 30),
      leastRows: size(99),
      classCount: size(16, 2),
      noise,
      gaps,
    },
    (space, shape, random) =>
      expectBruteForce(space, randomProblem(random, { ...shape, criterion: 'gini' }), 4),
    8,
  ))

test('rows reach the leaves that a plain walk does', () =>
  forAllKernelCases(
    { rows: size(700), features: size(6), splits: size(40, 0) },
    async (space, shape, random) => {
      const columns = listOf(shape.features, () =>
        listOf(shape.rows, () => (random.below(9) ? random.below(256) : NaN)),
      )
      const isSplit = (node) => node < shape.splits
      const sets = random.below(3)
      const count = 2 * shape.splits + 1
      const tree = {
        feature: Int32Array.from(
          listOf(count, (node) => (isSplit(node) ? random.below(shape.features) : -1)),
        ),
        threshold: Float64Array.from(listOf(count, () => random.below(512) / 2)),
        missingGoLeft: Uint8Array.from(listOf(count, () => random.below(2))),
        categoryStart: Int32Array.from(listOf(count, () => Math.max(8 * random.below(sets + 1) - 8, -1))),
        categories: Int32Array.from(listOf(8 * sets, () => random.uint32())),
        left: Int32Array.from(listOf(count, (node) => (isSplit(node) ? 2 * node + 1 : -1))),
        depth: 6,
      }
      const walk = (row, node) => {
        if (!isSplit(node)) return node
        return walk(
          row,
          tree.left[node] + (goesLeft(questionAt(tree, node), columns[tree.feature[node]][row]) ? 0 : 1),
        )
      }
      expect([...(await findLeaves(space, tree, sourceOf(columns)))]).toEqual(
        listOf(shape.rows, (row) => walk(row, 0)),
      )
    },
  ))
