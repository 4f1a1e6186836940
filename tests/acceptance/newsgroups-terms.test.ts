import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { fit, readTable } from '../../src/index.ts'
import { run } from '../support/notebooks.ts'
import { dataPath } from './data-folder.ts'

const files = (name) => readFileSync(dataPath('acceptance', name))
const [TRAIN, TEST] = ['20news4-train.csv.gz', '20news4-test.csv.gz']

// The figures are those of scikit-learn 1.9.1.
test('TF-IDF finds 34,118 terms, 323,433 times in all', async () => {
  const posts = await readTable(files(TRAIN), { name: TRAIN })
  const { columnCount, values } = await (await fit('TfidfVectorizer', posts)).transformSparse(posts)
  expect([columnCount, values.length]).toEqual([34_118, 323_433])
})

test('a linear SVM on the bare posts has a macro F1 of 0.881', async () => {
  const cells = [
    { id: 'train', op: 'File', params: { name: TRAIN } },
    { id: 'test', op: 'File', params: { name: TEST } },
    { id: 'model', op: 'LinearSVC', inputs: { table: 'train' }, target: 'category' },
    { id: 'score', op: 'Evaluate', inputs: { model: 'model', table: 'test' } },
  ]
  const { score } = await run(cells, {}, { files })
  expect(score.summary.macro.f1).toBeCloseTo(0.881, 3)
})
