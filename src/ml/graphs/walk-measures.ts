// Eigenvector and Katz centrality, which count the walks that end at a node. Katz needs the eigenvalue.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { dot } from '../../core/vectors.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatNumber } from '../../core/words.ts'
import { highestOf } from './graph.ts'
import type { Graph } from './graph.ts'

const MOST_ROUNDS = 5000
/** Changes in a round, relative to the vector's length: where to stop, and what will do after the last. */
const [SETTLED, GOOD_ENOUGH] = [1e-13, 1e-7]
/** Of the attenuation at which the sum would be infinite. */
const USUAL_SHARE = 0.85

const normOf = (values: Float64Array) => Math.sqrt(dot(values, values))

function unit(values: Float64Array): Float64Array {
  const norm = normOf(values)
  return values.map((value) => value / norm)
}

/** Adds to `sums` what each node's edges bring it of `values`, times `factor`. */
function addInflow({ inward, strengths }: Graph, values: Float64Array, factor: number, sums: Float64Array) {
  const { starts, nodes, edges } = inward
  for (let node = 0; node < sums.length; node++)
    for (let arc = starts[node]; arc < starts[node + 1]; arc++)
      sums[node] += factor * strengths[edges[arc]] * values[nodes[arc]]
  return sums
}

async function fixedPoint(first: Float64Array, next: (values: Float64Array) => Float64Array, pacer: Pacer) {
  let [values, change] = [first, Infinity]
  for (let round = 0; round < MOST_ROUNDS && change > SETTLED; round++) {
    const before = values
    values = next(before)
    let squares = 0
    for (let node = 0; node < values.length; node++) squares += (values[node] - before[node]) ** 2
    change = Math.sqrt(squares) / normOf(values)
    await pacer.checkpoint()
  }
  return { values: unit(values), hasSettled: change < GOOD_ENOUGH && normOf(values) < Infinity }
}

export async function walkMeasures(graph: Graph, given: number | 'auto', hasCycle: boolean, pacer: Pacer) {
  const filled = (value: number) => new Float64Array(graph.names.length).fill(value)
  const scale = highestOf(graph.strengths)
  // Keeping each node's own value stops the values swinging between the two sides of a bipartite graph.
  const spread = (values: Float64Array) => unit(addInflow(graph, values, 1 / scale, values.slice()))
  const leading = hasCycle ? await fixedPoint(filled(1), spread, pacer) : undefined
  const eigenvalue = leading ? scale * normOf(addInflow(graph, leading.values, 1 / scale, filled(0))) : 0
  const attenuation =
    given === 'auto'
      ? USUAL_SHARE / (eigenvalue || highestOf(addInflow(graph, filled(1), 1, filled(0))))
      : given
  if (attenuation * eigenvalue >= 1)
    throw new CoppiceError(
      'invalid-parameter',
      `Katz centrality is infinite with an attenuation of ${attenuation}. For this graph it must be below ${formatNumber(1 / eigenvalue)}.`,
    )
  const katz = await fixedPoint(
    filled(1),
    (values) => addInflow(graph, values, attenuation, filled(1)),
    pacer,
  )

  const columns: Record<string, Float64Array> = {}
  const warnings: Warning[] = []
  for (const [name, title, found] of [
    ['eigenvector', 'Eigenvector', leading],
    ['katz', 'Katz', katz],
  ] as const) {
    const reason = found ? 'it did not settle' : 'no path along the arrows comes back to its start'
    if (found?.hasSettled) columns[name] = found.values
    else warnings.push({ code: `no-${name}`, message: `${title} centrality is left out, as ${reason}.` })
  }
  return { columns, attenuation, warnings }
}
