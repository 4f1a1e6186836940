// The tables of scripts/fixtures/density.py.
import { fit } from '../../src/index.ts'
import { sample, tableOfRows } from './data.ts'

export function scattered(count) {
  let state = 1
  const draw = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647
  return Array.from({ length: count }, (_, row) => {
    const clump = row % 5
    const around = (middle) => middle + [0.6, 1, 1.6, 0.8, 6][clump] * (draw() + draw() + draw() - 1.5)
    return [around((3 * clump) % 7), around((2 * clump) % 5)]
  })
}

export async function fitCase(name, { data, params }, options = {}) {
  if (typeof data === 'number' || data === 'lattice') {
    const rows =
      data === 'lattice'
        ? scattered(300).map((row) => row.map((value) => Math.floor(4 * value)))
        : scattered(data)
    const table = tableOfRows(rows)
    return { table, model: await fit(name, table, { params, ...options }) }
  }
  const table = await sample(data)
  const features = table.columns.slice(0, -1).map((column) => column.name)
  const prepare = { scale: data === 'wine' ? 'standard' : 'none' } as const
  return { table, model: await fit(name, table, { params, features, prepare, ...options }) }
}

export const labelsIn = (text) => Array.from(text, (letter: string) => letter.codePointAt(0) - 48)

/** Numbers clusters in order of their first rows, so that equal partitions are equal lists. */
export function partitionOf(labels) {
  const order = [...new Set(labels)].filter((label) => label !== -1)
  return Array.from(labels, (label) => order.indexOf(label))
}
