// Partial dependence (J. Friedman, 2001), with a curve for each row (A. Goldstein and others, 2015).
import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import { param } from '../../core/params.ts'
import { sequence } from '../../core/random.ts'
import type { Warning } from '../../core/warnings.ts'
import { listWords, quote } from '../../core/words.ts'
import { isNumeric, takeRows } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { countLabels, labelsOf } from '../../table/labels.ts'
import type { Label } from '../../table/labels.ts'
import { sortedInSlices } from '../../table/sorted-values.ts'
import { quantile } from '../../table/summary.ts'
import { Table } from '../../table/table.ts'
import { takeTable } from '../../table/take.ts'
import type { Prediction } from '../algorithm.ts'
import { total } from '../metrics/contingency.ts'
import type { Model } from '../model.ts'
import { columnsOf } from '../prepare/preparation.ts'
import { checkRequest, classIndexOf, inputsOf, predictRows, warningsOf } from './request.ts'
import type { ClassOption, ExplainOptions, Scale } from './request.ts'

const CELLS_PER_BATCH = 2 ** 20
const MOST_PREDICTIONS = 1e8
const ENDS = [0.05, 0.95]

const schema = {
  column: param.text({ label: 'Column', help: 'The column to vary.', default: '' }),
  gridResolution: param.integer({
    label: 'Steps',
    help: 'The most values to try.',
    default: 100,
    min: 2,
    max: 1000,
  }),
}

export interface DependenceOptions extends ExplainOptions, ClassOption {
  readonly column: string
  readonly gridResolution?: number
}

export interface Dependence {
  readonly column: string
  readonly class?: Label
  readonly scale: Scale
  /** What the column was set to: numbers, epoch milliseconds or categories. */
  readonly values: readonly Label[]
  /** For each value, the mean over the rows. */
  readonly average: readonly number[]
  /** For each row, its own curve. */
  readonly individual: readonly Float64Array[]
  readonly warnings: readonly Warning[]
}

/** As scikit-learn's: every value if they are few, or else even steps between two percentiles. */
function numberGrid(sorted: Float64Array, steps: number): Float64Array {
  const distinct = sorted.filter((value, at) => at === 0 || value !== sorted[at - 1])
  if (distinct.length < steps) return distinct
  const last = sorted.length - 1
  // Cunnane's plotting positions, which are SciPy's `mquantiles`.
  const ends = ENDS.map((share) =>
    quantile(sorted, Math.min(Math.max((sorted.length + 0.2) * share - 0.6, 0), last) / last),
  )
  const [low, high] = ends[0] < ends[1] ? ends : [sorted[0], sorted[last]]
  return Float64Array.from({ length: steps }, (_, step) => low + ((high - low) * step) / (steps - 1))
}

/** The values to try, as a short column. Of many categories, the commonest. */
async function gridOf(column: Column, steps: number, pacer: Pacer): Promise<Column> {
  if (isNumeric(column))
    return { ...column, values: numberGrid(await sortedInSlices(column.values, pacer), steps) }
  if (column.type === 'text') {
    throw new CoppiceError(
      'unsupported',
      `${quote(column.name)} holds free text, which has no range of values to draw a curve over.`,
    )
  }
  const counts = countLabels(labelsOf(column))
  const present = sequence(counts.length).filter((code) => counts[code] > 0)
  return {
    ...column,
    codes: present
      .toSorted((a, b) => counts[b] - counts[a])
      .slice(0, steps)
      .toSorted(),
  }
}

function responseOf(
  { values, probabilities, scores }: Prediction,
  index?: number,
): { scale: Scale; response: ArrayLike<number> } {
  if (index === undefined) return { scale: 'prediction', response: values }
  if (probabilities) return { scale: 'probability', response: probabilities[index] }
  if (scores) return { scale: 'decision', response: scores[index] }
  return { scale: 'vote', response: Float64Array.from(values, (value) => Number(value === index)) }
}

/** What the model would answer if every row had each value of one column, and kept its others. */
export async function partialDependence(
  model: Model,
  table: Table,
  options: DependenceOptions,
): Promise<Dependence> {
  const { column: name, gridResolution } = checkRequest(
    'partialDependence',
    [model, table, options],
    schema,
    ['class'],
  )
  const read = columnsOf(model.data.preparation)
  if (!read.includes(name)) {
    throw new CoppiceError(
      'unknown-column',
      `The model does not read a column ${quote(name)}. Set column to ${listWords(read.map(quote), 'or')}.`,
    )
  }
  const { classes } = model.data.target!
  const index = classIndexOf(model, options.class)
  const warnings = await warningsOf(model, table, options)
  const pacer = new Pacer(options.signal)
  const grid = await gridOf(table.column(name), gridResolution, pacer)
  const values = [...new Table([grid]).values(name)] as Label[]
  if (values.length === 0)
    throw new CoppiceError(
      'invalid-data',
      `${quote(name)} is missing in every row, so there are no values to try.`,
    )
  const [steps, inputs] = [values.length, inputsOf(model, table)]
  if (table.rowCount * steps > MOST_PREDICTIONS) {
    throw new CoppiceError(
      'limit-exceeded',
      'The curves would take over 100 million predictions. Use fewer rows or a lower gridResolution.',
    )
  }

  // Each row is copied once for each value, and many copies are predicted at once.
  const curves = new Float64Array(table.rowCount * steps)
  const batch = Math.ceil(CELLS_PER_BATCH / read.length)
  let scale: Scale = 'prediction'
  for (let first = 0; first < curves.length; first += batch) {
    const places = sequence(Math.min(batch, curves.length - first)).map((place) => first + place)
    const copies = await takeTable(
      inputs,
      places.map((place) => Math.floor(place / steps)),
      pacer,
    )
    const varied = takeRows(
      grid,
      places.map((place) => place % steps),
    )
    const rows = copies.withData(copies.data.map((column) => (column.name === name ? varied : column)))
    const answer = responseOf(await predictRows(model, rows, options), classes && index)
    curves.set(answer.response, first)
    scale = answer.scale
  }
  const individual = Array.from({ length: table.rowCount }, (_, row) =>
    curves.subarray(row * steps, (row + 1) * steps),
  )
  const average = []
  for (let step = 0; step < steps; step++) {
    average.push(total(individual.map((curve) => curve[step])) / table.rowCount)
    await pacer.checkpoint()
  }
  return {
    column: name,
    ...(classes && { class: classes[index] }),
    scale,
    values,
    average,
    individual,
    warnings,
  }
}
