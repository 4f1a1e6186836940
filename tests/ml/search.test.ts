import { describe, expect, test } from 'vitest'
import { branin } from '../../bench/search-problems.js'
import { loadMaths } from '../../src/compute/scalar-maths.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { parameterImportances, search } from '../../src/index.ts'
import { logExpectedGain, normalCdf } from '../../src/compute/normal.ts'
import { Cube } from '../../src/ml/tuning/space.ts'
import { Surrogate } from '../../src/ml/tuning/surrogate.ts'
import { expectClose } from '../support/close.ts'
import { fixture } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const known = fixture('tuning')
const SAMPLERS = ['random', 'grid', 'tpe', 'gp', 'de', 'cmaes']
const unit = { type: 'real', low: 0, high: 1 }
const mixed = {
  rate: { type: 'real', low: 1e-4, high: 10, log: true },
  depth: { type: 'integer', low: -3, high: 9 },
  kind: { type: 'choice', values: ['a', null, [1, 2]] },
}
const ofMixed = ({ rate, depth, kind }) =>
  Math.log10(rate) ** 2 + (depth - 4) ** 2 / 9 + (kind === null ? 0 : 3)
const untimed = ({ trials }) => trials.map((trial) => ({ ...trial, seconds: 0 }))

describe('known answers', () => {
  test('the normal distribution is that of SciPy, far into its tail', async () => {
    const maths = await loadMaths()
    const { z, cdf, logGain } = known.normal
    expectClose(
      z.map((at) => normalCdf(at, maths)),
      cdf,
      1e-11,
    )
    expectClose(
      z.map((at) => logExpectedGain(at, maths)),
      logGain,
      1e-8,
    )
  })

  test("the process has scikit-learn's likelihood, gradient and forecasts", async () => {
    const { points, losses, asked, logs, ...expected } = known.process
    const observations = points.map((point, at) => ({ point: Float64Array.from(point), loss: losses[at] }))
    await Workspace.within({}, async (space) => {
      const surrogate = await Surrogate.fit(space, await Cube.of({ x: unit, y: unit }), observations)
      const { value, gradient } = await surrogate.misfit(space, Float64Array.from(logs))
      expectClose([value, gradient], [expected.misfit, expected.gradient], 1e-9)
      const forecasts = await (await surrogate.forecaster(space))(asked)
      expectClose(
        forecasts.map(({ mean }) => mean),
        expected.mean,
        1e-9,
      )
      expectClose(
        forecasts.map(({ std }) => std),
        expected.std,
        1e-9,
      )
    })
  })

  test('importances are the shares of variance: 9, 1 and 0 in 10 for 3x + y', async () => {
    const study = await search(
      ({ x, y }) => 3 * x + y,
      { x: unit, y: unit, idle: unit },
      { sampler: 'random' },
    )
    expectClose(Object.values(await parameterImportances(study)), [0.9, 0.1, 0], 0.03)
    expect(await parameterImportances(await search(() => 1, { x: unit }))).toBeUndefined()
  })

  test('a parameter that only makes trials fail is still important', async () => {
    const study = await search(({ x }) => (x < 0.5 ? NaN : 1), { x: unit, idle: unit }, { sampler: 'random' })
    expect((await parameterImportances(study)).x).toBeGreaterThan(0.8)
  })

  test('a logarithmic range gives each decade the same share', async () => {
    const { trials } = await search(() => 0, { rate: mixed.rate }, { sampler: 'random', trials: 500 })
    const shares = [-4, -3, -2, -1, 0].map(
      (power) => trials.filter(({ params }) => Math.floor(Math.log10(params.rate)) === power).length / 500,
    )
    expectClose(shares, [0.2, 0.2, 0.2, 0.2, 0.2], 0.06)
  })
})

describe('samplers', () => {
  test('TPE and the process come nearer to the lowest point of Branin than chance does', async () => {
    async function typicalGap(sampler) {
      const gaps = []
      for (let seed = 0; seed < 7; seed++)
        gaps.push(
          (
            await search(branin.objective, branin.space, {
              sampler,
              seed,
              trials: sampler === 'gp' ? 25 : 50,
            })
          ).best.value - branin.lowest,
        )
      return gaps.toSorted((a, b) => a - b)[3]
    }
    const byChance = await typicalGap('random')
    expect(await typicalGap('tpe')).toBeLessThan(byChance / 2)
    expect(await typicalGap('gp')).toBeLessThan(byChance / 2)
  })

  test.each(['de', 'cmaes'])(
    '%s closes in on the lowest point of Branin, as chance does not',
    async (sampler) => {
      async function typicalGap(options) {
        const gaps = []
        for (let seed = 0; seed < 5; seed++) {
          const { best } = await search(branin.objective, branin.space, { ...options, seed, trials: 200 })
          gaps.push(best.value - branin.lowest)
        }
        return gaps.toSorted((a, b) => a - b)[2]
      }
      expect(await typicalGap({ sampler })).toBeLessThan((await typicalGap({ sampler: 'random' })) / 20)
    },
  )

  test.each(['de', 'cmaes'])(
    '%s goes on through failures over mixed kinds, long after it has converged',
    async (sampler) => {
      const brittle = (params, { number }) => (number % 7 === 0 ? NaN : -ofMixed(params))
      const { best, trials } = await search(brittle, mixed, { sampler, direction: 'maximize', trials: 450 })
      expect(new Set(trials.map(({ params }) => JSON.stringify(params))).size).toBe(450)
      expect(best.params.kind).toBeNull()
      expect(best.value).toBeGreaterThan(-0.05)
    },
  )

  test.each(['tpe', 'gp'])('%s maximises over mixed kinds', async (sampler) => {
    const { best } = await search((params) => -ofMixed(params), mixed, {
      sampler,
      direction: 'maximize',
      trials: 40,
    })
    expect(best.params.kind).toBeNull()
    expect(best.value).toBeGreaterThan(-0.3)
  })

  test.each(SAMPLERS)('%s tries each point of a small space once, and ends', async (sampler) => {
    const space = { n: { type: 'integer', low: 1, high: 5, log: true }, kind: mixed.kind }
    const study = await search(({ n }) => n, space, { sampler, gridSteps: 50, trials: 100 })
    expect(study.end).toBe('exhausted')
    expect(study.trials).toHaveLength(15)
    expect(new Set(study.trials.map(({ params }) => JSON.stringify(params))).size).toBe(15)
  })

  test.each(SAMPLERS)(
    '%s, stopped inside a trial and continued through JSON, goes as if unbroken',
    async (sampler) => {
      const options = { sampler, trials: 16, seed: 3 }
      const controller = new AbortController()
      function stopping(params, { number, signal }) {
        if (number === 13) controller.abort()
        signal.throwIfAborted()
        return ofMixed(params)
      }
      const stopped = await search(stopping, mixed, { ...options, signal: controller.signal })
      expect([stopped.end, stopped.trials.length]).toEqual(['stopped', 12])
      const continued = await search(ofMixed, mixed, {
        ...options,
        resume: JSON.parse(JSON.stringify(stopped)),
      })
      expect(untimed(continued)).toEqual(untimed(await search(ofMixed, mixed, options)))
      expect(untimed(continued)).not.toEqual(untimed(await search(ofMixed, mixed, { ...options, seed: 4 })))
    },
  )

  test.each(['tpe', 'gp'])(
    '%s goes on through failures, ties and huge values, and learns to avoid failing',
    async (sampler) => {
      function brittle({ x }) {
        if (x < 0.25) throw new Error('too small')
        if (x < 0.5) return NaN
        return x > 0.9 ? 1e300 : 7
      }
      const { trials, best } = await search(brittle, { x: unit }, { sampler, trials: 30 })
      expect(best.value).toBe(7)
      for (const { params, status, error } of trials.filter((trial) => trial.params.x < 0.5))
        expect([status, error]).toEqual([
          'failed',
          params.x < 0.25 ? 'too small' : expect.stringContaining('NaN'),
        ])
      const failing = await search(({ x }) => (x < 0.6 ? NaN : 1 + x), { x: unit }, { sampler, trials: 40 })
      expect(failing.best.value).toBeLessThan(1.65)
      expect(failing.trials.slice(20).filter(({ params }) => params.x < 0.4).length).toBeLessThan(4)
    },
  )

  test("a caller's sampler is asked until it has no more, and must stay in the space", async () => {
    const sampler = ({ trials }) => (trials.length < 3 ? { x: trials.length / 2 } : undefined)
    const study = await search(({ x }) => x, { x: unit }, { sampler })
    expect([study.end, study.trials.map(({ value }) => value)]).toEqual(['exhausted', [0, 0.5, 1]])
    expect((await refusal(search(() => 0, { x: unit }, { sampler: () => ({ x: 2 }) }))).message).toContain(
      'within the space',
    )
  })
})

describe('limits and pruning', () => {
  /** Each trial reports its own value at nine steps. */
  function replay(values, options) {
    function objective(_, { number, report }) {
      for (let step = 0; step < 9; step++) report(values[number - 1])
      return values[number - 1]
    }
    return search(objective, { x: unit }, { trials: values.length, ...options })
  }
  const stepsOf = ({ trials }) => trials.map(({ steps }) => steps.length)

  test('patience counts the trials since the last best', async () => {
    const study = await replay([5, 6, 4, 4, 7, 8, 1], { patience: 3 })
    expect([study.end, study.trials.length, study.best.number]).toEqual(['patience', 6, 3])
  })

  test('time counts that of earlier trials too', async () => {
    const trials = [{ number: 1, params: { x: 0 }, status: 'complete', value: 0, steps: [], seconds: 59.99 }]
    const slow = () => new Promise((resolve) => setTimeout(resolve, 20, 1))
    const study = await search(slow, { x: unit }, { seconds: 60, resume: { trials } })
    expect([study.end, study.trials.length]).toEqual(['seconds', 2])
  })

  test('the median pruner waits for five trials, then drops those behind their median', async () => {
    const study = await replay([1, 2, 3, 4, 9, 3.5, 2.5], { pruner: 'median' })
    expect(stepsOf(study)).toEqual([9, 9, 9, 9, 9, 1, 9])
    expect(study.trials[5]).toMatchObject({ status: 'pruned', value: 3.5 })
  })

  test('halving keeps the best third at each rung', async () => {
    // The last is second of six at the first rung, and second of three at the next.
    const study = await replay([-5, -6, -1, -7, -8, -2], { pruner: 'halving', direction: 'maximize' })
    expect(stepsOf(study)).toEqual([9, 1, 9, 1, 1, 3])
  })
})

test.each([
  [{}, {}, '1 to 100 parameters'],
  [{ x: [0, 1] }, {}, 'must have the type'],
  [{ x: { ...unit, high: 0 } }, {}, 'low below high'],
  [{ x: { ...unit, log: true } }, {}, 'above 0'],
  [{ x: { ...unit, high: Infinity } }, {}, 'needs numbers'],
  [{ x: { type: 'integer', low: 0.5, high: 3 } }, {}, 'whole numbers'],
  [{ x: { type: 'choice', values: [] } }, {}, 'from 1 to'],
  [{ x: { type: 'choice', values: [1, 1] } }, {}, 'each value once'],
  [{ x: { type: 'choice', values: [Math.sin] } }, {}, 'plain data'],
  [{ x: { ...unit, step: 1 } }, {}, '"step"'],
  [{ x: unit }, { sampler: 'best' }, '"tpe"'],
  [{ x: unit }, { direction: 'up' }, '"maximize"'],
  [{ x: unit }, { trials: 0 }, 'trials must be'],
  [{ x: unit }, { nTrials: 5 }, '"nTrials"'],
  [{ x: unit }, { resume: { trials: [{}] } }, 'an earlier study'],
  [{ x: unit, y: unit }, { sampler: 'grid', gridSteps: 200 }, '40,000 points'],
])('%j with %j is refused', async (space, options, words) => {
  expect((await refusal(search(() => 0, space, options))).message).toContain(words)
})
