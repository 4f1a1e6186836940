import { useMemo, useRef, useState } from 'react'
import { clustersOfLeaves, Dendrogram } from '../../charts/dendrogram.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { DendrogramPicture } from '../../notebook/pictures/dendrogram.ts'
import { ClusterPanes, useParams } from './cluster-panes.tsx'
import type { ViewProps } from './view-props.ts'

function recut(picture: DendrogramPicture, count: number): DendrogramPicture {
  const { cloud, leaves, leafOfRow, sizes, description } = picture
  if (count === sizes.length || count > leaves.length) return picture
  const clusters = clustersOfLeaves(leaves, count)
  const labels = Array.from({ length: count }, (_, cluster) => String(cluster))
  return {
    ...picture,
    description: description.replace(/^[\d,]+ clusters?/, count === 1 ? '1 cluster' : `${count} clusters`),
    cloud: {
      ...cloud,
      colouring: { ...cloud.colouring, labels, codes: leafOfRow.map((leaf) => clusters[leaf]) },
    },
  }
}

/** The rows are recoloured on the page while the cut is dragged. The model is refitted once, when it is let go. */
export default function DendrogramView(props: ViewProps<DendrogramPicture>) {
  const [{ nClusters, distanceThreshold }, setParams] = useParams(props.cellId)
  const [dragged, setDragged] = useState<{ count: number; level: number }>()
  // The pointer can be let go before its last move has been rendered.
  const latest = useRef(dragged)
  const threshold = typeof distanceThreshold === 'number' ? distanceThreshold : undefined
  const { leaves, sizes } = props.picture
  const isAsked =
    threshold === undefined && typeof nClusters === 'number' && nClusters >= 1 && nClusters <= leaves.length
  const count = dragged?.count ?? (isAsked ? Math.floor(nClusters) : sizes.length)
  const picture = useMemo(() => recut(props.picture, count), [props.picture, count])
  const choose = (chosen: number) =>
    setParams({ nClusters: chosen, ...(threshold && { distanceThreshold: null }) })
  function drag(cut: typeof dragged): void {
    latest.current = cut
    setDragged(cut)
  }
  function release(): void {
    const cut = latest.current
    if (cut && threshold && cut.level > 0) setParams({ distanceThreshold: Number(cut.level.toPrecision(4)) })
    else if (cut) choose(cut.count)
    drag(undefined)
  }
  return (
    <ClusterPanes of={{ ...props, picture }}>
      <Sized>
        {(size) => (
          <Dendrogram
            {...{ size, picture, count }}
            level={dragged?.level ?? threshold}
            onDrag={(to, level) => drag({ count: to, level })}
            onRelease={release}
            onChoose={choose}
          />
        )}
      </Sized>
    </ClusterPanes>
  )
}
