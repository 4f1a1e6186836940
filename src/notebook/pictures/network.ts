import type { NetworkState } from '../../ml/neural/network.ts'
import { targetColouring } from './colouring.ts'
import { chosenPlane } from './plane.ts'
import type { Cloud, Curves, PictureBase, Series } from './shapes.ts'
import type { ModelSource } from './source.ts'
import { surfaceOn } from './surface.ts'
import type { Surface } from './surface.ts'

export interface NetworkPicture extends PictureBase {
  readonly kind: 'network'
  readonly cloud: Cloud
  readonly surface: Surface
  readonly caption?: string
  readonly curves: Curves
  readonly description: string
}

function lossSeries({ lossCurve, validationLossCurve }: NetworkState): Series[] {
  return Object.entries({ training: lossCurve, validation: validationLossCurve })
    .map(([label, losses]) => ({ label, x: Array.from(losses, (_, epoch) => epoch + 1), y: [...losses] }))
    .filter(({ y }) => y.length > 0)
}

export async function networkPicture(source: ModelSource<NetworkState>): Promise<NetworkPicture> {
  const { model, latest } = source
  const { plane, choices } = await chosenPlane(source)
  const { colouring, classColours } = await targetColouring(source)
  return {
    kind: 'network',
    finding: `What the network predicts for ${colouring.name}, and its loss by epoch: ${model.description}.`,
    choices,
    cloud: { ...plane.cloud, colouring },
    surface: await surfaceOn(source, plane, classColours),
    caption:
      plane.featureCount > 2
        ? `Shading is a flat slice through ${plane.featureCount} features, with the rest held at typical values.`
        : undefined,
    curves: {
      xLabel: 'epoch',
      yLabel: 'loss',
      series: lossSeries(model.data.state),
      extent: lossSeries(latest.data.state),
    },
    description: model.description,
  }
}
