import { Suspense, useMemo } from 'react'
import { CurveChart } from '../../charts/curve-chart.tsx'
import { Paints } from '../../charts/palette.ts'
import { Sized } from '../../charts/sized.tsx'
import { formatCount, plural } from '../../core/words.ts'
import type { ForestPicture } from '../../notebook/pictures/forest.ts'
import { useLinkedNode } from '../explore/use-linked-node.ts'
import { ViewChoices } from './parts.tsx'
import { SurfacePlot } from './surface-view.tsx'
import { chosenTab, FollowedRow, Importances, Rules, Story, TreePane, TreeTabs } from './tree/parts.tsx'
import { TreePicker } from './tree/picker.tsx'
import './tree/styles.ts'
import { useFocus } from './tree/use-focus.ts'
import type { ViewProps } from './view-props.ts'

const TABS = ['Trees', 'Surface', 'Rules', 'Importance'] as const

function agreementOf({ answers, trail }: ForestPicture): string {
  const strip = 'the strip under the slider'
  if (!answers || !trail?.mix) return `Every tree's answer is in ${strip}.`
  const alike = answers.filter((paint) => paint === trail.paint).length
  return `That is the answer of ${formatCount(alike)} of ${plural(answers.length, 'tree')}: see ${strip}.`
}

export default function ForestView(of: ViewProps<ForestPicture>) {
  const { picture, view, hint } = of
  const { cloud, finding, caption, role, place, curves, importances, rules, rowDomain, leafDomain } = picture
  const focus = useFocus(picture, hint)
  const passing = useLinkedNode(of.cellId, picture, focus)
  const paints = useMemo(() => {
    const over = (domain: typeof rowDomain) => new Paints({ ...cloud.colouring, ...(domain && { domain }) })
    return { rows: over(rowDomain), leaves: over(leafDomain) }
  }, [cloud, rowDomain, leafDomain])
  const tab = chosenTab(TABS, view)
  const showsTree = tab === 'Trees' || tab === 'Rules'

  const hasCurve = curves.series.length > 0
  const hasSide = tab === 'Surface' ? hasCurve : tab !== 'Trees' || view?.wide !== true

  const surface = (
    <div className="pane">
      <SurfacePlot
        of={of}
        isLit={showsTree ? focus.isLit : undefined}
        onPick={focus.follow}
        overlay={(frame) => <FollowedRow of={of} frame={frame} />}
      />
      <ViewChoices {...of} />
    </div>
  )
  const summary = (
    <>
      {finding} <span className="muted">{caption}</span>
    </>
  )
  const story = (
    <Story of={of} focus={focus} source="from this tree" aside={agreementOf(picture)}>
      {summary}
    </Story>
  )
  return (
    <TreeTabs of={of} tabs={TABS} caption={showsTree ? story : summary}>
      {tab === 'Surface' ? (
        surface
      ) : (
        <div className="pane">
          {showsTree && <TreePicker {...of} />}
          {showsTree && <p className="tree-note">{role}</p>}
          {tab === 'Trees' && <TreePane {...{ of, focus, passing }} paints={paints} canWiden />}
          {tab === 'Importance' && <Importances bars={importances} />}
          <Suspense>
            {tab === 'Rules' && rules && <Rules rules={rules} paints={paints.leaves} focus={focus} />}
          </Suspense>
        </div>
      )}
      {hasSide && (
        <div className="forest-side">
          {tab !== 'Surface' && surface}
          {hasCurve && (
            <Sized>
              {(size) => <CurveChart size={size} curves={curves} mark={showsTree ? place : undefined} />}
            </Sized>
          )}
        </div>
      )}
    </TreeTabs>
  )
}
