// A force layout that settles in view, and stirs again when a node is dragged.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force'
import type { SimulationNodeDatum } from 'd3-force'
import { useEffect, useState } from 'react'
import type { GraphShape } from '../../notebook/pictures/graphs/shapes.ts'
import type { Place } from '../lasso.ts'

const FRAME_BUDGET_MS = 8
const TICKS_PER_FRAME = 4
const HEAT_WHILE_HELD = 0.2
const LAYER_GAP = 80
/** Beyond this many nodes the dots are too small to collide, and the repulsion is roughly estimated. */
const FEW_NODES = 300

function simulationOf({ names, from, to, layers }: GraphShape) {
  const isFew = names.length <= FEW_NODES
  const nodes = names.map((_, node): SimulationNodeDatum => ({ fx: layers && layers[node] * LAYER_GAP }))
  const links = Array.from(from, (source, edge) => ({ source, target: to[edge] }))
  // The pull to the middle keeps components that nothing joins from drifting apart.
  const gravity = isFew ? 0.06 : 0.02
  return forceSimulation(nodes)
    .stop()
    .alphaMin(0.005)
    .force('edges', forceLink(links).distance(layers ? LAYER_GAP : 36))
    .force(
      'repulsion',
      forceManyBody()
        .strength(isFew ? -170 : -40)
        .theta(isFew ? 0.9 : 1.4),
    )
    .force('room', isFew ? forceCollide(13) : null)
    .force('x', forceX().strength(gravity * 0.7))
    .force('y', forceY().strength(gravity))
}

export interface Layout {
  readonly places: readonly Place[]
  readonly isMoving: boolean
  /** Holds a node at a place, or without one lets it go. */
  readonly hold: (node: number, at?: Place) => void
}

/** `isStill` shows only the end, for readers who want no motion. */
export function useLayout(shape: GraphShape, isStill: boolean): Layout | undefined {
  const [first, setFirst] = useState(shape)
  if (first.key !== shape.key) setFirst(shape)
  const [shown, setShown] = useState<Layout & { key: string }>()
  useEffect(() => {
    const simulation = simulationOf(first)
    const nodes = simulation.nodes()
    let request = requestAnimationFrame(advance)
    const isMoving = () => simulation.alpha() > simulation.alphaMin()
    function show(): void {
      setShown({ key: first.key, places: nodes.map(({ x, y }) => [x!, y!]), isMoving: isMoving(), hold })
    }
    function advance(): void {
      const deadline = performance.now() + FRAME_BUDGET_MS
      const most = isStill ? Infinity : TICKS_PER_FRAME
      for (let tick = 0; tick < most && isMoving() && performance.now() < deadline; tick++) simulation.tick()
      if (isMoving()) request = requestAnimationFrame(advance)
      if (!isStill || !isMoving()) show()
    }
    function hold(node: number, at?: Place): void {
      const held = nodes[node]
      if (!first.layers) held.fx = at?.[0]
      held.fy = at?.[1]
      if (isStill) {
        Object.assign(held, { x: held.fx ?? held.x, y: held.fy ?? held.y })
        return show()
      }
      simulation.alphaTarget(at ? HEAT_WHILE_HELD : 0).alpha(Math.max(simulation.alpha(), HEAT_WHILE_HELD))
      cancelAnimationFrame(request)
      request = requestAnimationFrame(advance)
    }
    return () => cancelAnimationFrame(request)
  }, [first, isStill])
  return shown?.key === shape.key ? shown : undefined
}
