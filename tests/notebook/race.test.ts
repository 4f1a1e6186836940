import { expect, test } from 'vitest'
import { optimiserNames } from '../../src/core/optimiser-terms.ts'
import { exportNotebook, runStep } from '../../src/index.ts'
import { landscapes } from '../../src/notebook/steps/race/landscapes.ts'
import { raceStep } from '../../src/notebook/steps/race/declaration.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain } from '../support/data.ts'
import { notebookOf } from '../support/notebooks.ts'
import { refusal } from '../support/refusals.ts'

const race = (params, options = {}) =>
  runStep('OptimiserRace', { params: { maxIter: 300, ...params }, ...options })
const typed = (formula, params = {}) => race({ landscape: 'formula', formula, ...params })
const outcomesOf = ({ summary }) =>
  Object.fromEntries(summary.standings.map((row) => [row.method, row.outcome]))

test.each([
  ['rosenbrock', [1, 1]],
  ['bowl', [2, 0.5]],
  ['beale', [3, 0.5]],
  ['rastrigin', [0, 0]],
  ['ackley', [0, 0]],
])('the winner on %s is at its known minimum', async (landscape, place) => {
  const { summary, headline } = await race({ landscape })
  const [{ x, y, value, outcome }] = summary.standings
  expect([outcome, landscapes[landscape].lowest]).toEqual(['arrived', 0])
  expectClose([x, y, value], [...place, 0], 1e-4)
  expect(headline).toContain('first to the minimum, 0')
})

test("all seventeen arrive at one of Himmelblau's four minima, and the tables agree", async () => {
  const { summary, tables } = await race({ landscape: 'himmelblau', methods: optimiserNames })
  const minima = [
    [3, 2],
    [-2.805118, 3.131312],
    [-3.77931, -3.283186],
    [3.584428, -1.848126],
  ]
  const paths = plain(tables.paths)
  expect(summary.standings).toHaveLength(17)
  for (const { method, outcome, steps, x, y } of summary.standings) {
    expect(outcome, method).toBe('arrived')
    expect(Math.min(...minima.map(([a, b]) => Math.hypot(x - a, y - b))), method).toBeLessThan(1e-3)
    const start = paths.method.indexOf(method)
    expect([paths.x[start], paths.y[start]]).toEqual([-0.3, -0.8])
    expect([paths.value[start + steps - 1] > 1e-6, paths.value[start + steps] <= 1e-6]).toEqual([true, true])
  }
  const { steps } = plain(tables.standings)
  expect(steps).toEqual(steps.toSorted((a, b) => a - b))
})

test('slopes get stuck in the egg box, and a run cut short is out of steps', async () => {
  const methods = ['newton', 'differentialEvolution']
  expect(outcomesOf(await race({ landscape: 'rastrigin', methods }))).toEqual({
    newton: 'stuck',
    differentialEvolution: 'arrived',
  })
  expect((await race({ methods: ['adam'], maxIter: 5 })).headline).toMatch(
    /^Nobody reaches the minimum, 0; Adam/,
  )
})

test("under a constraint those that cannot take it sit out, and the rest find scipy's answer", async () => {
  const methods = ['adam', 'newton', 'projectedGradient', 'augmentedLagrangian', 'cmaes']
  const { summary, warnings } = await race({ methods, constraints: 'x^2 + y^2 <= 1' })
  expect(warnings.map(({ message }) => message)).toEqual([
    'Adam and Newton sit out, as they take no constraints.',
  ])
  const { point, value } = fixture('optimisers').rosenbrockInDisc
  expect(summary.standings).toHaveLength(3)
  for (const row of summary.standings) expectClose([row.x, row.y, row.value], [...point, value], 1e-4)
})

test('an L1 term soft-thresholds the minimum', async () => {
  const result = await typed('(x - 3)^2 + (y - 0.5)^2', { l1: 2 })
  expect(Object.keys(outcomesOf(result))).toEqual(
    expect.arrayContaining(['fista', 'admm', 'coordinateDescent']),
  )
  for (const { x, y, value } of result.summary.standings) expectClose([x, y, value], [2, 0, 5.25], 1e-4)
})

test('a very gentle function is raced like any other', async () => {
  const { summary } = await typed('1e-12 * ((x - 1)^2 + y^2)', { methods: ['newton', 'gradientDescent'] })
  for (const { x, y } of summary.standings) expectClose([x, y], [1, 0], 1e-4)
})

test('divergence and impossible constraints are named', async () => {
  const { warnings } = await race({ learningRate: 1 })
  expect(warnings).toMatchObject([{ code: 'diverged', remedy: { params: { learningRate: 'auto' } } }])
  expect((await typed('x + y', { methods: ['lbfgs'] })).headline).toBe('Nobody finds a lowest point')
  expect((await race({ constraints: 'x > 1 and x < 0', maxIter: 50 })).headline).toContain(
    'meets the constraints',
  )
})

test('a leader that is still falling has not arrived', async () => {
  const result = await typed('x^2 - y^2', { methods: ['adam', 'newton'] })
  expect(outcomesOf(result)).toEqual({ adam: 'out of steps', newton: 'diverged' })
  expect(result.headline).toMatch(/^Nobody settles on a lowest point; Adam gets furthest/)
})

test('a search that ends on the edge of the map is not taken for a minimum unremarked', async () => {
  const { warnings } = await typed('(x - 50)^2 + y^2', { methods: ['cmaes'] })
  expect(warnings.map(({ code }) => code)).toEqual(['at-the-edge'])
})

test.each([
  [{ methods: ['sgd'] }, 'no optimiser "sgd"'],
  [{ methods: [null] }, 'no optimiser null'],
  [{ methods: ['adam'], l1: 1 }, 'None of the chosen optimisers can take the L1 term'],
  [{ start: [1] }, 'The start must be 2 numbers'],
  [{ region: [0, 1, 'a', 2] }, 'The region must be 4 numbers'],
  [{ region: [1, 1, 0, 2] }, 'from low to high'],
  [{ constraints: 'z < 1' }, 'Constraints: There is no variable "z"'],
  [{ constraints: Array(21).fill('x < 1').join(' and ') }, 'the limit is 20'],
  [{ landscape: 'formula', formula: '' }, 'Expected a value'],
  [{ landscape: 'formula', formula: 'log(-1 - x^2)' }, 'no finite value on the map'],
  [{ landscape: 'formula', formula: 'log(-x)' }, 'no finite value at the start'],
])('refuses %j', async (params, words) => {
  expect((await refusal(race(params))).message).toContain(words)
})

test('a heavy race is foreseen, and yields to Stop', async () => {
  const formula = Array(150).fill('sin(x * y) * cos(x - y)').join(' + ')
  const params = {
    landscape: 'formula',
    formula,
    constraints: '',
    maxIter: 5000,
    population: 1000,
    methods: ['genetic'],
  }
  expect(raceStep.seconds(undefined, params)).toBeGreaterThan(30)
  expect((await refusal(race(params, { signal: AbortSignal.timeout(50) }))).code).toBe('cancelled')
})

test('the Python export names the race as left out, and searches at random for the evolving samplers', async () => {
  const cells = [
    { id: 'race', op: 'OptimiserRace', params: { maxIter: 5 } },
    { id: 'data', op: 'Generate', params: { rows: 60 } },
    { id: 'tree', op: 'DecisionTreeClassifier', inputs: { table: 'data' } },
    ...['de', 'cmaes'].map((id) => ({
      id,
      op: 'Tune',
      inputs: { model: 'tree' },
      params: { sampler: id, trials: 3 },
    })),
  ]
  const { code, differences } = await exportNotebook(notebookOf(cells), 'python')
  const said = (id) =>
    differences
      .filter(({ cell }) => cell === id)
      .map(({ message }) => message)
      .join(' ')
  expect(said('race')).toMatch(/left out/i)
  for (const id of ['de', 'cmaes']) expect(said(id)).toContain('settings of its own, at random')
  expect(code.match(/= RandomizedSearchCV\(/g)).toHaveLength(2)
})
