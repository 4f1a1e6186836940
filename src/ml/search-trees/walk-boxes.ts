// A search of a tree of boxes that keeps a record of itself. It goes as assembly/kd-nearest.ts does: depth first, the
// nearer box first, and a tie to the earlier row.
import type { Pacer } from '../../core/pacer.ts'
import { lengthOf } from '../plane/points.ts'
import type { PlanePoints } from '../plane/points.ts'
import type { Box, BoxTree } from './boxes.ts'

export type Place = readonly [x: number, y: number]

/** At most `count` points, the nearest of those within `radius`. Either may be infinite. */
export interface Query {
  readonly at: Place
  readonly count: number
  readonly radius: number
}

export interface Visit {
  readonly box: number
  readonly action: 'open' | 'measure' | 'prune'
  /** From the query to the box. */
  readonly gap: number
  /** Afterwards, how far away a point may be and still be wanted. */
  readonly reach: number
}

interface Ranked {
  readonly point: number
  readonly distance: number
}

export interface Walk {
  readonly visits: readonly Visit[]
  /** The nearest first. */
  readonly found: readonly Ranked[]
  readonly measured: number
  /** For each point, the visit that measured it, and the one that ruled it out. Infinite where there is none. */
  readonly measuredAt: Float32Array
  readonly droppedAt: Float32Array
}

const byRank = (a: Ranked, b: Ranked) => a.distance - b.distance || a.point - b.point

/** No point in the box ranks before this. */
function bestCase({ left, right, bottom, top, earliestPoint }: Box, [x, y]: Place): Ranked {
  const distance = lengthOf(Math.max(left - x, x - right, 0), Math.max(bottom - y, y - top, 0))
  return { point: earliestPoint, distance }
}

export async function walkBoxes(
  { x, y }: PlanePoints,
  { boxes, order }: BoxTree,
  { at, count, radius }: Query,
  pacer: Pacer,
): Promise<Walk> {
  const visits: Visit[] = []
  const found: Ranked[] = []
  const measuredAt = new Float32Array(order.length).fill(Infinity)
  const droppedAt = measuredAt.slice()
  let limit: Ranked = { point: Infinity, distance: radius }
  let measured = 0

  function measure({ start, end }: Box): void {
    measured += end - start
    for (const point of order.subarray(start, end)) {
      const ranked = { point, distance: lengthOf(x.values[point] - at[0], y.values[point] - at[1]) }
      measuredAt[point] = visits.length
      if (byRank(ranked, limit) < 0) found.push(ranked)
      else droppedAt[point] = visits.length
    }
    if (found.length < count) return
    for (const { point } of found.sort(byRank).splice(count)) droppedAt[point] = visits.length
    limit = found[count - 1]
  }

  const waitingFor = (box: number) => ({ box, ...bestCase(boxes[box], at) })
  const waiting = [waitingFor(0)]
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const box = boxes[next.box]
    let action: Visit['action'] = box.children.length > 0 ? 'open' : 'measure'
    if (byRank(next, limit) >= 0) action = 'prune'
    if (action === 'open') waiting.push(...box.children.map(waitingFor).sort(byRank).reverse())
    if (action === 'measure') measure(box)
    visits.push({ box: next.box, action, gap: next.distance, reach: limit.distance })
    await pacer.checkpoint()
  }
  return { visits, found: found.sort(byRank), measured, measuredAt, droppedAt }
}
