// Names as many nodes as there is room for, beside their dots and clear of all others.
import type { Size } from '../sized.tsx'
import { fitText, textWidth } from '../text.ts'
import type { Dot } from './geometry.ts'

const [MOST_TRIED, WIDEST, HEIGHT, GAP] = [50, 130, 12, 3.5]
/** A name any closer to another dot could be taken for that dot's. */
const CLEARANCE = 5
/** So many of the first are named even if that covers other dots, and in a small graph all are. */
const [INSISTENT, FEW_NODES] = [6, 24]

interface Box {
  readonly left: number
  readonly top: number
  readonly width: number
}

export interface Label extends Box {
  readonly node: number
  readonly text: string
}

/** `nodes` come in order of importance. */
export function labelsFor(
  names: readonly string[],
  dots: readonly Dot[],
  nodes: Iterable<number>,
  size: Size,
): Label[] {
  const labels: Label[] = []
  const overlaps = ({ left, top, width }: Box, other: Box, height: number) =>
    left < other.left + other.width &&
    other.left < left + width &&
    top < other.top + height &&
    other.top < top + HEIGHT
  const isFree = (box: Box) =>
    Math.min(box.left, box.top, size.width - box.left - box.width, size.height - box.top - HEIGHT) >= 0 &&
    !labels.some((label) =>
      overlaps(box, { ...label, left: label.left - GAP, width: label.width + 2 * GAP }, HEIGHT),
    )
  const covered = (box: Box, own: number) =>
    dots.filter(({ x, y, radius }, node) => {
      const reach = radius + CLEARANCE
      return node !== own && overlaps(box, { left: x - reach, top: y - radius, width: 2 * reach }, 2 * radius)
    }).length
  const inView = [...nodes].filter(
    (node) => Math.min(dots[node].x, dots[node].y, size.width - dots[node].x, size.height - dots[node].y) > 0,
  )
  for (const [rank, node] of inView.slice(0, MOST_TRIED).entries()) {
    const { x, y, radius } = dots[node]
    const text = fitText(names[node], WIDEST)
    const [width, away] = [textWidth(text), radius + GAP]
    const [best] = [
      [x + away, y - HEIGHT / 2],
      [x - away - width, y - HEIGHT / 2],
      [x - width / 2, y - away - HEIGHT],
      [x - width / 2, y + away],
    ]
      .map(([left, top]) => ({ left, top, width }))
      .filter(isFree)
      .map((box) => ({ ...box, covers: covered(box, node) }))
      .sort((a, b) => a.covers - b.covers)
    if (best && (best.covers === 0 || rank < INSISTENT || dots.length <= FEW_NODES))
      labels.push({ ...best, node, text })
  }
  return labels
}
