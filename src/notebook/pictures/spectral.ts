// Spectral clustering: the rows, beside the eigenvalues whose gap says how cleanly the links part.
import type { SpectralState } from '../../ml/cluster/spectral.ts'
import { clusterParts } from './cluster-parts.ts'
import type { ClusterParts } from './cluster-parts.ts'
import type { Curves } from './shapes.ts'
import type { ModelSource } from './source.ts'

export interface SpectralPicture extends ClusterParts {
  readonly kind: 'spectral'
  readonly curves: Curves
}

export async function spectralPicture(source: ModelSource<SpectralState>): Promise<SpectralPicture> {
  const { eigenvalues } = source.model.data.state
  const { parts } = await clusterParts(source, ['Eigenvalues'])
  const series = [{ label: 'eigenvalue', x: eigenvalues.map((_, index) => index + 1), y: eigenvalues }]
  const advice =
    parts.pane.value === 'Eigenvalues' && 'A jump to the last eigenvalue means that the cut is clean.'
  return {
    ...parts,
    kind: 'spectral',
    caption: [parts.caption, advice].filter(Boolean).join(' '),
    curves: { xLabel: 'eigenvector', yLabel: 'eigenvalue', series, extent: series },
  }
}
