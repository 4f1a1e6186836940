// How far two partitions of the same rows agree, whatever their groups are called. Codes start from 0.
import { portableLog } from '../../core/random.ts'
import { total } from './contingency.ts'

export interface Agreement {
  /** L. Hubert and P. Arabie (1985): 1 for the same partition, about 0 for chance. */
  readonly adjustedRand: number
  /** The information that they share, over the mean of their entropies. */
  readonly normalizedMutualInfo: number
}

function groupSizes(rowCount: number, keyOf: (row: number) => number): number[] {
  const sizes = new Map<number, number>()
  for (let row = 0; row < rowCount; row++) sizes.set(keyOf(row), (sizes.get(keyOf(row)) ?? 0) + 1)
  return [...sizes.values()]
}

const pairsIn = (sizes: readonly number[]) => total(sizes.map((size) => (size * (size - 1)) / 2))

export function agreementOf(first: Int32Array, second: Int32Array): Agreement {
  const rowCount = first.length
  const width = second.reduce((most, code) => Math.max(most, code), 0) + 1
  const keys = [
    (row: number) => first[row],
    (row: number) => second[row],
    (row: number) => first[row] * width + second[row],
  ]
  const partitions = keys.map((keyOf) => groupSizes(rowCount, keyOf))
  const [inFirst, inSecond, inBoth] = partitions.map(pairsIn)
  if (inBoth === inFirst && inBoth === inSecond) return { adjustedRand: 1, normalizedMutualInfo: 1 }
  const expected = (inFirst * inSecond) / pairsIn([rowCount])
  const [ofFirst, ofSecond, joint] = partitions.map((sizes) =>
    total(sizes.map((size) => (size / rowCount) * portableLog(rowCount / size))),
  )
  return {
    adjustedRand: (inBoth - expected) / ((inFirst + inSecond) / 2 - expected),
    normalizedMutualInfo: Math.max(ofFirst + ofSecond - joint, 0) / ((ofFirst + ofSecond) / 2),
  }
}
