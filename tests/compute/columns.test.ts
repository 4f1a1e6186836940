import fc from 'fast-check'
import { expect, test } from 'vitest'
import { uploadMatrix } from '../../src/compute/matrix.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { summariseColumns } from '../../src/ml/prepare/column-summaries.ts'
import { numberReader } from '../../src/ml/prepare/numbers.ts'
import { featuresFrom } from '../../src/ml/prepare/preparation.ts'
import { summarise } from '../../src/table/summary.ts'
import { forAllKernelCases, size } from '../support/kernels.ts'

test('the kernel summarises columns to the same bits as a plain loop, with gaps or without', () =>
  forAllKernelCases(
    { rows: fc.oneof(size(9), size(40_000)), count: size(11) },
    async (_, { rows, count }, random) => {
      const columns = Array.from({ length: count }, () =>
        new Float64Array(rows).map(() => 1e6 + random.normal()),
      )
      columns[random.below(count)][random.below(rows)] = [NaN, Infinity, 0][random.below(3)]
      expect(await summariseColumns(columns, { threads: 2 })).toEqual(columns.map(summarise))
    },
    30,
  ))

test('a large table is scaled by the kernel to the same bits as by its readers', () =>
  Workspace.within({ threads: 2 }, async (space) => {
    const rows = 110_001
    const readers = Array.from({ length: 21 }, (_, column) => {
      const values = new Float64Array(rows).map((_, row) => (row % 97 ? Math.sin(row + column) : NaN))
      return column % 5
        ? numberReader({ fill: column % 2 ? 3 : null, offset: column, divisor: 0.3 }, values)
        : (into) => into.set(values)
    })
    const features = featuresFrom(readers, rows)
    const byKernel = await uploadMatrix(space, features)
    const byReaders = await uploadMatrix(space, {
      ...features,
      read: (column, into) => features.read(column, into),
    })
    const differs = (value, at) => !Object.is(value, byReaders.values.items[at])
    expect(byKernel.values.items.findIndex(differs)).toBe(-1)
  }))
