import { Random } from '../../src/core/random.ts'

export class Chance extends Random {
  pick(list) {
    return list[this.below(list.length)]
  }

  oneIn(count) {
    return this.below(count) === 0
  }
}

/** The first `count` seeds, unless the variable names others, as "7" or "100-5000". */
export function seedsFrom(variable, count) {
  const [first, last = first] = (process.env[variable] ?? `1-${count}`).split('-').map(Number)
  return Array.from({ length: last - first + 1 }, (_, index) => first + index)
}
