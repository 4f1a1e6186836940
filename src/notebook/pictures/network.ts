import type { NetworkState } from '../../ml/neural/network.ts'
import type { Curves, Series } from './shapes.ts'
import type { ModelSource } from './source.ts'
import { surfaceParts } from './surface.ts'
import type { SurfaceParts } from './surface.ts'

export interface NetworkPicture extends SurfaceParts {
  readonly kind: 'network'
  readonly curves: Curves
}

function lossSeries({ lossCurve, validationLossCurve }: NetworkState): Series[] {
  return Object.entries({ training: lossCurve, validation: validationLossCurve })
    .map(([label, losses]) => ({ label, x: Array.from(losses, (_, epoch) => epoch + 1), y: [...losses] }))
    .filter(({ y }) => y.length > 0)
}

export async function networkPicture(source: ModelSource<NetworkState>): Promise<NetworkPicture> {
  const { model, latest } = source
  const { parts } = await surfaceParts(source, { prefersComponents: true })
  return {
    ...parts,
    kind: 'network',
    finding: `What the network predicts for ${parts.cloud.colouring.name}, and its loss by epoch: ${model.description}.`,
    curves: {
      xLabel: 'epoch',
      yLabel: 'loss',
      series: lossSeries(model.data.state),
      extent: lossSeries(latest.data.state),
    },
  }
}
