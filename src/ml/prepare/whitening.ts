// Whitening is a linear map W of the centred columns after which their sample covariance is the identity. With the
// covariance as U Λ Uᵀ or L Lᵀ, W is Λ^-½ Uᵀ (PCA), U Λ^-½ Uᵀ (ZCA) or L⁻¹ (Cholesky). A direction in which the
// training rows do not vary has nothing but rounding to stretch, so it is mapped to zero. All of it is in float64.
import { CoppiceError } from '../../core/errors.ts'
import { addMultiple, dot } from '../../core/vectors.ts'
import { formatCount } from '../../core/words.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import type { DataProducts } from '../../compute/data-products.ts'
import { doubleRow, uploadDoubles } from '../../compute/double-matrix.ts'
import { diagonalOf } from '../../compute/eigen.ts'
import { centredFrame } from '../../compute/matrix.ts'
import type { Frame } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { isConstant } from '../../table/summary.ts'
import { principalAxes, ROUNDING_CLARITY } from '../decompose/principal-axes.ts'
import type { Mixing, Named } from './mixing.ts'
import { featuresFrom } from './preparation.ts'
import type { Reader } from './preparation.ts'

// The map has a number for each pair of columns.
const MOST_COLUMNS = 4096

export interface WhitenPlan {
  readonly kind: 'whiten'
  readonly method: 'pca' | 'zca' | 'cholesky'
}

export interface WhitenMixer extends Named {
  readonly kind: 'whiten'
  readonly frame: Frame
  /** For each feature, the weight of each column once it is in the frame. */
  readonly weights: readonly Float64Array[]
  /** The number of directions in which the training rows vary. */
  readonly rank: number
}

/** Makes the rows of W, for data in which every column varies. */
type Method = (space: Workspace, data: DataProducts) => Promise<{ weights: Float64Array[]; rank: number }>

async function varyingAxes(space: Workspace, data: DataProducts) {
  const axes = await principalAxes(space, data, Math.min(data.rows - 1, data.columns))
  return axes
    .filter(({ squares }) => squares > 0)
    .map(({ direction, squares }) => {
      const deviation = Math.sqrt(squares / (data.rows - 1))
      return { direction, weights: direction.map((item) => item / deviation) }
    })
}

async function upload(space: Workspace, readers: readonly Reader[], rowCount: number, frame: Frame) {
  return doubleProducts(space, await uploadDoubles(space, featuresFrom(readers, rowCount), frame))
}

const readerOf =
  (values: Float64Array): Reader =>
  (into) =>
    into.set(values)

const methods: Record<WhitenPlan['method'], Method> = {
  async pca(space, data) {
    const axes = await varyingAxes(space, data)
    return { weights: axes.map(({ weights }) => weights), rank: axes.length }
  },

  async zca(space, data) {
    const axes = await varyingAxes(space, data)
    const asGiven = { offsets: new Float64Array(axes.length), scale: 1 }
    const stretched = await upload(
      space,
      axes.map(({ weights }) => readerOf(weights)),
      data.columns,
      asGiven,
    )
    const rowsOfU = Array.from({ length: data.columns }, (_, column) =>
      Float64Array.from(axes, ({ direction }) => direction[column]),
    )
    return { weights: await stretched.times(rowsOfU), rank: axes.length }
  },

  // Each column loses what the earlier ones explain of it, and what is left is stretched to a variance of 1.
  async cholesky(space, data) {
    const gram = await data.gram()
    const diagonal = diagonalOf(gram)
    const rows: Float64Array[] = []
    let rank = 0
    for (let column = 0; column < data.columns; column++) {
      const products = doubleRow(gram, column)
      const row = new Float64Array(data.columns)
      row[column] = 1
      let left = diagonal[column]
      for (const [index, earlier] of rows.entries()) {
        const shared = dot(earlier, products, index + 1)
        addMultiple(row, -shared, earlier, index + 1)
        left -= shared * shared
      }
      const terms = row.reduce((sum, weight, at) => sum + weight * weight * diagonal[at], 0)
      const varies = left > ROUNDING_CLARITY * terms && rank < data.rows - 1
      rows.push(varies ? row.map((weight) => weight / Math.sqrt(left)) : row.fill(0))
      rank += Number(varies)
      await space.pacer.checkpoint()
    }
    const root = Math.sqrt(data.rows - 1)
    return { weights: rows.map((row) => row.map((weight) => weight * root)), rank }
  },
}

export const whitening: Mixing<WhitenPlan, WhitenMixer> = {
  async fit({ method }, { names, readers, summaries }, { rowCount }, space) {
    if (names.length > MOST_COLUMNS) {
      throw new CoppiceError(
        'limit-exceeded',
        `Whitening takes up to ${formatCount(MOST_COLUMNS)} columns; got ${formatCount(names.length)}. Use PCA with whiten and fewer components.`,
      )
    }
    const varying = names.flatMap((_, column) => (isConstant(summaries[column]) ? [] : [column]))
    const pick = <Item>(items: ArrayLike<Item>) => varying.map((column) => items[column])
    const ofVarying = centredFrame(pick(summaries))
    const frame = { ...centredFrame(summaries), scale: ofVarying.scale }
    const data = varying.length > 0 && (await upload(space, pick(readers), rowCount, ofVarying))
    const found = data && (await methods[method](space, data))
    if (!found || found.rank === 0) {
      const reason = rowCount === 1 ? 'there is only one row' : 'the numbers are the same in every row'
      throw new CoppiceError(
        'invalid-data',
        `There is nothing to whiten: the data has no variation, as ${reason}.`,
      )
    }
    const widened = found.weights.map((row) => {
      const full = new Float64Array(names.length)
      varying.forEach((column, index) => (full[column] = row[index]))
      return full
    })
    const fitted = { kind: 'whiten', frame, rank: found.rank } as const
    if (method === 'pca')
      return { ...fitted, weights: widened, names: widened.map((_, index) => `component${index + 1}`) }
    const rowOf = new Map(varying.map((column, index) => [column, widened[index]]))
    return {
      ...fitted,
      names,
      weights: names.map((_, at) => rowOf.get(at) ?? new Float64Array(names.length)),
    }
  },

  async apply({ frame, weights }, readers, { rowCount }, space) {
    return (await (await upload(space, readers, rowCount, frame)).times(weights)).map(readerOf)
  },
}
