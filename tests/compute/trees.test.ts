import fc from 'fast-check'
import { expect, test } from 'vitest'
import { nodeSplitter } from '../../src/compute/node-splitter.ts'
import { rankFeatures } from '../../src/compute/ranked-features.ts'
import { findLeaves } from '../../src/compute/tree-leaves.ts'
import { loadTarget } from '../../src/compute/tree-target.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, size } from '../support/kernels.ts'
import { bestSplit, impurityOf, valueOf } from '../support/plain-tree.ts'

const listOf = (length, make) => Array.from({ length }, (_, index) => make(index))

function sourceOf(columns) {
  return {
    rowCount: columns[0].length,
    count: columns.length,
    read: (index, into) => into.set(columns[index]),
  }
}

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
  const { columns, targets, classCount, criterion, leastRows } = problem
  const target =
    classCount > 0 ? { codes: Int32Array.from(targets), classCount } : { amounts: Float64Array.from(targets) }
  const ranked = await rankFeatures(space, sourceOf(columns))
  const splitter = nodeSplitter(space, ranked, await loadTarget(space, { ...target, criterion }), {
    leastRows,
  })
  let nodes = [{ start: 0, end: targets.length, source: 0, rows: targets.map((_, row) => row) }]
  for (let level = 0; level < levels && nodes.length > 0; level++) {
    const { values, impurities, isMixed } = splitter.describe(nodes)
    const own = nodes.map(({ rows }) => rows.map((row) => targets[row]))
    expectClose(
      values,
      own.map((part) => valueOf(part, classCount)),
      1e-12,
    )
    expectClose(
      impurities,
      own.map((part) => impurityOf(part, classCount, criterion)),
      1e-12,
    )
    const isOpen = own.map((part) => new Set(part).size > 1)
    expect(Array.from(isMixed, Boolean)).toEqual(isOpen)
    const splits = await splitter.findSplits(isOpen)
    nodes = nodes.flatMap(({ start, end, rows }, node) => {
      const wanted = isOpen[node] ? bestSplit(rows, problem) : undefined
      if (!wanted) {
        expect(splits[node]).toBeUndefined()
        return []
      }
      const { feature, threshold, left, right, gain } = wanted
      const middle = start + left.length
      expect(splits[node]).toEqual({ feature, threshold, middle, gain: expect.closeTo(gain, 8) })
      return [
        { start, end: middle, source: feature, rows: left },
        { start: middle, end, source: feature, rows: right },
      ]
    })
  }
}

/** Columns with few, many and mostly zero values, one of them a mirror image; targets that partly follow them. */
function randomProblem(random, { rows, features, classCount, levels, noise }) {
  const makers = [
    () => random.below(levels),
    () => random.below(3),
    () => (random.below(6) ? 0 : random.below(levels)),
  ]
  const columns = listOf(features, (feature) => listOf(rows, makers[feature % makers.length]))
  columns.push(columns[0].map((value) => -value))
  const targets = listOf(rows, (row) => {
    const signal = (3 * columns[0][row]) / levels + columns[features - 1][row] / levels
    if (classCount === 0) return signal + noise * random.normal()
    return random.uniform() < noise ? random.below(classCount) : Math.floor(signal) % classCount
  })
  return { columns, targets, classCount }
}

const noise = fc.constantFrom(0.02, 0.3, 1)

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
    },
    (space, shape, random) =>
      expectBruteForce(space, { ...randomProblem(random, shape), criterion, leastRows: shape.leastRows }, 8),
    40,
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
    },
    (space, shape, random) =>
      expectBruteForce(
        space,
        { ...randomProblem(random, shape), criterion: 'gini', leastRows: shape.leastRows },
        4,
      ),
    8,
  ))

test('rows reach the leaves that a plain walk does', () =>
  forAllKernelCases(
    { rows: size(700), features: size(6), splits: size(40, 0) },
    async (space, shape, random) => {
      const columns = listOf(shape.features, () => listOf(shape.rows, () => random.below(9)))
      const isSplit = (node) => node < shape.splits
      const count = 2 * shape.splits + 1
      const tree = {
        feature: Int32Array.from(
          listOf(count, (node) => (isSplit(node) ? random.below(shape.features) : -1)),
        ),
        threshold: Float64Array.from(listOf(count, () => random.below(16) / 2)),
        left: Int32Array.from(listOf(count, (node) => (isSplit(node) ? 2 * node + 1 : -1))),
        depth: 6,
      }
      const walk = (row, node) => {
        if (!isSplit(node)) return node
        return walk(row, tree.left[node] + (columns[tree.feature[node]][row] <= tree.threshold[node] ? 0 : 1))
      }
      expect([...(await findLeaves(space, tree, sourceOf(columns)))]).toEqual(
        listOf(shape.rows, (row) => walk(row, 0)),
      )
    },
  ))
