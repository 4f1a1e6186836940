import fc from 'fast-check'
import { expect, test } from 'vitest'
import { nodeSplitter } from '../../src/compute/node-splitter.ts'
import { rankFeatures } from '../../src/compute/ranked-features.ts'
import { growTrees, ranksByRow } from '../../src/compute/tree-growers.ts'
import { loadProblem } from '../../src/compute/tree-problem.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, size } from '../support/kernels.ts'
import { bestSplit, divide, randomProblem, sourceOf, summaryOf, targetOf } from '../support/plain-tree.ts'

/** Grows one tree on every feature, and calls `check` with each of its nodes, their rows and the rows' weights. */
async function checkTree(space, problem, seed, { isRandom, bootstraps, maxDepth }, check) {
  const { columns, targets, weights, leastRows } = problem
  const ranked = await rankFeatures(space, sourceOf(columns))
  const loaded = await loadProblem(space, {
    ...problem,
    ...ranked,
    target: targetOf(problem),
    weights: bootstraps ? undefined : weights,
  })
  const rules = {
    ranks: isRandom ? undefined : await ranksByRow(space, ranked),
    draws: bootstraps ? targets.length : 0,
    chances: bootstraps ? weights : undefined,
    featuresToDraw: columns.length,
    maxDepth,
    leastToSplit: 2 * leastRows,
    maxLeaves: 0,
    leastGain: 0,
  }
  async function collect({ records, nodeCount, repeats }) {
    const drawn = bootstraps ? { ...problem, weights: Float64Array.from(repeats) } : problem
    const queue = [{ node: 0, rows: [...targets.keys()].filter((row) => !bootstraps || repeats[row] > 0) }]
    if (bootstraps) expect(records.weight(0)).toBe(targets.length)
    for (const { node, rows } of queue) {
      const { weight, impurity, value } = summaryOf(rows, drawn)
      const found = [
        records.rows(node),
        records.weight(node),
        records.impurity(node),
        value.map((_, item) => records.value(node, item)),
      ]
      expectClose(found, [rows.length, weight, impurity, value], 1e-8)
      const split = records.split(node)
      if (records.isMixed(node) && records.depth(node) < maxDepth) await check(split, rows, drawn)
      if (!split) continue
      const { left, right, gain } = divide(rows, split, drawn)
      expectClose(split.gain, gain, 1e-7)
      expect(Math.min(left.length, right.length)).toBeGreaterThanOrEqual(leastRows)
      queue.push({ node: records.left(node), rows: left }, { node: records.left(node) + 1, rows: right })
    }
    return nodeCount - queue.length
  }
  expect((await growTrees(space, loaded, rules, [seed], collect).next()).value).toBe(0)
}

const criteria = [
  ['gini', size(6, 3)],
  ['entropy', size(6, 3)],
  ['squaredError', fc.constant(0)],
]

const smallProblems = {
  rows: size(200),
  features: size(3),
  levels: size(40),
  codes: size(5, 0),
  leastRows: fc.constantFrom(1, 1, 4),
  noise: fc.constantFrom(0.02, 0.5),
  gaps: fc.constantFrom(0, 0.3),
  heaviest: fc.constantFrom(0, 100),
  bootstraps: fc.boolean(),
}

test.each(criteria)("a forest's %s splits agree with brute force", (criterion, classCount) =>
  forAllKernelCases(
    { ...smallProblems, classCount },
    (space, shape, random) => {
      const leastRows = shape.classCount > 0 || shape.codes === 0 ? shape.leastRows : 1
      const problem = randomProblem(random, { ...shape, criterion, leastRows })
      return checkTree(space, problem, random.uniform(), { ...shape, maxDepth: 5 }, (split, rows, drawn) =>
        expectClose(split?.gain ?? -1, bestSplit(rows, drawn)?.gain ?? -1, 1e-8),
      )
    },
    20,
  ),
)

test.each(criteria)(
  'random %s splits gain what they say, and end only where no split is left',
  (criterion, classCount) =>
    forAllKernelCases(
      { ...smallProblems, classCount },
      (space, shape, random) => {
        const problem = randomProblem(random, { ...shape, criterion })
        return checkTree(
          space,
          problem,
          random.uniform(),
          { ...shape, isRandom: true, maxDepth: 999 },
          (split, rows, drawn) => {
            if (!split && shape.leastRows === 1) expect(bestSplit(rows, drawn)).toBeUndefined()
          },
        )
      },
      20,
    ),
)

/** The best gain of some rows, from the weighted scan of sorted lists, which trees.test.ts checks by brute force. */
async function gainByLists(space, rows, drawn) {
  const pick = (values) => rows.map((row) => values[row])
  const ranked = await rankFeatures(space, sourceOf(drawn.columns.map(pick)))
  const own = { ...drawn, targets: pick(drawn.targets), weights: Float64Array.from(pick(drawn.weights)) }
  const splitter = nodeSplitter(
    space,
    await loadProblem(space, { ...own, ...ranked, target: targetOf(own) }),
    ranked.lists,
  )
  splitter.describe([{ start: 0, end: rows.length, source: 0 }])
  return (await splitter.findSplits([true]))[0]?.gain
}

test.each([
  ['ranks of three bytes, stored by feature', 150_001, 7, 0],
  ['rows drawn hundreds of times', 3001, 2, 1e150],
  ['ranks of two bytes', 5003, 2, 0],
])('large nodes keep their best split, with %s', (_, rows, features, heaviest) =>
  forAllKernelCases(
    { classCount: size(16, 2) },
    (space, { classCount }, random) => {
      const shape = {
        rows,
        features,
        heaviest,
        classCount,
        levels: 1e6,
        noise: 0.3,
        leastRows: 1,
        criterion: 'gini',
      }
      const options = { bootstraps: true, maxDepth: rows > 1e5 ? 1 : 4 }
      return checkTree(space, randomProblem(random, shape), 0.5, options, async (split, own, drawn) =>
        expectClose(split.gain, await gainByLists(space, own, drawn), 1e-9),
      )
    },
    rows > 1e5 ? 1 : 4,
  ),
)
