// A tree too small for cards: a few paths however many nodes it has, and the names that there is room for.
import type { Paints } from './palette.ts'
import type { Size } from './sized.tsx'
import { fitText, textWidth } from './text.ts'
import { screenPlace } from './tree-camera.ts'
import type { Lens } from './tree-camera.ts'
import type { PlacedNode, TreeLayout } from './tree-layout.ts'

const THICKEST = 9
const TOP = 16
const MOST_NAMES = 40
const NAME_HEIGHT = 14

interface OutlineProps {
  readonly layout: TreeLayout
  readonly lens: Lens
  readonly size: Size
  readonly paints: Paints
  /** The way to the node that is selected, or that a row reaches. */
  readonly lit?: string
  /** The ways that selected rows take. */
  readonly passing?: ReadonlyMap<string, number>
}

export function outlinePlace(lens: Lens, spot: PlacedNode) {
  const { x, y } = screenPlace(lens, spot)
  return { x: Math.round(x * 2) / 2, y: Math.round(y + Math.min(TOP, 70 * lens.scaleY)) }
}

/** A name is left out if it would touch an earlier one. */
function namesOf(spots: readonly PlacedNode[], lens: Lens, size: Size) {
  const names: { text: string; x: number; y: number; half: number }[] = []
  for (const spot of spots.slice(0, 4 * MOST_NAMES)) {
    const place = outlinePlace(lens, spot)
    const text = fitText(spot.node.split?.column ?? spot.node.prediction, 120)
    const half = textWidth(text) / 2 + 5
    const x = Math.min(Math.max(place.x, half), size.width - half)
    const y = Math.min(Math.max(place.y + (spot.node.split ? -5 : 15), 10), size.height - 3)
    const isClear = names.every(
      (name) => Math.abs(name.y - y) >= NAME_HEIGHT || Math.abs(name.x - x) >= name.half + half,
    )
    if (isClear && names.length < MOST_NAMES) names.push({ text, x, y, half })
  }
  return names
}

export function TreeOutline({ layout, lens, size, paints, lit, passing }: OutlineProps) {
  const total = layout.placed.get('')!.node.rows
  const branches = new Map<number, string>()
  const leaves = new Map<string, string>()
  const [onWay, toName]: PlacedNode[][] = [[], []]
  let [litPath, selectedPath] = ['', '']
  for (const spot of layout.placed.values()) {
    const { node, parent = spot } = spot
    const [from, to] = [outlinePlace(lens, parent), outlinePlace(lens, spot)]
    if (
      Math.max(from.x, to.x) < -8 ||
      Math.min(from.x, to.x) > size.width + 8 ||
      to.y < 0 ||
      from.y > size.height
    )
      continue
    const line = `M${from.x} ${from.y}L${to.x} ${to.y}`
    const thickness = Math.max(Math.round(THICKEST * Math.sqrt(node.rows / total)), 1)
    branches.set(thickness, (branches.get(thickness) ?? '') + line)
    if (lit?.startsWith(node.way)) litPath += line
    if (passing?.has(node.way)) selectedPath += line
    const colour = node.split ? '' : paints.colourOf(node.paint)
    if (colour) leaves.set(colour, `${leaves.get(colour) ?? ''}M${to.x} ${to.y}h0.01`)
    const isInView = to.x >= 0 && to.x <= size.width && to.y <= size.height
    const hasRoom = lens.scale > 0.2 || (node.split && Math.abs(from.x - to.x) > 24) || spot === parent
    if (isInView && lit?.startsWith(node.way)) onWay.push(spot)
    else if (isInView && hasRoom) toName.push(spot)
  }
  const dot = Math.min(Math.max(45 * lens.scale, 3), 11)
  return (
    <g className="tree-outline" strokeLinecap="round" aria-hidden="true">
      {[...branches].map(([thickness, d]) => (
        <path key={thickness} className="twig" d={d} strokeWidth={thickness} />
      ))}
      <path className="twig is-selected" d={selectedPath} strokeWidth={1.5} />
      <path className="twig is-lit" d={litPath} strokeWidth={3} />
      {[...leaves].map(([colour, d]) => (
        <path key={colour} d={d} stroke={colour} strokeWidth={dot} />
      ))}
      {namesOf([...onWay, ...toName], lens, size).map(({ text, x, y }, index) => (
        <text key={index} className="note halo" x={x} y={y} textAnchor="middle">
          {text}
        </text>
      ))}
    </g>
  )
}
