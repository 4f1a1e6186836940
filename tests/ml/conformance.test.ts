// What every registered algorithm must do. A new one is covered as soon as it is in the registry.
import { afterEach, describe, expect, test } from 'vitest'
import { checkParams } from '../../src/core/check-params.ts'
import { getEngine } from '../../src/compute/engine.ts'
import { algorithms, fit, loadModel, saveModel, tableFrom, train } from '../../src/index.ts'
import { findAlgorithm } from '../../src/ml/find-algorithm.ts'
import { blobColumns, plain } from '../support/data.ts'
import { badValues, refusal } from '../support/refusals.ts'

const ROWS = 90
const targets = { classification: 'label', regression: 'amount' }

afterEach(async () => {
  expect((await getEngine()).heap.bytesInUse, 'WASM memory left behind').toBe(0)
})

// What reads nothing but text is held to the same in text-models.test.ts.
const general = algorithms.filter(({ transforms }) => !transforms?.usual.includes('text'))

describe.each(general)('$name', async (declaration) => {
  const { name, task, params: schema, transforms } = declaration
  const learner = await (await findAlgorithm(name)).load()
  const methods = ['predict', 'transform'].filter((method) => method in learner)
  const target = targets[task]
  const blobs = (...shape: Parameters<typeof blobColumns>) => {
    const made = blobColumns(...shape)
    // What tells counts apart is their proportions, so they are made to differ by factors.
    const asCounts = ([key, values]) => [
      key,
      key.startsWith('x') ? values.map((value) => 2 ** (value / 2 + 3)) : values,
    ]
    if (declaration.refusesNegatives) return Object.fromEntries(Object.entries(made).map(asCounts))
    return declaration.takesCounts ? { ...made, amount: made.amount.map(Math.abs) } : made
  }
  const columns = blobs(ROWS, 3)
  const base = {
    x1: columns.x1,
    x2: columns.x2,
    x3: columns.x3,
    colour: columns.x1.map((_, row) => ['red', 'green'][row % 2]),
    ...(target && { [target]: columns[target] }),
  }
  const table = tableFrom(base)
  // A transformer has no `prepare`, and an encoder is told to read the numbers too, as categories.
  const encodes = transforms?.also !== undefined
  const fitting = (scale) => (declaration.refusesNegatives && scale !== 'none' ? 'minmax' : scale)
  const whiten = declaration.refusesNegatives ? 'none' : 'zca'
  const scaledBy = (scale) => (transforms ? {} : { prepare: { scale: fitting(scale) } })
  const optionsFor = (data) =>
    encodes
      ? { features: data.columns.map((column) => column.name), params: declaration.starter }
      : { target }
  const fitOn = (data, options = {}) => fit(name, data, { ...optionsFor(data), ...options })
  const withCell = (column, row, value) => ({ ...base, [column]: base[column].with(row, value) })

  async function results(model, data) {
    const tables = await Promise.all(methods.map((method) => model[method](data)))
    return [...tables, ...(model.output ? [model.output] : [])].map(plain)
  }

  async function expectSound(model, data) {
    const values = (await results(model, data)).flatMap((result) => Object.values(result).flat())
    expect(values.length).toBeGreaterThanOrEqual(data.rowCount)
    expect(values.filter((value) => typeof value !== 'string' && !Number.isFinite(value))).toEqual([])
    JSON.stringify(model.attributes, (key, value) => {
      expect(Number.isNaN(value), `attribute ${key} is NaN`).toBe(false)
      return value
    })
  }

  async function expectSoundOrRefused(data, message) {
    const attempt = fitOn(data)
    const model = await attempt.catch(() => undefined)
    if (model) await expectSound(model, data)
    else expect((await refusal(attempt)).message).toMatch(message)
  }

  test('is described', () => {
    expect(declaration.summary).toMatch(/^[A-Z].*\.$/)
    for (const spec of Object.values(schema)) expect(spec.help).toMatch(/\.$/)
    expect(structuredClone(declaration)).toEqual(declaration)
  })

  // Tuning scores a clusterer on rows that it has not seen.
  if (task === 'clustering') test('can place new rows', () => expect(methods).toContain('predict'))

  test('accepts its own defaults, and the ends of each slider', () => {
    for (const [key, spec] of Object.entries(schema)) {
      for (const value of [spec.default, ...(spec.slider ?? [])]) {
        expect(checkParams(name, schema, { [key]: value })[key]).toEqual(value)
      }
    }
  })

  test('refuses each parameter out of range, and an unknown one, by name', async () => {
    for (const [key, spec] of Object.entries(schema)) {
      for (const value of badValues(spec)) {
        const error = await refusal(fitOn(table, { params: { [key]: value } }))
        expect(error.code).toBe('invalid-parameter')
        expect(error.message).toContain(`${key} must be`)
      }
    }
    expect((await refusal(fitOn(table, { params: { nonesuch: 1 } }))).message).toContain('"nonesuch"')
  })

  test('refuses an empty table', async () => {
    expect((await refusal(fitOn(table.take([])))).message).toMatch(/no rows/)
    expect((await refusal(fitOn(tableFrom({})))).message).toMatch(/no rows/)
  })

  test('fits one row, or says that it needs more', () => expectSoundOrRefused(table.take([0]), /\brows?\b/))

  test('fits rows that are all alike, or says that nothing varies', async () => {
    await expectSoundOrRefused(table.take(new Int32Array(300)), /no variation/)
    const zeros = new Float64Array(ROWS)
    await expectSoundOrRefused(
      tableFrom({ x1: zeros, x2: zeros, ...(target && { [target]: base[target] }) }),
      /no variation/,
    )
  })

  test('fits hundreds of copies of a few rows', async () => {
    const copies = table.take(Array.from({ length: 600 }, (_, row) => (row < 500 ? 0 : row % 12)))
    await expectSound(await fitOn(copies), copies)
  })

  test('fits with a constant column, scaled or not', async () => {
    const data = tableFrom({ ...base, fixed: base.x1.map(() => 14.62) })
    for (const scale of ['none', 'standard']) await expectSound(await fitOn(data, scaledBy(scale)), data)
  })

  test('fits huge and tiny numbers, or says that they need scaling', async () => {
    for (const unit of [1e-30, 1e30]) {
      const scaled = ['x1', 'x2', 'x3'].map((key) => [key, base[key].map((value) => value * unit)])
      await expectSoundOrRefused(tableFrom({ ...base, ...Object.fromEntries(scaled) }), /scal/i)
    }
  })

  const gappy = tableFrom({ ...withCell('x2', 4, NaN), colour: base.colour.with(5, null) })
  if (transforms) {
    test('lets no missing value spread beyond its own cell', async () => {
      const output = plain((await fitOn(gappy)).output)
      const gaps = Object.entries(output).flatMap(([column, values]) =>
        values.flatMap((value, row) => (value === null || Number.isNaN(value) ? [`${column} ${row}`] : [])),
      )
      expect(['x2 4', 'colour 5']).toEqual(expect.arrayContaining(gaps))
    })

    test('keeps the target and the columns that it does not read', async () => {
      const data = tableFrom({ ...base, amount: columns.amount, id: columns.label }).withRoles(
        ({ name: column }) => ({ amount: 'target', id: 'meta' })[column] ?? 'feature',
      )
      const { output } = await fit(name, data)
      for (const column of ['amount', 'id']) expect(output.column(column)).toEqual(data.column(column))
    })
  } else if (declaration.takesMissing) {
    test('learns from missing values as they are', async () => expectSound(await fitOn(gappy), gappy))
  } else {
    test('fills in missing values, and says so', async () => {
      const model = await fitOn(gappy)
      await expectSound(model, gappy)
      expect(model.warnings.find(({ code }) => code === 'imputed').message).toContain('2 missing values')
    })
  }

  if (!transforms) {
    test('fits after every stage of preparation', async () => {
      const prepare = {
        scale: fitting('robust'),
        encode: 'ordinal',
        addIndicator: true,
        polynomial: 2,
        whiten,
        normalize: 'l2',
      }
      await expectSound(await fitOn(gappy, { prepare }), gappy)
    })
  }

  if (declaration.refusesNegatives)
    test('refuses a negative value by row and column', async () => {
      const { message } = await refusal(fitOn(tableFrom(withCell('x2', 4, -1))))
      expect(message).toMatch(/row 5 of "x2" comes to -1/)
    })

  if (!encodes)
    test('refuses an infinite value by row and column', async () => {
      const data = tableFrom(withCell('x2', 4, -Infinity))
      expect((await refusal(fitOn(data))).message).toMatch(/Row 5 of "x2" holds -Infinity/)
      const model = await fitOn(table)
      for (const method of methods)
        expect((await refusal(model[method](data))).message).toMatch(/Row 5 of "x2"/)
    })

  test('leaves its input unchanged, and gives plain data that later work cannot touch', async () => {
    const before = structuredClone(table.data)
    const model = await fitOn(table, scaledBy('standard'))
    const [data, first] = [structuredClone(model.data), await results(model, table)]
    await fitOn(table.take(Array.from({ length: 50 }, (_, row) => row + 7)), { seed: 5 })
    expect(table.data).toEqual(before)
    expect(model.data).toEqual(data)
    expect(await results(model, table)).toEqual(first)
  })

  test('is saved as the same bytes each time, and loads as a model that gives the same bits', async () => {
    const prepare = { scale: fitting('robust'), addIndicator: true, polynomial: 2, whiten }
    for (const [data, options] of transforms ? [[gappy]] : [[gappy], [table, { prepare }]]) {
      const model = await fitOn(data, options)
      const bytes = await saveModel(model)
      const loaded = await loadModel(bytes)
      for (const method of methods)
        expect((await loaded[method](gappy)).data).toEqual((await model[method](gappy)).data)
      expect([loaded.params, loaded.attributes]).toEqual([model.params, model.attributes])
      if (!transforms && !('inverse' in learner)) expect(loaded.output?.data).toEqual(model.output?.data)
      for (const same of [loaded, await fitOn(data, options)])
        expect(Buffer.compare(await saveModel(same), bytes)).toBe(0)
    }
  })

  test('gives the same bits on 1, 2 and 3 threads', async () => {
    const big = tableFrom(blobs(2503, transforms ? 11 : 41, { classes: 5 }))
    const features = big.columns
      .map((column) => column.name)
      .filter((column) => column.startsWith(encodes ? 'label' : 'x'))
    const params = 'maxIter' in schema ? { maxIter: Math.max(schema.maxIter.min, 5) } : {}
    if ('nEpochs' in schema) params.nEpochs = 20
    if ('nEstimators' in schema) Object.assign(params, { nEstimators: 7 })
    const outcomes = []
    for (const threads of [2, 1, 3, 2]) {
      const model = await fitOn(big, { threads, features, params, seed: 3 })
      const applied = await Promise.all(methods.map((method) => model[method](big, { threads })))
      outcomes.push(JSON.stringify([model.data, applied.map(plain)]))
    }
    expect(new Set(outcomes).size).toBe(1)
  })

  test('yields snapshots that end in the model that fit gives', async () => {
    const snapshots = []
    for await (const snapshot of train(name, table, optionsFor(table))) snapshots.push(snapshot)
    const progress = snapshots.map((snapshot) => snapshot.progress)
    expect(progress).toEqual(progress.toSorted((a, b) => a - b))
    expect(progress[0]).toBeGreaterThanOrEqual(0)
    expect(snapshots.map(({ done }) => done).indexOf(true)).toBe(snapshots.length - 1)
    expect(snapshots.at(-1).model.data).toEqual((await fitOn(table)).data)
    await expectSound(snapshots[0].model, table)
  })

  test('can be cancelled before it starts, part way, or by leaving the loop', async () => {
    expect((await refusal(fitOn(table, { signal: AbortSignal.abort() }))).code).toBe('cancelled')
    const controller = new AbortController()
    const halfWay = fitOn(table, { signal: controller.signal, onProgress: () => controller.abort() })
    expect((await refusal(halfWay)).code).toBe('cancelled')
    for await (const snapshot of train(name, table, { target })) if (snapshot) break
  })

  for (const method of methods) {
    test(`${method} gives a subset what it gives the whole`, async () => {
      const model = await fitOn(table)
      const whole = await model[method](table)
      for (const rows of [[], [41], [88, 3, 3, 17, 60]]) {
        expect(plain(await model[method](table.take(rows)))).toEqual(plain(whole.take(rows)))
      }
    })

    test(`${method} matches columns by name, and names one that is absent`, async () => {
      const model = await fitOn(table)
      const { x1, x2, x3, colour } = base
      const shuffled = tableFrom({ colour, extra: x1, x3, x2, x1 })
      const passedThrough = transforms ? { extra: x1 } : {}
      expect(plain(await model[method](shuffled))).toEqual({
        ...plain(await model[method](table)),
        ...passedThrough,
      })
      expect((await refusal(model[method](tableFrom({ x1, x3, colour })))).message).toContain('"x2"')
    })

    if (!transforms || encodes)
      test(`${method} counts the rows with a new category`, async () => {
        const data = tableFrom({ ...base, colour: base.colour.with(0, 'blue').with(9, 'blue') })
        const result = await (await fitOn(table))[method](data)
        expect(result.rowCount).toBe(ROWS)
        expect(result.warnings).toMatchObject([
          { code: 'unseen-category', message: expect.stringContaining('2 rows') },
        ])
      })
  }

  const weighed = (weights) => tableFrom({ ...base, w: weights })
  if (declaration.takesWeights) {
    const weights = base.x1.map((_, row) => 1 + (row % 7) ** 2 / 4)

    test('heeds weights, and leaves out rows without one, with a count', async () => {
      const data = weighed(weights.with(0, 0).with(1, NaN))
      const rest = data.take(Array.from({ length: ROWS - 2 }, (_, row) => row + 2))
      const model = await fitOn(data, { weight: 'w' })
      await expectSound(model, table)
      expect(model.warnings.find(({ code }) => code === 'no-weight').message).toContain('2 rows')
      expect(model.data.state).toEqual((await fitOn(rest, { weight: 'w' })).data.state)
      const features = ['x1', 'x2', 'x3', 'colour']
      expect(model.data.state).not.toEqual((await fitOn(rest, { features })).data.state)
    })

    test.each([
      [weights.with(4, -1), /Row 5 of "w" holds -1/],
      [weights.with(4, Infinity), /Row 5 of "w" holds Infinity/],
      [weights.map(() => 0), /every row/],
      [base.colour, /"w" is a category column/],
    ])('refuses bad weights (%#)', async (bad, message) => {
      expect((await refusal(fitOn(weighed(bad), { weight: 'w' }))).message).toMatch(message)
    })
  } else {
    test('refuses weights by name', async () => {
      const { message } = await refusal(fitOn(weighed(base.x1.map(() => 1)), { weight: 'w' }))
      expect(message).toContain(`${name}: weight must be left out`)
    })
  }

  if (target) {
    test('leaves out rows without a target, with a count', async () => {
      const model = await fitOn(tableFrom(withCell(target, 0, null)))
      expect(model.warnings.find(({ code }) => code === 'missing-target').message).toContain('1 row')
      const rest = table.take(Array.from({ length: ROWS - 1 }, (_, row) => row + 1))
      expect(model.data.state).toEqual((await fitOn(rest)).data.state)
    })

    test('fits a target with one value', async () => {
      const only = base[target][0]
      const data = tableFrom({ ...base, [target]: base[target].map(() => only) })
      const model = await fitOn(data)
      await expectSound(model, data)
      if (task === 'classification')
        expect(new Set((await model.predict(data)).values('prediction'))).toEqual(new Set([only]))
    })
  }

  if (task === 'classification') {
    test.each([
      ['dog', 'cat', ['cat', 'dog']],
      [10, 5, [5, 10]],
      [1, -1, [-1, 1]],
    ])('predicts the labels %s and %s as given', async (first, second, sorted) => {
      // The other two blobs overlap, so only a model that memorises could tell them apart.
      const labels = columns.label.map((label) => (label === 'class 2' ? first : second))
      const data = tableFrom({ ...base, label: labels })
      const params = 'probability' in schema ? { probability: true } : {}
      // A model that sees only which side of zero a value is on needs zero to be among the values.
      const options = { params, ...('binarize' in schema && scaledBy('center')) }
      const { prediction, ...others } = plain(await (await fitOn(data, options)).predict(data))
      const probabilities = Object.fromEntries(Object.entries(others).filter(([key]) => key.includes(':')))
      expect(prediction.filter((value, row) => value === labels[row]).length).toBeGreaterThan(0.9 * ROWS)
      expect(Object.keys(probabilities)).toEqual(sorted.map((label) => `probability:${label}`))
      const [low, high] = Object.values(probabilities)
      for (let row = 0; row < ROWS; row++) expect(low[row] + high[row]).toBeCloseTo(1, 6)
    })
  }
})
