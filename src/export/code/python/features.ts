// The columns and rows that a model learns from, as variables of the script.
import { listWords, quote } from '../../../core/words.ts'
import type { Preparation } from '../../../ml/prepare/preparation.ts'
import type { TextRecipe } from '../../../ml/text/recipe.ts'
import { hasMissing } from '../../../table/column.ts'
import type { Label } from '../../../table/labels.ts'
import type { Table } from '../../../table/table.ts'
import { flat } from '../layout.ts'
import type { Code } from '../layout.ts'
import type { Frame, Script } from './script.ts'
import { assignment, call, columnOf, literal, text } from './syntax.ts'

const MOST_LISTED = 16

interface Columns {
  readonly names: readonly string[]
  readonly code: string
}

export interface Features {
  /** The variable that lists them all. */
  readonly code: string
  readonly table: Table
  readonly numbers: Columns
  readonly categories: Columns
  readonly texts: readonly TextRecipe[]
  readonly hasDates: boolean
}

/** Many columns are named by those that they leave out. */
function listOf({ name, table }: Frame, names: readonly string[]): Code {
  const chosen = new Set(names)
  const others = table.columns.map((column) => column.name).filter((column) => !chosen.has(column))
  if (names.length <= MOST_LISTED || others.length >= names.length) {
    const stem = names[0]?.replace(/1$/, '')
    const isSeries =
      names.length > MOST_LISTED && names.every((column, index) => column === `${stem}${index + 1}`)
    return isSeries ? seriesOf(stem, names.length) : literal(names)
  }
  return call('list', [call(`${name}.columns.drop`, [literal(others)])])
}

/** Whether their order is not the one that pandas would sort them in, as with bins. */
export const haveOwnOrder = (labels: readonly Label[]) =>
  labels.some((label, at) => at > 0 && label < labels[at - 1])

export function seriesOf(stem: string, count: number): string {
  return `[${text(stem)} + str(number) for number in range(1, ${count + 1})]`
}

/** Without a fitted preparation, each column is taken by its type, and text is left out. */
export function defineFeatures(
  script: Script,
  frame: Frame,
  wanted: readonly string[],
  fitted?: Preparation,
): Features {
  const { table } = frame
  const ofKind = (kind: string, ...types: string[]) =>
    fitted
      ? fitted.recipes.filter((recipe) => recipe.kind === kind).map(({ column }) => column)
      : wanted.filter((column) => types.includes(table.column(column).type))
  const groups = {
    numbers: ofKind('number', 'number', 'date'),
    categories: ofKind('category', 'category'),
    texts: ofKind('text'),
  }
  const unread = fitted ? [] : ofKind('text', 'text').map(quote)
  if (unread.length > 0) script.differ(`The text in ${listWords(unread)} is not used as a feature.`)
  const used = Object.entries(groups).filter(([, names]) => names.length > 0)
  const variables = new Map(
    used.map(([kind, names]) => {
      const variable = script.variable(used.length > 1 ? kind : 'features')
      script.add(assignment(variable, listOf(frame, names)))
      return [kind, variable]
    }),
  )
  const code = used.length === 1 ? variables.get(used[0][0])! : script.variable('features')
  if (used.length !== 1) script.add(`${code} = ${[...variables.values()].join(' + ') || '[]'}`)
  const columns = (kind: keyof typeof groups) => ({ names: groups[kind], code: variables.get(kind) ?? '[]' })
  return {
    code,
    table,
    numbers: columns('numbers'),
    categories: columns('categories'),
    texts: fitted?.recipes.filter((recipe) => recipe.kind === 'text') ?? [],
    hasDates: groups.numbers.some((column) => table.column(column).type === 'date'),
  }
}

/** The variable that holds the rows with a target, and with a weight above zero. */
export function usableRows(script: Script, { name, table }: Frame, target: string, weight?: string): string {
  // Other data may have gaps where this has none, but a line for that would be in every block.
  if (weight === undefined && !hasMissing(table.column(target))) return name
  const rows = script.variable('rows')
  const weighed = weight === undefined ? name : `${name}[${columnOf(name, weight)} > 0]`
  script.add(`${rows} = ${flat(call(`${weighed}.dropna`, [], { subset: literal([target]) }))}`)
  return rows
}
