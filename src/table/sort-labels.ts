import type { Pacer } from '../core/pacer.ts'
import { inSlices } from '../core/slices.ts'

const RUN = 2 ** 12

/** The order of `toSorted()`, by a merge sort that can pause: half a million labels take too long at once. */
export async function sortLabels(labels: readonly string[], pacer: Pacer): Promise<string[]> {
  if (labels.length <= RUN) {
    await pacer.checkpoint()
    return labels.toSorted()
  }
  const middle = labels.length >> 1
  const left = await sortLabels(labels.slice(0, middle), pacer)
  const right = await sortLabels(labels.slice(middle), pacer)
  const merged: string[] = []
  let fromLeft = 0
  const merge = (from: number, to: number) => {
    for (let at = from; at < to; at++) {
      const fromRight = at - fromLeft
      const takesLeft =
        fromRight === right.length || (fromLeft < left.length && left[fromLeft] < right[fromRight])
      merged.push(takesLeft ? left[fromLeft++] : right[fromRight])
    }
  }
  await inSlices(pacer, labels.length, merge, RUN)
  return merged
}
