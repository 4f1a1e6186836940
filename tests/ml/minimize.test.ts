import { describe, expect, test } from 'vitest'
import { loadMaths } from '../../src/compute/scalar-maths.ts'
import { optimiserNames, optimiserTerms } from '../../src/core/optimiser-terms.ts'
import { minimize } from '../../src/index.ts'
import { formulaFunction } from '../../src/ml/optimise/formula.ts'
import { expectClose } from '../support/close.ts'
import { fixture } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const expected = fixture('optimisers')
const { rows, target } = expected
const repeated = (count, item) => Array.from({ length: count }, () => item)
const searches = optimiserNames.filter((name) => optimiserTerms[name].searches)
const descents = optimiserNames.filter((name) => !searches.includes(name))

const residuals = (weights) =>
  rows.map((row, index) => row.reduce((sum, item, at) => sum + item * weights[at], -target[index]))
const squaredError = (weights) =>
  residuals(weights).reduce((sum, miss) => sum + miss * miss, 0) / (2 * rows.length)
const regression = {
  start: repeated(12, 0),
  gradient(weights) {
    const misses = residuals(weights)
    return weights.map(
      (_, at) => misses.reduce((sum, miss, row) => sum + miss * rows[row][at], 0) / rows.length,
    )
  },
}
const ROSENBROCK = '(1 - x)^2 + 100 * (y - x^2)^2'
const rosenbrock = (x) =>
  x.slice(1).reduce((sum, next, at) => sum + 100 * (next - x[at] ** 2) ** 2 + (1 - x[at]) ** 2, 0)
const rastrigin = (x) =>
  x.reduce((sum, item) => sum + 10 + (item - 1) ** 2 - 10 * Math.cos(2 * Math.PI * item), 0)

describe('derivatives of a formula', () => {
  async function derivativesOf(formula, at) {
    const { evaluate, bend } = formulaFunction(formula, ['x', 'y'], await loadMaths())
    const point = Float64Array.from(at)
    return { ...evaluate(point), hessian: [bend(point, 0), bend(point, 1)] }
  }

  test.each(expected.derivatives)('$formula', async ({ formula, value, gradient, hessian }) => {
    const found = await derivativesOf(formula, [0.3, 0.7])
    expectClose([found.value, ...found.gradient], [value, ...gradient], 1e-10)
    expectClose(found.hessian, hessian, 1e-5)
  })

  test.each([
    ['log1p(x * y)', [1, 1], [0.5, 0.5], [-0.25, 0.25, 0.25, -0.25]],
    ['abs(x) * max(y, 1, x)', [-2, 3], [-3, 2], [0, -1, -1, 0]],
    ['clip(x, 0, 1) + min(x * x, y)', [2, 5], [4, 0], [2, 0, 0, 0]],
    ['x^1 + x^2 + y^0', [0, 0], [1, 0], [2, 0, 0, 0]],
    ['y', [4, 5], [0, 1], [0, 0, 0, 0]],
  ])('%s at %j, worked by hand', async (formula, at, gradient, hessian) => {
    const found = await derivativesOf(formula, at)
    expectClose([found.gradient, found.hessian], [gradient, hessian], 1e-14)
  })
})

describe('smooth functions', () => {
  test.each(descents)("%s finds NumPy's least squares in 12 dimensions", async (method) => {
    const found = await minimize(squaredError, { ...regression, method, maxIter: 20_000 })
    expect(found.end).toBe('converged')
    expectClose(found.point, expected.leastSquares, 1e-5)
  })

  test.each(descents)("%s follows Rosenbrock's valley to (1, 1)", async (method) => {
    const found = await minimize(ROSENBROCK, { method, start: [-1.2, 1], maxIter: 50_000, tol: 1e-4 })
    expect(found.end).toBe('converged')
    expectClose(found.point, [1, 1], 1e-3)
  })

  test.each(['lbfgs', 'conjugateGradient', 'newton'])(
    '%s needs no gradient, in 10 dimensions',
    async (method) => {
      let calls = 0
      const found = await minimize((x) => (calls++, rosenbrock(x)), {
        method,
        start: repeated(10, 0),
        tol: 1e-6,
      })
      expectClose(found.point, repeated(10, 1), 1e-5)
      expect(found.evaluations).toBe(calls)
    },
  )

  test('a quadratic takes Newton one step, and Newton leaves a hilltop downwards', async () => {
    const bowl = await minimize('(a - 3)^2 + 50 * (a + b)^2', {
      method: 'newton',
      start: [9, 9],
      variables: ['a', 'b'],
    })
    expect(bowl.iterations).toBe(1)
    expectClose(bowl.point, [3, -3], 1e-12)
    expectClose((await minimize('cos(x)', { method: 'newton', start: [0.1] })).value, -1, 1e-12)
  })

  test.each([
    ['gradientDescent', [1, 0.8, 0.64]],
    ['momentum', [1, 0.8, 0.46]],
    ['adam', [1, 0.9, 0.800412]],
  ])("%s takes the textbook's steps on x²", async (method, path) => {
    const seen = []
    const onStep = ({ point }) => seen.push(point[0])
    await minimize('x^2', { method, start: [1], learningRate: 0.1, maxIter: 2, onStep })
    expectClose(seen, path, 1e-6)
  })
})

describe('an L1 term', () => {
  const zeros = (point) => Array.from(point, (item) => item === 0)

  test.each(['fista', 'coordinateDescent', 'admm', 'lbfgs', 'augmentedLagrangian'])(
    "%s finds scikit-learn's lasso, with its exact zeros",
    async (method) => {
      const found = await minimize(squaredError, { ...regression, method, l1: 0.1 })
      expect(found.end).toBe('converged')
      expectClose(found.point, expected.lasso, 1e-5)
      expect(zeros(found.point)).toEqual(zeros(expected.lasso))
    },
  )

  test.each(['fista', 'coordinateDescent', 'admm', 'augmentedLagrangian'])(
    '%s finds the positive lasso',
    async (method) => {
      const bounds = repeated(12, [0, Infinity])
      const found = await minimize(squaredError, { ...regression, method, l1: 0.02, bounds })
      expectClose(found.point, expected.positiveLasso, 1e-5)
    },
  )
})

describe.each(['projectedGradient', 'augmentedLagrangian'])('%s', (method) => {
  test("finds scipy's bounded least squares", async () => {
    const found = await minimize(squaredError, { ...regression, method, bounds: repeated(12, [-0.1, 0.2]) })
    expect([found.end, found.violation]).toEqual(['converged', 0])
    expectClose(found.point, expected.boxed, 1e-5)
  })

  test("solves Hock and Schittkowski's problem 71 as SLSQP does", async () => {
    const found = await minimize('x1 * x4 * (x1 + x2 + x3) + x3', {
      method,
      start: [1, 5, 5, 1],
      bounds: repeated(4, [1, 5]),
      constraints: [
        { value: (x) => x[0] * x[1] * x[2] * x[3] - 25, relation: '>=' },
        'x1^2 + x2^2 + x3^2 + x4^2 = 40',
      ],
    })
    const { point, value } = expected.hockSchittkowski71
    expectClose([found.point, found.value], [point, value], 1e-5)
  })

  test.each([
    [ROSENBROCK, 'x^2 + y^2 <= 1', [-1.2, 1], expected.rosenbrockInDisc.point],
    ['3 * x + 4 * y', 'x^2 + y^2 = 1', [0, 0], [-0.6, -0.8]],
    [
      '-3 * x - 5 * y',
      'x <= 4 and 2 * y <= 12 and 3 * x + 2 * y <= 18 and x >= 0 and y >= 0',
      [0, 0],
      [2, 6],
    ],
    ['(x - 0.1)^2 + y^2', 'x^2 + y^2 >= 1', [-1, 2], [1, 0]],
    ['y^2 - x^4', 'x <= 2 and x >= -1', [1, 1], [2, 0]],
  ])('minimises %s where %s', async (formula, constraint, start, point) => {
    const found = await minimize(formula, { method, start, constraints: [constraint] })
    expect(found.end).toBe('converged')
    expectClose(found.point, point, 1e-5)
  })

  test('says when nothing meets the constraints', async () => {
    const found = await minimize('x^2', { method, start: [0], constraints: ['x >= 2 and x <= 1'] })
    expect(found.end).toBe('infeasible')
  })
})

describe.each(searches)('%s', (method) => {
  test.each([0, 1, 2])("finds the lowest of Rastrigin's 1,000 hollows with seed %i", async (seed) => {
    const population = method === 'cmaes' ? 300 : 60
    const bounds = repeated(3, [-5.12, 5.12])
    const found = await minimize(rastrigin, {
      method,
      seed,
      population,
      bounds,
      start: [-4, 4, -4],
      maxIter: 400,
    })
    expectClose(found.point, [1, 1, 1], 1e-3)
  })

  test('keeps to a constraint, an L1 term and the bounds, and off undefined ground', async () => {
    const found = await minimize('(x - 3)^2 + (y - 2)^2 + z + 0 * log(y)', {
      method,
      l1: 1,
      bounds: [
        [-4, 4],
        [-4, 4],
        [0.5, 4],
      ],
      constraints: ['x <= 1'],
      maxIter: 400,
    })
    expect(found.violation).toBe(0)
    expectClose(found.point, [1, 1.5, 0.5], 5e-3)
  })

  test('goes by its seed', async () => {
    const run = (seed) => minimize(rastrigin, { method, seed, bounds: repeated(2, [-5, 5]), maxIter: 20 })
    expect(await run(1)).toEqual(await run(1))
    expect((await run(1)).point).not.toEqual((await run(2)).point)
  })
})

test('CMA-ES learns a turned ellipsoid of condition 1e6 in 10 dimensions', async () => {
  function ellipsoid(x) {
    const mean = x.reduce((sum, item) => sum + item) / 10
    return x.reduce((sum, item, at) => sum + 1e6 ** (at / 9) * (item - 2 * mean) ** 2, 0)
  }
  const found = await minimize(ellipsoid, {
    method: 'cmaes',
    start: repeated(10, 2),
    bounds: repeated(10, [-5, 5]),
  })
  expect(found.end).toBe('converged')
  expect(found.value).toBeLessThan(1e-9)
})

describe('awkward functions', () => {
  test.each(optimiserNames)(
    '%s ends with finite numbers on flat, kinked and bottomless ones',
    async (method) => {
      const bounds = searches.includes(method) ? repeated(2, [-2, 2]) : undefined
      for (const formula of [
        '0',
        'abs(x) + abs(y)',
        'x + y',
        '-exp(x^2)',
        'sqrt(x) + y^2',
        '1e300 * x^2',
        'log(x^2)',
      ]) {
        const { point, value, end } = await minimize(formula, {
          method,
          bounds,
          start: [1, 0.5],
          maxIter: 60,
        })
        expect([...point, value].every(Number.isFinite), formula).toBe(true)
        if (!bounds && ['x + y', '-exp(x^2)'].includes(formula)) expect(end, formula).not.toBe('converged')
      }
    },
  )

  test('too high a rate diverges', async () => {
    const found = await minimize('x^2', { method: 'gradientDescent', start: [1], learningRate: 2 })
    expect(found.end).toBe('diverged')
  })

  test.each(optimiserNames)('%s yields to its signal', async (method) => {
    const controller = new AbortController()
    const bounds = searches.includes(method) ? repeated(2, [-2, 2]) : undefined
    const options = { method, bounds, start: [-1, 2], signal: controller.signal }
    const onStep = ({ iterations }) => iterations === 2 && controller.abort()
    expect((await refusal(minimize(ROSENBROCK, { ...options, onStep }))).code).toBe('cancelled')
  })
})

test.each([
  ['x', { start: undefined }, 'start must be a list of finite numbers'],
  ['x', { start: [NaN] }, 'start must be'],
  ['x', { bounds: [[2, 1]] }, '[low, high] pairs'],
  ['x', { bounds: repeated(2, [0, 1]) }, 'bounds must be 1 pair'],
  ['x', { method: 'best' }, '"lbfgs"'],
  ['x', { rate: 1 }, 'no parameter "rate"'],
  ['x', { method: 'cmaes' }, 'needs finite bounds'],
  ['x', { method: 'adam', l1: 1 }, 'adam takes no L1 term. Use lbfgs, fista'],
  ['x', { method: 'genetic', constraints: ['x = 1'] }, 'takes no equality constraints'],
  [
    'x',
    { method: 'newton', start: repeated(2001, 0), variables: ['x', ...Array(2000).keys()].map(String) },
    'at most 2,000',
  ],
  ['x', { constraints: ['x + 1'] }, 'compares two sides'],
  ['x', { constraints: [{ value: () => 0 }] }, 'a relation'],
  ['x', { variables: ['x', 'x'] }, '1 distinct name'],
  ['x + __proto__', {}, 'no variable "__proto__" (character 5'],
  ['floor(x)', {}, '"floor" has no slope'],
  ['sine(x)', {}, 'Did you mean sin'],
  ['x + "a"', {}, 'Expected a number'],
  ['log(x - 2)', {}, 'no finite value at the start, 1'],
  ['sqrt(x - 1)', {}, 'no finite slope at the start'],
  ['log(-x)', { method: 'annealing', bounds: [[1, 2]], maxIter: 3 }, 'no finite value anywhere'],
  [() => Promise.resolve(1), {}, 'got a promise'],
  [() => 1, { gradient: () => [1, 2] }, 'the gradient must have 1 number'],
  [7, {}, 'a function or a formula'],
])('refusal %#', async (objective, options, words) => {
  expect((await refusal(minimize(objective, { start: [1], ...options }))).message).toContain(words)
})
