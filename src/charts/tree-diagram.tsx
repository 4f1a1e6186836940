import { least } from 'd3-array'
import { useEffect, useMemo, useRef, useState } from 'react'
import type { KeyboardEvent, MouseEvent, ReactNode, SetStateAction } from 'react'
import { plural } from '../core/words.ts'
import type { TreeNode } from '../notebook/pictures/tree-nodes.ts'
import type { Size } from './sized.tsx'
import { LEAST_CARD_SCALE, lensOf, moved, revealing, screenPlace } from './tree-camera.ts'
import type { Camera, Lens, Move } from './tree-camera.ts'
import { Card } from './tree-card.tsx'
import type { TreePaints } from './tree-card.tsx'
import { useGestures } from './tree-gestures.ts'
import { layOutTree } from './tree-layout.ts'
import type { PlacedNode } from './tree-layout.ts'
import { outlinePlace, TreeOutline } from './tree-outline.tsx'

const THICKEST = 18
const TOOLS_HEIGHT = 30
const ZOOM_STEP = 1.6
const ZOOM_KEYS: Record<string, number> = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP, '0': 0 }

interface TreeDiagramProps {
  readonly size: Size
  readonly nodes: readonly TreeNode[]
  readonly paints: TreePaints
  readonly description: string
  readonly selected?: string
  /** The way to light: to the selected node, or to a row's leaf. */
  readonly lit?: string
  /** By way, how many of the rows selected elsewhere reach each node. */
  readonly passing?: ReadonlyMap<string, number>
  readonly camera?: Camera
  readonly setCamera: (change: SetStateAction<Camera | undefined>) => void
  readonly onSelect: (way: string | undefined) => void
  /** Folds an open node, or opens a folded one. */
  readonly onFold: (node: TreeNode) => void
  /** More buttons. */
  readonly children?: ReactNode
}

function curveTo(child: PlacedNode, lens: Lens): string {
  const [from, to] = [screenPlace(lens, child.parent!), screenPlace(lens, child)]
  const start = from.y + (child.parent!.height - 2) * lens.scale
  const middle = (start + to.y) / 2
  const x = from.x + Math.sign(to.x - from.x) * 4
  return `M${x} ${start}C${x} ${middle} ${to.x} ${middle} ${to.x} ${to.y + 2}`
}

function labelOf({ rule, rows, split, prediction }: TreeNode, passing?: number): string {
  const count = plural(rows, 'row') + (passing ? ` (${passing} selected)` : '')
  return `${rule || 'All rows'}: ${count}, ${split ? `splits on ${split.column}` : `predicts ${prediction}`}`
}

/** Where an arrow key leads: to the parent, the bigger child, or the next node of the level. */
function neighbourOf(spot: PlacedNode, key: string, all: readonly PlacedNode[]): PlacedNode | undefined {
  if (key === 'ArrowUp') return spot.parent
  if (key === 'ArrowDown')
    return least(
      all.filter(({ parent }) => parent === spot),
      ({ node }) => -node.rows,
    )
  const next = all[all.indexOf(spot) + (key === 'ArrowLeft' ? -1 : 1)]
  return next?.y === spot.y ? next : undefined
}

export function TreeDiagram({
  size: room,
  nodes,
  paints,
  description,
  selected,
  lit,
  passing,
  camera,
  setCamera,
  onSelect,
  onFold,
  children,
}: TreeDiagramProps) {
  const size = useMemo(() => ({ width: room.width, height: room.height - TOOLS_HEIGHT }), [room])
  const layout = useMemo(() => layOutTree(nodes, size), [nodes, size])
  const all = useMemo(() => [...layout.placed.values()], [layout])

  const lens = lensOf(layout, size, camera)
  const move = (by: Move) => setCamera((before) => moved(layout, size, lensOf(layout, size, before), by))
  const ref = useRef<SVGSVGElement>(null)
  useGestures(ref, !lens.showsAll, move)

  // The tree is one stop for Tab, and arrow keys move within it.
  const [cursor, setCursor] = useState({ way: '', takesFocus: false })
  const current = layout.placed.get(cursor.way) ?? all[0]
  useEffect(() => {
    if (cursor.takesFocus)
      ref.current!.querySelector<SVGElement>('[tabindex="0"]')?.focus({ preventScroll: true })
  }, [cursor])
  const showsCards = lens.scale >= LEAST_CARD_SCALE

  function goTo(spot: PlacedNode, levelsBelow = 0) {
    setCursor({ way: spot.node.way, takesFocus: true })
    if (!lens.showsAll || !showsCards || levelsBelow > 0)
      setCamera(revealing(layout, size, lens, spot, levelsBelow))
  }
  function fold(spot: PlacedNode) {
    goTo(spot, spot.node.continues ? 2 : 0)
    onFold(spot.node)
  }
  const toggle = ({ node }: PlacedNode) => onSelect(node.way === selected ? undefined : node.way)
  function onKeyDown(event: KeyboardEvent) {
    const { key } = event
    if (event.ctrlKey || event.metaKey || event.altKey) return
    if (key in ZOOM_KEYS)
      move({ zoom: ZOOM_KEYS[key], at: [screenPlace(lens, current).x, screenPlace(lens, current).y] })
    else if (key === 'Enter' || key === ' ') toggle(current)
    else if (key === 'f' || (key === 'ArrowDown' && current.node.continues)) fold(current)
    else if (key.startsWith('Arrow')) goTo(neighbourOf(current, key, all) ?? current)
    else return
    event.preventDefault()
  }
  function zoomToNearest({ clientX, clientY }: MouseEvent) {
    const { left, top } = ref.current!.getBoundingClientRect()
    goTo(
      least(all, (spot) =>
        Math.hypot(left + outlinePlace(lens, spot).x - clientX, top + outlinePlace(lens, spot).y - clientY),
      )!,
    )
  }

  const reach = 100 * lens.scale
  const crosses = (one: PlacedNode, other: PlacedNode) => {
    const [from, to] = [screenPlace(lens, one), screenPlace(lens, other)]
    return (
      Math.max(from.x, to.x) > -reach &&
      Math.min(from.x, to.x) < size.width + reach &&
      to.y > -reach &&
      from.y < size.height + reach
    )
  }
  const cards = all.filter((spot) => spot === current || (showsCards && crosses(spot, spot)))
  const branches = showsCards ? all.filter((spot) => spot.parent && crosses(spot.parent, spot)) : []
  const thickness = (rows: number) => (lens.scale * THICKEST * rows) / nodes[0].rows
  const state = [!lens.showsAll && 'is-zoomed', !showsCards && 'is-outline']
  return (
    <>
      <svg
        {...size}
        ref={ref}
        className={['tree', ...state].filter(Boolean).join(' ')}
        role="group"
        aria-label={`${description} Arrow keys move between nodes, F folds, plus and minus zoom.`}
      >
        {!showsCards && (
          <>
            <TreeOutline {...{ layout, lens, size, lit, passing }} paints={paints.leaves} />
            <rect className="tree-backdrop" {...size} onClick={zoomToNearest} />
          </>
        )}
        {branches.map((child) => (
          <path
            key={child.node.way}
            className={lit?.startsWith(child.node.way) ? 'branch is-lit' : 'branch'}
            d={curveTo(child, lens)}
            strokeWidth={Math.max(thickness(child.node.rows), lit?.startsWith(child.node.way) ? 3 : 1.2)}
          />
        ))}
        {branches.map(
          (child) =>
            passing?.has(child.node.way) && (
              <path
                key={child.node.way}
                className="branch is-selected"
                d={curveTo(child, lens)}
                strokeWidth={Math.max(thickness(passing.get(child.node.way)!), 1.5)}
              />
            ),
        )}
        {cards.map((spot) => {
          const { node, width, height } = spot
          const { x, y } = screenPlace(lens, spot)
          const label = labelOf(node, passing?.get(node.way))
          const canFold = showsCards && (node.split || node.continues)
          return (
            <g
              key={node.way}
              className={passing && !passing.has(node.way) ? 'node is-passed-by' : 'node'}
              style={{
                transform: `translate(${x - (width / 2) * lens.scale}px, ${y}px) scale(${lens.scale})`,
              }}
            >
              {showsCards && <Card node={node} paints={paints} width={width} height={height} />}
              <rect
                className={node.way === lit ? 'node-button is-lit' : 'node-button'}
                width={width}
                height={height}
                rx={7}
                role="button"
                tabIndex={spot === current ? 0 : -1}
                aria-label={label}
                aria-pressed={node.way === selected}
                aria-expanded={canFold ? !node.continues : undefined}
                onClick={() => {
                  setCursor({ way: node.way, takesFocus: false })
                  toggle(spot)
                }}
                onKeyDown={onKeyDown}
              >
                <title>{label}</title>
              </rect>
              {canFold && (
                <g
                  className={node.continues ? 'fold' : 'fold is-open'}
                  transform={`translate(${width / 2} ${height + 4})`}
                  aria-hidden="true"
                  onClick={() => fold(spot)}
                >
                  <circle className="fold-reach" r={13} />
                  <circle className="card-face" r={7.5} />
                  <path d={node.continues ? 'M-3.5 0h7M0-3.5v7' : 'M-3.5 0h7'} />
                </g>
              )}
            </g>
          )
        })}
      </svg>
      <div className="tree-tools" data-no-export>
        <button
          aria-label="Zoom in"
          title="Zoom in (or Ctrl and the wheel)"
          onClick={() => move({ zoom: showsCards ? ZOOM_STEP : 2 * ZOOM_STEP })}
        >
          +
        </button>
        <button aria-label="Zoom out" disabled={lens.showsAll} onClick={() => move({ zoom: 1 / ZOOM_STEP })}>
          −
        </button>
        <button disabled={lens.showsAll} onClick={() => setCamera(undefined)}>
          Fit
        </button>
        {children}
      </div>
    </>
  )
}
