import type { ReadJob } from '../read-job.ts'

const RUN = 2 ** 12

/** The order of `toSorted()`, by a merge sort that can pause: half a million labels take too long at once. */
export async function sortLabels(labels: readonly string[], job: ReadJob): Promise<string[]> {
  if (labels.length <= RUN) {
    await job.pacer.checkpoint()
    return labels.toSorted()
  }
  const middle = labels.length >> 1
  const left = await sortLabels(labels.slice(0, middle), job)
  const right = await sortLabels(labels.slice(middle), job)
  const merged: string[] = []
  let fromLeft = 0
  await job.inSlices(labels.length, RUN, (from, to) => {
    for (let at = from; at < to; at++) {
      const fromRight = at - fromLeft
      const takesLeft =
        fromRight === right.length || (fromLeft < left.length && left[fromLeft] < right[fromRight])
      merged.push(takesLeft ? left[fromLeft++] : right[fromRight])
    }
  })
  return merged
}
