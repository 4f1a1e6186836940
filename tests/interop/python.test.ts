import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { algorithms, exportNotebook, runStep } from '../../src/index.ts'
import { filesOf, runBoth, samples } from './code.ts'
import { inPython } from './programs.ts'

const sampleCell = (name) => ({ id: 'data', op: 'Sample', params: { name } })
const split = { id: 'split', op: 'Split', inputs: { table: 'data' } }
const notebookOf = (cells, seed = 0) => ({ version: 1, seed, cells })
const scored = (id, op, more = {}) => [
  { id: `${id}_model`, op, inputs: { table: 'split.train' }, ...more },
  { id, op: 'Evaluate', inputs: { model: `${id}_model`, table: 'split.test' } },
]

function expectSameFigures(theirs, ours, digits = 9) {
  expect(Object.keys(theirs).length).toBeGreaterThan(0)
  for (const [id, figures] of Object.entries(theirs)) {
    expect(Object.keys(figures).length, id).toBeGreaterThan(0)
    for (const [name, value] of Object.entries(figures)) {
      const expected = [ours[id].summary[name]].flat()
      const scale = Math.max(1, ...expected.map(Math.abs))
      expect
        .soft(
          [value].flat().map((item) => item / scale),
          `${name} of ${id}`,
        )
        .toEqual(expected.map((item) => expect.closeTo(item / scale, digits)))
    }
  }
}

const examples = new URL('../../public/examples/', import.meta.url)
/** These draw random numbers, so scikit-learn's score is another draw from the same spread. */
const DRAWN = /MLP|Forest|ExtraTrees|SGD|TSNE/
/** scikit-learn has none of these, so the script must say that it leaves them out. */
const OURS_ALONE = new Set(['Forecast', 'GraphMeasures', 'Communities', 'OptimiserRace', 'Tour'])

test.for(readdirSync(examples).filter((name) => name.endsWith('.json')))(
  '%s runs and scores as the notebook did',
  { timeout: 900_000 },
  async (name) => {
    const notebook = JSON.parse(readFileSync(new URL(name, examples), 'utf8'))
    // An example that only pictures its model is scored on the model's own rows.
    const { id: last, inputs, target } = notebook.cells.at(-1)
    if (target) notebook.cells.push({ id: 'added', op: 'Evaluate', inputs: { ...inputs, model: last } })
    const scoring = notebook.cells
      .filter(({ op }) => ['Evaluate', 'CrossValidate'].includes(op))
      .map(({ id }) => id)
    const maps = notebook.cells.filter(({ op }) => op === 'TSNE').map(({ id }) => id)
    const { theirs, ours, differences } = await runBoth(notebook, [...scoring, ...maps])
    expect(Object.keys(theirs)).toEqual([...scoring, ...maps])
    const work = notebook.cells.filter(({ op }) => !['Note', 'Sample', 'Generate'].includes(op))
    if (work.length > 0 && work.every(({ op }) => OURS_ALONE.has(op)))
      return expect(differences).toEqual(
        work.map(({ id }) => ({ cell: id, message: expect.stringMatching(/^Left out/) })),
      )
    expect(theirs).not.toEqual({})
    if (!notebook.cells.some(({ op }) => DRAWN.test(op))) return expectSameFigures(theirs, ours, 6)
    for (const id of scoring) {
      const [[figure, value]] = Object.entries(theirs[id])
      expect(Math.abs(value - ours[id].summary[figure]), `${figure} of ${id}`).toBeLessThan(0.03)
    }
    for (const id of maps)
      expect(Math.abs(theirs[id].kl_divergence_ / ours[id].summary.klDivergence - 1)).toBeLessThan(0.05)
  },
)

test('deterministic models score exactly the same, with categories, gaps and each kind of preparation', async () => {
  const ridge = (id, prepare, more) => scored(id, 'Ridge', { target: 'body_mass_g', prepare, ...more })
  const standard = { prepare: { scale: 'standard' } }
  const { theirs, ours, differences } = await runBoth(
    notebookOf(
      [
        sampleCell('penguins'),
        split,
        ...scored('near', 'KNeighborsClassifier', {
          ...standard,
          params: { nNeighbors: 7, weights: 'distance' },
        }),
        ...scored('logistic', 'LogisticRegression', {
          ...standard,
          params: { C: 0.02, classWeight: 'balanced' },
        }),
        ...scored('svm', 'SVC', { ...standard, target: 'sex', params: { C: 3 } }),
        ...scored('lda', 'LinearDiscriminantAnalysis', { target: 'sex' }),
        ...ridge('plain', {}, { weight: 'bill_depth_mm' }),
        ...ridge('robust', {
          scale: 'robust',
          impute: 'median',
          addIndicator: true,
          encode: 'onehot',
          drop: 'first',
        }),
        ...ridge('bent', { scale: 'minmax', polynomial: 2, normalize: 'l1', encode: 'ordinal' }),
        ...ridge('white', { impute: 'constant', whiten: 'pca', encode: 'onehot', maxCategories: 2 }),
      ],
      2 ** 32 - 1,
    ),
  )
  expect(differences).toEqual([])
  expect(Object.keys(theirs)).toHaveLength(8)
  expectSameFigures(theirs, ours)
})

test('every algorithm either runs in scikit-learn or is named as having no equivalent', async () => {
  const quick = { maxIter: 250, nEstimators: 5, nEpochs: 5, nComponents: 2 }
  const cells = algorithms.map(({ name, task, params, transforms }) => ({
    id: `my${name}`,
    op: name,
    inputs: { table: 'data' },
    target: task === 'regression' ? 'petal_width' : undefined,
    features:
      transforms && !transforms.usual.includes('number')
        ? ['species']
        : ['sepal_length', 'sepal_width', 'petal_length'],
    params: Object.fromEntries(Object.entries(quick).filter(([key]) => key in params)),
  }))
  const { theirs, differences } = await runBoth(
    notebookOf([sampleCell('iris'), ...cells]),
    cells.map(({ id }) => id),
  )
  const known = await inPython(
    'from sklearn.utils import all_estimators\nresult = [name for name, _ in all_estimators()]',
  )
  for (const { id, op } of cells) {
    if (op.endsWith('Vectorizer'))
      expect(differences).toContainEqual({ cell: id, message: expect.stringMatching(/^Left out.*words/) })
    else if (known.includes(op))
      expect
        .soft(theirs[id]?.estimator, JSON.stringify(differences.filter(({ cell }) => cell === id)))
        .toBe(op)
    else expect(differences).toContainEqual({ cell: id, message: `Left out. scikit-learn has no ${op}.` })
  }
})

test('cross-validation, curves, leaderboards and grid searches have the same folds and scores', async () => {
  const model = {
    id: 'ridge',
    op: 'Ridge',
    inputs: { table: 'data' },
    target: 'body_mass_g',
    features: ['bill_length_mm', 'sex'],
  }
  const near = { id: 'near', op: 'LinearDiscriminantAnalysis', inputs: { table: 'data' }, target: 'sex' }
  const on = (of) => (params, index) => ({
    id: `${of}${index}`,
    op: 'CrossValidate',
    inputs: { model: of },
    params,
  })
  const cuts = [
    { repeats: 2, scoring: 'rmse' },
    { shuffle: false },
    { groups: 'bill_depth_mm', folds: 4 },
    { groups: 'bill_depth_mm', shuffle: false },
    { time: 'flipper_length_mm', gap: 3 },
  ]
  const grid = { sampler: 'grid', space: { alpha: { type: 'real', low: 0.1, high: 100, log: true } } }
  const { theirs, ours } = await runBoth(
    notebookOf(
      [
        sampleCell('penguins'),
        model,
        near,
        ...cuts.map(on('ridge')),
        ...[{}, { shuffle: false, scoring: 'f1' }, { scoring: 'rocAuc' }].map(on('near')),
        ...[{}, cuts[2], cuts[4]].map((cut, at) => ({
          id: `search${at}`,
          op: 'Tune',
          inputs: { model: 'ridge' },
          params: { ...grid, ...cut },
        })),
        { id: 'drawn', op: 'Tune', inputs: { model: 'ridge' }, params: { trials: 4 } },
        { id: 'sizes', op: 'LearningCurve', inputs: { model: 'ridge' } },
        {
          id: 'curve',
          op: 'ValidationCurve',
          inputs: { model: 'ridge' },
          params: { param: 'alpha', values: [1, 50] },
        },
        {
          id: 'board',
          op: 'CompareModels',
          inputs: { table: 'data' },
          params: { target: 'body_mass_g', models: ['linear', 'boosting'] },
        },
      ],
      7,
    ),
    [...cuts.keys()]
      .map((at) => `ridge${at}`)
      .concat('near0 near1 near2 search0 search1 search2 drawn sizes curve board'.split(' ')),
  )
  const { drawn, sizes, curve, board, ...exact } = theirs
  for (const id of ['search0', 'search1', 'search2']) {
    expect(exact[id].bestParams.model__alpha).toBe(ours[id].summary.bestParams.alpha)
    delete exact[id].bestParams
  }
  expect(Object.keys(exact)).toHaveLength(11)
  expectSameFigures(exact, ours)
  expect(drawn.heldOutScore).toBeCloseTo(ours.drawn.summary.heldOutScore, 1)
  expect(sizes.test.at(-1)).toBeCloseTo(ours.sizes.summary.points.at(-1).test.mean, 3)
  expect(curve.test).toEqual(ours.curve.summary.points.map((point) => expect.closeTo(point.test.mean, 9)))
  for (const { label, mean, algorithm } of ours.board.summary.models)
    expect(board[label]).toBeCloseTo(mean, algorithm === 'Ridge' ? 9 : 1)
})

test('text is weighed as in the notebook', async () => {
  const prepare = { stopWords: 'english', extraStopWords: 'BR, taste', minDf: 3, termWeights: 'sublinear' }
  const cells = [
    sampleCell('food-reviews'),
    split,
    ...scored('score', 'BernoulliNB', { prepare }),
    ...scored('weighed', 'MultinomialNB', { prepare }),
  ]
  const { theirs, ours } = await runBoth(notebookOf(cells))
  expectSameFigures(theirs, ours)
})

test('steps fitted upstream, and a step that is read from a file, lead to the same score', async () => {
  const { theirs, ours, differences } = await runBoth(
    notebookOf([
      sampleCell('wine'),
      { id: 'some', op: 'SampleRows', inputs: { table: 'data' }, params: { share: 0.9 } },
      { ...split, inputs: { table: 'some' } },
      { id: 'scale', op: 'StandardScaler', inputs: { table: 'split.train' } },
      { id: 'pca', op: 'PCA', inputs: { table: 'scale' }, params: { nComponents: 2 } },
      { id: 'near', op: 'KNeighborsClassifier', inputs: { table: 'pca' } },
      { id: 'scaled', op: 'Transform', inputs: { model: 'scale', table: 'split.test' } },
      { id: 'turned', op: 'Transform', inputs: { model: 'pca', table: 'scaled' } },
      { id: 'answers', op: 'Predict', inputs: { model: 'near', table: 'turned' } },
      { id: 'score', op: 'Evaluate', inputs: { model: 'near', table: 'answers' } },
    ]),
    ['score'],
  )
  expectSameFigures(theirs, ours)
  expect(differences.map(({ cell }) => cell)).toEqual(['some', 'some'])
})

const AWKWARD = 'na"me\\ 名\nprint(1)'
const csv = `"${AWKWARD.replace('"', '""')}",kind,size,day,=cost
=cmd,NA,1.5,2024-03-31,3
b,y,,2024-04-01 10:30,0
c,,4,,-2
Dd,y,4,2023-12-31,7
e,NA,-8,2024-03-31 23:00,
c,,4,,-2`

test('each shaping step makes the same table in pandas', async () => {
  const read = { columns: { kind: { type: 'category', missing: [''] }, day: { type: 'date' } } }
  const source = { id: 'data', op: 'Inline', params: { csv, read } }
  const { table } = (await runStep('Inline', { params: source.params })).tables
  const steps = [
    ['SelectColumns', { columns: ['size', 'kind'], changes: [{ column: 'size', name: 'kg' }] }],
    ['Filter', { conditions: [{ column: 'kind', operator: '!=', value: 'y' }] }],
    [
      'Filter',
      {
        match: 'any',
        conditions: [
          { column: 'day', operator: '==', value: '2024-03-31' },
          { column: 'size', operator: 'missing' },
        ],
      },
    ],
    [
      'Filter',
      {
        conditions: [{ column: 'kind', operator: 'noneOf', value: ['NA'] }],
        expression: 'not (size < 2 or `=cost` == 0)',
      },
    ],
    ['Filter', { conditions: [{ column: 'kind', operator: 'lacks', value: 'n' }] }],
    [
      'Formula',
      {
        name: 'ratio',
        expression: '-size ^ 2 / `=cost` + (size - mean(size)) % 3 + max(size, 2) + (-2) ^ 2',
      },
    ],
    ['Formula', { name: 'size', expression: 'if(size > 2, upper(kind), coalesce(kind, "none"))' }],
    ['Sort', { by: [{ column: 'size', descending: true }, { column: 'kind' }] }],
    ['DropDuplicates', { columns: ['size'], keep: 'last' }],
    ['Bin', { column: 'size', method: 'edges', edges: [1.5, 3], closed: 'left' }],
    ['DateParts', { parts: ['year', 'week', 'weekday', 'hour', 'dayOfYear'] }],
    [
      'GroupBy',
      {
        keys: ['kind'],
        aggregates: ['count', 'mean', 'std', 'distinct', 'missing', 'last'].map((name) => ({
          function: name,
        })),
      },
    ],
    ['Join', { how: 'inner', keys: [{ left: table.columns[0].name }] }],
    ['Concatenate', { source: 'from' }],
  ]
  const inputsOf = (op, input) =>
    ['Join', 'Concatenate'].includes(op) ? { table: input, other: input } : { table: input }
  const cells = steps.map(([op, params], at) => ({
    id: `step${at}`,
    op,
    params,
    inputs: inputsOf(op, 'data'),
  }))
  const note = { id: 'note', op: 'Note', params: { markdown: 'one\rraise SystemExit(1)\u2028"""\0' } }
  const { theirs, differences } = await runBoth(
    { ...notebookOf([note, source, ...cells]), title: 'coding: rot13\nraise SystemExit(1)' },
    cells.map(({ id }) => id),
  )
  expect(differences).toEqual([])
  for (const { id, op, params } of cells) {
    const made = (await runStep(op, { params, inputs: inputsOf(op, table) })).tables.table
    const { columns, data } = theirs[id]
    expect(columns.toSorted(), op).toEqual(made.columns.map(({ name }) => name).toSorted())
    for (const { name, type } of made.columns) {
      const expected = Array.from(made.values(name), (value) => {
        if (value === null || Number.isNaN(value)) return null
        if (type === 'date') return new Date(value).toISOString().slice(0, -1)
        return type === 'number' ? expect.closeTo(value, 9) : value
      })
      expect
        .soft(
          data.map((row) => row[columns.indexOf(name)]),
          `${name} of ${id}`,
        )
        .toEqual(expected)
    }
  }
})

test('the cells of a Jupyter notebook run in turn, and score as the script does', async () => {
  const notebook = JSON.parse(readFileSync(new URL('penguin-tree.coppice.json', examples), 'utf8'))
  const exported = await exportNotebook(notebook, 'jupyter', { samples })
  const code = `
made = {}
for cell in given["cells"]:
    if cell["cell_type"] == "code":
        exec("".join(cell["source"]), made)
result = made["score"]`
  const score = await inPython(code, { given: JSON.parse(exported.code), files: await filesOf(exported) })
  expect(score).toEqual((await runBoth(notebook)).theirs.score)
})

test('the script reads a larger CSV or Parquet file in place of its own', async () => {
  const notebook = notebookOf([
    sampleCell('penguins'),
    split,
    ...scored('score', 'LinearDiscriminantAnalysis'),
  ])
  const exported = await exportNotebook(notebook, 'python', { samples })
  const code = `
import runpy, pandas as pd
larger = pd.concat([pd.read_csv("data.csv")] * 3, ignore_index=True)
larger.to_csv("larger.csv", index=False, na_rep="")
larger.to_parquet("larger.parquet")
result = []
for path in ["larger.csv", "larger.parquet"]:
    sys.argv = ["script.py", "--data", path]
    made = runpy.run_path("script.py")
    result.append([len(made["split_test"]), made["score"]["accuracy"]])`
  const [fromCsv, fromParquet] = await inPython(code, {
    files: { ...(await filesOf(exported)), 'script.py': exported.code },
  })
  expect(fromCsv).toEqual([(3 * 344) / 4, expect.closeTo(1, 1)])
  expect(fromParquet).toEqual(fromCsv)
})
