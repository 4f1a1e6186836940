// Any outlier detector: its score over a plane, the rows that it flags, and the strangest of them.
import { formatNumber } from '../../core/words.ts'
import { flagsOf } from '../../ml/outliers/verdicts.ts'
import type { Verdicts } from '../../ml/outliers/verdicts.ts'
import { featuresFrom, featuresOf } from '../../ml/prepare/preparation.ts'
import type { Feature } from '../../ml/prepare/preparation.ts'
import { orderOfNumbers } from '../../table/sorted-values.ts'
import { quantile, summarise } from '../../table/summary.ts'
import { chosenPlane, preparedFeatures, principalPlane } from './plane.ts'
import type { Plane } from './plane.ts'
import type { Axis, ClassColouring, Cloud, PictureBase } from './shapes.ts'
import type { ModelSource } from './source.ts'

const LISTED = 30
const WIDE_FEATURES = 100
const LEVELS = 7

export interface StrangeRow {
  readonly row: number
  /** As the reader knows it: counted from 1, in the source of the data. */
  readonly number: number
  readonly score: number
  readonly isOutlier: boolean
  /** The feature in which it lies the most standard deviations from the mean: "high mass". */
  readonly trait: string
}

export interface OutliersPicture extends PictureBase {
  readonly kind: 'outliers'
  readonly cloud: Cloud & { readonly colouring: ClassColouring }
  readonly description: string
  readonly caption: string
  /** A square grid over the axes, row by row from the top left. */
  readonly surface: { readonly side: number; readonly scores: Float32Array }
  /** The scores at which the shading steps, in ascending order. */
  readonly levels: readonly number[]
  readonly threshold: number
  readonly strangest: readonly StrangeRow[]
}

function preparedAt({ recipe, codeNames }: Feature, place: number): number {
  return recipe.kind === 'number' && !codeNames ? (place - recipe.offset) / recipe.divisor : Math.round(place)
}

async function scoresOver(source: ModelSource, plane: Plane): Promise<OutliersPicture['surface']> {
  const { model, pacer } = source
  const all = featuresOf(model.data.preparation)
  const side = all.length > WIDE_FEATURES ? 40 : 80
  const principal = plane.features.length === 0 && (await principalPlane(source))
  const along = ({ domain: [low, high] }: Axis, step: number) => low + ((high - low) * (step + 0.5)) / side
  const readers = all.map((feature, index) => (into: Float64Array) => {
    const axis = plane.features.indexOf(index)
    for (let cell = 0; cell < into.length; cell++) {
      const x = along(plane.cloud.xAxis, cell % side)
      const y = along(plane.cloud.yAxis, side - 1 - Math.floor(cell / side))
      if (principal) into[cell] = principal.lift(index, x, y)
      else into[cell] = axis < 0 ? feature.typical : preparedAt(feature, axis === 0 ? x : y)
    }
  })
  const { extras } = await model.predictPrepared(featuresFrom(readers, side * side), { signal: pacer.signal })
  return { side, scores: new Float32Array(extras!.score) }
}

async function traitsOf(source: ModelSource, rows: readonly number[]): Promise<string[]> {
  const features = await preparedFeatures(source)
  const values = new Float64Array(features.rowCount)
  const found = rows.map(() => ({ distance: 0, trait: '' }))
  for (const [index, { name, level, source: column, codeNames }] of featuresOf(
    source.model.data.preparation,
  ).entries()) {
    features.read(index, values)
    const { mean, variance } = summarise(values)
    rows.forEach((row, at) => {
      const distance = Math.abs(values[row] - mean) / Math.sqrt(variance)
      if (!(distance > found[at].distance)) return
      const isHigh = values[row] > mean
      const category = level === undefined ? codeNames?.[values[row]] : `${isHigh ? '' : 'not '}${level}`
      found[at] = {
        distance,
        trait: category === undefined ? `${isHigh ? 'high' : 'low'} ${name}` : `${column} ${category}`,
      }
    })
    await source.pacer.checkpoint()
  }
  return found.map(({ trait }) => trait)
}

function captionFor({ featureCount, features }: Plane): string {
  const line = 'The line marks that score, and the shading deepens as it rises.'
  if (featureCount <= 2) return line
  const slice = features.length > 0 ? 'the others held typical' : 'along their main directions'
  return `${line} Both are of a slice through ${featureCount} features, ${slice}, so a row can be on either side.`
}

export async function outliersPicture(source: ModelSource<Verdicts>): Promise<OutliersPicture> {
  const { model, table, pacer } = source
  const { scores, threshold } = model.data.state
  const { plane, choices } = await chosenPlane(source)
  const codes = new Int32Array(flagsOf(scores, threshold))
  const rows = [
    ...(
      await orderOfNumbers(
        scores.map((score) => -score),
        pacer,
      )
    ).subarray(0, LISTED),
  ]
  const traits = await traitsOf(source, rows)
  const surface = await scoresOver(source, plane)
  // Steps of equal area suit both a bounded score and one that grows without limit.
  const sorted = Float64Array.from(surface.scores).sort()
  const levels = Array.from({ length: LEVELS }, (_, step) => quantile(sorted, (step + 1) / (LEVELS + 1)))
  return {
    kind: 'outliers',
    finding: `${model.description}. The highest score is ${formatNumber(scores[rows[0]], 3)}.`,
    choices,
    cloud: {
      ...plane.cloud,
      colouring: { kind: 'classes', name: 'row', labels: ['usual', 'outlier'], codes },
    },
    description: model.description,
    caption: captionFor(plane),
    surface,
    levels: [...new Set(levels)].filter((level) => level > sorted[0]),
    threshold,
    strangest: rows.map((row, at) => ({
      row,
      number: (table.lineage.rows?.[row] ?? row) + 1,
      score: scores[row],
      isOutlier: codes[row] === 1,
      trait: traits[at],
    })),
  }
}
