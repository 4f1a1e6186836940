import { existsSync, readFileSync } from 'node:fs'
import { Random } from '../../src/core/random.ts'
import { readTable, tableFrom } from '../../src/index.ts'

const root = new URL('../../', import.meta.url)

export function fixture(name) {
  return JSON.parse(readFileSync(new URL(`tests/fixtures/${name}.json`, root), 'utf8'))
}

/** A bundled sample, with `target` given that role. */
export async function sample(name, target?) {
  const plain = new URL(`public/samples/${name}.csv`, root)
  const table = await readTable(readFileSync(existsSync(plain) ? plain : new URL(`${plain.href}.gz`)))
  return target ? table.withTarget(target) : table
}

/** Gaussian blobs: columns x1, x2, …, a `label` for the blob, and an `amount` that depends on the first columns. */
export function blobColumns(rows, columns, { classes = 3, seed = 1 } = {}) {
  const random = new Random(seed)
  const centres = Array.from({ length: classes }, () =>
    Array.from({ length: columns }, () => 3 * random.normal()),
  )
  const result = {}
  for (let column = 0; column < columns; column++) {
    result[`x${column + 1}`] = Array.from(
      { length: rows },
      (_, row) => centres[row % classes][column] + random.normal(),
    )
  }
  return {
    ...result,
    label: Array.from({ length: rows }, (_, row) => `class ${row % classes}`),
    amount: result['x1'].map((value, row) => value - result[`x${columns}`][row] / 2),
  }
}

export function tableOfRows(rows) {
  return tableFrom(
    Object.fromEntries(rows[0].map((_, column) => [`x${column + 1}`, rows.map((row) => row[column])])),
  )
}

/** A table as plain arrays by column name, for `toEqual`. */
export function plain(table) {
  return Object.fromEntries(table.columns.map(({ name }) => [name, Array.from(table.values(name))]))
}

/** A sample's rows to train on, and every seventh row, which the fixtures hold out. */
export async function sampleInSevenths(name) {
  const table = await sample(name)
  const rows = Array.from({ length: table.rowCount }, (_, row) => row)
  return [table.take(rows.filter((row) => row % 7 !== 0)), table.take(rows.filter((row) => row % 7 === 0))]
}

/** With a column `w`, as `uneven_weights` in scripts/fixtures/common.py. */
export function withUnevenWeights(table) {
  const w = Array.from({ length: table.rowCount }, (_, row) => 0.3 + ((row * 7) % 11) / 3)
  return tableFrom({ ...plain(table), w })
}
