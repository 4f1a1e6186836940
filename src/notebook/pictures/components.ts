import { formatPercent } from '../../core/words.ts'
import type { Projection } from '../../ml/decompose/projection.ts'
import { pixelColumns } from '../../table/pixels.ts'
import { summarise } from '../../table/summary.ts'
import { axisAround, chosenColouring } from './colouring.ts'
import { componentsOf } from './map.ts'
import type { Axis, Cloud, PictureBase } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ModelSource } from './source.ts'

const MOST_ARROWS = 8
const [MAIN_COLUMNS, NONE] = ['Main columns', 'None']
// Of the way from the middle to the edge. The rest is for labels.
const LONGEST_ARROW = 0.75
const SHORTEST_SHARE = 0.05

/** For each of the main features, the way that a row moves as that feature rises. */
export interface Biplot {
  readonly from: readonly [x: number, y: number]
  /** Longest first. */
  readonly arrows: readonly { readonly name: string; readonly x: number; readonly y: number }[]
}

export interface ComponentsPicture extends PictureBase {
  readonly kind: 'components'
  readonly cloud: Cloud
  /** Each component's share of the variance. */
  readonly shares: readonly number[]
  /** The components along the axes. */
  readonly shown: readonly number[]
  readonly biplot?: Biplot
  readonly description: string
}

function biplotOf({ model }: ModelSource<Projection>, cloud: Cloud, [across, up]: readonly number[]): Biplot {
  const { directions, divisors } = model.data.state
  const move = (component: number, feature: number) =>
    divisors[component] > 0 ? directions[component][feature] / divisors[component] : 0
  const from = [summarise(cloud.x).mean, summarise(cloud.y).mean] as const
  const moves = model.attributes.featureNames
    .map((name, feature) => ({ name, x: move(across, feature), y: move(up, feature) }))
    .map((arrow) => ({ ...arrow, length: Math.hypot(arrow.x, arrow.y) }))
    .toSorted((a, b) => b.length - a.length)
    .filter(({ length }, rank, all) => rank < MOST_ARROWS && length > SHORTEST_SHARE * all[0].length)
  const room = ({ domain }: Axis, start: number, step: number) =>
    step === 0 ? Infinity : (domain[step > 0 ? 1 : 0] - start) / step
  const stretch =
    LONGEST_ARROW *
    Math.min(...moves.flatMap(({ x, y }) => [room(cloud.xAxis, from[0], x), room(cloud.yAxis, from[1], y)]))
  return {
    from,
    arrows: moves.map(({ name, x, y }) => ({ name, x: from[0] + stretch * x, y: from[1] + stretch * y })),
  }
}

export async function componentsPicture(source: ModelSource<Projection>): Promise<ComponentsPicture> {
  const { model, view, table } = source
  const components = componentsOf(model)
  const { explainedVarianceRatio: shares = [] } = model.attributes as { explainedVarianceRatio?: number[] }
  const { colouring, choice } = await chosenColouring(source)
  const names = components.map((_, index) => `component${index + 1}`)
  const across = viewChoice(view, 'x', 'Across', names)
  const up = viewChoice(
    view,
    'y',
    'Up',
    names.filter((name) => name !== across.value),
  )
  const shown = [across, up].map(({ value }) => names.indexOf(value)).filter((index) => index >= 0)
  const [x, y = new Float64Array(x.length)] = shown.map((index) => components[index])
  const [xAxis, yAxis = axisAround('', y, { isBare: true })] = shown.map((index) =>
    axisAround(`${names[index]} (${formatPercent(shares[index])})`, components[index]),
  )
  const cloud = { x, y, xAxis, yAxis, colouring }
  // One pixel says little.
  const arrows = viewChoice(
    view,
    'arrows',
    'Arrows',
    [MAIN_COLUMNS, NONE],
    pixelColumns(table.columns) && NONE,
  )
  const biplot = shown.length > 1 && arrows.value !== NONE ? biplotOf(source, cloud, shown) : undefined
  const lead = biplot?.arrows.length
    ? ` Of the columns, ${biplot.arrows[0].name} moves a row most in this view.`
    : ''
  return {
    kind: 'components',
    finding: `${model.description}. The first holds ${formatPercent(shares[0])}.${lead}`,
    choices: [choice, ...(names.length > 2 ? [across, up] : []), ...(shown.length > 1 ? [arrows] : [])],
    cloud,
    shares,
    shown,
    biplot,
    description: model.description,
  }
}
