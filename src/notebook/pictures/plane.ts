// A flat slice through a model's prepared features, on which rows, centres and predictions are drawn.
import { sequence } from '../../core/random.ts'
import { fit } from '../../ml/fit.ts'
import { applyPreparation } from '../../ml/prepare/apply-preparation.ts'
import { featuresOf, readFeature, unscale } from '../../ml/prepare/preparation.ts'
import type { Feature, Features } from '../../ml/prepare/preparation.ts'
import { numberColumn } from '../../table/column.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { isConstant, summarise } from '../../table/summary.ts'
import { Table } from '../../table/table.ts'
import { axisAround } from './colouring.ts'
import { bareLayout, layOut } from './dimension.ts'
import type { Layout } from './dimension.ts'
import type { Cloud, ViewChoice } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ModelSource } from './source.ts'

export const COMPONENTS = ['Principal component 1', 'Principal component 2']

// A sample of a large table finds much the same plane, and leaves the cores to the training.
const MOST_FITTED_CELLS = 2 ** 20
const FEWEST_FITTED_ROWS = 1000

export interface Plane {
  readonly cloud: Cloud
  /** The features along the axes, where the axes are features. */
  readonly features: readonly (number | undefined)[]
  /** How many features there are in all. */
  readonly featureCount: number
  /** Where a prepared point falls on the plane. */
  project(point: readonly number[]): [x: number, y: number]
}

export interface PrincipalPlane extends Plane {
  /** How many features it passes through. Rare terms are zero on it. */
  readonly spanned: number
  /** One prepared feature of the point at (x, y) on the plane. */
  lift(feature: number, x: number, y: number): number
}

export function preparedFeatures({ model, table, pacer, remember }: ModelSource): Promise<Features> {
  return remember('features', '', () =>
    applyPreparation(model.data.preparation, table, { pacer, warn: () => {} }),
  )
}

export async function preparedColumns(source: ModelSource, chosen?: Int32Array): Promise<Float64Array[]> {
  const features = await preparedFeatures(source)
  const columns = []
  for (const index of chosen ?? sequence(features.count)) {
    columns.push(readFeature(features, index))
    await source.pacer.checkpoint()
  }
  return columns
}

/** The tried row's prepared features, while a row is being tried. */
export async function triedPoint({ model, tried, pacer }: ModelSource): Promise<number[] | undefined> {
  if (!tried) return undefined
  const features = await applyPreparation(model.data.preparation, tried, { pacer, warn: () => {} })
  return Array.from({ length: features.count }, (_, index) => readFeature(features, index)[0])
}

export function cloudOf(across: Layout, up: Layout): Cloud {
  return { x: across.places, y: up.places, xAxis: across.axis, yAxis: up.axis }
}

/** A regressor's target. */
export function amountsLayout({ model, table }: ModelSource): Layout {
  const { name, type } = model.data.target!
  return layOut({ name, values: table.values(name) as Float64Array, isDate: type === 'date' }, 2)
}

function featureLayout(feature: Feature, prepared: Float64Array, seed: number): Layout {
  const { name, recipe, level, codeNames } = feature
  if (level !== undefined)
    return layOut({ name: feature.source, values: prepared, categories: [`not ${level}`, level] }, seed)
  const values = prepared.map((value) => unscale(feature, value))
  return layOut(
    { name, values, categories: codeNames, isDate: recipe.kind === 'number' && recipe.isDate },
    seed,
  )
}

async function featurePlane(
  source: ModelSource,
  all: readonly Feature[],
  chosen: readonly number[],
): Promise<Plane> {
  const features = await preparedFeatures(source)
  const [across, up] = chosen.map((index, axis) =>
    featureLayout(all[index], readFeature(features, index), axis + 1),
  )
  const showsTarget = chosen.length === 1 && source.model.data.task === 'regression'
  const vertical = up ?? (showsTarget ? amountsLayout(source) : bareLayout(features.rowCount))
  const valueOf = (point: readonly number[], index: number) => unscale(all[index], point[index])
  return {
    cloud: { ...cloudOf(across, vertical), showsTarget },
    features: chosen,
    featureCount: all.length,
    project: (point) => [
      across.placeOf(valueOf(point, chosen[0])),
      up ? up.placeOf(valueOf(point, chosen[1])) : 0,
    ],
  }
}

/** Nothing, if the rows do not vary. */
export function principalPlane(source: ModelSource): Promise<PrincipalPlane | undefined> {
  return source.remember('principal plane', '', () => fitPrincipalPlane(source))
}

async function sampledColumns(source: ModelSource, kept: Int32Array, count: number): Promise<Float64Array[]> {
  const features = await preparedFeatures(source)
  const rows = spacedRows(features.rowCount, count)
  const whole = new Float64Array(features.rowCount)
  const columns = []
  for (const feature of kept) {
    features.read(feature, whole)
    const column = new Float64Array(rows.length)
    for (let at = 0; at < rows.length; at++) column[at] = whole[rows[at]]
    columns.push(column)
    await source.pacer.checkpoint()
  }
  return columns
}

function addScaled(sums: Float64Array, values: Float64Array, centre: number, weight: number): void {
  for (let row = 0; row < sums.length; row++) sums[row] += (values[row] - centre || 0) * weight
}

async function projectRows(
  source: ModelSource,
  kept: Int32Array,
  mean: Float64Array,
  components: readonly Float64Array[],
): Promise<Float64Array[]> {
  const features = await preparedFeatures(source)
  const values = new Float64Array(features.rowCount)
  const places = components.map(() => new Float64Array(features.rowCount))
  for (const feature of kept) {
    features.read(feature, values)
    places.forEach((sums, axis) => addScaled(sums, values, mean[feature], components[axis][feature]))
    await source.pacer.checkpoint()
  }
  return places
}

async function fitPrincipalPlane(source: ModelSource): Promise<PrincipalPlane | undefined> {
  const features = await preparedFeatures(source)
  const kept = features.texts
    ? (await import('./term-slice.ts')).featuresOnPlane(features)
    : sequence(features.count)
  const fitted = Math.max(Math.floor(MOST_FITTED_CELLS / kept.length), FEWEST_FITTED_ROWS)
  const vary = (all: Float64Array[]) => all.some((column) => !isConstant(summarise(column)))
  const sample = features.rowCount > fitted ? await sampledColumns(source, kept, fitted) : []
  const isSampled = vary(sample)
  const columns = isSampled ? sample : await preparedColumns(source, kept)
  if (source.table.rowCount < 3 || !vary(columns)) return undefined
  const prepared = new Table(columns.map((values, index) => numberColumn(String(index), values)))
  const pca = await fit('PCA', prepared, {
    params: { nComponents: 2 },
    backend: 'wasm',
    signal: source.pacer.signal,
  })
  const [mean, ...components] = [pca.attributes.mean, ...pca.attributes.components].map((items) => {
    const all = new Float64Array(features.count)
    for (const [at, feature] of kept.entries()) all[feature] = items[at]
    return all
  })
  const [x, y] = isSampled
    ? await projectRows(source, kept, mean, components)
    : pca.output!.data.map((column) => (column.type === 'number' ? column.values : new Float64Array()))
  const along = (axis: number, point: readonly number[]) =>
    point.reduce((sum, value, feature) => sum + (value - mean[feature] || 0) * components[axis][feature], 0)
  return {
    cloud: { x, y, xAxis: axisAround(COMPONENTS[0], x), yAxis: axisAround(COMPONENTS[1], y) },
    features: [],
    featureCount: features.count,
    spanned: kept.length,
    project: (point) => [along(0, point), along(1, point)],
    lift: (feature, across, up) =>
      mean[feature] + across * components[0][feature] + up * components[1][feature],
  }
}

async function withTriedRow(source: ModelSource, plane: Plane): Promise<Plane> {
  const point = await triedPoint(source)
  if (!point) return plane
  const [x, y] = plane.project(point)
  const predicted =
    plane.cloud.showsTarget && (await source.model.predict(source.tried!)).values('prediction')
  return { ...plane, cloud: { ...plane.cloud, mark: [x, predicted ? Number(predicted[0]) : y] } }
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
  // With nothing to choose between, the picture does not turn round as the ranking changes.
  const order = all.length > 2 ? ranking : undefined
  const across = viewChoice(
    view,
    'x',
    'Across',
    offersComponents ? [COMPONENTS[0], ...names] : names,
    order && names[order[0]],
  )
  if (offersComponents && across.value === COMPONENTS[0]) {
    const plane = await principalPlane(source)
    if (plane) return { plane: await withTriedRow(source, plane), choices: [across] }
  }
  const first = Math.max(names.indexOf(across.value), 0)
  const others = names.filter((_, index) => index !== first)
  const runnerUp = order?.find((index) => index !== first)
  const up = viewChoice(view, 'y', 'Up', others, runnerUp === undefined ? undefined : names[runnerUp])
  const chosen = others.length > 0 ? [first, names.indexOf(up.value)] : [first]
  const plane = await remember('plane', chosen.join(), () => featurePlane(source, all, chosen))
  return { plane: await withTriedRow(source, plane), choices: all.length > 2 ? [across, up] : [] }
}
