// A learning rate that is too high either overflows, which is an error, or leaves a network worse than it began.
import { CoppiceError } from '../../core/errors.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatNumber } from '../../core/words.ts'

// Noise alone does not multiply a loss by this.
const WORSENING = 2
const WITNESSES = 200

/** A few of the rows, evenly spaced, whose loss is compared before and after training. */
export function witnessRows(rows: Int32Array): Int32Array {
  const count = Math.min(rows.length, WITNESSES)
  return Int32Array.from({ length: count }, (_, index) => rows[Math.floor((index * rows.length) / count)])
}

const tenthOf = (rate: number) => Number((rate / 10).toPrecision(3))

export function checkStable(loss: number, rate: number): void {
  if (Number.isFinite(loss)) return
  throw new CoppiceError(
    'invalid-data',
    "Training diverged: the network's numbers grew without bound. " +
      `Scale the columns, or lower the learning rate (learningRateInit is ${formatNumber(rate)}; try ${tenthOf(rate)}).`,
  )
}

/** From the loss of the same rows before and after training. */
export function divergenceWarning(before: number, after: number, rate: number): Warning | undefined {
  if (after <= WORSENING * before) return undefined
  return {
    code: 'diverged',
    message: `Training diverged: the network ended worse than it began. A learning rate of ${formatNumber(rate)} is probably too high.`,
    remedy: { label: `Lower it to ${tenthOf(rate)}`, params: { learningRateInit: tenthOf(rate) } },
  }
}
