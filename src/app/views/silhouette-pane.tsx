import { SilhouetteChart } from '../../charts/silhouette-chart.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { SilhouettePlot } from '../../notebook/pictures/silhouette.ts'

export function SilhouettePane({ plot }: { plot: SilhouettePlot }) {
  return (
    <>
      {plot.blades.length > 0 && <Sized>{(size) => <SilhouetteChart {...{ size, plot }} />}</Sized>}
      <small className="muted">{plot.finding}</small>
    </>
  )
}
