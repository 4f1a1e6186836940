// Parts each row's output into a base, which all rows share, and a contribution from each column.
import { CoppiceError } from '../../core/errors.ts'
import { checkTableSize } from '../../core/limits.ts'
import { Pacer } from '../../core/pacer.ts'
import { param } from '../../core/params.ts'
import { sequence } from '../../core/random.ts'
import { inSlices } from '../../core/slices.ts'
import { dot } from '../../core/vectors.ts'
import type { Warning } from '../../core/warnings.ts'
import { eachSparseRow } from '../../compute/sparse-matrix.ts'
import { numberColumn } from '../../table/column.ts'
import type { Label } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import { takeTable } from '../../table/take.ts'
import { total } from '../metrics/contingency.ts'
import type { Model } from '../model.ts'
import { featuresOf, readFeature } from '../prepare/preparation.ts'
import type { CategoryRecipe, Features, Preparation } from '../prepare/preparation.ts'
import { LEAF } from '../trees/tree.ts'
import { sumOf } from './additive.ts'
import type { TermSum, TreeSum } from './additive.ts'
import { playersOf } from './players.ts'
import { checkRequest, classIndexOf, inputsOf, prepared } from './request.ts'
import type { ClassOption, ExplainOptions, Scale } from './request.ts'
import { pointsFor, TreeShap } from './tree-shap.ts'

const CELLS_PER_BATCH = 2 ** 22
const NODES_PER_SLICE = 2 ** 13

const schema = {
  words: param.integer({
    label: 'Words',
    help: 'How many words of each text get a part of their own.',
    default: 0,
    min: 0,
    max: 5000,
  }),
}

export interface ContributionOptions extends ExplainOptions, ClassOption {
  /** Parts each text column into this many of the rows' commonest words, and the rest. */
  readonly words?: number
}

export interface Contributions {
  readonly class?: Label
  readonly scale: Scale
  /** The output before anything is known of a row. */
  readonly base: number
  /** A number column for each column that the model reads. */
  readonly terms: Table
  /** For each row, the base plus its terms: the model's output, on `scale`. */
  readonly outputs: Float64Array
  readonly warnings: readonly Warning[]
}

interface Tally {
  readonly model: Model
  readonly table: Table
  readonly features: Features
  readonly options: ExplainOptions
  readonly pacer: Pacer
  readonly playerOf: Int32Array
  /** For each player, the array to add to. */
  readonly terms: readonly Float64Array[]
}

/** Gives the base. */
async function addTrees(
  { trees, start }: TreeSum,
  { model, table, options, pacer, playerOf, terms }: Tally,
): Promise<number> {
  const used = new Set<number>()
  for (const { tree } of trees) {
    for (const feature of tree.feature) if (feature !== LEAF) used.add(feature)
    await pacer.checkpoint()
  }
  const inputs = inputsOf(model, table)
  const batch = Math.ceil(CELLS_PER_BATCH / Math.max(used.size, 1))
  let base = start
  for (let first = 0; first < table.rowCount; first += batch) {
    const rows = sequence(Math.min(batch, table.rowCount - first)).map((row) => first + row)
    const source = await prepared(model, await takeTable(inputs, rows, pacer), options)
    const features: Float64Array[] = []
    for (const feature of used) {
      features[feature] = readFeature(source, feature)
      await pacer.checkpoint()
    }
    const part = terms.map((term) => term.subarray(first, first + rows.length))
    for (const valued of trees) {
      const shap = new TreeShap(valued, playerOf, terms.length)
      if (first === 0) base += shap.expected
      const addRows = (from: number, to: number) => {
        for (let row = from; row < to; row++) shap.addRow(features, row, part)
      }
      await inSlices(pacer, rows.length, addRows, Math.ceil(NODES_PER_SLICE / valued.tree.left.length))
    }
  }
  return base
}

/** The training means of the features, as far as a preparation recalls them: it does not count missing values. */
function meansOf(preparation: Preparation): Float64Array {
  const shares = new Map<CategoryRecipe, Map<string, number>>()
  for (const recipe of preparation.recipes) {
    if (recipe.kind !== 'category') continue
    const [own, rows] = [new Map<string, number>(), total(recipe.counts)]
    recipe.slots.forEach((slot, level) => {
      if (slot !== null)
        own.set(recipe.slotNames[slot], (own.get(recipe.slotNames[slot]) ?? 0) + recipe.counts[level] / rows)
    })
    shares.set(recipe, own)
  }
  return Float64Array.from(featuresOf(preparation), ({ recipe, level, typical }) =>
    recipe.kind === 'category' ? (shares.get(recipe)!.get(level!) ?? 0) : typical,
  )
}

/** Gives the base. */
async function addTerms(
  { level, coefficients, offsets }: TermSum,
  { model, features, pacer, playerOf, terms }: Tally,
): Promise<number> {
  const means = offsets ?? meansOf(model.data.preparation)
  const isSparse = new Uint8Array(features.count)
  for (const { first, values } of features.texts ?? []) {
    isSparse.fill(1, first, first + values.columnCount)
    await eachSparseRow(values, pacer, (row, from, to) => {
      for (let at = from; at < to; at++) {
        const feature = first + values.columns[at]
        terms[playerOf[feature]][row] += coefficients[feature] * values.values[at]
      }
    })
  }
  const values = new Float64Array(features.rowCount)
  const shifts = new Map<Float64Array, number>()
  for (const [feature, coefficient] of coefficients.entries()) {
    const [term, mean] = [terms[playerOf[feature]], means[feature]]
    if (isSparse[feature]) shifts.set(term, (shifts.get(term) ?? 0) + coefficient * mean)
    if (isSparse[feature] || coefficient === 0) continue
    features.read(feature, values)
    for (let row = 0; row < values.length; row++) term[row] += coefficient * (values[row] - mean)
    await pacer.checkpoint()
  }
  for (const [term, shift] of shifts) {
    for (let row = 0; row < term.length; row++) term[row] -= shift
    await pacer.checkpoint()
  }
  return offsets ? level : level + dot(coefficients, means)
}

/** Roughly how many steps of arithmetic one row takes, with each word told apart. */
export function effortPerRow({ data: { preparation } }: Model, sum: TreeSum | TermSum): number {
  if (!('trees' in sum)) return sum.coefficients.length
  const { recipes, mixers } = preparation
  const players = mixers.length > 0 || recipes.some(({ kind }) => kind === 'text') ? Infinity : recipes.length
  return total(sum.trees.map(({ tree }) => tree.left.length * (4 + pointsFor(tree, players))))
}

/** Exact Shapley values for trees and their ensembles, and exact terms for linear models. Any other model is refused. */
export async function rowContributions(
  model: Model,
  table: Table,
  options: ContributionOptions = {},
): Promise<Contributions> {
  const { words } = checkRequest('rowContributions', [model, table, options], schema, ['class'])
  const index = classIndexOf(model, options.class)
  const sum = sumOf(model, index)
  if (typeof sum === 'string') throw new CoppiceError('unsupported', sum)
  const warnings: Warning[] = []
  const features = await prepared(model, table, options, (warning) => void warnings.push(warning))
  const { names, playerOf, nameOf } = playersOf(model.data.preparation, features, words)
  checkTableSize('The table of contributions', table.rowCount, names.length)
  const terms = names.map(() => new Float64Array(table.rowCount))
  const pacer = new Pacer(options.signal)
  const tally = {
    model,
    table,
    features,
    options,
    pacer,
    playerOf,
    terms: Array.from(nameOf, (name) => terms[name]),
  }
  const base = 'trees' in sum ? await addTrees(sum, tally) : await addTerms(sum, tally)
  const outputs = new Float64Array(table.rowCount).fill(base)
  for (const term of terms) {
    for (let row = 0; row < term.length; row++) outputs[row] += term[row]
    await pacer.checkpoint()
  }
  const { classes } = model.data.target!
  return {
    ...(classes && { class: classes[index] }),
    scale: sum.scale,
    base,
    terms: table.withData(names.map((name, place) => numberColumn(name, terms[place]))),
    outputs,
    warnings,
  }
}
