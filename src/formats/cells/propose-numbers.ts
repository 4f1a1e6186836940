import { quote } from '../../core/words.ts'
import type { DecimalMark } from '../read-options.ts'
import type { ColumnJob } from './column-job.ts'
import type { MarkerTest } from './missing.ts'
import { isNumber, parseNumber } from './numbers.ts'
import type { RawColumn } from './raw-column.ts'
import { isHopeless, readBothWays } from './readings.ts'
import type { Proposal } from './readings.ts'

const MARKS = ['.', ','] as const

export interface NumberProposal extends Proposal {
  /** A cell that is a code rather than an amount. */
  readonly code?: string
  /** Whether the texts alone leave doubt about the mark with which the plain numbers were read. */
  readonly doubtsPlainNumbers: boolean
}

/** For 1,234 or 1.234 with nothing else in the column to go by. */
function likelierMark(disputed: string | undefined, { habits }: ColumnJob): DecimalMark {
  return habits.decimal ?? (habits.isContinental && disputed?.includes(',') ? ',' : '.')
}

function warnOfDispute(disputed: string, mark: DecimalMark, job: ColumnJob): void {
  const { decimal, isContinental } = job.habits
  const readsAsDecimal = disputed.includes(mark)
  if (readsAsDecimal && (decimal || !isContinental)) return
  const { withPoint, withComma } = parseNumber(disputed)!
  const [taken, other] = mark === '.' ? [withPoint, withComma] : [withComma, withPoint]
  job.warn(
    'ambiguous-number',
    `could be read in two ways: ${quote(disputed)} was read as ${taken}, not ${other}.`,
    {
      label: `Read it as ${other}`,
      choices: { decimal: mark === '.' ? ',' : '.' },
    },
  )
}

function warnOfUnit(unit: string, job: ColumnJob): void {
  const predicate =
    unit === '%'
      ? 'holds percentages, which were read as fractions: 50% is 0.5.'
      : `was read as numbers, without the ${quote(unit)} in its cells.`
  job.warn('number-unit', predicate, { label: 'Keep the cells as written', choices: { type: 'category' } })
}

export async function proposeNumbers(
  raw: RawColumn,
  isMarker: MarkerTest,
  job: ColumnJob,
): Promise<NumberProposal | undefined> {
  if (!job.choices.type && isHopeless(raw, isNumber, isMarker)) return undefined
  const units: string[] = []
  const rowsByUnit = new Map<string, number>()
  let code: string | undefined
  const readings = await readBothWays(raw, isMarker, job, (text, index) => {
    const number = parseNumber(text)
    if (!number) return undefined
    if (number.isCode) code ??= text
    if (number.unit) {
      units[index] = number.unit
      rowsByUnit.set(number.unit, (rowsByUnit.get(number.unit) ?? 0) + raw.counts[index])
    }
    return [number.withPoint, number.withComma]
  })
  if (!readings) return undefined

  const { explained, disputed } = readings
  const isTie = explained[0] === explained[1]
  const winner = MARKS[Number(explained[1] > explained[0])]
  const mark = job.choices.decimal ?? (isTie ? likelierMark(disputed, job) : winner)
  const [values, rival] = mark === '.' ? readings.values : readings.values.toReversed()
  let isInconsistent = rowsByUnit.size > 1
  // Dollars and euros, or grams and kilograms, are not one scale: only the commonest unit is read.
  const [unit] = [...rowsByUnit].toSorted((a, b) => b[1] - a[1])[0] ?? []
  await job.each(raw.texts, (_, index) => {
    isInconsistent ||= Number.isNaN(values[index]) && !Number.isNaN(rival[index])
    if (units[index] && units[index] !== unit) values[index] = NaN
  })
  const isUndecided = !job.choices.decimal && isTie && disputed !== undefined
  return {
    type: 'number',
    values,
    isInconsistent,
    code,
    doubtsPlainNumbers: !job.habits.hasTypedNumbers && (isUndecided || mark !== (job.habits.decimal ?? '.')),
    choices: { decimal: mark },
    announce: () => {
      if (isUndecided) warnOfDispute(disputed, mark, job)
      if (unit) warnOfUnit(unit, job)
    },
  }
}
