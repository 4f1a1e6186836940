import fc from 'fast-check'
import { expect, test } from 'vitest'
import { summariseColumns } from '../../src/ml/prepare/column-summaries.ts'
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
