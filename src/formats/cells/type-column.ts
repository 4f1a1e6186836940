import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import { ROWS_PER_SLICE } from '../read-job.ts'
import type { ColumnJob, TypedColumn } from './column-job.ts'
import { labelColumn } from './label-column.ts'
import { markersAmongValues } from './missing.ts'
import type { MarkerTest } from './missing.ts'
import { parseNumber } from './numbers.ts'
import { proposeDates, warnOfNumberedDates } from './propose-dates.ts'
import { proposeNumbers } from './propose-numbers.ts'
import { countPlainNumbers } from './raw-column.ts'
import type { RawColumn } from './raw-column.ts'
import { LEAST_VALUE_SHARE } from './readings.ts'
import type { Proposal } from './readings.ts'

const FEW = 5

/** How well a proposal fits. A stray is a cell that is neither a value nor a missing marker. */
interface Fit {
  readonly proposal: Proposal
  readonly valueRows: number
  readonly strayRows: number
  readonly strayCodes: readonly number[]
  readonly markers: ReadonlySet<string>
}

async function measure(
  raw: RawColumn,
  proposal: Proposal,
  isMarker: MarkerTest,
  job: ColumnJob,
): Promise<Fit> {
  const markers = new Set<string>()
  const strayCodes: number[] = []
  let valueRows = countPlainNumbers(raw)
  let strayRows = 0
  await job.each(raw.texts, (text, code) => {
    if (!Number.isNaN(proposal.values[code])) valueRows += raw.counts[code]
    else if (isMarker(text)) markers.add(text.trim())
    else {
      strayRows += raw.counts[code]
      if (strayCodes.length <= FEW) strayCodes.push(code)
    }
  })
  markers.delete('')
  return { proposal, valueRows, strayRows, strayCodes, markers }
}

/** Up to 5% of the cells may be strays, or in a short column a handful, if they are no more than a quarter. */
function isAcceptable({ valueRows, strayRows, markers }: Fit): boolean {
  const present = valueRows + strayRows
  // A column of nothing but "None" is one of labels.
  if (present === 0) return ![...markers].some((marker) => /^none$/i.test(marker))
  return strayRows * 20 <= present || (strayRows <= FEW && strayRows * 4 <= present)
}

/** `"abc" in row 3 and "?!" in row 7`. Rows are the table's, counted from 1. */
function listStrays({ codes, texts, rowCount }: RawColumn, { strayCodes, strayRows }: Fit): string {
  const listed: string[] = []
  for (let row = 0; codes && row < rowCount && listed.length < Math.min(FEW, strayRows); row++) {
    if (strayCodes.includes(codes[row])) listed.push(`${quote(texts[codes[row]])} in row ${row + 1}`)
  }
  if (strayRows > listed.length) listed.push(`${formatCount(strayRows - listed.length)} more`)
  return listWords(listed)
}

async function valueColumn(raw: RawColumn, fit: Fit, job: ColumnJob): Promise<TypedColumn> {
  const { proposal, strayRows, markers } = fit
  const { type, choices } = proposal
  const { codes, rowCount } = raw
  const values = raw.numbers ?? new Float64Array(rowCount)
  // A marker such as -999 is a plain number, and so is not among the texts.
  const numericMarkers = (type === 'number' ? (job.choices.missing ?? []) : []).flatMap(
    (marker) => parseNumber(marker)?.[choices.decimal === ',' ? 'withComma' : 'withPoint'] ?? [],
  )
  if (codes || numericMarkers.length > 0) {
    await job.file.inSlices(rowCount, ROWS_PER_SLICE, (from, to) => {
      for (let row = from; row < to; row++) {
        if (codes && codes[row] >= 0) values[row] = proposal.values[codes[row]]
        if (numericMarkers.length > 0 && numericMarkers.includes(values[row])) values[row] = NaN
      }
    })
  }
  proposal.announce()
  if (type === 'number' && !job.choices.type) warnOfNumberedDates(values, job)
  if (strayRows > 0) {
    job.warn(
      'stray-values',
      `has ${plural(strayRows, 'cell')} that could not be read as a ${type} and became missing: ` +
        `${listStrays(raw, fit)}.`,
      { label: 'Read the column as labels', choices: { type: 'category' } },
    )
  }
  return {
    column: { name: job.name, type, role: 'feature', values },
    choices: { ...choices, missing: job.choices.missing ?? [...markers] },
    job,
  }
}

function warnIfNearlyValues(raw: RawColumn, fit: Fit, job: ColumnJob): void {
  const { proposal, valueRows, strayRows, strayCodes } = fit
  const isMostlyValues = valueRows >= LEAST_VALUE_SHARE * (valueRows + strayRows) && strayCodes.length <= FEW
  if (strayRows === 0 || !(isMostlyValues || proposal.isInconsistent)) return
  job.warn(
    'mixed-column',
    `was read as labels, because not all its cells are ${proposal.type}s of one kind: ${listStrays(raw, fit)}.`,
    { label: `Read as ${proposal.type}s, and the rest as missing`, choices: { type: proposal.type } },
  )
}

/** Undefined if the plain numbers are needed as they were written: read the column again, as texts alone. */
export async function typeColumn(raw: RawColumn, job: ColumnJob): Promise<TypedColumn | undefined> {
  const { type, missing } = job.choices
  if (type === 'category' || type === 'text') return labelColumn(raw, job)
  const isMarker = markersAmongValues(missing)
  const hasPlainNumbers = countPlainNumbers(raw) > 0

  const numbers = type === 'date' ? undefined : await proposeNumbers(raw, isMarker, job)
  const numberFit = numbers && (await measure(raw, numbers, isMarker, job))
  const fitsNumbers = numberFit && (type === 'number' || isAcceptable(numberFit))
  const code = type ? undefined : numbers?.code
  if (hasPlainNumbers && (!fitsNumbers || code || numbers.doubtsPlainNumbers)) return undefined
  if (fitsNumbers) {
    const areAmounts = !code || numbers.values.some((value) => Math.abs(value % 1) > 0)
    if (areAmounts) return valueColumn(raw, numberFit, job)
    job.warn('kept-as-codes', `was kept as written, because as a number ${quote(code)} would lose digits.`, {
      label: 'Read as numbers',
      choices: { type: 'number' },
    })
    return labelColumn(raw, job)
  }

  const dates = await proposeDates(raw, isMarker, job)
  const dateFit = dates && (await measure(raw, dates, isMarker, job))
  if (dateFit && (type === 'date' || isAcceptable(dateFit))) return valueColumn(raw, dateFit, job)
  const nearest = dateFit?.valueRows ? dateFit : numberFit
  if (nearest) warnIfNearlyValues(raw, nearest, job)
  return labelColumn(raw, job)
}
