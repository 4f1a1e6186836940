import { max } from 'd3-array'
import type { Diagram } from '../../notebook/pictures/network/diagram.ts'
import type { NetworkLayout, UnitPlace } from './layout.ts'
import { signColour } from './paint-units.ts'

// More than this between two layers would only be a smear.
const MOST_EDGES = 160
const THICKEST = 5

interface Edge {
  readonly from: number
  readonly to: number
  /** From −1 to 1. */
  readonly share: number
}

/** Weights, or for the reader's own row, what passes along each: the weight times the unit's value. */
function edgesInto({ columns, isTried }: Diagram, { blocks }: NetworkLayout, column: number): Edge[] {
  const { units, fullWeight } = columns[column]
  const edges = blocks[column].tiles.flatMap((_, to) =>
    blocks[column - 1].tiles.map((__, from) => {
      const signal = isTried ? (columns[column - 1].units[from].value ?? 0) : 1
      return { from, to, size: signal * units[to].weights[from] }
    }),
  )
  const largest = max(edges, ({ size }) => Math.abs(size)) ?? 0
  const full = (isTried ? largest : Math.max(largest, fullWeight)) || 1
  return edges.map(({ from, to, size }) => ({ from, to, share: size / full }))
}

/** Among several classes, the edges into the one that a tried row is given stand out. */
function emphasisOn({ columns, isTried }: Diagram, column: number, unit: number): number {
  const { units } = columns[column]
  const isChoice = isTried && column === columns.length - 1 && units.length > 1
  return isChoice ? 0.22 + 0.78 * (units[unit].value ?? 1) : 1
}

export function paintEdges(
  context: CanvasRenderingContext2D,
  diagram: Diagram,
  layout: NetworkLayout,
  lit?: UnitPlace,
): void {
  const { blocks } = layout
  for (let column = 1; column < blocks.length; column++) {
    const [before, after] = [blocks[column - 1], blocks[column]]
    const middle = (before.right + after.left) / 2
    const edges = edgesInto(diagram, layout, column).toSorted((a, b) => Math.abs(a.share) - Math.abs(b.share))
    const crowding = Math.max(Math.min(Math.sqrt(48 / edges.length), 1), 0.6)
    const thickest = THICKEST * crowding ** 2
    const stroke = ({ from, to, share }: Edge, opacity: number, width: number) => {
      const [start, end, size] = [before.tiles[from].port, after.tiles[to].port, Math.abs(share)]
      context.globalAlpha = opacity * Math.min(0.08 + 1.1 * size ** 1.3, 0.85)
      Object.assign(context, { strokeStyle: signColour(share), lineWidth: 0.5 + width * size })
      context.beginPath()
      context.moveTo(before.right + 1, start)
      context.bezierCurveTo(middle, start, middle, end, after.left - 1, end)
      context.stroke()
    }
    for (const edge of edges.slice(-MOST_EDGES))
      stroke(edge, lit ? 0.14 : crowding * emphasisOn(diagram, column, edge.to), thickest)
    const touches = ({ from, to }: Edge) =>
      lit?.column === column ? to === lit.unit : lit?.column === column - 1 && from === lit.unit
    for (const edge of edges.filter(touches)) stroke(edge, 1.15, THICKEST)
  }
  context.globalAlpha = 1
}
