import { countLabels, holdsClasses, labelsOf } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import { targetOf } from '../steps/table-result.ts'
import type { PictureBase } from './shapes.ts'
import type { ResultSource } from './source.ts'

const MOST_CLASSES = 100

export interface SplitPicture extends PictureBase {
  readonly kind: 'split'
  /** The target's classes, if it has any. */
  readonly classes?: { readonly name: string; readonly labels: readonly string[] }
  /** Each part's rows by class, then those with none. */
  readonly parts: readonly {
    readonly name: string
    readonly rows: number
    readonly counts: readonly number[]
  }[]
}

export function splitPicture({ result, inputs }: ResultSource): SplitPicture {
  const whole = inputs.table()
  const target = targetOf(whole)
  const column = target === undefined ? undefined : whole.column(target)
  const all = column && holdsClasses(column) ? labelsOf(column).labels : []
  const labels = all.length <= MOST_CLASSES ? all : []
  const countsIn = (part: Table) => {
    if (!column || labels.length === 0) return []
    const own = labelsOf(part.column(column.name))
    const counts = countLabels(own)
    return labels.map((label) => counts[own.labels.indexOf(label)] ?? 0)
  }
  return {
    kind: 'split',
    finding: `${result.headline}.`,
    classes: column && labels.length > 0 ? { name: column.name, labels: labels.map(String) } : undefined,
    parts: Object.entries(result.outputs).map(([name, part]) => ({
      name,
      rows: (part as Table).rowCount,
      counts: countsIn(part as Table),
    })),
  }
}
