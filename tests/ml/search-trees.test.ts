import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { buildKdTree } from '../../src/compute/kd-tree.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { shapeFromPreorder } from '../../src/core/preorder.ts'
import { Random, sequence } from '../../src/core/random.ts'
import { binarySearchTree, searchPoints, tableFrom } from '../../src/index.ts'
import { planePoints } from '../../src/ml/plane/points.ts'
import { buildBoxTree } from '../../src/ml/search-trees/boxes.ts'
import { matrixOf } from '../support/kernels.ts'
import { refusal } from '../support/refusals.ts'

/** The tree that some keys make when they are inserted in turn, by the definition. */
function grown([key, ...rest]) {
  if (key === undefined) return undefined
  return {
    key,
    left: grown(rest.filter((other) => other < key)),
    right: grown(rest.filter((other) => other > key)),
  }
}
const heightOf = (node) => (node ? 1 + Math.max(heightOf(node.left), heightOf(node.right)) : 0)
const postorderOf = (node) => (node ? [...postorderOf(node.left), ...postorderOf(node.right), node.key] : [])
const preorderOf = (node, depth = 0, parent?) =>
  node
    ? [
        { key: node.key, depth, parent },
        ...[node.left, node.right].flatMap((child) => preorderOf(child, depth + 1, node.key)),
      ]
    : []
const isBalanced = (node) =>
  !node ||
  (Math.abs(heightOf(node.left) - heightOf(node.right)) < 2 &&
    isBalanced(node.left) &&
    isBalanced(node.right))
const keysOf = (nodes) => nodes.map(({ key }) => key)

describe('binary search trees', () => {
  test.each([false, true])('act as a set does, and keep their shape, with balanced %s', (balanced) => {
    const operation = fc.tuple(fc.constantFrom('insert', 'insert', 'find', 'remove'), fc.nat(40))
    const property = fc.property(fc.array(operation, { maxLength: 150, size: 'max' }), (operations) => {
      const [tree, set] = [binarySearchTree([], { balanced }), new Set<number>()]
      for (const [verb, key] of operations) {
        expect(tree[verb](key)).toBe(set.has(key) !== (verb === 'insert'))
        if (verb === 'insert') set.add(key)
        if (verb === 'remove') set.delete(key)
        const root = grown(tree.traverse('preorder'))
        expect([tree.size, tree.height, !balanced || isBalanced(root)]).toEqual([
          set.size,
          heightOf(root),
          true,
        ])
      }
      const root = grown(tree.traverse('preorder'))
      const nodes = preorderOf(root)
      expect(tree.traverse()).toEqual([...set].sort((a, b) => a - b))
      expect(shapeFromPreorder(tree.traverse('preorder'))).toEqual(nodes)
      expect(tree.traverse('postorder')).toEqual(postorderOf(root))
      expect(tree.traverse('levelorder')).toEqual(keysOf(nodes.toSorted((a, b) => a.depth - b.depth)))
    })
    fc.assert(property, { numRuns: 60 })
  })

  test('a plain tree hangs each key where it falls, and a removed key gives way to the next larger', () => {
    const keys = [...new Random(1).permutation(50)]
    const tree = binarySearchTree(keys, { balanced: false })
    expect(tree.traverse('preorder')).toEqual(keysOf(preorderOf(grown(keys))))
    const letters = binarySearchTree('dbgafhe'.split(''), { balanced: false })
    letters.remove('d')
    expect(letters.traverse('levelorder').join('')).toBe('ebgafh')
  })

  test('sorted keys make a chain of a plain tree, and a perfect balanced one', () => {
    const chain = binarySearchTree(sequence(2047), { balanced: false })
    expect([chain.height, chain.traverse('postorder')[0]]).toEqual([2047, 2046])
    expect(binarySearchTree(sequence(2047)).height).toBe(11)
  })

  test.each([
    [() => binarySearchTree([1, NaN]), /must be a number, like the others; got NaN/],
    [() => binarySearchTree(['a']).find(1), /must be a string/],
    [() => binarySearchTree([null]), /a number or a string/],
    [() => binarySearchTree(7), /must be a list/],
    [() => binarySearchTree([1]).traverse('sideways'), /order must be "inorder"/],
    [() => binarySearchTree([1], { avl: true }), /no parameter "avl"/],
  ])('refuse bad input %#', (work, message) => expect(work).toThrow(message))
})

function bruteForce(x, y, [across, up]) {
  return x
    .map((_, row) => ({ row, distance: Math.sqrt((x[row] - across) ** 2 + (y[row] - up) ** 2) }))
    .filter(({ distance }) => distance >= 0)
    .sort((a, b) => a.distance - b.distance)
}

function scattered(count) {
  const random = new Random(count)
  const column = () => Array.from({ length: count }, () => random.uniform())
  return { x: column(), y: column() }
}

const boxTreeOf = (columns, tree, leafSize) =>
  buildBoxTree(planePoints('', tableFrom(columns), { x: null, y: null }), { tree, leafSize }, {})

describe.each(['kd', 'quad'])('the %s tree', (tree) => {
  test('finds what brute force does, with ties, gaps, and values finer than float32', async () => {
    const cases = fc.record({
      points: fc.array(fc.tuple(fc.nat(15), fc.nat(15)), { minLength: 1, maxLength: 400, size: 'max' }),
      unit: fc.constantFrom(1, 0.1, 1e-9),
      from: fc.tuple(fc.nat(20), fc.nat(20)),
      count: fc.integer({ min: 1, max: 30 }),
      steps: fc.nat(8),
      leafSize: fc.integer({ min: 4, max: 40 }),
    })
    const property = fc.asyncProperty(cases, async ({ points, unit, from, count, steps, leafSize }) => {
      const [x, y] = [0, 1].map((axis) => [NaN, 5, ...points.map((point) => point[axis] * unit)])
      const [at, radius] = [from.map((value) => value * unit), steps * unit]
      const all = bruteForce(x, y, at)
      const search = async (query) =>
        (await searchPoints(tableFrom({ x, y }), { tree, at, leafSize, ...query })).matches
      expect(await search({ count })).toEqual(all.slice(0, count))
      expect(await search({ radius })).toEqual(all.filter(({ distance }) => distance <= radius))
    })
    await fc.assert(property, { numRuns: 100 })
  })

  test('prunes nearly all of a large table, and keeps its leaves few', async () => {
    const { x, y } = scattered(70_000)
    const { matches, measured, pruned, warnings } = await searchPoints(tableFrom({ x, y }), {
      tree,
      at: [0.3, 0.6],
    })
    expect(matches).toEqual(bruteForce(x, y, [0.3, 0.6]).slice(0, 5))
    expect(measured).toBeLessThan(700)
    expect(measured + pruned).toBe(70_000)
    expect(warnings.map(({ code }) => code)).toEqual(['leaf-size'])
  })

  test('measures one leaf of hundreds of identical rows', async () => {
    const same = Array.from({ length: 900 }, () => 14.62)
    const { matches, measured } = await searchPoints(tableFrom({ x: same, y: same }), { tree })
    expect(matches).toEqual([0, 1, 2, 3, 4].map((row) => ({ row, distance: 0 })))
    expect(measured).toBeLessThanOrEqual(16)
  })

  test('splits each box into parts that do not overlap', async () => {
    const { boxes } = await boxTreeOf(scattered(777), tree, 4)
    const areApart = (a, b) => a.right < b.left || b.right < a.left || a.top < b.bottom || b.top < a.bottom
    for (const { start, end, children } of boxes) {
      const parts = children.map((child) => boxes[child])
      expect(parts.length > 0).toBe(end - start > 4)
      expect(parts.every((one) => parts.every((other) => one === other || areApart(one, other)))).toBe(true)
    }
    expect(Math.max(...boxes.map(({ children }) => children.length))).toBe(tree === 'kd' ? 2 : 4)
  })
})

test("the k-d tree's boxes are those that the kernel holds", async () => {
  const { x, y } = scattered(300)
  const { boxes } = await boxTreeOf({ x, y }, 'kd', 16)
  const corners = boxes
    .toSorted((a, b) => a.depth - b.depth)
    .flatMap(({ left, bottom, right, top }) => [left, bottom, 0, 0, right, top, 0, 0])
  await Workspace.within({}, async (space) => {
    const matrix = matrixOf(
      space,
      x.map((value, row) => [value, y[row]]),
    )
    expect([...(await buildKdTree(space, matrix, 16)).boxes.items]).toEqual(corners.map(Math.fround))
  })
})

test.each([
  [{ at: [1] }, /two numbers/],
  [{ at: [1, NaN] }, /two numbers/],
  [{ at: null }, /two numbers/],
  [{ radius: -1 }, /radius must be/],
  [{ tree: 'oak' }, /tree must be/],
  [{ k: 3 }, /no parameter "k"/],
])('searchPoints refuses %j', async (options, message) => {
  expect((await refusal(searchPoints(tableFrom(scattered(9)), options))).message).toMatch(message)
})

test('searchPoints says when there are fewer rows than neighbours', async () => {
  const { matches, warnings } = await searchPoints(tableFrom(scattered(3)))
  expect([matches.length, warnings[0].message]).toEqual([
    3,
    '5 neighbours are wanted, but the tree has only 3 rows.',
  ])
})
