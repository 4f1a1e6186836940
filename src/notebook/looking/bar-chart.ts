import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import { formatCount, formatNumber, formatPercent, plural, quote } from '../../core/words.ts'
import { isNumeric } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { holdsClasses } from '../../table/labels.ts'
import { spreadOf } from '../../table/spread.ts'
import type { Table } from '../../table/table.ts'
import type { Axis } from '../pictures/shapes.ts'
import type { StepResult } from '../step.ts'
import type { LookContext } from '../steps/look.ts'
import { drawableColumn } from './columns.ts'
import { asJson, chartResult, leftOutWords } from './findings.ts'
import type { MarkedChart } from './findings.ts'
import { groupMarks, groupRows, sortedByGroup } from './groups.ts'
import type { Group } from './groups.ts'

const MOST_BARS = 30
const AGGREGATE_WORDS = { mean: 'mean', median: 'median', sum: 'total', min: 'least', max: 'greatest' }

export interface Bar extends Group {
  readonly value: number
  readonly text: string
}

export interface BarPicture extends MarkedChart {
  readonly kind: 'bars'
  readonly axis: Axis
  readonly bars: readonly Bar[]
}

function usualColumn({ data }: Table): Column {
  return (
    data.find((column) => column.role === 'target' && holdsClasses(column)) ??
    data.find(({ type, role }) => type === 'category' && role !== 'meta') ??
    data.find((column) => column.type !== 'text' && holdsClasses(column)) ??
    data[0]
  )
}

export async function barChart({ params, inputs, signal }: LookContext<'barChart'>): Promise<StepResult> {
  const { aggregate } = params
  const table = inputs.table()
  if (table.rowCount === 0) throw new CoppiceError('invalid-data', 'The table has no rows to count.')
  const pacer = new Pacer(signal)
  const column = params.column === null ? usualColumn(table) : table.column(params.column)
  const amounts = params.value === null ? undefined : drawableColumn(table, params.value)
  if (amounts?.type === 'date') {
    throw new CoppiceError(
      'invalid-parameter',
      `${quote(amounts.name)} holds dates; a bar's length needs numbers.`,
    )
  }
  const grouping = await groupRows(column, MOST_BARS, pacer)
  const parts = amounts && (await sortedByGroup(amounts.values, grouping, pacer))
  const unsorted = grouping.groups.map((group, index): Bar => {
    if (!parts) return { ...group, value: group.rows, text: formatCount(group.rows) }
    const part = parts[index]
    const value = aggregate === 'sum' ? part.reduce((sum, item) => sum + item, 0) : spreadOf(part)[aggregate]
    return { ...group, rows: part.length, value, text: formatNumber(value) }
  })
  const isRanked = ({ colour, value }: Bar) => colour >= 0 && !Number.isNaN(value)
  const ranked = unsorted.filter(isRanked).toSorted((a, b) => b.value - a.value)
  // Numbers and dates have an order of their own.
  const bars = isNumeric(column) ? unsorted : [...ranked, ...unsorted.filter((bar) => !isRanked(bar))]

  const measure = amounts ? `${AGGREGATE_WORDS[aggregate]} ${amounts.name}` : 'rows'
  function finding(): string {
    if (ranked.length === 0) return `${column.name} is missing in every row that counts.`
    const [first, last] = [ranked[0], ranked.at(-1)!]
    if (first.value === last.value && ranked.length > 1) {
      return `Each ${column.name} shown has ${amounts ? `a ${measure} of ${first.text}` : plural(first.rows, 'row')}.`
    }
    if (!amounts) {
      const share = formatPercent(first.rows / table.rowCount)
      return `The most common ${column.name} is ${first.label}, with ${plural(first.rows, 'row')} (${share}).`
    }
    const lowest = first === last ? '' : ` and lowest for ${last.label} (${last.text})`
    return `The ${measure} is highest for ${first.label} (${first.text})${lowest}.`
  }
  const lengths = [0, ...bars.map(({ value }) => value).filter(Number.isFinite)]
  const leftOut = table.rowCount - bars.reduce((sum, { rows }) => sum + rows, 0)
  const isCut = grouping.classCount > MOST_BARS + 1
  const picture: BarPicture = {
    kind: 'bars',
    finding: finding(),
    caption: `${column.name} has ${plural(grouping.classCount, 'value')}${isCut ? `; the ${MOST_BARS} most common have their own bar` : ''}.${leftOutWords(leftOut)}`,
    axis: { label: measure, domain: [Math.min(...lengths), Math.max(...lengths)] },
    bars,
    ...groupMarks(
      grouping,
      bars.map((bar) => unsorted.indexOf(bar)),
      column.name,
      amounts?.values,
    ),
  }
  return chartResult(picture, {
    column: column.name,
    bars: bars.map(({ label, rows, value }) => ({ label, rows, value: asJson(value) })),
    leftOut,
  })
}
