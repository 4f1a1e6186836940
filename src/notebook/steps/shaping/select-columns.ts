import { CoppiceError } from '../../../core/errors.ts'
import { columnRoles } from '../../../core/shaping-terms.ts'
import { formatCount, plural, quote } from '../../../core/words.ts'
import type { Column } from '../../../table/column.ts'
import type { RunStep } from '../../step.ts'
import { targetOf } from '../table-result.ts'
import type { selectParams } from './column-params.ts'
import { itemsOf } from './items.ts'
import { shaped } from './results.ts'

export const run: RunStep<typeof selectParams> = ({ params, inputs }) => {
  const table = inputs.table()
  const chosen = new Set(params.columns?.map((name) => table.column(name)))
  const kept =
    params.mode === 'keep' && params.columns
      ? [...chosen]
      : table.data.filter((column) => !chosen.has(column))
  if (kept.length === 0) throw new CoppiceError('invalid-parameter', 'No column is left. Keep at least one.')

  const changed = new Map<Column, Column>()
  let newTarget: Column | undefined
  for (const item of itemsOf('SelectColumns: changes', params.changes, ['column', 'name', 'role'])) {
    const column = table.column(item.text('column'))
    const before = changed.get(column) ?? column
    const role = item.has('role') ? item.term('role', columnRoles) : before.role
    changed.set(column, { ...before, role, name: item.has('name') ? item.text('name') : before.name })
    if (item.raw('role') === 'target' && kept.includes(column)) newTarget = column
  }
  const result = table.withData(
    kept.map((column) => {
      const after = changed.get(column) ?? column
      return newTarget && column !== newTarget && after.role === 'target'
        ? { ...after, role: 'feature' }
        : after
    }),
  )

  const [oldTarget, target] = [targetOf(table), targetOf(result)]
  const isTargetLost =
    oldTarget !== undefined && target === undefined && !kept.includes(table.column(oldTarget))
  const renamed = kept.filter(({ name }, index) => name !== result.columns[index].name).length
  const headline = [
    `${formatCount(kept.length)} of ${plural(table.columns.length, 'column')} kept`,
    renamed > 0 && `${formatCount(renamed)} renamed`,
    target !== undefined && `target ${target}`,
  ]
  return shaped(
    result,
    headline.filter(Boolean).join(' · '),
    { dropped: table.columns.length - kept.length, renamed },
    isTargetLost
      ? [
          {
            code: 'target-dropped',
            message: `The target, ${quote(oldTarget)}, is not among the columns kept.`,
          },
        ]
      : [],
  )
}
