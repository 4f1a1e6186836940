import { CoppiceError } from '../../../core/errors.ts'
import type { Json } from '../../../core/json.ts'
import { Pacer } from '../../../core/pacer.ts'
import type { Warning } from '../../../core/warnings.ts'
import { plural, quote } from '../../../core/words.ts'
import type { Column } from '../../../table/column.ts'
import { cut, findEdges, rangeLabels } from '../../../table/cut.ts'
import { groupSizes } from '../../../table/groups.ts'
import { freeName } from '../../../table/table.ts'
import type { RunStep } from '../../step.ts'
import type { binParams } from './column-params.ts'
import { checkLength, refuse } from './items.ts'
import { shaped, withDerived } from './results.ts'

const LABEL_DIGITS = 4
const EVERY_DIGIT = 17

function givenEdges(list: readonly Json[]): number[] {
  checkLength('Bin: edges', list)
  if (!list.every((edge): edge is number => Number.isFinite(edge)))
    throw refuse('Bin: edges', 'numbers', list)
  return [...new Set(list)].toSorted((a, b) => a - b)
}

function givenLabels(list: readonly Json[]): readonly string[] {
  if (list.every((label) => typeof label === 'string') && new Set(list).size === list.length) return list
  throw refuse('Bin: labels', 'texts that all differ', list)
}

export const run: RunStep<typeof binParams> = async ({ params, inputs, signal }) => {
  const table = inputs.table()
  const pacer = new Pacer(signal)
  const { method, bins, closed } = params
  const numbers = table.data.filter(({ type }) => type === 'number')
  const source =
    params.column === null
      ? (numbers.find(({ role }) => role === 'feature') ?? numbers.at(0))
      : table.column(params.column)
  if (!source)
    return shaped(table, 'Nothing to bin', {}, [
      { code: 'no-column', message: 'The table has no number column.' },
    ])
  if (source.type !== 'number') {
    throw new CoppiceError(
      'invalid-parameter',
      `Only numbers can be binned, and ${quote(source.name)} is a ${source.type} column.`,
    )
  }
  if (method === 'edges' && params.edges.length === 0) return shaped(table, 'No edges yet')

  const edges =
    method === 'edges' ? givenEdges(params.edges) : await findEdges(source, { method, bins, closed }, pacer)
  const count = edges.length + 1
  const warnings: Warning[] = []
  if (method !== 'edges' && count < bins) {
    const message = `So many values of ${quote(source.name)} are equal that it makes ${plural(count, 'bin')}, not ${bins}.`
    warnings.push({ code: 'fewer-bins', message })
  }
  let levels = givenLabels(params.labels)
  if (levels.length > 0 && levels.length !== count) {
    warnings.push({
      code: 'labels-unused',
      message: `Ranges are shown, since ${plural(levels.length, 'label')} cannot name ${plural(count, 'bin')}.`,
    })
  }
  if (levels.length !== count)
    levels = rangeLabels(edges, closed, method === 'edges' ? EVERY_DIGIT : LABEL_DIGITS)

  const name = freeName(
    params.name || `${source.name}_bin`,
    (taken) => taken !== source.name && table.has(taken),
  )
  const codes = await cut(source.values, edges, closed, pacer)
  // Bins of the target would give it away as a feature, and are mostly made to be predicted.
  const column: Column = {
    name,
    type: 'category',
    role: source.role === 'target' ? 'target' : 'feature',
    codes,
    levels,
  }
  const counts = [...(await groupSizes({ codes, count }, pacer))]
  const headline = `${source.name} in ${plural(count, 'bin')}${column.role === 'target' ? ` · target ${name}` : ''}`
  return shaped(
    withDerived(table, source, [column], 'meta'),
    headline,
    { name, edges, labels: levels, counts },
    warnings,
  )
}
