import { Pacer } from '../../core/pacer.ts'
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import { categoryColumn, isNumeric, numberColumn } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { countLabels } from '../../table/labels.ts'
import { sortedInSlices } from '../../table/sorted-values.ts'
import { spreadOf } from '../../table/spread.ts'
import { Table } from '../../table/table.ts'
import type { StepContext, StepResult } from '../step.ts'
import { asJson } from './findings.ts'
import { classesOf } from './groups.ts'

/** The figures that are values of the column, and so are dates for a column of dates. */
export const POSITIONS = ['mean', 'min', 'q1', 'median', 'q3', 'max', 'lowerFence', 'upperFence'] as const
const FIGURES = [
  'count',
  'missing',
  'distinct',
  'mean',
  'deviation',
  ...POSITIONS.slice(1),
  'outliers',
] as const

type Profile = Record<(typeof FIGURES)[number] | 'topCount', number> & { top: string | null }

const NO_SPREAD = { ...spreadOf(new Float64Array()), outliers: NaN }

async function profileOf(column: Column, rowCount: number, pacer: Pacer): Promise<Profile> {
  if (isNumeric(column)) {
    const sorted = await sortedInSlices(column.values, pacer)
    const count = sorted.length
    let distinct = 0
    for (let at = 0; at < count; at++) if (at === 0 || sorted[at] !== sorted[at - 1]) distinct++
    return { count, missing: rowCount - count, distinct, ...spreadOf(sorted), top: null, topCount: NaN }
  }
  const classes = await classesOf(column, pacer)
  const counts = countLabels(classes)
  const count = counts.reduce((sum, rows) => sum + rows, 0)
  const most = counts.reduce((largest, rows) => Math.max(largest, rows), 0)
  // Of classes that tie, pandas names the one that it meets first.
  const top = classes.codes.find((code) => counts[code] === most)
  return {
    count,
    missing: rowCount - count,
    distinct: counts.reduce((sum, rows) => sum + Math.sign(rows), 0),
    ...NO_SPREAD,
    top: top === undefined ? null : String(classes.labels[top]),
    topCount: most || NaN,
  }
}

export async function describe({ inputs, signal, report }: StepContext): Promise<StepResult> {
  const { data, rowCount } = inputs.table()
  const pacer = new Pacer(signal)
  const profiles: Profile[] = []
  for (const column of data) {
    profiles.push(await profileOf(column, rowCount, pacer))
    await report({ progress: profiles.length / data.length, label: `column ${formatCount(profiles.length)}` })
    await pacer.checkpoint()
  }
  const figure = (name: Exclude<keyof Profile, 'top'>) =>
    numberColumn(
      name,
      Float64Array.from(profiles, (profile) => profile[name]),
    )
  const table = new Table([
    categoryColumn(
      'column',
      data.map(({ name }) => name),
      'meta',
    ),
    categoryColumn(
      'type',
      data.map(({ type }) => type),
    ),
    ...FIGURES.map(figure),
    categoryColumn(
      'top',
      profiles.map(({ top }) => top),
    ),
    figure('topCount'),
  ])
  const namesWhere = (holds: (profile: Profile) => boolean) =>
    data.filter((_, index) => holds(profiles[index])).map(({ name }) => name)
  const tally = (words: string, holds: (profile: Profile) => boolean) => {
    const { length } = namesWhere(holds)
    return length > 0 ? `${formatCount(length)} ${words}` : ''
  }
  const infinite = namesWhere(({ min, max }) => min === -Infinity || max === Infinity)
  const message = `There are infinite values in ${listWords(infinite.map(quote), 'and', 4)}, so the mean and deviation say little.`
  const facts = [
    plural(data.length, 'column'),
    tally('with missing values', ({ missing }) => missing > 0) || 'nothing missing',
    tally('with outliers', ({ outliers }) => outliers > 0),
    tally('constant', ({ distinct }) => distinct === 1),
    tally('empty', ({ count }) => count === 0),
  ]
  return {
    outputs: { table },
    summary: {
      rows: rowCount,
      columns: data.map(({ name, type }, index) => ({
        name,
        type,
        ...Object.fromEntries(Object.entries(profiles[index]).map(([key, value]) => [key, asJson(value)])),
      })),
    },
    headline: facts.filter(Boolean).join(' · '),
    warnings: infinite.length > 0 ? [{ code: 'infinite-values', message }] : [],
  }
}
