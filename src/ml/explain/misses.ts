// The rows that a model gets most wrong.
import { Pacer } from '../../core/pacer.ts'
import { param } from '../../core/params.ts'
import { placesWhere } from '../../core/places.ts'
import { inSlices } from '../../core/slices.ts'
import { isMissingAt, valueAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import type { Label } from '../../table/labels.ts'
import { orderOfNumbers } from '../../table/sorted-values.ts'
import type { Table } from '../../table/table.ts'
import type { Prediction } from '../algorithm.ts'
import type { Model } from '../model.ts'
import { checkRequest, predictRows, rowsWithTruth } from './request.ts'
import type { ExplainOptions } from './request.ts'

const schema = {
  count: param.integer({ label: 'Rows', help: 'How many rows to give.', default: 10, min: 1, max: 1e8 }),
}

export interface Miss {
  /** From 0, in the table given. */
  readonly row: number
  readonly actual: Label
  readonly predicted: Label
  /**
   * For amounts, the size of the miss. For classes, how far the best other class is ahead of the true one, in
   * probability or else in decision value: negative where the model is right.
   */
  readonly error: number
}

/** The error of a row with a known target. */
function errorsOf(
  truth: Column,
  classes: readonly Label[] | undefined,
  { values, probabilities, scores }: Prediction,
) {
  if (!classes) return (row: number) => Math.abs(Number(valueAt(truth, row)) - values[row])
  const places = new Map(classes.map((label, index) => [label, index]))
  const support = probabilities ?? scores
  return (row: number) => {
    const own = places.get(valueAt(truth, row)!)
    if (!support) return values[row] === own ? -1 : 1
    let rival = probabilities ? 0 : -Infinity
    for (let other = 0; other < support.length; other++)
      if (other !== own) rival = Math.max(rival, support[other][row])
    // A class that the model never met has no chance at all.
    if (own === undefined) return probabilities ? rival : Infinity
    return rival - support[own][row]
  }
}

export async function rankMisses(
  model: Model,
  table: Table,
  prediction: Prediction,
  count: number,
  pacer: Pacer,
): Promise<Miss[]> {
  const { name, classes } = model.data.target!
  const truth = table.column(name)
  const errorAt = errorsOf(truth, classes, prediction)
  const known = placesWhere(table.rowCount, (row) => !isMissingAt(truth, row))
  const merits = new Float64Array(known.length)
  await inSlices(pacer, known.length, (from, to) => {
    for (let at = from; at < to; at++) merits[at] = -errorAt(known[at])
  })
  return Array.from((await orderOfNumbers(merits, pacer)).subarray(0, count), (at) => {
    const [row, value] = [known[at], prediction.values[known[at]]]
    return { row, actual: valueAt(truth, row)!, predicted: classes?.[value] ?? value, error: errorAt(row) }
  })
}

/** The worst-predicted rows, the worst first. */
export async function worstRows(
  model: Model,
  table: Table,
  options: ExplainOptions & { readonly count?: number } = {},
): Promise<Miss[]> {
  const { count } = checkRequest('worstRows', [model, table, options], schema)
  rowsWithTruth(model, table)
  return rankMisses(model, table, await predictRows(model, table, options), count, new Pacer(options.signal))
}
