// J. Gama, P. Medas, G. Castillo and P. Rodrigues, "Learning with drift detection", 2004.
import { checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import type { ParamValues } from '../../core/params.ts'
import { quote } from '../../core/words.ts'
import { ddmParams } from './declarations.ts'

export type DDMOptions = Partial<ParamValues<typeof ddmParams>>

/** Watches a model's mistakes, and tells when their rate has risen well above the lowest that it has been. */
export class DDM {
  readonly #options: Required<DDMOptions>
  #count = 0
  #mistakes = 0
  #best = { rate: Infinity, deviation: Infinity }
  #inWarning = false

  constructor(options: DDMOptions = {}) {
    this.#options = checkParams('DDM', ddmParams, options)
  }

  /** Whether the rate has risen, but not yet enough to call it a drift. */
  get inWarning(): boolean {
    return this.#inWarning
  }

  /** Takes the next outcome. True means a drift, after which the detector starts afresh. */
  update(isMistake: boolean | 0 | 1): boolean {
    if (typeof isMistake !== 'boolean' && isMistake !== 0 && isMistake !== 1)
      throw new CoppiceError('invalid-data', `DDM takes true, false, 1 or 0; got ${quote(isMistake)}.`)
    const { warmStart, warningThreshold, driftThreshold } = this.#options
    this.#mistakes += Number(isMistake)
    if (++this.#count <= warmStart) return false

    const rate = this.#mistakes / this.#count
    const deviation = Math.sqrt((rate * (1 - rate)) / this.#count)
    if (rate + deviation <= this.#best.rate + this.#best.deviation) this.#best = { rate, deviation }
    const exceeds = (threshold: number) =>
      rate + deviation > this.#best.rate + threshold * this.#best.deviation
    const hasDrifted = exceeds(driftThreshold)
    this.#inWarning = !hasDrifted && exceeds(warningThreshold)
    if (hasDrifted) {
      this.#count = this.#mistakes = 0
      this.#best = { rate: Infinity, deviation: Infinity }
    }
    return hasDrifted
  }
}
