// A flat slice through a model's prepared features, on which rows, centres and predictions are drawn.
import { Random } from '../../core/random.ts'
import { fit } from '../../ml/fit.ts'
import { applyPreparation } from '../../ml/prepare/apply-preparation.ts'
import { featuresOf, readFeature, unscale } from '../../ml/prepare/preparation.ts'
import type { Feature, Features } from '../../ml/prepare/preparation.ts'
import { numberColumn } from '../../table/column.ts'
import { isConstant, summarise } from '../../table/summary.ts'
import { Table } from '../../table/table.ts'
import { axisAround } from './colouring.ts'
import type { Cloud, ViewChoice } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ModelSource } from './source.ts'

const COMPONENTS = ['Principal component 1', 'Principal component 2']
const JITTER = 0.3

export interface Plane {
  readonly cloud: Cloud
  /** The features along the axes, where the axes are features. */
  readonly features: readonly (number | undefined)[]
  /** How many features there are in all. */
  readonly featureCount: number
  /** Where a prepared point falls on the plane. */
  project(point: readonly number[]): [x: number, y: number]
  /** One prepared feature of the point at (x, y) on the plane. */
  lift(feature: number, x: number, y: number): number
}

export function preparedFeatures({ model, table, pacer, remember }: ModelSource): Promise<Features> {
  return remember('features', '', () =>
    applyPreparation(model.data.preparation, table, { pacer, warn: () => {} }),
  )
}

export async function preparedColumns(source: ModelSource): Promise<Float64Array[]> {
  const features = await preparedFeatures(source)
  const columns = []
  for (let index = 0; index < features.count; index++) {
    columns.push(readFeature(features, index))
    await source.pacer.checkpoint()
  }
  return columns
}

function featureAxis(feature: Feature | undefined, prepared: Float64Array, seed: number) {
  const random = new Random(seed)
  // Rows with the same category, or with no second feature, would all fall on one line.
  const spread = feature?.recipe.kind === 'number' ? 0 : JITTER
  const values = prepared.map(
    (value) => (feature ? unscale(feature, value) : 0) + spread * (2 * random.uniform() - 1),
  )
  const isDate = feature?.recipe.kind === 'number' && feature.recipe.isDate
  return { values, axis: axisAround(feature?.name ?? '', values, { isDate, isBare: !feature }) }
}

function rescale({ recipe }: Feature, value: number): number {
  return recipe.kind === 'number' ? (value - recipe.offset) / recipe.divisor : Number(value > 0.5)
}

async function featurePlane(
  source: ModelSource,
  all: readonly Feature[],
  chosen: readonly number[],
): Promise<Plane> {
  const features = await preparedFeatures(source)
  const [across, up] = [chosen[0], chosen.at(1)]
  const horizontal = featureAxis(all[across], readFeature(features, across), 1)
  const vertical = featureAxis(up === undefined ? undefined : all[up], readFeature(features, up ?? across), 2)
  return {
    cloud: { x: horizontal.values, y: vertical.values, xAxis: horizontal.axis, yAxis: vertical.axis },
    features: [across, up],
    featureCount: all.length,
    project: (point) => [
      unscale(all[across], point[across]),
      up === undefined ? 0 : unscale(all[up], point[up]),
    ],
    lift(feature, x, y) {
      if (feature === across) return rescale(all[feature], x)
      return feature === up ? rescale(all[feature], y) : all[feature].typical
    },
  }
}

async function principalPlane(source: ModelSource): Promise<Plane | undefined> {
  const columns = await preparedColumns(source)
  if (source.table.rowCount < 3 || columns.every((column) => isConstant(summarise(column)))) return undefined
  const prepared = new Table(columns.map((values, index) => numberColumn(String(index), values)))
  const pca = await fit('PCA', prepared, { params: { nComponents: 2 }, signal: source.pacer.signal })
  const { components, mean } = pca.attributes
  const [x, y] = pca.output!.data.map((column) =>
    column.type === 'number' ? column.values : new Float64Array(),
  )
  const along = (axis: number, point: readonly number[]) =>
    point.reduce((sum, value, feature) => sum + (value - mean[feature]) * components[axis][feature], 0)
  return {
    cloud: { x, y, xAxis: axisAround(COMPONENTS[0], x), yAxis: axisAround(COMPONENTS[1], y) },
    features: [],
    featureCount: columns.length,
    project: (point) => [along(0, point), along(1, point)],
    lift: (feature, across, up) =>
      mean[feature] + across * components[0][feature] + up * components[1][feature],
  }
}

/**
 * The plane that the view asks for. `ranking` lists features from the most telling down. Without one, the
 * first two principal components are offered too, and come first.
 */
export async function chosenPlane(
  source: ModelSource,
  ranking?: readonly number[],
): Promise<{ plane: Plane; choices: ViewChoice[] }> {
  const { view, remember, model } = source
  const all = featuresOf(model.data.preparation)
  const names = all.map(({ name }) => name)
  const offersComponents = !ranking && all.length > 2
  const across = viewChoice(
    view,
    'x',
    'Across',
    offersComponents ? [COMPONENTS[0], ...names] : names,
    ranking && names[ranking[0]],
  )
  if (offersComponents && across.value === COMPONENTS[0]) {
    const plane = await remember('principal plane', '', () => principalPlane(source))
    if (plane) return { plane, choices: [across] }
  }
  const first = Math.max(names.indexOf(across.value), 0)
  const others = names.filter((_, index) => index !== first)
  const runnerUp = ranking?.find((index) => index !== first)
  const up = viewChoice(view, 'y', 'Up', others, runnerUp === undefined ? undefined : names[runnerUp])
  const chosen = others.length > 0 ? [first, names.indexOf(up.value)] : [first]
  const plane = await remember('plane', chosen.join(), () => featurePlane(source, all, chosen))
  return { plane, choices: all.length > 2 ? [across, up] : [] }
}
