import { ColumnJob } from '../cells/column-job.ts'
import type { TypedColumn } from '../cells/column-job.ts'
import { checkChosenColumns, columnNames } from '../cells/names.ts'
import { isEmptyColumn } from '../cells/raw-column.ts'
import { finishColumns } from '../cells/finish-columns.ts'
import { typeColumn } from '../cells/type-column.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import { textReader } from '../text/read-text.ts'
import { findLayout } from './layout.ts'
import { warnOfTotals } from './odd-rows.ts'
import { guessDecimal, scanMode } from './plan.ts'
import { countRows, rawColumn, scan, warnOfRepairs } from './scan.ts'
import type { ScanMode } from './scanner.ts'

async function readUtf8(bytes: Uint8Array, job: ReadJob): Promise<Reading> {
  const layout = await findLayout(bytes, job)
  const { separator, headerRow, skipLines } = layout
  const names = columnNames(layout.names, job)
  checkChosenColumns(names, job)
  await job.pacer.checkpoint()
  const decimal = job.options.decimal ?? guessDecimal(layout)
  const habits = { decimal, isContinental: separator === ';' || decimal === ',' }
  const columnJobs = names.map((name) => new ColumnJob(job, name, habits))
  const plan = {
    decimal: decimal ?? '.',
    capacity: await countRows(bytes, layout, job),
    fillShortRows: job.options.shortRows === 'fill',
  }

  const typed: (TypedColumn | undefined)[] = names.map(() => undefined)
  let modes = columnJobs.map(({ choices }, column) => scanMode(layout, column, choices, decimal))
  // A column read as numbers may turn out to need its cells as they were written. A second pass fetches those.
  for (let pass = 0; modes.some((mode) => mode !== 'skip'); pass++) {
    const scanner = await scan(bytes, layout, { ...plan, modes }, job)
    if (pass === 0) await warnOfRepairs(scanner, job)
    const nextModes = modes.map((): ScanMode => 'skip')
    for (const [column, mode] of modes.entries()) {
      if (mode === 'skip') continue
      const raw = await rawColumn(scanner, column, job)
      if (layout.names[column] === '' && isEmptyColumn(raw)) continue
      typed[column] = await typeColumn(raw, columnJobs[column])
      if (!typed[column]) nextModes[column] = 'texts'
      job.progress(0.8 + (0.19 * column) / modes.length)
      await job.pacer.checkpoint()
    }
    modes = nextModes
  }

  await warnOfTotals(bytes, separator, skipLines, job)
  const { data, choices } = await finishColumns(typed, layout.names, job)
  const shortRows = job.options.shortRows ?? 'refuse'
  return { data, choices: { separator, headerRow, skipLines, shortRows, decimal: plan.decimal, ...choices } }
}

export const readDelimited = textReader(readUtf8)
