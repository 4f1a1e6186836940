// Support vector machines in plain operators, since ONNX's own SVM operators round to float32 and vote otherwise.
import { RADIAL } from '../../compute/kernel-rows.ts'
import { contestsOf } from '../../ml/multiclass/contests.ts'
import type { Composition, Contest } from '../../ml/multiclass/contests.ts'
import { LEAST_CHANCE } from '../../ml/multiclass/verdict.ts'
import type { KernelState } from '../../ml/svm/kernel-model.ts'
import type { Plane } from '../../ml/svm/machines.ts'
import { chancesOf } from './answers.ts'
import type { Answers, Exporter } from './answers.ts'
import { squaredDistances } from './distances.ts'
import { doubles, integers, matrix } from './graph.ts'
import type { Graph, Value } from './graph.ts'
import { inFrame } from './preparation.ts'

type Machines = KernelState | { readonly planes: readonly Plane[] }

function kernelDecisions(
  graph: Graph,
  features: Value,
  { shape, frame, vectors, support, machines }: KernelState,
): Value {
  const intercepts = doubles(machines.map(({ intercept }) => intercept))
  if (support.length === 0) return graph.add(graph.zerosLike(graph.sum(features)), intercepts)
  const rows = inFrame(graph, features, frame)
  const points = Array.from(support, (_, place) =>
    Float64Array.from(vectors, (values, feature) => (values[place] - frame.offsets[feature]) * frame.scale),
  )
  const kernel =
    shape.degree === RADIAL
      ? graph.apply('Exp', [graph.apply('Neg', [squaredDistances(graph, rows, points)])])
      : graph.apply('Pow', [graph.add(graph.project(rows, points), shape.coef0), shape.degree])
  const factors = machines.map((machine) => {
    const own = new Float64Array(support.length)
    machine.rows.forEach((place, at) => (own[place] = machine.coefs[at]))
    return own
  })
  return graph.add(graph.project(kernel, factors), intercepts)
}

/** A column for each machine. */
function decisionsOf(graph: Graph, features: Value, state: Machines): Value {
  const { planes } = state
  if (!planes) return kernelDecisions(graph, features, state as KernelState)
  const products = graph.project(
    features,
    planes.map(({ coef }) => coef),
  )
  return graph.add(products, doubles(planes.map(({ intercept }) => intercept)))
}

/**
 * Pairwise coupling: the p of sum 1 with the least pᵀQp is proportional to the solution of (Q + 1) p = 1. That matrix is
 * positive definite, so Gauss-Jordan elimination needs no pivoting and is the same steps for every row.
 */
function coupled(graph: Graph, chances: Value, contests: readonly Contest[], count: number): Value {
  const sources = new Int32Array(count * count).fill(-1)
  contests.forEach(([positive, negative], index) => {
    sources[positive * count + negative!] = index
    sources[negative! * count + positive] = contests.length + index
  })
  const sides = graph.apply('Pad', [
    graph.join([chances, graph.subtract(1, chances)]),
    integers([0, 0, 0, 1]),
  ])
  const wins = graph.gather(sides, integers(sources, [count, count]), 1)
  const losses = graph.apply('Transpose', [wins], { perm: [0, 2, 1] })
  const diagonal = graph.multiply(
    graph.sum(graph.multiply(losses, losses), 2),
    matrix(count, count, (i, j) => Number(i === j)),
  )
  const q = graph.subtract(diagonal, graph.multiply(wins, losses))
  let system = graph.add(graph.apply('Pad', [q, integers([0, 0, 0, 0, 0, 1])]), 1)
  for (let pivot = 0; pivot < count; pivot++) {
    const row = graph.gather(system, integers([pivot]), 1)
    const unitRow = graph.divide(row, graph.gather(row, integers([pivot]), 2))
    const factors = graph.subtract(
      graph.gather(system, integers([pivot]), 2),
      matrix(count, 1, (i) => Number(i === pivot)),
    )
    system = graph.subtract(system, graph.multiply(factors, unitRow))
  }
  return graph.gather(system, integers([count], []), 2)
}

function probabilitiesOf(
  graph: Graph,
  decisions: Value,
  composition: Composition,
  contests: readonly Contest[],
): Value {
  const { scheme, classCount, sigmoids = [] } = composition
  const chances = graph.apply('Clip', [chancesOf(graph, decisions, sigmoids), LEAST_CHANCE, 1 - LEAST_CHANCE])
  if (classCount === 2) return graph.join([graph.subtract(1, chances), chances])
  const shares = scheme === 'ovr' ? chances : coupled(graph, chances, contests, classCount)
  return graph.divide(shares, graph.sum(shares))
}

function verdict(
  graph: Graph,
  decisions: Value,
  state: Composition & { readonly breakTies?: boolean },
): Answers {
  const { scheme, classCount, sigmoids, breakTies } = state
  const contests = contestsOf(scheme, classCount)
  const signs = matrix(
    contests.length,
    classCount,
    (index, code) => Number(contests[index][0] === code) - Number(contests[index][1] === code),
  )
  let scores = graph.apply('MatMul', [decisions, signs])
  let merits = scores
  if (scheme === 'ovo' && classCount > 2) {
    const won = graph.cast(graph.apply('Greater', [decisions, 0]), 'double')
    // Class c is the negative side of c contests, and starts with their votes.
    const votes = graph.add(
      graph.apply('MatMul', [won, signs]),
      matrix(1, classCount, (_, code) => code),
    )
    scores = graph.add(
      votes,
      graph.divide(scores, graph.multiply(graph.add(graph.apply('Abs', [scores]), 1), 3)),
    )
    merits = breakTies ? scores : votes
  }
  return sigmoids
    ? { merits, probabilities: probabilitiesOf(graph, decisions, state, contests) }
    : { merits, scores }
}

export const machineClassifier: Exporter<Machines & Composition> = (graph, features, state) => {
  if (state.classCount > 1) return verdict(graph, decisionsOf(graph, features, state), state)
  const zeros = graph.zerosLike(graph.sum(features))
  return { merits: zeros, ...(state.sigmoids ? { probabilities: graph.add(zeros, 1) } : { scores: zeros }) }
}

export const machineRegressor: Exporter<KernelState> = (graph, features, state) => ({
  amounts: decisionsOf(graph, features, state),
})
