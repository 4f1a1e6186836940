// What every registered algorithm must do. A new one is covered as soon as it is in the registry.
import { afterEach, describe, expect, test } from 'vitest'
import { checkParams } from '../../src/core/check-params.ts'
import { getEngine } from '../../src/compute/engine.ts'
import { algorithms, CoppiceError, fit, tableFrom, train } from '../../src/index.ts'
import { findAlgorithm } from '../../src/ml/registry.ts'
import { blobColumns, plain } from '../support/data.ts'

const ROWS = 90
const targets = { classification: 'label', regression: 'amount' }

function badValues(spec) {
  const wrongKinds = ['nonsense', {}, NaN]
  if (spec.kind === 'integers') return [...wrongKinds, [spec.min - 1], [spec.max + 1], [1.5], 3]
  if (spec.kind !== 'integer' && spec.kind !== 'real') return [...wrongKinds, 3]
  const excluded = { min: [spec.min], max: [spec.max], both: [spec.min, spec.max] }[spec.exclusive] ?? []
  const fractions = spec.kind === 'integer' ? [spec.min + 0.5] : []
  return [...wrongKinds, spec.min - 1, spec.max * 2 + 1, Infinity, ...excluded, ...fractions]
}

async function refusal(work) {
  const error = await work.then(
    () => undefined,
    (thrown) => thrown,
  )
  expect(error).toBeInstanceOf(CoppiceError)
  expect(error.code, error.message).not.toBe('internal')
  return error
}

afterEach(async () => {
  expect((await getEngine()).heap.bytesInUse, 'WASM memory left behind').toBe(0)
})

describe.each(algorithms)('$name', async (declaration) => {
  const { name, task, params: schema } = declaration
  const learner = await findAlgorithm(name).load()
  const methods = ['predict', 'transform'].filter((method) => method in learner)
  const target = targets[task]
  const columns = blobColumns(ROWS, 3)
  const base = {
    x1: columns.x1,
    x2: columns.x2,
    x3: columns.x3,
    colour: columns.x1.map((_, row) => ['red', 'green'][row % 2]),
    ...(target && { [target]: columns[target] }),
  }
  const table = tableFrom(base)
  const fitOn = (data, options = {}) => fit(name, data, { target, ...options })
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
    for (const scale of ['none', 'standard'])
      await expectSound(await fitOn(data, { prepare: { scale } }), data)
  })

  test('fits huge and tiny numbers, or says that they need scaling', async () => {
    for (const unit of [1e-30, 1e30]) {
      const scaled = ['x1', 'x2', 'x3'].map((key) => [key, base[key].map((value) => value * unit)])
      await expectSoundOrRefused(tableFrom({ ...base, ...Object.fromEntries(scaled) }), /scal/i)
    }
  })

  test('fills in missing values, and says so', async () => {
    const data = tableFrom({ ...withCell('x2', 4, NaN), colour: base.colour.with(5, null) })
    const model = await fitOn(data)
    await expectSound(model, data)
    expect(model.warnings.find(({ code }) => code === 'imputed').message).toContain('2 missing values')
  })

  test('refuses an infinite value by row and column', async () => {
    const data = tableFrom(withCell('x2', 4, -Infinity))
    expect((await refusal(fitOn(data))).message).toMatch(/Row 5 of "x2" holds -Infinity/)
    const model = await fitOn(table)
    for (const method of methods)
      expect((await refusal(model[method](data))).message).toMatch(/Row 5 of "x2"/)
  })

  test('leaves its input unchanged, and gives plain data that later work cannot touch', async () => {
    const before = structuredClone(table.data)
    const model = await fitOn(table, { prepare: { scale: 'standard' } })
    const [data, first] = [structuredClone(model.data), await results(model, table)]
    await fitOn(table.take(Array.from({ length: 50 }, (_, row) => row + 7)), { seed: 5 })
    expect(table.data).toEqual(before)
    expect(model.data).toEqual(data)
    expect(await results(model, table)).toEqual(first)
  })

  test('gives the same bits on 1, 2 and 3 threads', async () => {
    const big = tableFrom(blobColumns(2503, 41, { classes: 5 }))
    const features = big.columns.map((column) => column.name).filter((column) => column.startsWith('x'))
    const params = 'maxIter' in schema ? { maxIter: Math.max(schema.maxIter.min, 5) } : {}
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
    for await (const snapshot of train(name, table, { target })) snapshots.push(snapshot)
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
      expect(plain(await model[method](shuffled))).toEqual(plain(await model[method](table)))
      expect((await refusal(model[method](tableFrom({ x1, x3, colour })))).message).toContain('"x2"')
    })

    test(`${method} counts the rows with a new category`, async () => {
      const data = tableFrom({ ...base, colour: base.colour.with(0, 'blue').with(9, 'blue') })
      const result = await (await fitOn(table))[method](data)
      expect(result.rowCount).toBe(ROWS)
      expect(result.warnings).toMatchObject([
        { code: 'unseen-category', message: expect.stringContaining('2 rows') },
      ])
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
      const { prediction, ...probabilities } = plain(await (await fitOn(data)).predict(data))
      expect(prediction.filter((value, row) => value === labels[row]).length).toBeGreaterThan(0.9 * ROWS)
      expect(Object.keys(probabilities)).toEqual(sorted.map((label) => `probability:${label}`))
      const [low, high] = Object.values(probabilities)
      for (let row = 0; row < ROWS; row++) expect(low[row] + high[row]).toBeCloseTo(1, 6)
    })
  }
})
