import type { TsneState } from '../../ml/embed/tsne.ts'
import type { Model } from '../../ml/model.ts'
import type { Losses } from '../../ml/neural/variants/epochs.ts'
import { axisAround, chosenColouring } from './colouring.ts'
import type { Cloud, Curves, PictureBase } from './shapes.ts'
import type { ModelSource } from './source.ts'
import { lossesByEpoch } from './variants/losses.ts'

type MapSource = ModelSource<Partial<TsneState & Losses>>

export interface MapPicture extends PictureBase {
  readonly kind: 'map'
  readonly cloud: Cloud
  /** Of t-SNE, or of an autoencoder. */
  readonly descent?: { readonly curves: Curves; readonly exaggeratedUntil: number }
  /** Whether large distances mean something too. */
  readonly keepsDistances: boolean
  readonly description: string
}

export function componentsOf({ data: { output } }: Model): readonly Float64Array[] {
  return output && 'components' in output ? output.components : []
}

const seriesOf = ({ klCurve }: TsneState) => ({
  label: 'KL divergence',
  x: klCurve.map(({ iteration }) => iteration),
  y: klCurve.map(({ kl }) => kl),
})

function descentOf(source: MapSource): MapPicture['descent'] {
  const { model, latest } = source
  if (model.data.state.lossCurve)
    return { curves: lossesByEpoch(source, 'share of the variance lost'), exaggeratedUntil: 0 }
  if (!model.data.state.klCurve) return undefined
  const [now, last] = [model, latest].map(({ data }) => data.state as TsneState)
  const curves = {
    xLabel: 'iteration',
    yLabel: 'KL divergence',
    series: [seriesOf(now)],
    extent: [seriesOf(last)],
  }
  return { curves, exaggeratedUntil: now.exaggeratedUntil }
}

export async function mapPicture(source: MapSource): Promise<MapPicture> {
  const { model } = source
  const [x, y = new Float64Array(x.length), z] = componentsOf(model)
  const { colouring, choice } = await chosenColouring(source)
  return {
    kind: 'map',
    finding: `A map on which similar rows lie close together${colouring ? `, coloured by ${colouring.name}` : ''}; ${model.description}.`,
    choices: [choice],
    // The map grows a millionfold as it unfolds, so each frame has its own scale.
    cloud: {
      x,
      y,
      xAxis: axisAround('', x, { isBare: true }),
      yAxis: axisAround('', y, { isBare: true }),
      ...(z && { z, zAxis: axisAround('', z, { isBare: true }) }),
      colouring,
    },
    descent: descentOf(source),
    keepsDistances: 'eigenvalues' in model.data.state,
    description: model.description,
  }
}
