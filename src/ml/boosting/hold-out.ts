// Which rows a booster learns from, and which tell it when to stop.
import { CoppiceError } from '../../core/errors.ts'
import { sequence } from '../../core/random.ts'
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
  if (rows.length === targets.length) return whole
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

/** Rows that weigh nothing are in neither part. Classes keep their shares in both. */
export async function holdOut(job: BoostingJob, rows: ScoredRows, hasClasses: boolean) {
  const { params, features, random, space, warn } = job
  const { weights } = rows
  const given = { ...rows, features }
  const all = weights
    ? partOf(
        given,
        sequence(weights.length).filter((row) => weights[row] > 0),
      )
    : given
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
