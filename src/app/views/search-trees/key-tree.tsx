import type { Size } from '../../../charts/sized.tsx'
import { fitText, textWidth } from '../../../charts/text.ts'
import { shapeFromPreorder } from '../../../core/preorder.ts'
import type { Scene } from '../../../notebook/steps/search-trees/narrator.ts'

const NODE_HEIGHT = 20
const WIDEST_NODE = 110
/** A key that would be cut shorter than this is drawn as a dot. */
const SHORTEST_CUT = 48
const TALLEST_LEVEL = 68
const DOT = 7

interface KeyTreeProps {
  readonly size: Size
  readonly name: string
  readonly scene: Scene
  readonly labels: readonly string[]
  /** How many levels to leave room for, so that the tree holds still. */
  readonly levels: number
  readonly onPick: (label: string) => void
}

/** A key keeps its place from left to right, so a rotation only moves keys up and down. */
export function KeyTree({ size, name, scene, labels, levels, onPick }: KeyTreeProps) {
  const nodes = shapeFromPreorder(scene.preorder)
  const slot = size.width / (labels.length + 1)
  const rise = Math.min((size.height - NODE_HEIGHT - 4) / Math.max(levels - 1, 1), TALLEST_LEVEL)
  const places = new Map(
    nodes.map(({ key, depth }) => [key, { x: (key + 1) * slot, y: NODE_HEIGHT / 2 + 2 + depth * rise }]),
  )
  const passed = new Set(scene.trail.slice(0, scene.passed))
  const stateOf = (key: number) => {
    if (key === scene.focus) return 'focus'
    return passed.has(key) ? 'passed' : undefined
  }

  /** How wide a node can be and touch none beside it. */
  function roomOf(key: number): number {
    const { x, y } = places.get(key)!
    const beside = [...places.values()].filter(
      (other) => other.x !== x && Math.abs(other.y - y) < NODE_HEIGHT - 4,
    )
    return Math.min(WIDEST_NODE, ...beside.map((other) => Math.abs(other.x - x) - 2))
  }

  function nodeOf(key: number) {
    const state = stateOf(key)
    const fitsIn = (room: number) =>
      room >= Math.max(Math.min(textWidth(labels[key]) + 6, SHORTEST_CUT), NODE_HEIGHT)
    const room = state === 'focus' && !fitsIn(roomOf(key)) ? WIDEST_NODE : roomOf(key)
    const text = fitsIn(room) ? fitText(labels[key], room - 6) : ''
    const [width, height] = text
      ? [Math.max(Math.min(textWidth(text) + 12, room), NODE_HEIGHT), NODE_HEIGHT]
      : [DOT, DOT]
    const { x, y } = places.get(key)!
    const inside = Math.min(Math.max(x, width / 2 + 1), size.width - width / 2 - 1)
    return (
      <g
        key={key}
        className="key-node"
        data-state={state}
        style={{ transform: `translate(${inside}px, ${y}px)` }}
        onPointerUp={() => onPick(labels[key])}
      >
        <title>{labels[key]}</title>
        <rect x={-width / 2} y={-height / 2} {...{ width, height }} rx={height / 2} />
        <text dy="0.35em" textAnchor="middle">
          {text}
        </text>
      </g>
    )
  }

  // A steady order lets nodes glide, but a key that is named among dots must lie on top.
  const layerOf = (key: number) => (key === scene.focus && roomOf(key) < SHORTEST_CUT ? labels.length : key)
  const keys = scene.preorder.toSorted((a, b) => layerOf(a) - layerOf(b))
  const preorder = scene.preorder.map((key) => fitText(labels[key], WIDEST_NODE)).join(', ')
  return (
    <svg {...size} role="img" aria-label={`${name}, in preorder: ${preorder || 'empty'}`}>
      {nodes.map(({ key, parent }) => {
        if (parent === undefined) return null
        const [from, to] = [places.get(parent)!, places.get(key)!]
        const isLit = stateOf(key) !== undefined && stateOf(parent) !== undefined
        const id = `${Math.min(key, parent)} ${Math.max(key, parent)}`
        const [left, right] = key < parent ? [to, from] : [from, to]
        return (
          <path
            key={id}
            className="key-link"
            data-lit={isLit}
            d={`M${left.x} ${left.y}L${right.x} ${right.y}`}
          />
        )
      })}
      {keys.map(nodeOf)}
    </svg>
  )
}
