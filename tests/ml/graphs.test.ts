import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import {
  findCommunities,
  graphComponents,
  graphMeasures,
  linkScores,
  searchGraph,
  tableFrom,
  topologicalOrder,
} from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const known = fixture('graphs')
const edges = (rows) => tableFrom(rows.map(([source, target, weight = 1]) => ({ source, target, weight })))
const chain = (count) => edges(Array.from({ length: count }, (_, at) => [at, at + 1]))
const load = async (name) => (known[name].rows ? edges(known[name].rows) : sample(name))
const nodesOf = (table) => plain(table).node.map(String)
const inOrder = (lists) => lists.toSorted((a, b) => (a[0] < b[0] ? -1 : 1))
function partition(table, column) {
  const { [column]: labels } = plain(table)
  const members = (label) => nodesOf(table).filter((_, at) => labels[at] === label)
  return inOrder([...new Set(labels)].map((label) => members(label).toSorted((a, b) => (a < b ? -1 : 1))))
}
const TRIANGLES = ['ab', 'bc', 'ca', 'de', 'ef', 'fd', 'cd'].map((pair) => pair.split(''))

describe.each(['karate', 'les-miserables', 'roads'])('%s, as NetworkX has it', (name) => {
  const directed = name === 'roads'

  test.each(['plain', 'strength', 'length'])('measures with %s weights', async (weightIs) => {
    const weights = weightIs === 'plain' ? {} : { weight: 'weight', weightIs }
    const { table, figures, warnings } = await graphMeasures(await load(name), { directed, ...weights })
    const wanted = known[name][weightIs]
    expect(warnings).toEqual([])
    expect(nodesOf(table)).toEqual(known[name].nodes)
    expect(Object.keys(plain(table))).toEqual(['node', ...Object.keys(wanted.columns)])
    for (const column in wanted.columns) expectClose(table.values(column), wanted.columns[column], 1e-9)
    for (const figure in wanted.figures) expectClose(figures[figure], wanted.figures[figure], 1e-9)
  })

  test('searches', async () => {
    const [table, wanted] = [await load(name), known[name].searches]
    for (const method of ['bfs', 'dfs'])
      expect(nodesOf((await searchGraph(table, { method, directed })).table)).toEqual(wanted[method])
    const visits = { dijkstra: 0, astar: 0 }
    for (const goal of known[name].nodes)
      for (const method in visits) {
        const found = await searchGraph(table, { method, goal, directed, weight: 'weight' })
        expect(found.distance).toBe(wanted.dijkstra[goal] ?? null)
        expect(found.path.at(-1)).toBe(goal in wanted.dijkstra ? goal : undefined)
        visits[method] += found.table.rowCount
      }
    expect(visits.astar).toBeLessThan(visits.dijkstra * 0.7)
  })
})

describe.each(['karate', 'les-miserables'])('%s, as NetworkX has it', (name) => {
  test('communities', async () => {
    const [table, wanted] = [await load(name), known[name].communities]
    const spread = await findCommunities(table, { method: 'labelPropagation' })
    expect(partition(spread.table, 'community')).toEqual(wanted.labels)
    expectClose(spread.modularity, wanted.labelsModularity, 1e-10)
    for (const seed of [0, 1, 2]) {
      expectClose((await findCommunities(table, { seed })).modularity, wanted.louvain, 0.005)
      expectClose(
        (await findCommunities(table, { seed, weight: 'weight' })).modularity,
        wanted.weightedLouvain,
        0.005,
      )
    }
    const count = async (resolution) =>
      partition((await findCommunities(table, { resolution })).table, 'community').length
    expect(await count(4)).toBeGreaterThan(await count(1))
  })

  test('link scores', async () => {
    const [table, { count, sums, top }] = [await load(name), known[name].links]
    const { source, target, commonNeighbours, adamicAdar } = plain(
      (await linkScores(table, { count: 5000 })).table,
    )
    expect(source).toHaveLength(count)
    expectClose(
      [commonNeighbours, adamicAdar].map((all) => all.reduce((sum, one) => sum + one)),
      sums,
      1e-10,
    )
    for (const [a, b, ...scores] of top) {
      const row = source.findIndex((end, at) => [`${a} ${b}`, `${b} ${a}`].includes(`${end} ${target[at]}`))
      expectClose([commonNeighbours[row], adamicAdar[row]], scores, 1e-10)
    }
    expectClose(
      (await linkScores(table, { count: 30 })).table.values('adamicAdar'),
      top.map((row) => row[3]),
      1e-10,
    )
    const byCount = await linkScores(table, { score: 'commonNeighbours', count: 1 })
    expect(plain(byCount.table).commonNeighbours).toEqual([Math.max(...commonNeighbours)])
    const own = await linkScores(table, { node: String(target[0]), count: 5000 })
    expect(own.table.rowCount).toBe([...source, ...target].filter((end) => end === target[0]).length)
  })
})

test('components and layers are those of NetworkX', async () => {
  const roads = await load('roads')
  expect(partition((await graphComponents(roads)).table, 'component')).toEqual(known.roads.weak)
  expect(partition((await graphComponents(roads, { directed: true })).table, 'component')).toEqual(
    known.roads.strong,
  )
  const { table } = await topologicalOrder(await load('tasks'))
  expect(partition(table, 'layer')).toEqual(known.tasks.layers)
  for (const [before, after] of known.tasks.rows)
    expect(nodesOf(table).indexOf(before)).toBeLessThan(nodesOf(table).indexOf(after))
})

test.each([1, 1e-14, 1e14])(
  'Louvain finds two triangles joined by an edge, at weights of %d',
  async (size) => {
    const { table, modularity } = await findCommunities(edges(TRIANGLES.map((pair) => [...pair, size])), {
      weight: 'weight',
    })
    expect(partition(table, 'community').map((group) => group.join(''))).toEqual(['abc', 'def'])
    expect(modularity).toBeCloseTo(0.357, 3)
  },
)

test('Dijkstra and A* find the distances that brute force does, with zeros, repeats and dead ends', async () => {
  const rows = fc.array(fc.tuple(fc.nat(7), fc.nat(7), fc.nat(9)), { maxLength: 20 })
  await fc.assert(
    fc.asyncProperty(rows, fc.boolean(), async (drawn, directed) => {
      const all = [[0, 1, 30], [6, 7, 30], ...drawn]
      const arcs = directed
        ? all
        : all.flatMap(([a, b, length]) => [
            [a, b, length],
            [b, a, length],
          ])
      const best = [0, ...Array.from({ length: 7 }, () => Infinity)]
      for (let round = 0; round < 8; round++)
        for (const [a, b, length] of arcs) best[b] = Math.min(best[b], best[a] + length)
      for (const method of ['dijkstra', 'astar']) {
        const { distance } = await searchGraph(edges(all), { method, directed, goal: '7', weight: 'weight' })
        expect(distance ?? Infinity).toBe(best[7])
      }
    }),
    { numRuns: 300 },
  )
})

test('names that objects have are ordinary nodes', async () => {
  const odd = {
    a: '__proto__',
    b: 'constructor',
    c: 'toString',
    d: 'hasOwnProperty',
    e: 'valueOf',
    f: 'length',
  }
  const renamed = edges(TRIANGLES.map((pair) => pair.map((node) => odd[node])))
  for (const work of [graphMeasures, graphComponents, findCommunities, searchGraph, linkScores]) {
    const [usual, unusual] = [await work(edges(TRIANGLES)), await work(renamed)].map(({ table }) =>
      Object.values(plain(table)),
    )
    expect(unusual).toEqual(usual.map((column) => column.map((value) => odd[value] ?? value)))
  }
  expect(nodesOf((await topologicalOrder(edges([['constructor', '__proto__']]))).table)).toEqual([
    'constructor',
    '__proto__',
  ])
  expect((await searchGraph(renamed, { start: 'toString', goal: '__proto__' })).path).toEqual([
    'toString',
    '__proto__',
  ])
})

test('gaps, loops and repeats are repaired, and said', async () => {
  const table = edges([
    ['a', 'b', 2],
    ['b', 'a', 3],
    ['c', 'c'],
    [null, 'a'],
  ])
  const measured = await graphMeasures(table, { weight: 'weight' })
  expect(measured.warnings.map(({ code }) => code)).toEqual(['missing-ends', 'self-loops', 'repeated-edges'])
  expect(plain(measured.table)).toMatchObject({
    node: ['a', 'b', 'c'],
    strength: [5, 5, 0],
    closeness: [2.5, 2.5, 0],
  })
  expect(measured.figures).toMatchObject({ components: 2, assortativity: null })
  expect((await searchGraph(table, { method: 'dijkstra', weight: 'weight', goal: 'b' })).distance).toBe(2)
  for (const method of ['louvain', 'labelPropagation'])
    expect(plain((await findCommunities(table, { method })).table).community).toEqual(['1', '1', '2'])
})

test('a graph without a cycle has Katz centrality, but no eigenvector', async () => {
  const { table, warnings } = await graphMeasures(chain(2), { directed: true, attenuation: 2 })
  expect(warnings.map(({ code }) => code)).toEqual(['no-eigenvector'])
  expectClose(
    table.values('katz'),
    [1, 3, 7].map((walks) => walks / Math.sqrt(59)),
    1e-12,
  )
})

test('a long chain overflows no stack, and work on it can be stopped', async () => {
  const long = chain(20_000)
  expect(new Set(plain((await graphComponents(long, { directed: true })).table).component).size).toBe(20_001)
  expect(plain((await topologicalOrder(long)).table).layer.at(-1)).toBe(20_001)
  expect((await searchGraph(long, { method: 'dfs', goal: '20000' })).distance).toBe(20_000)
  const measured = await graphMeasures(long, { directed: true })
  expect(measured.warnings.at(-1).remedy.params).toEqual({ paths: true })
  expect(measured.figures.diameter).toBeNull()
  const stopped = graphMeasures(long, { directed: true, paths: true, signal: AbortSignal.timeout(400) })
  expect((await refusal(stopped)).code).toBe('cancelled')
})

const weighted = { weight: 'weight', method: 'dijkstra' }
test.each([
  [
    /Row 2 has a negative weight of -1 in "weight"/,
    () =>
      searchGraph(
        edges([
          ['a', 'b'],
          ['b', 'c', -1],
        ]),
        weighted,
      ),
  ],
  [
    /Row 1 has no weight/,
    () =>
      searchGraph(
        edges([
          ['a', 'b', NaN],
          ['b', 'c'],
        ]),
        weighted,
      ),
  ],
  [/weight of 0.*above 0/, () => graphMeasures(edges([['a', 'b', 0]]), { weight: 'weight' })],
  [/negative weight/, () => findCommunities(edges([['a', 'b', -2]]), { weight: 'weight' })],
  [/must be numbers/, () => graphMeasures(edges([['a', 'b', 'much']]), { weight: 'weight' })],
  [/cycle: "a" → "b" → "c" → "a"/, () => topologicalOrder(edges([['z', 'a'], ...TRIANGLES.slice(0, 3)]))],
  [
    /cycle: "b" → "b"/,
    () =>
      topologicalOrder(
        edges([
          ['a', 'b'],
          ['b', 'b'],
        ]),
      ),
  ],
  [
    /no node "valjean". Did you mean "Valjean"/,
    async () => searchGraph(await load('les-miserables'), { goal: 'valjean' }),
  ],
  [
    /infinite with an attenuation of 0.5.*below 0.1487/,
    async () => graphMeasures(await load('karate'), { attenuation: 0.5 }),
  ],
  [/needs two columns/, () => linkScores(tableFrom({ only: [1, 2] }))],
  [/choose two/, () => linkScores(chain(2), { source: 'target', target: 'target' })],
  [/no edges/, () => graphComponents(edges([['a', 'a']]))],
  [/no column "nope"/, () => graphComponents(chain(2), { source: 'nope' })],
  [/walks of two edges/, () => linkScores(edges(Array.from({ length: 45_000 }, (_, at) => [-1, at])))],
  [
    /limit is 500,000/,
    () => linkScores(tableFrom({ a: new Float64Array(500_001), b: new Float64Array(500_001) })),
  ],
  [/Expected a table/, () => graphMeasures([])],
])('refuses with %s', async (message, work) => {
  expect((await refusal(work())).message).toMatch(message)
})
