/** A seeded stream (sfc32) built from exactly rounded operations, so that every engine gives the same bits. */
export class Random {
  #a: number
  #b: number
  #c = 0x9e3779b9
  #counter = 1

  constructor(seed: number) {
    this.#a = seed | 0
    this.#b = Math.floor(seed / 2 ** 32) | 0
    // Nearby seeds start nearby; a few rounds separate them.
    for (let round = 0; round < 15; round++) this.uint32()
  }

  uint32(): number {
    const result = (this.#a + this.#b + this.#counter) | 0
    this.#counter = (this.#counter + 1) | 0
    this.#a = this.#b ^ (this.#b >>> 9)
    this.#b = (this.#c + (this.#c << 3)) | 0
    this.#c = (((this.#c << 21) | (this.#c >>> 11)) + result) | 0
    return result >>> 0
  }

  /** In [0, 1). */
  uniform(): number {
    return ((this.uint32() >>> 5) * 0x400_0000 + (this.uint32() >>> 6)) / 0x20_0000_0000_0000
  }

  /** A whole number in [0, bound). */
  below(bound: number): number {
    return Math.floor(this.uniform() * bound)
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1
      const y = 2 * this.uniform() - 1
      const radius = x * x + y * y
      if (radius > 0 && radius < 1) return x * Math.sqrt((-2 * portableLog(radius)) / radius)
    }
  }

  /** Shuffles in place. */
  shuffle<List extends { length: number; [index: number]: unknown }>(list: List): List {
    this.shufflePart(list, 0, list.length)
    return list
  }

  /** Settles the places `from` to `to` of a shuffle. Parts must be taken from the end backwards. */
  shufflePart(list: { [index: number]: unknown }, from: number, to: number): void {
    for (let last = to - 1; last > 0 && last >= from; last--) {
      const other = this.below(last + 1)
      const held = list[last]
      list[last] = list[other]
      list[other] = held
    }
  }

  /** 0 to count − 1 in random order. */
  permutation(count: number): Int32Array {
    return this.shuffle(sequence(count))
  }
}

/** 0 to count − 1. */
export function sequence(count: number): Int32Array {
  const indexes = new Int32Array(count)
  for (let index = 0; index < count; index++) indexes[index] = index
  return indexes
}

/** The natural logarithm. `Math.log` may round differently from engine to engine. */
export function portableLog(value: number): number {
  // The loops below would never end, and these results are exact.
  if (value <= 0 || value === Infinity) return Math.log(value)
  let mantissa = value
  let exponent = 0
  for (; mantissa < Math.SQRT1_2; exponent--) mantissa *= 2
  for (; mantissa > Math.SQRT2; exponent++) mantissa /= 2
  const ratio = (mantissa - 1) / (mantissa + 1)
  let series = 0
  for (let odd = 23; odd > 0; odd -= 2) series = series * ratio * ratio + 1 / odd
  return 2 * ratio * series + exponent * Math.LN2
}
