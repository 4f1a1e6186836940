// One frame of a spatial tree's replay: first its levels appear, and then the search makes its visits.
import { formatCount, formatNumber, plural } from '../../../core/words.ts'
import type { Box } from '../../../ml/search-trees/boxes.ts'
import type { Visit } from '../../../ml/search-trees/walk-boxes.ts'
import type { BoxTreePicture } from '../../../notebook/pictures/search-trees.ts'

export interface Moment {
  /** The deepest level that is built. */
  readonly depth: number
  /** The visits made so far. */
  readonly visits: readonly Visit[]
  /** The latest of them, unless the search is over. */
  readonly current?: Visit
  readonly label: string
  readonly words: string
}

export const depthOf = (boxes: readonly Box[]): number =>
  boxes.reduce((most, { depth }) => Math.max(most, depth), 0)

export function frameCountOf({ boxes, visits }: BoxTreePicture): number {
  return depthOf(boxes) + 1 + visits.length + 1
}

export function boxesOf(boxes: readonly Box[], { visits }: Moment, action: Visit['action']): Box[] {
  return visits.filter((visit) => visit.action === action).map(({ box }) => boxes[box])
}

function levelWords(tree: string, depth: number): string {
  if (depth === 0) return 'The root is the box round all the rows.'
  return tree === 'kd'
    ? 'Each box is halved at the median of its longer side.'
    : 'Each box is cut across its longer side, and each part again, filling four boxes in turn.'
}

function visitWords({ action, gap, reach }: Visit, { start, end }: Box): string {
  const [rows, away, within] = [plural(end - start, 'row'), formatNumber(gap, 3), formatNumber(reach, 3)]
  if (action === 'open')
    return `A box of ${rows} could hold a match: open it, and take its nearest part first.`
  if (action === 'measure')
    return `A leaf: measure its ${rows}.${Number.isFinite(reach) ? ` A match is within ${within}.` : ''}`
  return gap > reach
    ? `This box is ${away} away, and a match is within ${within}: prune its ${rows}.`
    : `This box could at best tie with an earlier row: prune its ${rows}.`
}

export function momentAt({ boxes, visits, tree }: BoxTreePicture, frame: number): Moment {
  const depth = depthOf(boxes)
  if (frame <= depth)
    return { depth: frame, visits: [], label: `level ${frame + 1}`, words: levelWords(tree, frame) }
  const made = visits.slice(0, frame - depth)
  const current = visits.at(frame - depth - 1)
  const pruned = made.filter(({ action }) => action === 'prune').length
  return {
    depth,
    visits: made,
    current,
    label: current ? `box ${formatCount(made.length)} of ${formatCount(visits.length)}` : 'done',
    words: current
      ? visitWords(current, boxes[current.box])
      : `${plural(pruned, 'box', 'boxes')} pruned, in grey; green leaves were measured. Drag the cross.`,
  }
}
