import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { fixture } from '../support/data.ts'
import { run } from '../support/notebooks.ts'
import { dataPath } from './data-folder.ts'

const fileCell = (id) => ({ id, op: 'File', params: { name: `adult-${id}.csv.gz` } })
const scoreCell = (id, table) => ({ id, op: 'Evaluate', inputs: { model: 'model', table } })

function scoresOf(model) {
  const cells = [
    fileCell('train'),
    fileCell('test'),
    { id: 'model', inputs: { table: 'train' }, target: 'income', ...model },
    {
      id: 'mended',
      op: 'Formula',
      inputs: { table: 'test' },
      params: { name: 'income', expression: 'replace(income, ".", "")' },
    },
    scoreCell('raw', 'test'),
    scoreCell('score', 'mended'),
  ]
  return run(cells, {}, { files: (name) => readFileSync(dataPath('acceptance', name)) })
}

// scikit-learn 1.9.1 scores 0.871 and 0.927. The seed picks the rows that decide when to stop.
test("boosting scores as scikit-learn does, once the test file's labels lose their full stop", async () => {
  const { raw, score } = await scoresOf({ op: 'HistGradientBoostingClassifier' })
  expect(raw.error.message).toMatch(/labels differ.*"<=50K\." or ">50K\.".*only "<=50K" and ">50K"/)
  expect(score.summary.rows).toBe(16_281)
  expect(Math.abs(score.summary.accuracy - 0.871)).toBeLessThan(0.003)
  expect(Math.abs(score.summary.rocAuc - 0.927)).toBeLessThan(0.002)
})

// scikit-learn 1.9.1's, with numbers standardised, gaps filled with the commonest value, and categories one-hot.
test.each([
  ['SVC', 0.85818],
  ['LinearSVC', 0.85179],
])('%s scores as scikit-learn does', async (op, accuracy) => {
  const { score } = await scoresOf({ op, prepare: { scale: 'standard' } })
  expect(Math.abs(score.summary.accuracy - accuracy)).toBeLessThan(2e-4)
})

// Splitting categories as sets gives other trees than scikit-learn's one-hot columns do, so they may score higher.
test.each(fixture('adult').models)(
  '$op scores no worse than in scikit-learn',
  async ({ op, params, accuracy, rocAuc }) => {
    const { score } = await scoresOf({ op, params })
    expect(score.summary.accuracy).toBeGreaterThan(accuracy - 0.003)
    expect(score.summary.rocAuc).toBeGreaterThan(rocAuc - 0.003)
  },
)
