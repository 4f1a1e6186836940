import { algorithms, fit, readTable, tableFrom } from '../../dist/lib/index.js'
import { Pacer } from '../../dist/lib/core/pacer.js'
import { generateTable } from '../../dist/lib/notebook/sources/generate-table.js'
import { shapes } from '../../dist/lib/notebook/sources/shapes.js'

const TARGETS = { classification: 'label', regression: 'amount' }

/** Bytes as they are, so that the last bit and the sign of zero count. */
async function digest(value) {
  const text = JSON.stringify(value, (_, item) => {
    const view = typeof item === 'number' ? Float64Array.of(item) : item
    return ArrayBuffer.isView(view)
      ? new Uint8Array(view.buffer, view.byteOffset, view.byteLength).join()
      : item
  })
  const hash = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))
  return new Uint32Array(hash).join('-')
}

function unlessUnsupported(error) {
  if (error.code !== 'unsupported') throw error
}

const SPARSE = ['LogisticRegression', 'LinearSVC', 'Ridge', 'Lasso', 'TruncatedSVD']
export const TEXT_FINGERPRINTS = SPARSE.length + 2

/** Every code point of the first two planes, assigned or not, must be read alike. */
async function textFingerprints() {
  const text = Array.from({ length: 512 }, (_, row) =>
    Array.from(
      { length: 256 },
      (__, at) => String.fromCodePoint(256 * row + at) + (at % 4 ? '' : ` w${(row * at) % 50} `),
    ).join(''),
  )
  const table = tableFrom({ text, y: text.map((_, row) => row % 3) })
  const hashes = {}
  for (const stripAccents of [false, true]) {
    const { data } = await fit('TfidfVectorizer', table, { params: { tokenizer: 'unicode', stripAccents } })
    hashes[`terms, ${stripAccents ? 'without' : 'with'} accents`] = await digest(data.preparation)
  }
  for (const name of SPARSE)
    hashes[`${name} on text`] = await digest(
      (
        await fit(name, table.take([...text.keys()].slice(0, 40)), {
          target: 'y',
          params: name === 'Lasso' ? { alpha: 1e-3 } : {},
        })
      ).data,
    )
  return hashes
}

/** For every algorithm, a hash of its model and of what that makes of the rows. It runs in Node and in browsers. */
export async function fingerprints(csv) {
  const table = await readTable(csv)
  const numbers = table.columns.map(({ name }) => name).filter((name) => name.startsWith('x'))
  const hashes = {}
  for (const { name, task, transforms, takesCounts, refusesNegatives, params: schema } of algorithms) {
    const params = 'maxIter' in schema ? { maxIter: Math.max(schema.maxIter.min, 5) } : {}
    if ('nEstimators' in schema) params.nEstimators = 7
    if ('nEpochs' in schema) params.nEpochs = 20
    const features = transforms?.usual.includes('number') === false ? ['label'] : numbers
    const prepare = transforms ? undefined : { scale: refusesNegatives ? 'minmax' : 'standard' }
    const options = { target: takesCounts ? 'count' : TARGETS[task], features, params, prepare, seed: 3 }
    const model = await fit(name, table, options)
    const predicted = await model.predict(table).catch(unlessUnsupported)
    const transformed = await model.transform(table).catch(unlessUnsupported)
    hashes[name] = await digest([model.data, predicted?.data, transformed?.data])
  }
  return { ...hashes, ...(await textFingerprints()) }
}

/** A hash of the points of every shape that the Generate step makes. */
export async function shapesFingerprint() {
  const settings = { rows: 2000, noise: 0.1, classes: 3, factor: 0.8, holdsClasses: false }
  const tables = Object.keys(shapes).map((shape) => generateTable({ ...settings, shape }, 3, new Pacer()))
  return digest((await Promise.all(tables)).map(({ data }) => data))
}
