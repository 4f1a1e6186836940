import { useMemo } from 'react'
import { Rings } from '../../../charts/overlays.tsx'
import { Clipped } from '../../../charts/scatter.tsx'
import { Sized } from '../../../charts/sized.tsx'
import type { Place } from '../../../ml/search-trees/walk-boxes.ts'
import type { BoxTreePicture } from '../../../notebook/pictures/search-trees.ts'
import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/search-trees.css?inline'
import { useParams } from '../cluster-panes.tsx'
import { RowScatter, TwoPanes } from '../parts.tsx'
import { ReplayBar, useReplay } from '../replay.tsx'
import type { ViewProps } from '../view-props.ts'
import { BoxDiagram } from './box-diagram.tsx'
import { BoxMarks, QueryMark } from './box-marks.tsx'
import { frameCountOf, momentAt } from './box-moment.ts'

addStyles(css)

const MOST_RINGS = 200

/** The rows in hand after some visits, unless they are so many that rings would hide them. */
function ringedRows({ measuredAt, droppedAt }: BoxTreePicture, made: number): number[] {
  const rows: number[] = []
  for (let row = 0; row < measuredAt.length && rows.length <= MOST_RINGS; row++)
    if (measuredAt[row] < made && droppedAt[row] >= made) rows.push(row)
  return rows.length > MOST_RINGS ? [] : rows
}

export default function BoxTreeView(props: ViewProps<BoxTreePicture>) {
  const { picture, cellId } = props
  const { boxes, at, tree, measuredAt } = picture
  const [, setParams] = useParams(cellId)
  const frameCount = frameCountOf(picture)
  const replay = useReplay(frameCount, { story: tree, autoplays: true, frameMs: 450, longestMs: 10_000 })
  const moment = momentAt(picture, Math.min(replay.frame, frameCount - 1))
  const made = moment.visits.length
  const rows = useMemo(() => ringedRows(picture, made), [picture, made])
  const isLit = useMemo(
    () => (made > 0 ? (row: number) => measuredAt[row] < made : undefined),
    [measuredAt, made],
  )
  function moveTo(place: Place): void {
    replay.seek(frameCount)
    setParams({ at: place.join(', ') })
  }
  return (
    <>
      <TwoPanes of={props} caption={moment.words}>
        <RowScatter
          of={props}
          keepsShape
          isLit={isLit}
          overlay={(plot, cloud) => (
            <Clipped frame={plot}>
              <BoxMarks {...{ plot, boxes, moment }} />
              <Rings frame={plot} {...{ cloud, rows }} />
              <QueryMark {...{ plot, at }} reach={moment.visits.at(-1)?.reach ?? Infinity} onMove={moveTo} />
            </Clipped>
          )}
        />
        <Sized>{(size) => <BoxDiagram {...{ size, boxes, moment }} />}</Sized>
      </TwoPanes>
      <ReplayBar {...{ cellId, replay }} label={moment.label} />
    </>
  )
}
