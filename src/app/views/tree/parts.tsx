// What the views of one tree and of many have in common.
import { lazy, useEffect } from 'react'
import type { ReactNode } from 'react'
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components'
import { Legend } from '../../../charts/legend.tsx'
import type { PlotFrame } from '../../../charts/plot-frame.ts'
import { ShareBars } from '../../../charts/share-bars.tsx'
import { Sized } from '../../../charts/sized.tsx'
import type { TreePaints } from '../../../charts/tree-card.tsx'
import { TreeDiagram } from '../../../charts/tree-diagram.tsx'
import { levelsFitting } from '../../../charts/tree-layout.ts'
import { isRecord } from '../../../core/json.ts'
import type { JsonObject } from '../../../core/json.ts'
import { listWords, plural } from '../../../core/words.ts'
import type { Cloud, PictureBase } from '../../../notebook/pictures/shapes.ts'
import type { Importance } from '../../../notebook/pictures/tree-importances.ts'
import type { TreeNode, TreeParts } from '../../../notebook/pictures/tree-nodes.ts'
import type { ViewProps } from '../view-props.ts'
import type { Focus } from './use-focus.ts'

const ALL_LEVELS = 1e6
const LEVELS_OPENED = 2

export const Rules = lazy(() => import('./rules.tsx'))

interface PartProps {
  readonly of: ViewProps<PictureBase & TreeParts & { readonly cloud: Cloud }>
  readonly focus: Focus
}

export function chosenTab<Name extends string>(tabs: readonly Name[], view: ViewProps['view']): Name {
  return tabs.find((tab) => tab === view?.tab) ?? tabs[0]
}

export function TreeTabs(props: {
  of: PartProps['of']
  tabs: readonly string[]
  caption: ReactNode
  children: ReactNode
}) {
  const { picture, view, setView } = props.of
  const chosen = chosenTab(props.tabs, view)
  return (
    <Tabs className="tabs" selectedKey={chosen} onSelectionChange={(tab) => setView({ tab })}>
      <div className="view-bar">
        <TabList aria-label="Views of the model" className="tab-list" data-no-export>
          {props.tabs.map((tab) => (
            <Tab key={tab} id={tab} className="tab">
              {tab}
            </Tab>
          ))}
        </TabList>
        <Legend colouring={picture.cloud.colouring} />
      </div>
      <TabPanel key={chosen} id={chosen} className="panes">
        {props.children}
      </TabPanel>
      <figcaption>{props.caption}</figcaption>
    </Tabs>
  )
}

function LevelHint({ levels, hint }: { levels: number; hint: ViewProps['hint'] }) {
  useEffect(() => hint({ levels }), [levels, hint])
  return null
}

/** The diagram with its buttons. Folds are kept in the notebook, as the levels to show under each node. */
export function TreePane({
  of,
  focus,
  paints,
  passing,
  canWiden,
}: PartProps & { paints: TreePaints; passing?: ReadonlyMap<string, number>; canWiden: boolean }) {
  const { picture, view, setView, hint } = of
  const { nodes, finding } = picture
  const folds = isRecord(view?.folds) ? (view.folds as JsonObject) : {}
  function fold({ way, continues }: TreeNode) {
    if (focus.way !== way && focus.way?.startsWith(way)) focus.select(way)
    setView({ folds: { ...folds, [way]: continues ? LEVELS_OPENED : 0 } })
  }
  const opensAll = nodes.some(({ continues }) => continues) && folds[''] !== ALL_LEVELS
  const isWide = view?.wide === true
  return (
    <Sized>
      {(size) => (
        <>
          <LevelHint levels={levelsFitting(size.width)} hint={hint} />
          <TreeDiagram
            {...{ size, nodes, paints, passing }}
            description={finding}
            selected={focus.way}
            lit={focus.lit}
            camera={focus.camera}
            setCamera={focus.setCamera}
            onSelect={focus.select}
            onFold={fold}
          >
            {(opensAll || Object.keys(folds).length > 0) && (
              <button onClick={() => setView({ folds: opensAll ? { '': ALL_LEVELS } : {}, top: 0 })}>
                {opensAll ? 'Open all' : 'Fold up'}
              </button>
            )}
            {canWiden && (
              <button onClick={() => setView({ wide: !isWide })}>{isWide ? 'Shrink' : 'Enlarge'}</button>
            )}
          </TreeDiagram>
        </>
      )}
    </Sized>
  )
}

export function Importances({ bars }: { bars: readonly Importance[] }) {
  return (
    <Sized>
      {(size) => <ShareBars size={size} title="Each column's share of what the splits gain" bars={bars} />}
    </Sized>
  )
}

/** A ring round the row that was clicked. */
export function FollowedRow({ of: { picture }, frame }: { of: PartProps['of']; frame: PlotFrame }) {
  const { cloud, trail } = picture
  return (
    trail?.row !== undefined && (
      <circle className="outline" cx={frame.x(cloud.x[trail.row])} cy={frame.y(cloud.y[trail.row])} r={6} />
    )
  )
}

/** The selected node's rule, or else the followed row's reasons, or else the children. `source` follows the row's answer. */
export function Story({
  of,
  focus: { selected },
  source,
  aside,
  children,
}: PartProps & { source: string; aside?: string; children: ReactNode }) {
  const { trail } = of.picture
  if (selected)
    return (
      <>
        Selected: {selected.rule || 'all rows'} → <strong>{selected.prediction}</strong>
      </>
    )
  if (!trail) return children
  return (
    <>
      {trail.row === undefined ? 'The tried row' : 'This row'} gets <strong>{trail.prediction}</strong>{' '}
      {source}
      {trail.reasons.length > 0 && ` because ${listWords(trail.reasons, 'and', 6)}`}.{' '}
      <span className="muted">{aside ?? `Its leaf holds ${plural(trail.rows, 'training row')}.`}</span>
    </>
  )
}
