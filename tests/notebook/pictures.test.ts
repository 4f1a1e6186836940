import { expect, test } from 'vitest'
import { algorithms } from '../../src/index.ts'
import { describeRow, draw } from '../../src/notebook/pictures/draw.ts'
import { inlineCell, sampleCell, settled, watch } from '../support/notebooks.ts'

async function runOf(source, model) {
  return (await settled(watch([source, { id: 'model', inputs: { table: 'data' }, ...model }]))).runOf('model')
}

test('the iris tree grows split by split, in the units of the file though its features are scaled', async () => {
  const run = await runOf(sampleCell('iris'), {
    op: 'DecisionTreeClassifier',
    prepare: { scale: 'standard' },
  })
  const { picture: first } = await draw(run, 1, {})
  expect(first.nodes.map(({ rule, rows }) => [rule, rows])).toEqual([
    ['', 150],
    ['petal_length ≤ 2.45', 50],
    ['petal_length > 2.45', 100],
  ])
  expect(first.nodes[0].split.chart.bars.reduce((sum, item, at) => sum + (at % 3 === 2 ? item : 0), 0)).toBe(
    150,
  )
  const { picture: last, label } = await draw(run, Infinity, { tab: 'Rules' })
  expect([label, last.rules.leafCount]).toEqual(['split 8', 9])
  expect(last.nodes[3].rule).toBe('petal_length > 2.45 and petal_width ≤ 1.75')
})

test("on a tree's own two features, every row lies in a region of its class", async () => {
  const run = await runOf(sampleCell('wine'), {
    op: 'DecisionTreeClassifier',
    features: ['alcohol', 'proline'],
  })
  const { cloud, regions } = (await draw(run, Infinity, {})).picture
  const paintsAt = (x, y) =>
    regions
      .filter(({ box }) => x > box[0] && x <= box[1] && y > box[2] && y <= box[3])
      .map(({ paint }) => paint)
  expect(Array.from(cloud.x).flatMap((x, row) => paintsAt(x, cloud.y[row]))).toEqual([
    ...cloud.colouring.codes,
  ])
})

test('each centre ends at the middle of its points in the picture', async () => {
  const run = await runOf(sampleCell('wine'), {
    op: 'KMeans',
    prepare: { scale: 'standard' },
    params: { nClusters: 3, nInit: 4, tol: 0 },
  })
  for (const view of [{}, { x: 'proline', y: 'hue' }]) {
    const { cloud, trails } = (await draw(run, Infinity, view)).picture
    trails.forEach((trail, cluster) => {
      const xs = cloud.x.filter((_, row) => cloud.colouring.codes[row] === cluster)
      expect(trail.length).toBeGreaterThan(1)
      expect(trail.at(-1)[0]).toBeCloseTo(xs.reduce((a, b) => a + b) / xs.length, 3)
    })
  }
})

test.each(['KMeans', 'DBSCAN'])('the rows of %s can be coloured by a column', async (op) => {
  const run = await runOf(sampleCell('iris'), { op })
  expect((await draw(run, Infinity, {})).picture.columnColouring).toBeUndefined()
  const { picture } = await draw(run, Infinity, { colour: 'species' })
  expect([...picture.columnColouring.codes]).toEqual([0, 1, 2].flatMap((code) => Array(50).fill(code)))
  expect(picture.cloud.colouring.name).toBe('cluster')
})

test('hovering over pixels shows the image and the label', async () => {
  const card = await describeRow(
    await runOf(sampleCell('digits'), { op: 'PCA', params: { nComponents: 2 } }),
    3,
  )
  expect(card).toMatchObject({ number: 4, fields: [['digit', '3']], image: { side: 8 } })
})

const rows = (line) => Array.from({ length: 24 }, (_, row) => line(row)).join('\n')
const awkward = {
  'one feature': `x,y\n${rows((row) => `${row * 1.5},${row % 3}`)}`,
  'categories and dates': `kind,when,y\n${rows((row) => `${'abc'[row % 3]},2024-01-${String(row + 1).padStart(2, '0')},${row % 2}`)}`,
  'gaps and a constant': `a,b,c,y\n${rows((row) => `${row % 5 ? row / 7 : ''},7,${(row * row) % 11},${row ? row % 2 : ''}`)}`,
}

test.each(algorithms.filter(({ transforms }) => transforms))(
  '$name can be drawn in every way',
  async ({ name, transforms }) => {
    const kindOf = (row) =>
      transforms.usual.includes('text') ? `this is row ${row} of a long table` : 'abc'[row % 3]
    const csv = `kind,when,a,b,y\n${rows((row) => `${kindOf(row)},2024-01-1${row % 9},${row % 5 ? row / 7 : ''},7,${row % 2}`)}`
    const run = await runOf(inlineCell(csv, { target: 'y' }), { op: name })
    for (const show of ['Spread', 'Scatter', 'Rows']) {
      const { finding, spreads, clouds, cells } = (await draw(run, 0, { show, x: 'gone' })).picture
      expect(spreads ?? clouds ?? cells).toHaveLength(2)
      expect(finding).not.toMatch(/NaN|undefined/)
      const axes =
        spreads?.map(({ axis }) => axis) ?? clouds?.flatMap(({ xAxis, yAxis }) => [xAxis, yAxis]) ?? []
      expect(axes.flatMap(({ domain }) => domain).every(Number.isFinite)).toBe(true)
    }
  },
)

const models = algorithms.filter(({ transforms }) => !transforms)

test.each(models.flatMap(({ name }) => Object.keys(awkward).map((data) => [name, data])))(
  'every frame of %s can be drawn on %s',
  async (op, data) => {
    const run = await runOf(inlineCell(awkward[data], { target: 'y' }), {
      op,
      prepare: { scale: models.find(({ name }) => name === op).refusesNegatives ? 'minmax' : 'standard' },
    })
    expect(run.error).toBeUndefined()
    for (const frame of [0, 1, Infinity]) {
      const { picture } = await draw(run, frame, { x: 'gone', top: 99 })
      expect(picture.finding).not.toMatch(/NaN|undefined/)
      const { x, y, xAxis, yAxis } = picture.cloud
      expect([...x, ...y, ...xAxis.domain, ...yAxis.domain].every(Number.isFinite)).toBe(true)
    }
  },
)
