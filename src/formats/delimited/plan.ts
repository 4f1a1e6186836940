// What the first rows suggest about each column. It only saves time: the whole column decides its type.
import { isUsualMarker } from '../cells/missing.ts'
import { parseNumber } from '../cells/numbers.ts'
import type { ColumnChoices, DecimalMark } from '../read-options.ts'
import type { Layout } from './layout.ts'
import type { ScanMode } from './scanner.ts'

const JUDGED_CELLS = 4000

/** The decimal mark that most of the unambiguous numbers use, if there are any. */
export function guessDecimal({ sample }: Layout): DecimalMark | undefined {
  const marked = sample.flatMap((row) => row.cells.filter((cell) => /\d[.,]\d/.test(cell)))
  let lead = 0
  for (const cell of marked.slice(0, JUDGED_CELLS)) {
    const number = parseNumber(cell)
    if (number) lead += Number(Number.isNaN(number.withComma)) - Number(Number.isNaN(number.withPoint))
  }
  if (lead === 0) return undefined
  return lead > 0 ? '.' : ','
}

export function scanMode(
  layout: Layout,
  column: number,
  choices: ColumnChoices,
  fileDecimal: DecimalMark | undefined,
): ScanMode {
  if ((choices.type ?? 'number') !== 'number') return 'texts'
  if (choices.decimal && choices.decimal !== (fileDecimal ?? '.')) return 'texts'
  const rows = layout.sample.slice(0, Math.ceil(JUDGED_CELLS / layout.names.length))
  const cells = rows.map((row) => row.cells[column] ?? '').filter((cell) => !isUsualMarker(cell))
  // Between semicolons 1.234 may well be a whole number, so its spelling must be kept.
  if (!fileDecimal && layout.separator === ';' && cells.some((cell) => cell.includes('.'))) return 'texts'
  const others = cells.filter((cell) => parseNumber(cell)?.isCode ?? true)
  return others.length * 4 > cells.length ? 'texts' : 'numbers'
}
