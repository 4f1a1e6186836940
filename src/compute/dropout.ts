// Dropout without stored masks or a stream of random numbers, so that every backend and thread drops the same units.
// Unit u of a batch's row r, in a layer of n units, is dropped if `mix(mix(r × n + u) ^ key) >>> 8` is below `threshold`.

export interface Dropout {
  /** The chance that a hidden unit is dropped: above 0 and below 1. */
  readonly rate: number
  readonly seed: number
  /** How many batches have gone before. */
  readonly step: number
}

/** C. Wellons's lowbias32. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d)
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b)
  return bits ^ (bits >>> 16)
}

/** The units that stay are multiplied by `gain`, so that predicting needs no correction. */
export function dropoutMask({ rate, seed, step }: Dropout, layer: number) {
  return {
    key: mix(mix(mix(seed) + step) + layer),
    threshold: Math.floor(rate * 2 ** 24),
    gain: 1 / (1 - rate),
  }
}
