// Dots and lines: SVG for a small graph, and a canvas beneath the marks and names for a large one.
import { useMemo } from 'react'
import type { DrawnGraph } from '../../notebook/pictures/graphs/shapes.ts'
import { CanvasLayer } from '../canvas-layer.tsx'
import type { Painter } from '../canvas-layer.tsx'
import { MISSING_COLOUR } from '../palette.ts'
import type { Size } from '../sized.tsx'
import { arrowsPath, edgePairs, linesPath } from './geometry.ts'
import type { Dot, Pair } from './geometry.ts'
import { labelsFor } from './labels.ts'

const MOST_SVG_MARKS = 1500
const LINE_WIDTHS = [1, 1.8, 2.8, 4]
const LINES_PER_STROKE = 200
const FADED = 0.2

/** Edges that stand out, by the class that styles them. */
export type Traces = Readonly<Partial<Record<'lit' | 'proposed' | 'lead' | 'tree' | 'way', readonly Pair[]>>>

export interface Emphasis {
  readonly colours: readonly string[]
  readonly traces: Traces
  /** Ringed, and named first. */
  readonly ringed: readonly number[]
  /** Named next. */
  readonly named: readonly number[]
  /** If given, all other nodes fade. */
  readonly lit?: ReadonlySet<number>
}

interface GraphDiagramProps extends Emphasis {
  readonly size: Size
  readonly graph: DrawnGraph
  readonly dots: readonly Dot[]
  readonly hasLabels: boolean
}

function pairsByWidth(graph: DrawnGraph): Pair[][] {
  const pairs = edgePairs(graph)
  const groupOf = (edge: number) => Math.round(graph.widths[edge] * (LINE_WIDTHS.length - 1))
  return LINE_WIDTHS.map((_, group) => pairs.filter((__, edge) => groupOf(edge) === group))
}

function painter({ graph, dots, colours, lit }: GraphDiagramProps, groups: readonly Pair[][]): Painter {
  return (context, ratio) => {
    context.scale(ratio, ratio)
    context.strokeStyle = context.fillStyle = MISSING_COLOUR
    context.globalAlpha = lit ? 0.12 : 0.35
    for (const [group, pairs] of groups.entries()) {
      context.lineWidth = LINE_WIDTHS[group] / 2
      for (let first = 0; first < pairs.length; first += LINES_PER_STROKE) {
        const some = pairs.slice(first, first + LINES_PER_STROKE)
        context.stroke(new Path2D(linesPath(dots, some)))
        if (graph.isDirected) context.fill(new Path2D(arrowsPath(dots, some)))
      }
    }
    for (const [node, { x, y, radius }] of dots.entries()) {
      context.globalAlpha = lit?.has(node) === false ? FADED : 1
      context.fillStyle = colours[node]
      context.beginPath()
      context.arc(x, y, radius, 0, 2 * Math.PI)
      context.fill()
    }
  }
}

export function GraphDiagram(props: GraphDiagramProps) {
  const { size, graph, dots, colours, traces, ringed, named, lit, hasLabels } = props
  const groups = useMemo(() => pairsByWidth(graph), [graph])
  const bySize = useMemo(
    () => [...graph.sizes.keys()].sort((a, b) => graph.sizes[b] - graph.sizes[a]),
    [graph],
  )
  const isLarge = dots.length + graph.from.length > MOST_SVG_MARKS
  const wanted = new Set([...ringed, ...named, ...bySize].filter((node) => lit?.has(node) !== false))
  return (
    <>
      {isLarge && <CanvasLayer size={size} paint={painter(props, groups)} />}
      <svg {...size} className="graph-diagram" aria-hidden="true">
        {!isLarge && (
          <g className="edges" opacity={lit ? 0.35 : 1}>
            {groups.map((pairs, group) => (
              <path
                key={group}
                className="lines"
                strokeWidth={LINE_WIDTHS[group]}
                d={linesPath(dots, pairs)}
              />
            ))}
            {graph.isDirected && <path className="arrows" d={arrowsPath(dots, groups.flat())} />}
          </g>
        )}
        {Object.entries(traces).map(([name, pairs]) => (
          <path key={name} className={`trace trace-${name}`} d={linesPath(dots, pairs)} />
        ))}
        {graph.edgeLabels?.map((text, edge) => {
          // Nearer its arrow, so that the edges each way between two nodes can both be read.
          const [a, b, share] = [dots[graph.from[edge]], dots[graph.to[edge]], graph.isDirected ? 0.64 : 0.5]
          const [x, y] = [a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share]
          return (
            <text key={edge} className="halo note" {...{ x, y }} dy="0.35em" textAnchor="middle">
              {text}
            </text>
          )
        })}
        {!isLarge &&
          dots.map(({ x, y, radius }, node) => (
            <circle
              key={node}
              className="node"
              data-node={graph.names[node]}
              {...{ cx: x, cy: y, r: radius, fill: colours[node] }}
              opacity={lit?.has(node) === false ? FADED : 1}
            />
          ))}
        {ringed.map((node, at) => (
          <circle
            key={at}
            className="outline"
            cx={dots[node].x}
            cy={dots[node].y}
            r={dots[node].radius + 1.5}
          />
        ))}
        {hasLabels &&
          labelsFor(graph.names, dots, wanted, size).map(({ node, text, left, top, width }) => (
            <text key={node} className="halo" x={left + width / 2} y={top + 10} textAnchor="middle">
              {text}
            </text>
          ))}
      </svg>
    </>
  )
}
