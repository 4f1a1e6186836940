import type { Losses } from '../../../ml/neural/variants/epochs.ts'
import type { Curves } from '../shapes.ts'
import type { ModelSource } from '../source.ts'

export function lossesByEpoch({ model, latest }: ModelSource<Partial<Losses>>, yLabel = 'loss'): Curves {
  const [series, extent] = [model, latest].map(({ data }) => {
    const y = data.state.lossCurve ?? []
    return [{ label: yLabel, x: y.map((_, epoch) => epoch + 1), y }]
  })
  return { xLabel: 'epoch', yLabel, series, extent }
}
