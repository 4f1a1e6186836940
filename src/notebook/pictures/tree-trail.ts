// One row's way down a tree, and the reasons for it.
import { unscale } from '../../ml/prepare/preparation.ts'
import { isMissingAt, textAt } from '../../table/column.ts'
import type { Table } from '../../table/table.ts'
import { triedPoint } from './plane.ts'
import type { ModelSource } from './source.ts'
import { divideRows } from './tree-reader.ts'
import type { Tallied, TreeReader, Way } from './tree-reader.ts'
import { amountInWords, FULL, MISSING, rangeInWords, SHORT, withAnswer } from './tree-words.ts'
import type { Condition } from './tree-words.ts'

export interface Trail extends Tallied {
  readonly way: Way

  /** One for each column asked about: "age is 4 (≤ 9.5)". */
  readonly reasons: readonly string[]
  /** Which training row it is, unless it is the tried one. */
  readonly row?: number
}

function reasonFor(condition: Condition, prepared: number, table: Table, row: number): string {
  const { subject, low, high } = condition
  const column = table.has(subject.name) ? table.column(subject.name) : undefined
  const amountOf = (value: number) => unscale(subject.feature, value)
  // Rounding could put a value on the wrong side of a bound that it lies close to.
  const isClose = [low, high].some((bound) => Math.abs(amountOf(bound) / amountOf(prepared) - 1) < 1e-4)
  const wording = isClose && !subject.levels ? FULL : SHORT
  const range = rangeInWords(condition, wording)
  let value = MISSING
  if (subject.levels) value = textAt(column!, row) ?? MISSING
  else if (!Number.isNaN(prepared)) {
    const amount = amountInWords(subject, prepared, wording.digits + 1)
    value = column && isMissingAt(column, row) ? `${MISSING}, filled with ${amount}` : amount
  }
  const isForeseen =
    subject.levels?.some(({ name }) => name === value) ?? (value !== MISSING || condition.mayBeMissing)
  if (!isForeseen) return `${subject.name} is ${value} (which goes with ${range})`
  return `${subject.name} is ${value}${range === value ? '' : ` (${range})`}`
}

export async function trailOf(source: ModelSource, reader: TreeReader, row: number): Promise<Trail> {
  const { left, feature } = reader.tree
  const point = await triedPoint(source)
  const values = new Map<string, number>()
  let [node, way, rows, conditions] = [0, '', reader.allRows, [] as Condition[]]
  while (left[node] >= 0) {
    const question = reader.question(node)
    const value = point ? point[feature[node]] : question.subject.values[row]
    const isLeft = question.goesLeft(value)
    values.set(question.subject.name, value)
    conditions = withAnswer(conditions, question, isLeft)
    way += isLeft ? 'L' : 'R'
    rows = divideRows(rows, question)[Number(!isLeft)]
    node = left[node] + Number(!isLeft)
    await source.pacer.checkpoint()
  }
  const reasons = conditions.map((condition) =>
    reasonFor(condition, values.get(condition.subject.name)!, source.tried ?? source.table, point ? 0 : row),
  )
  return { ...reader.tallied(node, rows), way, reasons, row: point ? undefined : row }
}
