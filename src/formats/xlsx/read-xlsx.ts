// Libraries for xlsx unpack and parse a whole sheet at once. This reads it in steps, under the limits, and can be cancelled.
import { listWords, plural, quote } from '../../core/words.ts'
import type { Zip } from '../archive/zip.ts'
import { parseDate } from '../cells/dates.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import { Grid } from '../values/grid.ts'
import { GATHERING } from '../values/type-values.ts'
import { CellText, readWorkbook } from './workbook.ts'
import type { Sheet, Workbook } from './workbook.ts'
import { visitXml } from './xml.ts'
import type { Attributes } from './xml.ts'

const TITLE = 'an Excel workbook'
const LETTERS = 26
const MOST_COLUMNS = 2 ** 14

/** "C7" is column 2. */
function columnOf(reference: string): number {
  let column = 0
  for (let at = 0; reference.charCodeAt(at) >= 65; at++)
    column = column * LETTERS + (reference.charCodeAt(at) & 31)
  if (column < 1 || column > MOST_COLUMNS) throw new Error('A cell lies outside the sheet.')
  return column - 1
}

const lineOf = (reference: string) => Number(reference.replace(/\D/g, ''))

function cellValue(
  text: string,
  { t: type = 'n', s: style = '0' }: Attributes,
  { strings, formats }: Workbook,
): unknown {
  if (type === 's') {
    if (strings[Number(text)] === undefined) throw new Error('A shared string is missing.')
    return strings[Number(text)]
  }
  if (type === 'b') return text === '1' || text === 'true'
  if (type !== 'n' && type !== 'd') return text
  const value = type === 'n' ? Number(text) : parseDate(text, 'ymd')
  if (Number.isNaN(value)) return text
  return type === 'd' ? new Date(value) : (formats[Number(style)]?.(value) ?? value)
}

async function readSheet(zip: Zip, sheet: Sheet, workbook: Workbook, job: ReadJob): Promise<Grid> {
  const grid = new Grid(job)
  const gathered = new CellText()
  const merged: string[] = []
  let [line, column, uncomputed] = [0, -1, 0]
  let cell: Attributes = {}
  let isFormula = false
  const open = (name: string, attributes: () => Attributes) => {
    gathered.open(name)
    if (name === 'c') {
      cell = attributes()
      column = cell.r ? columnOf(cell.r) : column + 1
      isFormula = false
    } else if (name === 'row') {
      const next = Number(attributes().r ?? line + 1)
      if (!(next >= line)) throw new Error('The rows are out of order.')
      line = next
      column = -1
    } else if (name === 'f') isFormula = true
    else if (name === 'mergeCell') {
      const range = attributes().ref ?? ''
      const [first, last = first] = range.split(':')
      if (grid.fillDown(columnOf(first), lineOf(first), lineOf(last))) merged.push(range)
    }
  }
  const close = (name: string) => {
    gathered.close(name)
    if (name !== 'c') return
    const text = gathered.take()
    const value = text && cellValue(text, cell, workbook)
    if (value !== '') grid.set(line, column, value)
    else if (isFormula && cell.t !== 'str') uncomputed++
  }
  const visitor = { open, close, text: (text: string) => gathered.add(text) }
  await job.orDamaged(TITLE, () =>
    visitXml(zip, sheet.entry, visitor, (done) => job.progress(GATHERING * done)),
  )
  if (merged.length > 0) {
    job.warn(
      'merged-cells',
      `The value of each merged cell was repeated down its rows: ${listWords(merged, 'and', 4)}.`,
    )
  }
  if (uncomputed > 0) {
    job.warn(
      'uncomputed-formulas',
      `${plural(uncomputed, 'formula')} had no saved result and became missing. Open the workbook in a spreadsheet and save it again.`,
    )
  }
  return grid
}

/** Reads the chosen sheet, or else the first visible one that holds a table, or failing that anything. */
export async function readXlsx(zip: Zip, job: ReadJob): Promise<Reading> {
  const workbook = await job.orDamaged(TITLE, () => readWorkbook(zip))
  const sheets = workbook.sheets.map(({ name }) => name)
  const chosen = job.chosenSheet(sheets)
  const candidates =
    chosen === undefined
      ? workbook.sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden))
      : [workbook.sheets[chosen]]
  const earlierWarnings = job.warnings.length
  let best: { name: string; grid: Grid; warnings: ReadJob['warnings'] } | undefined
  for (const sheet of candidates) {
    if (sheet.isHidden && best?.grid.lines.length) break
    const grid = await readSheet(zip, sheet, workbook, job)
    const warnings = job.warnings.splice(earlierWarnings)
    if (!best || grid.looksLikeTable || grid.lines.length > best.grid.lines.length)
      best = { name: sheet.name, grid, warnings }
    if (grid.looksLikeTable) break
  }
  const { name, grid, warnings } = best!
  // Those before it were passed over as no tables, so they are offered last.
  const place = candidates.findIndex((sheet) => sheet.name === name)
  const others = [...candidates.slice(place + 1), ...candidates.slice(0, place)]
    .filter((sheet) => !sheet.isHidden)
    .map((sheet) => sheet.name)
  job.warnOfOthers('sheet', name, others)
  job.warnings.push(...warnings)
  job.subject = `The sheet ${quote(name)} of ${job.options.name || 'the workbook'}`
  const { data, choices } = await grid.read()
  return { data, sheets, choices: { sheet: name, ...choices } }
}
