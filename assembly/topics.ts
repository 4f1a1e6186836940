// The two steps of variational Bayes for topics. Every matrix has a row of `topics` float64 values for each document or
// term. Counts are compressed sparse rows. A "weight" is exp E[log p] under a Dirichlet distribution.
import { F32s, F64s, getF64, getI32, I32s, setF64, skip64 } from './lib/arrays'
import { addDoubles, dotDoubles } from './lib/double-rows'
import { digamma, logGamma } from './lib/gamma'
import { ownScratch } from './lib/thread'

// As in scikit-learn: keeps a term that no topic has from dividing by zero.
const LEAST_CHANCE: f64 = 2.220446049250313e-16

function weigh(shares: F64s, weights: F64s, topics: i32): void {
  let total: f64 = 0
  for (let topic = 0; topic < topics; topic++) total += getF64(shares, topic)
  const ofTotal = digamma(total)
  for (let topic = 0; topic < topics; topic++)
    setF64(weights, topic, Math.exp(digamma(getF64(shares, topic)) - ofTotal))
}

/** Shares out the counts of one row among the topics, and writes `prior` plus each topic's part to `out`. */
function shareOut(
  first: i32,
  end: i32,
  columns: I32s,
  counts: F64s,
  own: F64s,
  others: F64s,
  topics: i32,
  prior: f64,
  out: F64s,
): void {
  for (let topic = 0; topic < topics; topic++) setF64(out, topic, 0)
  for (let at = first; at < end; at++) {
    const other = skip64(others, getI32(columns, at) * topics)
    addDoubles(out, getF64(counts, at) / (dotDoubles(own, other, topics) + LEAST_CHANCE), other, topics)
  }
  for (let topic = 0; topic < topics; topic++)
    setF64(out, topic, prior + getF64(out, topic) * getF64(own, topic))
}

/** The E step: each document's Dirichlet parameters over the topics, and their weights. `scratch` has 2 × topics items. */
export function inferTopics(
  from: i32,
  to: i32,
  starts: I32s,
  columns: I32s,
  counts: F64s,
  topics: i32,
  prior: f64,
  termWeights: F64s,
  mostRounds: i32,
  tolerance: f64,
  scratch: F32s,
  shares: F64s,
  weights: F64s,
): void {
  const next = ownScratch(scratch, 2 * topics)
  for (let row = from; row < to; row++) {
    const own = skip64(shares, row * topics)
    const ownWeights = skip64(weights, row * topics)
    for (let topic = 0; topic < topics; topic++) setF64(own, topic, 1)
    weigh(own, ownWeights, topics)
    for (let round = 0; round < mostRounds; round++) {
      shareOut(
        getI32(starts, row),
        getI32(starts, row + 1),
        columns,
        counts,
        ownWeights,
        termWeights,
        topics,
        prior,
        next,
      )
      let change: f64 = 0
      for (let topic = 0; topic < topics; topic++) {
        change += Math.abs(getF64(next, topic) - getF64(own, topic))
        setF64(own, topic, getF64(next, topic))
      }
      weigh(own, ownWeights, topics)
      if (change < tolerance * topics) break
    }
  }
}

/** The M step, over counts with a row for each term: each topic's Dirichlet parameter for it. */
export function countTopicTerms(
  from: i32,
  to: i32,
  starts: I32s,
  columns: I32s,
  counts: F64s,
  topics: i32,
  prior: f64,
  termWeights: F64s,
  documentWeights: F64s,
  components: F64s,
): void {
  for (let term = from; term < to; term++) {
    const own = skip64(termWeights, term * topics)
    const out = skip64(components, term * topics)
    shareOut(
      getI32(starts, term),
      getI32(starts, term + 1),
      columns,
      counts,
      own,
      documentWeights,
      topics,
      prior,
      out,
    )
  }
}

/** `totals` has each topic's sum over the terms. `scratch` is as above. */
export function weighTopicTerms(
  from: i32,
  to: i32,
  topics: i32,
  components: F64s,
  totals: F64s,
  scratch: F32s,
  termWeights: F64s,
): void {
  const ofTotals = ownScratch(scratch, 2 * topics)
  for (let topic = 0; topic < topics; topic++) setF64(ofTotals, topic, digamma(getF64(totals, topic)))
  for (let at = from * topics; at < to * topics; at++)
    setF64(termWeights, at, Math.exp(digamma(getF64(components, at)) - getF64(ofTotals, at % topics)))
}

/** KL(Dirichlet(parameters) ‖ Dirichlet(prior, …)), for `count` parameters that are `step` apart. */
export function dirichletDivergence(parameters: F64s, first: i32, step: i32, count: i32, prior: f64): f64 {
  let total: f64 = 0
  for (let at = 0; at < count; at++) total += getF64(parameters, first + at * step)
  const ofTotal = digamma(total)
  let sum = logGamma(total) - logGamma(prior * count) + count * logGamma(prior)
  for (let at = 0; at < count; at++) {
    const value = getF64(parameters, first + at * step)
    sum += (value - prior) * (digamma(value) - ofTotal) - logGamma(value)
  }
  return sum
}

/** Each document's part of the lower bound on the log likelihood. */
export function topicBounds(
  from: i32,
  to: i32,
  starts: I32s,
  columns: I32s,
  counts: F64s,
  topics: i32,
  prior: f64,
  termWeights: F64s,
  shares: F64s,
  weights: F64s,
  bounds: F64s,
): void {
  for (let row = from; row < to; row++) {
    let bound = -dirichletDivergence(shares, row * topics, 1, topics, prior)
    for (let at = getI32(starts, row); at < getI32(starts, row + 1); at++) {
      const chance = dotDoubles(
        skip64(weights, row * topics),
        skip64(termWeights, getI32(columns, at) * topics),
        topics,
      )
      bound += getF64(counts, at) * Math.log(Math.max(chance, f64.MIN_NORMAL_VALUE))
    }
    setF64(bounds, row, bound)
  }
}
