// What to offer for a table whose columns are named as the ends of edges.
import { edgeColumnsIn } from '../../core/edge-columns.ts'
import type { Suggestion } from './model-offers.ts'
import { dataOf, outlineAt } from './wiring.ts'
import type { EditContext } from './wiring.ts'

const OFFERS = [
  ['Draw it as a network', 'GraphMeasures'],
  ['Find communities', 'Communities'],
  ['Search for a path', 'GraphSearch'],
  ['Score likely links', 'LinkScores'],
]
/** Two ends, and a few things about each edge. In a wider table such names are likely to mean something else. */
const MOST_COLUMNS = 5

export function graphOffers(context: EditContext): Suggestion[] {
  const data = dataOf(context).findLast(({ step }) => step.picture !== 'graph')
  const columns = outlineAt(context, data?.reference)?.columns ?? []
  const { source, target } = edgeColumnsIn(
    columns.filter(({ type }) => type !== 'date').map(({ name }) => name),
  )
  if (!data || source === undefined || target === undefined || columns.length > MOST_COLUMNS) return []
  return OFFERS.filter(([, op]) => !context.notebook.cells.some((cell) => cell.op === op)).map(
    ([label, op]) => ({
      label,
      additions: [[op, { inputs: { table: data.reference } }]],
    }),
  )
}
