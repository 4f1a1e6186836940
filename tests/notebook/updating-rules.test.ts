import { expect, test } from 'vitest'
import { exportNotebook, runStep, tableFrom } from '../../src/index.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { expectClose } from '../support/close.ts'
import { plain } from '../support/data.ts'
import { inlineCell, notebookOf, sampleCell, settled, watch } from '../support/notebooks.ts'

const on = (op, params = {}) => ({ id: 'it', op, params, inputs: { table: 'data' } })
const ORDERS = 'order,item\n1,tea\n1,milk\n2,milk\n2,tea\n2,jam\n3,tea\n4,jam'

async function drawerOf(data, cell) {
  const run = (await settled(watch([data, cell]))).runOf('it')
  expect(run.error).toBeUndefined()
  return async (view = {}) => (await draw(run, Infinity, view)).picture
}

test('each frame shows the belief after its rows, with a true density', async () => {
  const pictureAt = await drawerOf(inlineCell('heads\n1\n1\n0\n1'), on('BayesianUpdate'))
  expect((await pictureAt({ frame: 0 })).finding).toMatch(
    /^Before any row, .* about 50% \(95% interval 2.5% to 97.5%\)/,
  )
  const { caption, lines } = await pictureAt({ frame: 2 })
  expect(caption).toBe('The prior Beta(1, 1) has become Beta(3, 1).')
  const [{ density, reaches }] = lines
  expectClose(
    density.map(([, y]) => y),
    density.map(([x]) => 3 * x * x),
    1e-12,
  )
  expectClose(reaches.at(-1), [Math.cbrt(0.025), 0.75, Math.cbrt(0.975)], 1e-9)
})

test('shuffling changes the way, and not the posterior', async () => {
  const [plainAt, shuffledAt] = await Promise.all(
    [false, true].map((shuffle) =>
      drawerOf(sampleCell('penguins'), on('BayesianUpdate', { column: 'species', shuffle })),
    ),
  )
  expect((await shuffledAt({ frame: 20 })).caption).not.toBe((await plainAt({ frame: 20 })).caption)
  for (const pictureAt of [plainAt, shuffledAt])
    expect((await pictureAt()).caption).toContain('Dirichlet(153, 69, 125)')
  expect((await plainAt()).lines.map(({ cells }) => cells[0])).toEqual(['152', '68', '124'])
})

test.each([
  { column: 'survived', by: 'pclass', prior: [0.001, 0.001] },
  { column: 'parch', by: 'sex', family: 'gamma-poisson', priorWeight: 0.001 },
  { column: 'fare', by: 'pclass', priorWeight: 0.001 },
  { column: 'age', priorMean: -1e6, priorWeight: 1e9 },
  { column: 'embarked', by: 'sex' },
])('every part of the picture can be drawn for %j', async (params) => {
  const pictureAt = await drawerOf(sampleCell('titanic'), on('BayesianUpdate', params))
  for (const quantity of ['', `standard deviation of ${params.column}`]) {
    for (const frame of [0, 1, 30, 1e9]) {
      const { axis, wholeAxis, tallest, priors, lines, finding, caption } = await pictureAt({
        frame,
        quantity,
      })
      const drawn = [
        axis.domain,
        wholeAxis.domain,
        tallest,
        priors,
        lines.map(({ density }) => density),
      ].flat(4)
      expect(drawn.filter((value) => !Number.isFinite(value))).toEqual([])
      expect(lines.flatMap(({ reaches }) => reaches.flat())).not.toContain(NaN)
      expect(finding + caption).not.toMatch(/NaN|undefined/)
    }
  }
})

test('both steps give tables', async () => {
  const table = tableFrom({ won: [1, 0, 1, 1], arm: 'AABB'.split('') })
  const updated = await runStep('BayesianUpdate', { inputs: { table }, params: { by: 'arm' } })
  expect(plain(updated.tables.table)).toMatchObject({
    group: ['A', 'B'],
    mean: [0.5, 0.75],
    difference: [NaN, 0.25],
  })
  // The integral of 3x² (3x² − 2x³) from 0 to 1.
  expect(updated.headline).toContain('B has the highest share of won = 1 is 80.0%')
  const params = { minSupport: 0.5, minConfidence: 1 }
  expect(plain((await runStep('AssociationRules', { inputs: { table }, params })).tables.table)).toEqual({
    antecedent: ['arm = B'],
    consequent: ['won = 1'],
    count: [2],
    support: [0.5],
    confidence: [1],
    lift: [4 / 3],
  })
})

test("a rule's rows are all those of the baskets that hold it", async () => {
  const pictureOf = await drawerOf(inlineCell(ORDERS), on('AssociationRules', { minSupport: 0.5 }))
  const { rules } = await pictureOf({ sort: { column: 'confidence', descending: false } })
  expect(rules.map(({ name }) => name)).toEqual(['tea → milk', 'milk → tea'])
  expect(rules[0].reading).toBe(
    'Of 3 baskets with tea, 2 (66.7%) also have milk: 1.33 times the usual 50.0%.',
  )
  const { picked } = await pictureOf({ pick: { index: rules[0].index, request: 1 } })
  expect([...picked.rows]).toEqual([1, 1, 1, 1, 1, 0, 0])
})

test('finding no rule is a warning that says what to lower', async () => {
  const table = tableFrom({ a: [1, 1, 0], b: [0, 1, 1] })
  const warningFor = async (params) =>
    (await runStep('AssociationRules', { inputs: { table }, params })).warnings[0].message
  expect(await warningFor({ minSupport: 0.5 })).toContain('Lower the least support')
  expect(await warningFor({ minConfidence: 0.9 })).toContain('Lower the least confidence')
})

test.each(['BayesianUpdate', 'AssociationRules'])('Python names %s as left out', async (op) => {
  const exported = await exportNotebook(notebookOf([inlineCell(ORDERS), on(op)]), 'python')
  expect(JSON.stringify(exported)).toMatch(/Left out/)
})
