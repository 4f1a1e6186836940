import { useEffect, useMemo, useState } from 'react'
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components'
import { FittedLine, stepsOver } from '../../charts/fitted-line.tsx'
import { Legend, Swatch } from '../../charts/legend.tsx'
import { regionShading } from '../../charts/paint-shading.ts'
import { Paints } from '../../charts/palette.ts'
import type { PlotFrame } from '../../charts/plot-frame.ts'
import { ShareBars } from '../../charts/share-bars.tsx'
import { Sized } from '../../charts/sized.tsx'
import { TreeDiagram } from '../../charts/tree-diagram.tsx'
import { levelsFitting } from '../../charts/tree-layout.ts'
import { formatCount, plural } from '../../core/words.ts'
import type { Box } from '../../notebook/pictures/tree-regions.ts'
import type { TreeNode, TreePicture } from '../../notebook/pictures/tree.ts'
import { RowScatter, ViewChoices } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

const TABS = ['Tree', 'Rules', 'Importance']

function LevelHint({ levels, hint }: { levels: number; hint: ViewProps['hint'] }) {
  useEffect(() => hint({ levels }), [levels, hint])
  return null
}

function Rules({ picture: { rules, leafCount }, paints }: { picture: TreePicture; paints: Paints }) {
  return (
    <ol className="rules">
      {rules.map(({ id, rule, prediction, paint, rows }) => (
        <li key={id}>
          <span>{rule ? `If ${rule}` : 'Always'}</span>
          <strong>
            <Swatch colour={paints.colourOf(paint)} /> {prediction}
          </strong>
          <span className="muted">{plural(rows, 'row')}</span>
        </li>
      ))}
      {leafCount > rules.length && (
        <li className="muted">And {formatCount(leafCount - rules.length)} smaller leaves.</li>
      )}
    </ol>
  )
}

function BoxOutline({ box: [left, right, bottom, top], frame: { x, y } }: { box: Box; frame: PlotFrame }) {
  return (
    <rect className="outline" x={x(left)} y={y(top)} width={x(right) - x(left)} height={y(bottom) - y(top)} />
  )
}

function Caption({ picture, selected, setView }: ViewProps<TreePicture> & { selected?: TreeNode }) {
  const { above, nodes, finding, caption } = picture
  const hasMore = nodes.some(({ continues }) => continues)
  return (
    <figcaption>
      {above !== undefined && <button onClick={() => setView({ top: above })}>Up a level</button>}
      {selected?.continues && <button onClick={() => setView({ top: selected.id })}>Open this branch</button>}
      {selected ? (
        <span>
          Selected: {selected.rule || 'all rows'} → <strong>{selected.prediction}</strong>
        </span>
      ) : (
        <span>
          {above === undefined ? finding : `Where ${nodes[0].rule}.`}{' '}
          <span className="muted">
            {hasMore ? 'Stacked cards go deeper: select one to open it.' : caption}
          </span>
        </span>
      )}
    </figcaption>
  )
}

export default function TreeView(props: ViewProps<TreePicture>) {
  const { picture, view, setView, hint } = props
  const { nodes, nodeOfRow, cloud, regions, finding, importances } = picture
  // Node numbers change with each refit, but a rule still means the same rows.
  const [selectedRule, setSelectedRule] = useState<string>()
  const selected = nodes.find(({ rule }) => rule === selectedRule)
  const select = (id: number | undefined) => setSelectedRule(nodes.find((node) => node.id === id)?.rule)
  const paints = useMemo(() => new Paints(cloud.colouring), [cloud])
  const shading = useMemo(
    () => regionShading(regions, cloud.colouring.kind === 'classes' ? 0.12 : 0.25),
    [regions, cloud],
  )
  const isLit = useMemo(() => {
    if (!selected) return undefined
    const within = new Set([selected.id])
    for (const { id, parent = -1 } of nodes) if (within.has(parent)) within.add(id)
    return (row: number) => within.has(nodeOfRow[row])
  }, [selected, nodes, nodeOfRow])

  return (
    <Tabs
      className="tabs"
      selectedKey={TABS.find((tab) => tab === view?.tab) ?? TABS[0]}
      onSelectionChange={(tab) => setView({ tab })}
    >
      <div className="view-bar">
        <TabList aria-label="Views of the tree" className="tab-list" data-no-export>
          {TABS.map((tab) => (
            <Tab key={tab} id={tab} className="tab">
              {tab}
            </Tab>
          ))}
        </TabList>
        <Legend colouring={cloud.colouring} />
      </div>
      <div className="panes">
        <TabPanel id="Tree" className="pane">
          <Sized>
            {(size) => (
              <>
                <LevelHint levels={levelsFitting(size.width)} hint={hint} />
                <TreeDiagram
                  size={size}
                  nodes={nodes}
                  paints={paints}
                  description={finding}
                  selected={selected?.id}
                  onSelect={select}
                />
              </>
            )}
          </Sized>
        </TabPanel>
        <TabPanel id="Rules" className="pane pane-scrolls">
          <Rules picture={picture} paints={paints} />
        </TabPanel>
        <TabPanel id="Importance" className="pane">
          <Sized>
            {(size) => (
              <ShareBars size={size} title="Each column's share of what the splits gain" bars={importances} />
            )}
          </Sized>
        </TabPanel>
        <div className="pane">
          <RowScatter
            of={props}
            shading={cloud.showsTarget ? undefined : shading}
            isLit={isLit}
            overlay={(frame) => (
              <>
                {cloud.showsTarget && <FittedLine curve={stepsOver(regions)} frame={frame} />}
                {selected && <BoxOutline box={selected.box} frame={frame} />}
              </>
            )}
            onPick={(row) => select(row === undefined ? undefined : nodeOfRow[row])}
          />
          <ViewChoices {...props} />
        </div>
      </div>
      <Caption {...props} selected={selected} />
    </Tabs>
  )
}
