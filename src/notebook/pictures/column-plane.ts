// A slice through a supervised model's input columns. Places on it go through the model's own preparation, so one-hot
// categories, powers and flags of missing values all move together with their column.
import { CoppiceError } from '../../core/errors.ts'
import { listWords, plural } from '../../core/words.ts'
import { explainedBy, groupsOf, truthOf } from '../../ml/metrics/explained.ts'
import { applyPreparation } from '../../ml/prepare/apply-preparation.ts'
import { levelsOf } from '../../ml/prepare/encoding.ts'
import type { CategoryRecipe, Features, NumberRecipe } from '../../ml/prepare/preparation.ts'
import { takeRows } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { presentLabelsOf } from '../../table/labels.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { Table } from '../../table/table.ts'
import { jittered, layOut } from './dimension.ts'
import type { Layout } from './dimension.ts'
import { amountsLayout, cloudOf, COMPONENTS, preparedFeatures, principalPlane, triedPoint } from './plane.ts'
import type { Cloud, ViewChoice } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ModelSource } from './source.ts'
import { rowFrom, valueInWords } from './tried-row.ts'

const ROWS_FOR_RANKING = 500
// Among more columns than this, such as pixels, no two say much.
const MANY_COLUMNS = 40
const MOST_NAMED = 4

type AxisRecipe = NumberRecipe | CategoryRecipe

export interface InputPlane {
  readonly cloud: Cloud
  /** What the columns that are not shown are held at, as a sentence. */
  readonly held?: string
  /** The prepared features at places on the plane. */
  featuresAt(x: Float64Array, y: Float64Array): Promise<Features>
}

export interface PlaneOptions {
  /** Input columns from the most telling down. By default, by what each alone tells of the target. */
  readonly ranking?: readonly string[]
  /** Whether to start on the first two principal components. */
  readonly prefersComponents?: boolean
}

/** As the model sees them: with its stand-ins for missing values, and categories by their place in the recipe. */
function valuesOf(recipe: AxisRecipe, table: Table): Float64Array {
  if (recipe.kind === 'number') {
    const values = table.values(recipe.column) as Float64Array
    return values.map((value) => (Number.isNaN(value) ? (recipe.fill ?? NaN) : value))
  }
  const { labels, codes } = levelsOf(table.column(recipe.column))
  const known = new Map<string | null, number>(recipe.levels.map((level, index) => [level, index]))
  return Float64Array.from(codes, (code) => known.get(labels[code] ?? recipe.fill) ?? NaN)
}

function columnLayout(recipe: AxisRecipe, table: Table, seed: number): Layout {
  const kind = recipe.kind === 'number' ? { isDate: recipe.isDate } : { categories: recipe.levels }
  return layOut({ name: recipe.column, values: valuesOf(recipe, table), ...kind }, seed)
}

function columnAt(recipe: AxisRecipe, layout: Layout, places: Float64Array): Column {
  const base = { name: recipe.column, role: 'feature' } as const
  const values = places.map((place) => layout.valueAt(place))
  if (recipe.kind === 'number') return { ...base, type: recipe.isDate ? 'date' : 'number', values }
  const codes = Int32Array.from(values, (code) => (Number.isNaN(code) ? -1 : code))
  return { ...base, type: 'category', codes, levels: recipe.levels }
}

/** Two classes lie at 0 and 1, with the probability of the second between them. */
function targetLayout(source: ModelSource): Layout {
  const { name, classes } = source.model.data.target!
  if (!classes) return amountsLayout(source)
  const column = source.table.column(name)
  const [values, categories] = [Float64Array.from(presentLabelsOf(column).codes), levelsOf(column).labels]
  const layout = layOut({ name, values, categories }, 2)
  if (classes.length !== 2) return layout
  const axis = { label: `probability that ${name} is ${categories[1]}`, domain: [-0.08, 1.08] } as const
  return { ...layout, axis, places: jittered(values, 2, () => 0.04) }
}

export async function rankColumns({
  model,
  table,
  pacer,
}: Pick<ModelSource, 'model' | 'table' | 'pacer'>): Promise<string[]> {
  const { preparation, target } = model.data
  const rows = spacedRows(table.rowCount, ROWS_FOR_RANKING)
  const sampled = (name: string) => takeRows(table.column(name), rows)
  const truth = truthOf(sampled(target!.name), target!.classes !== undefined)
  const scored = []
  for (const { column: name, kind } of preparation.recipes) {
    // Of two that tell about as much, the number makes the better axis.
    scored.push({
      name,
      score: Math.max(explainedBy(groupsOf(sampled(name)), truth), 0) * (kind === 'number' ? 1 : 0.7),
    })
    await pacer.checkpoint()
  }
  return scored.toSorted((a, b) => b.score - a.score).map(({ name }) => name)
}

function heldInWords(others: readonly Column[], isTried: boolean): string | undefined {
  if (others.length === 0) return undefined
  const subject =
    others.length === 1 ? 'The other column is' : `The other ${plural(others.length, 'column')} are`
  if (isTried) return `${subject} held as in the tried row.`
  const values = listWords(others.map(valueInWords), 'and', MOST_NAMED)
  return `${subject} held at ${others.length === 1 ? 'a typical value' : 'typical values'}: ${values}.`
}

async function columnPlane(
  source: ModelSource,
  names: readonly string[],
  ranking: readonly string[],
): Promise<InputPlane> {
  const { model, table, tried, pacer, remember } = source
  const { preparation } = model.data
  const recipes = names.map((name) => preparation.recipes.find(({ column }) => column === name) as AxisRecipe)
  const layouts = await remember('layouts', JSON.stringify(names), () => [
    columnLayout(recipes[0], table, 1),
    recipes[1] ? columnLayout(recipes[1], table, 2) : targetLayout(source),
  ])
  const row = tried ?? (await remember('typical row', '', () => rowFrom(model, table)))
  const others = [...new Set([...ranking, ...row.columns.map(({ name }) => name)])]
    .filter((name) => !names.includes(name))
    .map((name) => row.column(name))
  const [x, y = 0] = recipes.map((recipe, axis) => layouts[axis].placeOf(valuesOf(recipe, row)[0]))
  return {
    cloud: { ...cloudOf(layouts[0], layouts[1]), showsTarget: names.length === 1, mark: tried && [x, y] },
    held: heldInWords(others, tried !== undefined),
    featuresAt(...places) {
      const repeats = new Int32Array(places[0].length)
      const moving = recipes.map((recipe, axis) => columnAt(recipe, layouts[axis], places[axis]))
      const rows = new Table([...moving, ...others.map((column) => takeRows(column, repeats))])
      return applyPreparation(preparation, rows, { pacer, warn: () => {} })
    },
  }
}

async function componentPlane(source: ModelSource): Promise<InputPlane | undefined> {
  const plane = await principalPlane(source)
  if (!plane) return undefined
  const point = await triedPoint(source)
  const rest = plane.spanned < plane.featureCount ? 'rarer terms absent and ' : ''
  return {
    cloud: { ...plane.cloud, mark: point && plane.project(point) },
    held: `Shading is a flat slice through ${plane.spanned} features, with ${rest}all other directions held at their mean.`,
    async featuresAt(x, y) {
      const places: Features = {
        rowCount: x.length,
        count: plane.featureCount,
        read(feature, into) {
          for (let row = 0; row < x.length; row++) into[row] = plane.lift(feature, x[row], y[row])
        },
      }
      const training = await preparedFeatures(source)
      return training.texts ? (await import('./term-slice.ts')).withTerms(places, training) : places
    },
  }
}

/** The plane that the view asks for. With the target as "Up", it is a line through one column. */
export async function inputPlane(
  source: ModelSource,
  options: PlaneOptions = {},
): Promise<{ plane: InputPlane; choices: ViewChoice[] }> {
  const { model, view, remember } = source
  const { recipes } = model.data.preparation
  // Text has no order to lay along an axis.
  const names = recipes.filter(({ kind }) => kind !== 'text').map(({ column }) => column)
  const hasText = names.length < recipes.length
  async function rank(): Promise<readonly string[]> {
    if (names.length <= 2) return names
    const ranked = options.ranking ?? (await remember('ranking', '', () => rankColumns(source)))
    return hasText ? ranked.filter((name) => names.includes(name)) : ranked
  }
  // Between two codes there is no category, so a slanted plane cannot pass through them.
  const hasCodes = recipes.some((recipe) => recipe.kind === 'category' && recipe.encoding === 'codes')
  const components = (names.length > 2 || hasText) && !hasCodes ? [COMPONENTS[0]] : []
  const startsSlanted = hasText || (options.prefersComponents ?? names.length > MANY_COLUMNS)
  const usual = (startsSlanted ? components.at(0) : undefined) ?? (await rank())[0]
  const across = viewChoice(view, 'x', 'Across', [...components, ...names], usual)
  const slanted = components.includes(across.value) && (await componentPlane(source))
  if (slanted) return { plane: slanted, choices: names.length > 0 ? [across] : [] }
  if (names.length === 0)
    throw new CoppiceError('invalid-data', 'There are too few different documents to draw.')

  const ranking = await rank()
  const first = names.includes(across.value) ? across.value : names[0]
  const others = [...names.filter((name) => name !== first), model.data.target!.name]
  const up = viewChoice(
    view,
    'y',
    'Up',
    others,
    ranking.find((name) => name !== first),
  )
  const plane = await columnPlane(source, names.includes(up.value) ? [first, up.value] : [first], ranking)
  return { plane, choices: across.options.length > 1 ? [across, up] : [] }
}
