import { lazy, Suspense, useMemo } from 'react'
import { FittedLine, stepsOver } from '../../charts/fitted-line.tsx'
import { regionShading } from '../../charts/paint-shading.ts'
import { Paints } from '../../charts/palette.ts'
import type { PlotFrame } from '../../charts/plot-frame.ts'
import type { Box } from '../../notebook/pictures/tree-regions.ts'
import type { TreePicture } from '../../notebook/pictures/tree.ts'
import { useLinkedNode } from '../explore/use-linked-node.ts'
import { RowScatter, ViewChoices } from './parts.tsx'
import { chosenTab, FollowedRow, Importances, Rules, Story, TreePane, TreeTabs } from './tree/parts.tsx'
import { useFocus } from './tree/use-focus.ts'
import type { Focus } from './tree/use-focus.ts'
import type { ViewProps } from './view-props.ts'

const TABS = ['Tree', 'Splits', 'Rules', 'Importance', 'Pruning'] as const

const Gains = lazy(() => import('./tree/gains.tsx'))
const PruningPanel = lazy(() => import('./tree/pruning.tsx'))

function Outline({ boxes, frame: { x, y } }: { boxes: readonly Box[]; frame: PlotFrame }) {
  const sides = boxes.map(
    ([left, right, bottom, top]) => `M${x(left)} ${y(top)}H${x(right)}V${y(bottom)}H${x(left)}Z`,
  )
  return <path className="outline" d={sides.join('')} />
}

function RowsPane({ of, focus }: { of: ViewProps<TreePicture>; focus: Focus }) {
  const { cloud, regions, outline } = of.picture
  const shading = useMemo(
    () => regionShading(regions, cloud.colouring.kind === 'classes' ? 0.12 : 0.25),
    [regions, cloud],
  )
  return (
    <div className="pane">
      <RowScatter
        of={of}
        shading={cloud.showsTarget ? undefined : shading}
        isLit={focus.isLit}
        overlay={(frame) => (
          <>
            {cloud.showsTarget && <FittedLine curve={stepsOver(regions)} frame={frame} />}
            <Outline boxes={outline} frame={frame} />
            <FollowedRow of={of} frame={frame} />
          </>
        )}
        onPick={focus.follow}
      />
      <ViewChoices {...of} />
    </div>
  )
}

export default function TreeView(of: ViewProps<TreePicture>) {
  const { picture, view, hint } = of
  const { cloud, finding, caption, importances, rules, gains, pruning } = picture
  const focus = useFocus(picture, hint)
  const passing = useLinkedNode(of.cellId, picture, focus)
  const paints = useMemo(() => new Paints(cloud.colouring), [cloud])
  const treePaints = useMemo(() => ({ rows: paints, leaves: paints }), [paints])
  const tab = chosenTab(TABS, view)
  const isWide = tab === 'Tree' && view?.wide === true
  let advice = `Click a point to follow its row. ${caption ?? ''}`
  if (isWide) advice = 'Pinch, or turn the wheel with Ctrl, to zoom. Drag to move.'
  if (tab === 'Splits') advice = 'Select a card to compare the questions it could have asked.'
  const story = (
    <Story of={of} focus={focus} source={`for ${cloud.colouring.name}`}>
      {finding} <span className="muted">{advice}</span>
    </Story>
  )
  return (
    <TreeTabs of={of} tabs={TABS} caption={story}>
      <div className="pane">
        {(tab === 'Tree' || tab === 'Splits') && (
          <TreePane {...{ of, focus, passing }} paints={treePaints} canWiden={tab === 'Tree'} />
        )}
        {tab === 'Importance' && <Importances bars={importances} />}
        <Suspense>
          {tab === 'Rules' && rules && <Rules rules={rules} paints={paints} focus={focus} />}
          {tab === 'Pruning' && pruning && <PruningPanel pruning={pruning} cellId={of.cellId} />}
        </Suspense>
      </div>
      {tab === 'Splits' ? (
        <div className="pane">
          <Suspense>{gains && <Gains key={gains.way} gains={gains} />}</Suspense>
        </div>
      ) : (
        !isWide && <RowsPane of={of} focus={focus} />
      )}
    </TreeTabs>
  )
}
