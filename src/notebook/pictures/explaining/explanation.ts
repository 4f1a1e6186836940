// What the Explain step finds, and the words that its panels share.
import { formatCount, formatNumber, formatPercent, plural } from '../../../core/words.ts'
import { sumOf } from '../../../ml/explain/additive.ts'
import { effortPerRow, rowContributions } from '../../../ml/explain/contributions.ts'
import type { Contributions } from '../../../ml/explain/contributions.ts'
import type { Judged } from '../../../ml/explain/groups.ts'
import type { Importances } from '../../../ml/explain/importance.ts'
import type { Miss } from '../../../ml/explain/misses.ts'
import { classIndexOf } from '../../../ml/explain/request.ts'
import type { ExplainOptions, Scale } from '../../../ml/explain/request.ts'
import type { Model } from '../../../ml/model.ts'
import type { ScorerName } from '../../../ml/selection/options.ts'
import { DAY_MS } from '../../../table/calendar.ts'
import { formatDate, isMissingAt, textAt } from '../../../table/column.ts'
import type { Column } from '../../../table/column.ts'
import type { Label } from '../../../table/labels.ts'
import { spacedRows } from '../../../table/spaced-rows.ts'
import type { Table } from '../../../table/table.ts'
import { shortened } from '../../looking/groups.ts'
import type { PictureBase, ViewChoice } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import type { ResultSource } from '../source.ts'

const [FEWEST_ROWS, MOST_ROWS] = [10, 400]
export const MOST_WORDS = 300
/** It is counted, not timed, so that a notebook explains the same rows on any machine. */
const MOST_EFFORT = 4e8

export interface SampledContributions {
  readonly classIndex: number
  readonly rows: Int32Array
  readonly contributions: Contributions
}

export interface Explanation extends Judged {
  /** How many of the rows the model was trained on. Null for a model that came without its training rows. */
  readonly seen: number | null
  readonly shuffledRows: number
  readonly importances: Importances
  readonly groupScoring: ScorerName
  readonly misses: readonly Miss[]
  /** For the class that is shown first, or why there are none. */
  readonly usual: SampledContributions | string
}

export type Source = ResultSource<Explanation>

export interface Look<Panel> extends PictureBase {
  readonly panel: Panel
  readonly caption: string
}

export async function contributionsFor(
  model: Model,
  table: Table,
  classIndex: number,
  options: ExplainOptions = {},
): Promise<SampledContributions | string> {
  const sum = sumOf(model, classIndex)
  if (typeof sum === 'string') return sum
  const affordable = Math.floor(MOST_EFFORT / effortPerRow(model, sum))
  const rows = spacedRows(table.rowCount, Math.min(Math.max(affordable, FEWEST_ROWS), MOST_ROWS))
  const contributions = await rowContributions(model, table.take(rows), {
    ...options,
    words: MOST_WORDS,
    class: model.data.target!.classes?.[classIndex],
  })
  return { classIndex, rows, contributions }
}

/** From 1, in the source table. */
export const rowNumberOf = ({ lineage }: Table, row: number) => (lineage.rows?.[row] ?? row) + 1

export const rowName = (table: Table, row: number) => formatCount(rowNumberOf(table, row))

/** "86 held-out rows", "200 of the 344 training rows". */
export function rowsUsed({ table: { rowCount }, seen }: Explanation, used = rowCount): string {
  const kind = seen === null ? 'row' : { 0: 'held-out row', [rowCount]: 'training row' }[seen]
  const all = kind
    ? plural(rowCount, kind)
    : `${plural(rowCount, 'row')} (${formatCount(seen!)} seen in training)`
  return used < rowCount ? `${formatCount(used)} of the ${all}` : all
}

export function cellText(column: Column, row: number): string {
  if (isMissingAt(column, row)) return 'missing'
  return column.type === 'number' ? formatNumber(column.values[row], 5) : shortened(textAt(column, row)!)
}

export function labelText({ data: { target } }: Model, label: Label): string {
  return target!.type === 'date' ? formatDate(Number(label)) : shortened(String(label))
}

/** The class that the view asks for. A regressor has no choice. */
export function chosenClass({ result, view }: Source): {
  index: number
  label?: Label
  choices: ViewChoice[]
} {
  const { model } = result.detail!
  const { classes } = model.data.target!
  if (!classes) return { index: 0, choices: [] }
  const names = classes.map((label) => labelText(model, label))
  const choice = viewChoice(view, 'class', 'Class', names, names[classIndexOf(model, undefined)])
  const index = names.indexOf(choice.value)
  return { index, label: classes[index], choices: [choice] }
}

export interface Wording {
  /** "probability of Gentoo" */
  readonly name: string
  readonly isDate: boolean
  readonly show: (value: number) => string
  /** For a difference between two values. */
  readonly showSize: (size: number) => string
}

export function wordingOf(model: Model, scale: Scale, label?: Label): Wording {
  const { name: target, type } = model.data.target!
  // A bare number would not say what it is the class of.
  const own = typeof label === 'number' ? `${target} = ${labelText(model, label)}` : shortened(label ?? '')
  const names: Record<Scale, () => string> = {
    prediction: () => `predicted ${target}`,
    log: () => `log of predicted ${target}`,
    probability: () => `probability of ${own}`,
    'log-odds': () => `log-odds of ${own}`,
    score: () => `score for ${own}`,
    decision: () => `decision value for ${own}`,
    vote: () => `share called ${own}`,
  }
  const name = names[scale]()
  if (scale === 'prediction' && type === 'date') {
    const show = (value: number) => new Date(value).toJSON()?.slice(0, 10) ?? '–'
    return { name, isDate: true, show, showSize: (size) => `${formatNumber(size / DAY_MS, 3)} days` }
  }
  if (scale === 'probability' || scale === 'vote') {
    // Rounding can leave a sum a hair below zero.
    return {
      name,
      isDate: false,
      show: (share) => formatPercent(Math.max(share, 0)),
      showSize: formatPercent,
    }
  }
  return { name, isDate: false, show: formatNumber, showSize: (size) => formatNumber(size, 3) }
}
