import { formatPercent } from '../../core/words.ts'
import { axisAround, chosenColouring } from './colouring.ts'
import { componentsOf } from './map.ts'
import type { Cloud, PictureBase } from './shapes.ts'
import type { ModelSource } from './source.ts'

export interface ComponentsPicture extends PictureBase {
  readonly kind: 'components'
  readonly cloud: Cloud
  /** Each component's share of the variance. */
  readonly shares: readonly number[]
  readonly description: string
}

export async function componentsPicture(source: ModelSource): Promise<ComponentsPicture> {
  const { model } = source
  const [x, y = new Float64Array(x.length)] = componentsOf(model)
  const { explainedVarianceRatio: shares = [] } = model.attributes as { explainedVarianceRatio?: number[] }
  const { colouring, choice } = await chosenColouring(source)
  const axisFor = (index: number, values: Float64Array) =>
    index < shares.length
      ? axisAround(`component${index + 1} (${formatPercent(shares[index])})`, values)
      : axisAround('', values, { isBare: true })
  return {
    kind: 'components',
    finding: `${model.description}. The first holds ${formatPercent(shares[0])}.`,
    choices: [choice],
    cloud: { x, y, xAxis: axisFor(0, x), yAxis: axisFor(1, y), colouring },
    shares,
    description: model.description,
  }
}
