import { CoppiceError } from '../../../core/errors.ts'
import { Pacer } from '../../../core/pacer.ts'
import { dateParts } from '../../../core/shaping-terms.ts'
import { inSlices } from '../../../core/slices.ts'
import { listWords, quote } from '../../../core/words.ts'
import { partOfDate } from '../../../table/calendar.ts'
import { numberColumn } from '../../../table/column.ts'
import type { Column } from '../../../table/column.ts'
import { freeName } from '../../../table/table.ts'
import type { RunStep } from '../../step.ts'
import type { datePartsParams } from './column-params.ts'
import { checkTerm } from './items.ts'
import { shaped, withDerived } from './results.ts'

export const run: RunStep<typeof datePartsParams> = async ({ params, inputs, signal }) => {
  const table = inputs.table()
  const parts = [...new Set(params.parts.map((part) => checkTerm('DateParts: each part', dateParts, part)))]
  const source =
    params.column === null ? table.data.find(({ type }) => type === 'date') : table.column(params.column)
  if (!source) {
    const message = 'The table has no date column. A formula can make one, with date(…) or makeDate(…).'
    return shaped(table, 'No date to take apart', {}, [{ code: 'no-column', message }])
  }
  if (source.type !== 'date') {
    throw new CoppiceError(
      'invalid-parameter',
      `Only dates have parts, and ${quote(source.name)} is a ${source.type} column.`,
    )
  }
  if (parts.length === 0) return shaped(table, 'No parts chosen')

  const isTarget = source.role === 'target'
  const added: Column[] = []
  for (const part of parts) {
    const read = partOfDate[part]
    const values = new Float64Array(table.rowCount)
    await inSlices(new Pacer(signal), values.length, (from, to) => {
      for (let row = from; row < to; row++) values[row] = read(source.values[row])
    })
    const name = freeName(`${source.name}_${part}`, (taken) => table.has(taken))
    added.push(numberColumn(name, values, isTarget ? 'meta' : 'feature'))
  }
  const result = withDerived(table, source, added, isTarget ? 'target' : 'meta')
  return shaped(result, `Added the ${listWords(parts)} of ${source.name}`, {
    added: added.map(({ name }) => name),
  })
}
