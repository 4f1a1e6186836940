import { Pacer } from '../../core/pacer.ts'
import { formatDate, isNumeric } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { holdsClasses, labelsOf } from '../../table/labels.ts'
import { summarise } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import { targetOf } from '../steps/table-result.ts'
import type { Axis, ClassColouring, Colouring, ViewChoice } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ModelSource } from './source.ts'

export function classColouring(column: Column): ClassColouring {
  const { labels, codes } = labelsOf(column)
  const show = (label: number | string) =>
    column.type === 'date' ? formatDate(Number(label)) : String(label)
  return { kind: 'classes', name: column.name, labels: labels.map(show), codes }
}

export function colouringOf(column: Column, asClasses = holdsClasses(column)): Colouring {
  if (asClasses || !isNumeric(column)) return classColouring(column)
  const { min, max } = summarise(column.values)
  return {
    kind: 'amounts',
    name: column.name,
    domain: [min, max],
    values: column.values,
    isDate: column.type === 'date',
  }
}

/** The target's colours, and for each of a classifier's classes, the index of its colour. */
export function targetColouring({ model, table, remember }: ModelSource) {
  return remember('target colours', '', () => {
    const { name, classes } = model.data.target!
    const column = table.column(name)
    const labels = classes ? labelsOf(column).labels : []
    const classColours = (classes ?? []).map((label) => labels.indexOf(label))
    return { colouring: colouringOf(column, classes !== undefined), classColours }
  })
}

const NOTHING = 'Nothing'

function usualColourColumn(table: Table): string {
  const labelled = table.columns.find(({ name, type }) => name === 'cluster' || type === 'category')
  return targetOf(table) ?? labelled?.name ?? NOTHING
}

const MOST_COLOURS = 500
const COMMONEST = 19

/** Of a great many classes, or of text, the commonest have a colour, and the others are grey. */
async function anyColouring(column: Column): Promise<Colouring> {
  if (isNumeric(column) || (column.type === 'category' && column.levels.length <= MOST_COLOURS))
    return colouringOf(column)
  const { groups, groupOf } = await (
    await import('../looking/groups.ts')
  ).groupRows(column, COMMONEST, new Pacer())
  const labels = groups.filter(({ colour }) => colour >= 0).map(({ label }) => label)
  return {
    kind: 'classes',
    name: column.name,
    labels,
    codes: groupOf.map((group) => (group < labels.length ? group : -1)),
  }
}

/** Colours by the column that the view names: at first the target, unless the picture has a colouring of its `own`. */
export async function chosenColouring(
  { table, view, remember }: Pick<ModelSource, 'table' | 'view' | 'remember'>,
  own?: string,
): Promise<{ colouring?: Colouring; choice: ViewChoice }> {
  const options = [...new Set([own ?? NOTHING, ...table.columns.map(({ name }) => name)])]
  const choice = viewChoice(view, 'colour', 'Colour by', options, own ?? usualColourColumn(table))
  if (choice.value === own || !table.has(choice.value)) return { choice }
  return {
    choice,
    colouring: await remember('colours', choice.value, () => anyColouring(table.column(choice.value))),
  }
}

const MARGIN = 0.04

/** An axis with a little room around the values. */
export function axisAround(label: string, values: Float64Array, extras: Partial<Axis> = {}): Axis {
  const { min, max } = summarise(values)
  const margin = (max - min) * MARGIN || Math.abs(min) * MARGIN || 1
  return { label, domain: [min - margin, max + margin], ...extras }
}
