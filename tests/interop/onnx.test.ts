import { expect, test } from 'vitest'
import { exporters } from '../../src/export/onnx/exporters.ts'
import { toOnnx } from '../../src/export/onnx/to-onnx.ts'
import { algorithms, fit, tableFrom } from '../../src/index.ts'
import { plain, sample } from '../support/data.ts'
import { inPython } from './programs.ts'

const RUN = `
import numpy as np, onnx, onnxruntime
result = []
for index, columns in enumerate(given):
    path = f"{index}.onnx"
    onnx.checker.check_model(path, full_check=True)
    session = onnxruntime.InferenceSession(path)
    feed = {
        port.name: np.array([item or "" for item in columns[port.name]], object)
        if port.type == "tensor(string)" else np.array(columns[port.name], float)
        for port in session.get_inputs()
    }
    outputs = {port.name: value.T.tolist() for port, value in zip(session.get_outputs(), session.run(None, feed))}
    result.append({"outputs": outputs, "metadata": session.get_modelmeta().custom_metadata_map})
`

const penguins = plain(await sample('penguins'))
const withGaps = (values, period, gap) => values.map((value, row) => (row % period === 3 ? gap : value))
const columns = {
  species: penguins.species,
  sex: penguins.sex.map((sex) => sex ?? 'male'),
  'ост"ров\\': withGaps(penguins.island, 11, null),
  nest: withGaps(
    penguins.body_mass_g.map((mass, row) => `nest ${(Math.round((mass || 0) / 300) + (row % 3)) % 14}`),
    7,
    null,
  ),
  bill: withGaps(penguins.bill_length_mm, 13, NaN),
  constant_0: penguins.bill_depth_mm,
  seen: penguins.flipper_length_mm.map((length) => (length ? new Date(Date.UTC(2020, 0, length)) : null)),
  mass: penguins.body_mass_g.map((mass) => (mass || 4000) / 500),
}
const training = tableFrom(columns)
// New rows have an unseen category, and gaps where training had none.
const fresh = tableFrom({
  ...columns,
  nest: withGaps(columns.nest, 5, '巣'),
  constant_0: withGaps(columns.constant_0, 9, NaN).map((depth) => depth + 0.037),
})
const features = ['ост"ров\\', 'nest', 'bill', 'constant_0', 'seen']
const scaled = { scale: 'standard' }
const quick = { nEstimators: 12, maxIter: 25, nClusters: 4, nComponents: 1 }

function usual(name, more = {}) {
  const { task, params, wantsScaling } = algorithms.find((algorithm) => algorithm.name === name)
  return {
    name,
    features,
    target: { classification: 'species', regression: 'mass' }[task],
    prepare: wantsScaling ? scaled : {},
    ...more,
    params: { ...Object.fromEntries(Object.entries(quick).filter(([key]) => key in params)), ...more.params },
  }
}

// Kernels, distances and networks are float32 in Coppice.
const toleranceOf = (name) => (/SV[CR]$|Means|MLP/.test(name) ? 1e-4 : 1e-8)

function worstGap(actual, expected) {
  expect(actual).toHaveLength(expected.length)
  return Math.max(...expected.map((value, row) => Math.abs(actual[row] - value) / (1 + Math.abs(value))))
}

async function expectSameAnswers(cases, [learned, asked] = [training, fresh]) {
  const models = []
  for (const { name, ...options } of cases) models.push(await fit(name, learned, options))
  const files = Object.fromEntries(models.map((model, index) => [`${index}.onnx`, toOnnx(model)]))
  const results = await inPython(RUN, { given: models.map(() => plain(asked)), files })
  for (const [index, model] of models.entries()) {
    const { outputs, metadata } = results[index]
    const label = JSON.stringify(cases[index])
    const { task } = model.data
    const expected = task === 'embedding' ? {} : plain(await model.predictOrScore(asked))
    const classes = JSON.parse(metadata.classes ?? '[]')
    const { probabilities, scores, components, ...actual } = outputs
    classes.forEach(
      (name, at) =>
        (actual[`${probabilities ? 'probability' : 'score'}:${name}`] = (probabilities ?? scores)[at]),
    )
    if (task === 'embedding' || task === 'clustering') {
      Object.assign(expected, plain(await model.transform(asked)))
      components.forEach((values, at) => (actual[`component${at + 1}`] = values))
    }
    expect(Object.keys(actual).toSorted(), label).toEqual(Object.keys(expected).toSorted())
    for (const [name, values] of Object.entries(expected)) {
      if (name === 'prediction' && task !== 'regression') expect.soft(actual[name], label).toEqual(values)
      else
        expect
          .soft(worstGap(actual[name], values), `${name} of ${label}`)
          .toBeLessThan(toleranceOf(model.algorithm))
    }
  }
}

test('onnxruntime predicts as we do, for every exported algorithm, with categories, dates and gaps', async () => {
  await expectSameAnswers(Object.keys(exporters).map((name) => usual(name)))
})

test('and for two classes, one class and numbered classes', async () => {
  const classifiers = algorithms.filter(({ name, task }) => name in exporters && task === 'classification')
  await expectSameAnswers(classifiers.map(({ name }) => usual(name, { target: 'sex' })))
  const odd = tableFrom({
    ...columns,
    one: columns.sex.map(() => 'bird'),
    size: columns.mass.map((mass) => Math.round(mass / 2)),
  })
  await expectSameAnswers(
    ['one', 'size'].flatMap((target) => classifiers.map(({ name }) => usual(name, { target }))),
    [odd, fresh],
  )
})

test('and for the settings that change how a model predicts', async () => {
  const settings = {
    SVC: [
      { probability: true },
      { kernel: 'poly', coef0: 1, breakTies: true },
      { kernel: 'linear' },
      { multiClass: 'ovr', probability: true },
    ],
    LinearSVC: [{ multiClass: 'ovo' }, { probability: true }],
    SVR: [{ kernel: 'poly' }, { epsilon: 100 }],
    HistGradientBoostingRegressor: [{ loss: 'poisson' }, { loss: 'quantile' }],
    DecisionTreeClassifier: [{ ccpAlpha: 1 }],
    RandomForestClassifier: [{ maxDepth: 2 }],
    AdaBoostClassifier: [{ maxDepth: 3 }],
    BayesianLogisticRegression: [{ fitIntercept: false }],
    SGDClassifier: [{ loss: 'log_loss' }, { loss: 'modified_huber' }, { probability: true }],
    PCA: [{ whiten: true, nComponents: 4 }],
    MLPRegressor: algorithms
      .find(({ name }) => name === 'MLPRegressor')
      .params.activation.options.map(({ value }) => ({ activation: value, hiddenLayerSizes: [6, 5] })),
  }
  await expectSameAnswers([
    ...Object.entries(settings).flatMap(([name, all]) => all.map((params) => usual(name, { params }))),
    usual('SVC', { target: 'sex', params: { probability: true } }),
    usual('SVC', { target: 'nest', features: ['bill', 'mass', 'seen'], params: { probability: true } }),
    usual('PLSRegression', {
      features: ['nest', 'bill', 'seen'],
      target: 'mass',
      params: { otherTargets: ['constant_0'] },
    }),
    usual('MLPClassifier', { prepare: {} }),
  ])
})

test('and for each way of preparing columns', async () => {
  const ways = [
    { scale: 'robust', impute: 'median', addIndicator: true },
    { scale: 'minmax', impute: 'constant', encode: 'onehot', drop: 'first', maxCategories: 5 },
    { ...scaled, encode: 'ordinal', minFrequency: 20 },
    { ...scaled, polynomial: 3, normalize: 'l2' },
    { ...scaled, whiten: 'pca', normalize: 'max' },
    { ...scaled, polynomial: 2, interactionOnly: true, whiten: 'zca', normalize: 'l1' },
  ]
  await expectSameAnswers(
    ways.flatMap((prepare) => ['Ridge', 'RandomForestRegressor'].map((name) => usual(name, { prepare }))),
  )
})

test('a column may have the name of an output', async () => {
  const table = tableFrom({ prediction: [1, 2, 3], y: [2, 4, 6] })
  const files = { '0.onnx': toOnnx(await fit('LinearRegression', table, { target: 'y' })) }
  const [{ outputs }] = await inPython(RUN, { given: [{ prediction: [5] }], files })
  expect(outputs.prediction_2[0]).toBeCloseTo(10, 9)
})
