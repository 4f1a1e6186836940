import { plural } from '../core/words.ts'
import type { TreeNode } from '../notebook/pictures/tree.ts'
import type { Paints } from './palette.ts'
import type { Size } from './sized.tsx'
import { fitText } from './text.ts'
import { LeafCard, SplitCard } from './tree-card.tsx'
import { layOutTree } from './tree-layout.ts'
import type { PlacedNode } from './tree-layout.ts'

const THICKEST = 18

interface TreeDiagramProps {
  readonly size: Size
  readonly nodes: readonly TreeNode[]
  readonly paints: Paints
  readonly description: string
  readonly selected?: number
  readonly onSelect: (node: number | undefined) => void
}

function curveBetween(parent: PlacedNode, child: PlacedNode): string {
  const start = parent.y + parent.height - 2
  const middle = (start + child.y) / 2
  const x = parent.x + Math.sign(child.x - parent.x) * 4
  return `M${x} ${start}C${x} ${middle} ${child.x} ${middle} ${child.x} ${child.y + 2}`
}

export function TreeDiagram({ size, nodes, paints, description, selected, onSelect }: TreeDiagramProps) {
  const placed = layOutTree(nodes, size)
  const byId = new Map(placed.map((spot) => [spot.node.id, spot]))
  const onPath = new Set<number>()
  for (let id = selected; id !== undefined; id = byId.get(id)?.node.parent) onPath.add(id)
  const children = placed.slice(1)

  return (
    <svg {...size} className="tree" role="group" aria-label={description}>
      {children.map((child) => (
        <path
          key={child.node.id}
          className={onPath.has(child.node.id) ? 'branch is-lit' : 'branch'}
          d={curveBetween(byId.get(child.node.parent!)!, child)}
          strokeWidth={Math.max((THICKEST * child.node.rows) / nodes[0].rows, 1.2)}
        />
      ))}
      {placed.map(({ node, x, y, width, height }) => {
        const Card = node.split ? SplitCard : LeafCard
        const isSelected = node.id === selected
        const toggle = () => onSelect(isSelected ? undefined : node.id)
        const outcome = node.split ? `splits on ${node.split.column}` : `predicts ${node.prediction}`
        const label = `${node.rule || 'All rows'}: ${plural(node.rows, 'row')}, ${outcome}`
        return (
          <g key={node.id} className="node" style={{ transform: `translate(${x - width / 2}px, ${y}px)` }}>
            <g aria-hidden="true">
              <text className="note halo" x={width / 2} y={-6} textAnchor="middle">
                {fitText(node.branch, width + 4)}
              </text>
              <Card node={node} paints={paints} width={width} height={height} />
            </g>
            <rect
              className="node-button"
              width={width}
              height={height}
              rx={7}
              role="button"
              tabIndex={0}
              aria-label={label}
              aria-pressed={isSelected}
              onClick={toggle}
              onKeyDown={(event) => {
                if (event.key !== 'Enter' && event.key !== ' ') return
                event.preventDefault()
                toggle()
              }}
            >
              <title>{label}</title>
            </rect>
          </g>
        )
      })}
    </svg>
  )
}
