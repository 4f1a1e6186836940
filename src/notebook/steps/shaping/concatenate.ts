import { CoppiceError } from '../../../core/errors.ts'
import { Pacer } from '../../../core/pacer.ts'
import type { Warning } from '../../../core/warnings.ts'
import { formatCount, plural } from '../../../core/words.ts'
import type { Column } from '../../../table/column.ts'
import { concatenate, typesClash } from '../../../table/concatenate.ts'
import { freeName } from '../../../table/table.ts'
import type { RunStep } from '../../step.ts'
import { listNames, shaped } from './results.ts'
import type { concatenateParams } from './row-params.ts'

export const run: RunStep<typeof concatenateParams> = async ({ params, inputs, signal }) => {
  const [top, bottom] = [inputs.table(), inputs.table('other')]
  const shared = top.data.filter(({ name }) => bottom.has(name))
  const own = {
    first: top.data.filter(({ name }) => !bottom.has(name)),
    second: bottom.data.filter(({ name }) => !top.has(name)),
  }
  const keepsAll = params.keep === 'all'
  const names = (keepsAll ? [...top.data, ...own.second] : shared).map(({ name }) => name)
  if (names.length === 0) {
    throw new CoppiceError(
      'invalid-data',
      'The tables have no column name in common. Keep all columns, or rename some first.',
    )
  }
  let table = await concatenate(top, bottom, names, new Pacer(signal))
  if (params.source !== '') {
    const name = freeName(params.source, (taken) => names.includes(taken))
    const codes = new Int32Array(table.rowCount).fill(1, top.rowCount)
    const source: Column = { name, type: 'category', role: 'meta', codes, levels: ['first', 'second'] }
    table = table.withData([source, ...table.data])
  }

  const warnings = Object.entries(own).flatMap(([which, columns]): Warning[] => {
    const fate = keepsAll ? 'missing in the other’s rows' : 'left out'
    const message = `Only in the ${which} table, and so ${fate}: ${listNames(columns)}.`
    return columns.length > 0 ? [{ code: 'unshared-columns', message }] : []
  })
  const mixed = shared.filter((column) => typesClash(column, bottom.column(column.name)))
  if (mixed.length > 0) {
    warnings.push({
      code: 'mixed-types',
      message: `Of a different type in each table, and so turned into labels: ${listNames(mixed)}.`,
    })
  }
  const headline = `${formatCount(top.rowCount)} + ${formatCount(bottom.rowCount)} = ${plural(table.rowCount, 'row')}`
  return shaped(table, headline, { sharedColumns: shared.length }, warnings)
}
