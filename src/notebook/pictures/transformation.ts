// The same rows before and after a transformation: as spreads on one axis, as a scatter, or as cells.
import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import { formatNumber } from '../../core/words.ts'
import type { Model } from '../../ml/model.ts'
import { columnsOf } from '../../ml/prepare/preparation.ts'
import { hasMissing, isMissingAt, isNumeric, textAt } from '../../table/column.ts'
import type { Column, NumericColumn } from '../../table/column.ts'
import { quantile, sortedPresent } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import type { Trained } from '../step.ts'
import { axisAround, chosenColouring } from './colouring.ts'
import type { Axis, Cloud, PictureBase } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ResultSource } from './source.ts'

const MOST_SPREADS = 12
const MOST_ROWS = 30
const MOST_COLUMNS = 24
const ROWS_SEARCHED_FOR_GAPS = 10_000

export interface Spreads {
  readonly axis: Axis
  /** Each with its least value, quartiles and greatest value. */
  readonly boxes: readonly { readonly name: string; readonly marks: readonly number[] }[]
}

export interface Cells {
  readonly columns: readonly { readonly name: string; readonly isNumber: boolean }[]
  /** `isMarked` picks out a missing value, or the one that took its place. */
  readonly rows: readonly {
    readonly number: number
    readonly cells: readonly { readonly text: string | null; readonly isMarked: boolean }[]
  }[]
}

type Pair<Side> = readonly [before: Side, after: Side]

export interface TransformationPicture extends PictureBase {
  readonly kind: 'transformation'
  readonly description: string
  readonly caption: string
  /** One of these three. */
  readonly spreads?: Pair<Spreads>
  readonly clouds?: Pair<Cloud>
  readonly cells?: Pair<Cells>
}

/** Columns from all along the table: the first pixels of an image are blank. */
function spaced<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(items.length, most)
  return Array.from(
    { length: count },
    (_, index) => items[Math.floor(((index + 0.5) * items.length) / count)],
  )
}

async function spreadsOf(columns: readonly NumericColumn[], pacer: Pacer): Promise<Spreads> {
  const boxes = []
  for (const { name, values } of spaced(columns, MOST_SPREADS)) {
    const sorted = sortedPresent(values)
    boxes.push({
      name,
      marks: sorted.length > 0 ? [0, 0.25, 0.5, 0.75, 1].map((share) => quantile(sorted, share)) : [],
    })
    await pacer.checkpoint()
  }
  return { boxes, axis: axisAround('', Float64Array.from([0, ...boxes.flatMap(({ marks }) => marks)])) }
}

function cellsOf(table: Table, [before, after]: Pair<readonly Column[]>): Pair<Cells> {
  const gappyNames = new Set(before.filter(hasMissing).map(({ name }) => name))
  const rank = ({ name }: Column) => Number(!gappyNames.has(name))
  const first = (columns: readonly Column[]) =>
    columns.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_COLUMNS)
  const shown = first(before)
  const hasGap = (row: number) => Number(shown.some((column) => isMissingAt(column, row)))
  const rows = Array.from(sequence(Math.min(table.rowCount, ROWS_SEARCHED_FOR_GAPS)))
  const gappy = rows.filter(hasGap).slice(0, MOST_ROWS / 2)
  const chosen = [...new Set([...gappy, ...rows.slice(0, MOST_ROWS)])].slice(0, MOST_ROWS)
  const cellAt = (column: Column, row: number) => ({
    text:
      column.type === 'number' && !isMissingAt(column, row)
        ? formatNumber(column.values[row], 5)
        : textAt(column, row),
    isMarked: table.has(column.name) && isMissingAt(table.column(column.name), row),
  })
  const sideOf = (columns: readonly Column[]): Cells => ({
    columns: columns.map(({ name, type }) => ({ name, isNumber: type === 'number' })),
    rows: chosen.map((row) => ({
      number: (table.lineage.rows?.[row] ?? row) + 1,
      cells: columns.map((column) => cellAt(column, row)),
    })),
  })
  return [sideOf(shown), sideOf(first(after))]
}

/** Most terms are in none of the rows shown. */
function mostUsedFirst(terms: readonly NumericColumn[]): NumericColumn[] {
  const uses = new Map(terms.map((term) => [term, term.values.subarray(0, MOST_ROWS).filter(Boolean).length]))
  return terms.toSorted((a, b) => uses.get(b)! - uses.get(a)!)
}

/** The first that the columns allow is shown at first. */
function preferredViews({ data: { task, preparation } }: Model): string[] {
  const mixer = preparation.mixers.at(-1)?.kind
  if (task !== 'transformation' || mixer === 'whiten' || mixer === 'normalize')
    return ['Scatter', 'Spread', 'Rows']
  const onlyScales = preparation.recipes.every(({ kind, fill }) => kind === 'number' && fill === null)
  return onlyScales ? ['Spread', 'Scatter', 'Rows'] : ['Rows', 'Spread', 'Scatter']
}

async function scatters(source: ResultSource, table: Table, [before, after]: Pair<readonly NumericColumn[]>) {
  const { colouring, choice } = await chosenColouring({ ...source, table })
  const names = before.map(({ name }) => name)
  const across = viewChoice(source.view, 'x', 'Across', names)
  const up = viewChoice(
    source.view,
    'y',
    'Up',
    names.filter((name) => name !== across.value),
  )
  function cloudOf(columns: readonly NumericColumn[]): Cloud {
    const named = [across, up].flatMap(({ value }) => columns.filter(({ name }) => name === value))
    const [x, y] = named.length === 2 ? named : columns
    const [xAxis, yAxis] = [x, y].map(({ name, values }) => axisAround(name, values))
    return { x: x.values, y: y.values, xAxis, yAxis, colouring }
  }
  return { clouds: [cloudOf(before), cloudOf(after)] as const, choices: [across, up, choice] }
}

export async function transformationPicture(source: ResultSource): Promise<TransformationPicture> {
  const { result, inputs, view, pacer, remember } = source
  const { model } = (result.outputs.model as Trained | undefined) ?? inputs.model()
  const table = inputs.table()
  const before = columnsOf(model.data.preparation).map((name) => table.column(name))
  const earlier = new Set(table.data.map(({ madeBy }) => madeBy))
  const after = (result.outputs.table as Table).data.filter(({ madeBy }) => madeBy && !earlier.has(madeBy))
  const [from, to] = [before, after].map((columns) =>
    columns.filter(isNumeric).filter(({ type }) => type === 'number'),
  )
  const pairs = table.rowCount > 0 ? Math.min(from.length, to.length) : 0
  const offered = preferredViews(model).filter(
    (name) => name === 'Rows' || pairs >= (name === 'Spread' ? 1 : 2),
  )
  const show = viewChoice(view, 'show', 'Show', offered)
  const { description } = model
  const base = { kind: 'transformation', description, finding: `Before and after: ${description}.` } as const
  const choices = offered.length > 1 ? [show] : []
  const cut = (most: number) =>
    Math.max(before.length, after.length) > most ? ` Up to ${most} columns are shown.` : ''

  if (show.value === 'Scatter') {
    const { clouds, choices: axes } = await scatters(source, table, [from, to])
    return { ...base, clouds, choices: [show, ...axes], caption: 'Each point is a row.' }
  }
  if (show.value === 'Rows') {
    // A polynomial's first terms are the columns themselves, and would fill the view.
    const products = after.filter(({ name }) => !table.has(name))
    const isPolynomial = model.data.preparation.mixers.at(-1)?.kind === 'polynomial' && products.length > 0
    const areTerms =
      model.data.preparation.recipes.some(({ kind }) => kind === 'text') &&
      model.data.task === 'transformation'
    const usual = areTerms ? mostUsedFirst(to) : after
    const cells = cellsOf(table, [before, isPolynomial ? products : usual])
    const hasGaps = cells[0].rows.some((row) => row.cells.some(({ isMarked }) => isMarked))
    return {
      ...base,
      choices,
      cells,
      caption:
        (hasGaps
          ? 'Gaps come first.'
          : `The first rows${areTerms ? ', and the terms that most of them have' : ''}.`) + cut(MOST_COLUMNS),
    }
  }
  const spreads = await remember(
    'spreads',
    '',
    async () => [await spreadsOf(from, pacer), await spreadsOf(to, pacer)] as const,
  )
  return {
    ...base,
    choices,
    spreads,
    caption: `A box holds the middle half of a column, and its line all of it.${cut(MOST_SPREADS)}`,
  }
}
