// Columns whose cells have types of their own go through the same typing as text, so a file equals its CSV twin.
import { checkTableSize } from '../../core/limits.ts'
import { ColumnJob } from '../cells/column-job.ts'
import type { TypedColumn } from '../cells/column-job.ts'
import { finishColumns } from '../cells/finish-columns.ts'
import { checkChosenColumns, columnNames } from '../cells/names.ts'
import { typeColumn } from '../cells/type-column.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import type { ColumnChoices } from '../read-options.ts'
import type { ValueColumn } from './value-column.ts'

export interface SourceColumn {
  /** The name in the file, or '' if it gives none. */
  readonly header: string
  readonly values: ValueColumn
  /** What the file itself says of the column. The user's choices come first. */
  readonly declared?: ColumnChoices
  /** The file gives the whole column a type, so its writer may have meant digits stored as text to stay so. */
  readonly hasOneType?: boolean
  /** Whether numbers in the column are epoch milliseconds, judged once the column is whole. */
  readonly holdsEpochs?: (numbers: Float64Array, job: ColumnJob, header: string) => boolean
}

/** The share of the progress that is left for typing. */
export const GATHERING = 0.8

function warnOfNumbersFromText({ column, job }: TypedColumn): void {
  if (column.type !== 'number' || column.values.every(Number.isNaN)) return
  job.warn('numbers-from-text', 'is stored as text, and was read as numbers.', {
    label: 'Keep the cells as written',
    choices: { type: 'category' },
  })
}

async function typeValueColumn(source: SourceColumn, job: ColumnJob): Promise<TypedColumn> {
  const { values, holdsEpochs } = source
  const { file, name, choices } = job
  const mayBeDates = !values.hasTexts && (choices.type ?? 'date') === 'date'
  if (
    mayBeDates &&
    (values.hasNumbers
      ? !values.hasDates && holdsEpochs?.(values.numbers, job, source.header)
      : values.hasDates)
  ) {
    const column = { name, type: 'date', role: 'feature', values: values.numbers } as const
    return { column, choices: { missing: choices.missing ?? [] }, job }
  }
  if (!values.hasNumbers || (choices.type ?? 'number') === 'number') {
    const withoutDates = values.hasDates ? await values.spelled(file, true) : values
    const typed = await typeColumn(await withoutDates.toRaw(file), job)
    if (source.hasOneType && !values.hasNumbers && !choices.type && typed) warnOfNumbersFromText(typed)
    if (typed) return typed
  }
  const texts = await values.spelled(file, false)
  return (await typeColumn(await texts.toRaw(file), job))!
}

/** `rows` is how many rows there are, or the list of those to keep. */
export async function typeValues(
  columns: readonly SourceColumn[],
  rows: number | readonly number[],
  job: ReadJob,
): Promise<Reading> {
  const [rowCount, kept] = typeof rows === 'number' ? [rows] : [rows.length, rows]
  checkTableSize(job.subject, rowCount, columns.filter(({ values }) => !values.isEmpty).length)
  const headers = columns.map(({ header }) => header.trim().normalize())
  const names = columnNames(headers, job)
  checkChosenColumns(names, job)
  const { decimal } = job.options
  const habits = { decimal, isContinental: decimal === ',', hasTypedNumbers: true }
  const typed: (TypedColumn | undefined)[] = []
  for (const [index, column] of columns.entries()) {
    const isGap = () => headers[index] === '' && column.values.isEmpty && !column.declared
    if (!isGap()) await column.values.keep(rowCount, job, kept)
    const columnJob = new ColumnJob(job, names[index], habits, column.declared)
    typed.push(isGap() ? undefined : await typeValueColumn(column, columnJob))
    job.progress(GATHERING + (0.19 * index) / columns.length)
  }
  const { data, choices } = await finishColumns(typed, headers, job)
  return { data, choices: { ...(decimal && { decimal }), ...choices } }
}
