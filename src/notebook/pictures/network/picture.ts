import type { JsonObject } from '../../../core/json.ts'
import type { NetworkState } from '../../../ml/neural/network.ts'
import { spacedRows } from '../../../table/spaced-rows.ts'
import type { Curves, Series } from '../shapes.ts'
import type { ModelSource } from '../source.ts'
import { surfaceParts } from '../surface.ts'
import type { SurfaceParts } from '../surface.ts'
import type { Diagram } from './diagram.ts'

const MOST_POINTS = 500

export type NetworkSource = ModelSource<NetworkState>

export interface NetworkPicture extends SurfaceParts {
  readonly kind: 'network'
  readonly curves: Curves
  readonly scores: Curves
  /** Missing if the view says `isBare`. */
  readonly diagram?: Diagram
  readonly run: {
    readonly id: number
    readonly params: JsonObject
    /** Runs can be compared if this is the same. */
    readonly subject: string
  }
}

let runCount = 0

function seriesOf(training: readonly number[], validation: readonly number[]): Series[] {
  const last = training.length - 1
  const epochs = [...new Set([...spacedRows(training.length, MOST_POINTS), last])]
  return Object.entries({ training, validation })
    .filter(([, values]) => values.length > 0)
    .map(([label, values]) => ({
      label,
      x: epochs.map((epoch) => epoch + 1),
      y: epochs.map((epoch) => values[epoch]),
    }))
}

export async function networkPicture(given: NetworkSource): Promise<NetworkPicture> {
  const { model, latest, table, view, remember } = given
  const { params, target, state } = model.data
  const lab = view.isBare === true ? undefined : await import('./diagram.ts')
  const image = await lab?.imageInput(given)
  const source = image?.isDrawn ? { ...given, tried: image.row } : given
  const { parts, plane } = await surfaceParts(source, { prefersComponents: true })
  const curvesOf = (yLabel: string, read: (state: NetworkState) => Series[]) => ({
    xLabel: 'epoch',
    yLabel,
    series: read(state),
    extent: read(latest.data.state),
  })
  return {
    ...parts,
    kind: 'network',
    finding: `What the network predicts for ${parts.cloud.colouring.name}, and its loss by epoch: ${model.description}.`,
    curves: curvesOf('loss', (one) => seriesOf(one.lossCurve, one.validationLossCurve)),
    scores: curvesOf(state.classCount > 0 ? 'accuracy' : 'R²', (one) =>
      seriesOf(one.trainingScores, one.validationScores),
    ),
    diagram: await lab?.diagramOf(source, plane, image),
    run: {
      id: await remember('run', '', () => ++runCount),
      params,
      subject: JSON.stringify([target, params.loss, table.columns.map(({ name }) => name)]),
    },
  }
}
