// Which rows a booster learns from, and which tell it when to stop.
import { CoppiceError } from '../../core/errors.ts'
import { formatCount, plural } from '../../core/words.ts'
import type { ScoredRows } from '../../compute/boost-scores.ts'
import type { ColumnSource } from '../../compute/matrix.ts'
import { splitRowsInSlices } from '../../table/split-rows.ts'
import type { BoostingJob } from './declarations.ts'

const ROWS_FOR_EARLY_STOPPING = 10_000

export interface Part extends ScoredRows {
  readonly features: ColumnSource
}

export function stopsEarly({ params: { earlyStopping }, features }: BoostingJob): boolean {
  return earlyStopping === 'auto' ? features.rowCount > ROWS_FOR_EARLY_STOPPING : earlyStopping
}

export function pick(
  values: Float64Array,
  rows: Int32Array,
  into: Float64Array = new Float64Array(rows.length),
) {
  for (let at = 0; at < rows.length; at++) into[at] = values[rows[at]]
  return into
}

function partOf(whole: Part, rows: Int32Array): Part {
  const { features, targets, weights } = whole
  const column = new Float64Array(targets.length)
  function read(index: number, into: Float64Array): void {
    features.read(index, column)
    pick(column, rows, into)
  }
  return {
    features: { rowCount: rows.length, count: features.count, read },
    targets: pick(targets, rows),
    weights: weights && pick(weights, rows),
  }
}

/** Classes keep their shares in both parts. */
export async function holdOut(job: BoostingJob, targets: Float64Array, hasClasses: boolean) {
  const { params, features, weights, random, space, warn } = job
  const all = { features, targets, weights }
  const { validationFraction: share, trackValidation } = params
  if (share === null || !(stopsEarly(job) || trackValidation)) return { training: all }

  const rowCount = all.targets.length
  const heldCount = Math.ceil(share * rowCount)
  if (heldCount < rowCount) {
    const strata = hasClasses ? new Int32Array(all.targets) : undefined
    const { kept, held } = await splitRowsInSlices(space.pacer, rowCount, heldCount, random, strata)
    return { training: partOf(all, kept), validation: partOf(all, held) }
  }
  const reason = `a validationFraction of ${share} holds out ${formatCount(heldCount)} of ${plural(rowCount, 'row')}`
  if (stopsEarly(job)) throw new CoppiceError('invalid-data', `Boosting cannot stop early: ${reason}.`)
  warn({ code: 'no-validation', message: `There is no validation loss: ${reason}.` })
  return { training: all }
}
