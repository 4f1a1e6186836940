import { OTHER_WORDS, wordName } from '../../../ml/explain/players.ts'
import type { Contributions } from '../../../ml/explain/contributions.ts'
import { prepared } from '../../../ml/explain/request.ts'
import { readFeature } from '../../../ml/prepare/preparation.ts'
import type { Features } from '../../../ml/prepare/preparation.ts'
import { DAY_MS } from '../../../table/calendar.ts'
import { isNumeric, numberColumn } from '../../../table/column.ts'
import type { Column } from '../../../table/column.ts'
import { quantile, sortedPresent } from '../../../table/summary.ts'
import { axisAround } from '../colouring.ts'
import type { Axis } from '../shapes.ts'
import { cellText, rowName } from './explanation.ts'
import type { Explanation, SampledContributions, Wording } from './explanation.ts'

export const MOST_LANES = 10

export interface Lane {
  readonly label: string
  /** The mean size of its contributions. */
  readonly size: number
  readonly x: Float64Array
  /** From 0 for a low value of the column to 1 for a high one. NaN where there is no number. */
  readonly shades: Float64Array
  /** Each row's value. */
  readonly texts: readonly string[]
  readonly isCategory: boolean
}

export interface Swarm {
  readonly axis: Axis
  /** Of the step's table, and what the choice of a row calls each. */
  readonly rows: Int32Array
  readonly names: readonly string[]
  readonly lanes: readonly Lane[]
}

/** The largest first. */
export function rankedTerms({ terms }: Contributions) {
  return terms.columns
    .map(({ name }) => {
      const values = terms.values(name) as Float64Array
      return { name, values, size: values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length }
    })
    .toSorted((a, b) => b.size - a.size)
}

function shadesOf(values: Float64Array): Float64Array {
  const sorted = sortedPresent(values)
  // A few extreme values would leave all the others one colour.
  const inner = [0.05, 0.95].map((share) => quantile(sorted, share))
  const [low, high] = inner[0] < inner[1] ? inner : [sorted[0], sorted.at(-1)!]
  return values.map((value) => Math.min(Math.max((value - low) / (high - low || 1), 0), 1))
}

/** A word's weight in each row, if that is what `name` stands for. */
function wordColumn(features: Features, name: string): Column | undefined {
  for (const text of features.texts ?? []) {
    const term = text.recipe.terms.findIndex(
      (_, index) => wordName(text, index, features.texts!.length) === name,
    )
    if (term >= 0) return numberColumn(name, readFeature(features, text.first + term))
  }
  return undefined
}

export async function swarmOf(
  { model, table }: Explanation,
  { rows, contributions }: SampledContributions,
  { name, isDate }: Wording,
): Promise<Swarm> {
  const isShare = contributions.scale === 'probability'
  const [unit, inUnits] = isDate
    ? [1 / DAY_MS, ', in days']
    : [isShare ? 100 : 1, isShare ? ', in points' : '']
  const sample = table.take(rows)
  const features = await prepared(model, sample, {})
  const ranked = rankedTerms(contributions)
  // Thousands of lesser words together outweigh any one, and tell nothing.
  const telling = ranked.filter((term) => !term.name.endsWith(OTHER_WORDS))
  const lanes = (telling.length > 0 ? telling : ranked)
    .slice(0, MOST_LANES)
    .map(({ name: label, values, size }) => {
      const column = sample.has(label) ? sample.column(label) : wordColumn(features, label)
      return {
        label,
        size,
        x: values.map((value) => unit * value),
        shades: column && isNumeric(column) ? shadesOf(column.values) : values.map(() => NaN),
        texts: Array.from(rows, (_, dot) => (column ? cellText(column, dot) : '')),
        isCategory: column?.type === 'category',
      }
    })
  const axis = axisAround(
    `effect on the ${name}${inUnits}`,
    Float64Array.from([0, ...lanes.flatMap(({ x }) => [...x])]),
  )
  return { axis, rows, names: Array.from(rows, (row) => rowName(table, row)), lanes }
}
