import { Pacer } from '../../../core/pacer.ts'
import type { Warning } from '../../../core/warnings.ts'
import { formatCount, plural, quote } from '../../../core/words.ts'
import { checksumOf, countOf, fromSource, readRows, toSource } from '../../../table/row-sets.ts'
import { partitionRows } from '../../../table/take.ts'
import type { RunStep } from '../../step.ts'
import { parted } from './results.ts'
import type { selectedParams } from './row-params.ts'

export const run: RunStep<typeof selectedParams> = async ({ params, inputs, signal }) => {
  const table = inputs.table()
  const pacer = new Pacer(signal)
  const inSource = readRows(params.rows)
  const mask = fromSource(table, inSource)
  const [wanted, found] = [inSource, toSource(table, mask)].map(countOf)
  const warnings: Warning[] = []
  if (wanted === 0) {
    const message =
      'No rows are selected. Select some in a picture or a table, and press “Make a table” under it.'
    warnings.push({ code: 'no-rows', message })
  } else if (found < wanted) {
    const message = `The input has only ${formatCount(found)} of the ${plural(wanted, 'row')} selected. Choose an earlier table as the input, or select again.`
    warnings.push({ code: 'selected-rows-absent', message })
  }
  // A column that a model has since transformed says nothing of the source.
  const column = table.data.find(({ name, madeBy }) => name === params.checkColumn && !madeBy)
  if (((column && checksumOf(table, column, inSource)) ?? params.checksum) !== params.checksum) {
    const message =
      `Rows are kept by their numbers, ` +
      `and ${quote(params.checkColumn)} has other values there than when they were selected. If the data has changed, select again.`
    warnings.push({ code: 'selected-rows-changed', message })
  }
  return parted(table, await partitionRows(table.rowCount, (row) => mask[row] === 1, pacer), pacer, warnings)
}
