// Searches that breed a population.
import type { Random } from '../../core/random.ts'
import { byLoss, Hunt, pick, spreadOf } from './hunt.ts'
import type { Member } from './hunt.ts'
import type { End, Means, Move, Problem } from './problem.ts'

const CROSSOVER = 0.9
const ELITE_SHARE = 0.1
/** How far beyond its parents a child may lie, as a share of the gap between them. */
const BLEND = 0.5

/**
 * Differential evolution's rival for one member: `base`, or else a random member, plus a multiple of the difference
 * of two others, crossed with the member itself (Storn and Price, 1997).
 */
export function rivalFor(members: readonly Member[], index: number, random: Random, base?: Member) {
  const chosen = new Set([index])
  while (chosen.size < 4) chosen.add(random.below(members.length))
  const [own, from, to, third] = [...chosen].map((at) => members[at].point)
  const origin = base?.point ?? third
  const [weight, surely] = [0.5 + random.uniform() / 2, random.below(own.length)]
  return own.map((item, axis) => {
    if (axis !== surely && random.uniform() >= CROSSOVER) return item
    const moved = origin[axis] + weight * (to[axis] - from[axis])
    // Halfway to a wall that it would cross, so that members do not pile up there.
    return moved < 0 || moved > 1 ? (item + Number(moved > 1)) / 2 : moved
  })
}

export function* differentialEvolution(problem: Problem, means: Means): Generator<Move, End> {
  const hunt = new Hunt(problem, means)
  const members = hunt.firstMembers()
  yield hunt.move(members)
  while (spreadOf(members) > means.tol) {
    for (const index of members.keys()) {
      const rival = hunt.visit(rivalFor(members, index, means.random))
      if (rival.loss <= members[index].loss) members[index] = rival
    }
    yield hunt.move(members)
  }
  return 'converged'
}

/** Tournaments, blend crossover (Eshelman and Schaffer, 1993), mutations that shrink with time, and an elite. */
export function* genetic(problem: Problem, means: Means): Generator<Move, End> {
  const { random, maxIter } = means
  const hunt = new Hunt(problem, means)
  let members = hunt.firstMembers()
  const elite = Math.ceil(ELITE_SHARE * members.length)
  function parent(): Float64Array {
    const [one, other] = [pick(members, random), pick(members, random)]
    return (one.loss < other.loss ? one : other).point
  }
  for (let step = 1; ; step++) {
    yield hunt.move(members)
    const left = 1 - step / maxIter
    function child(): Member {
      const [mother, father] = [parent(), parent()]
      const genes = mother.map((gene, axis) => {
        const blended = gene + ((1 + 2 * BLEND) * random.uniform() - BLEND) * (father[axis] - gene)
        const mutates = random.uniform() * mother.length < 0.3
        return mutates ? blended + 0.2 * left * left * random.normal() : blended
      })
      return hunt.visit(genes)
    }
    const children = Array.from({ length: members.length - elite }, child)
    members = [...members.toSorted(byLoss).slice(0, elite), ...children]
  }
}

const [MEMORY_RATE, PITCH_RATE] = [0.9, 0.4]
const [WIDEST_BEND, NARROWEST_BEND] = [0.05, 1e-7]

/** Geem, Kim and Loganathan, 2001, with a bandwidth that narrows over the run (Mahdavi and others, 2007). */
export function* harmonySearch(problem: Problem, means: Means): Generator<Move, End> {
  const { random, maths, maxIter } = means
  const hunt = new Hunt(problem, means)
  const memory = hunt.firstMembers().sort(byLoss)
  for (let step = 1; ; step++) {
    yield hunt.move(memory)
    const bend = WIDEST_BEND * maths.pow(NARROWEST_BEND / WIDEST_BEND, step / maxIter)
    for (let tries = 0; tries < memory.length; tries++) {
      const notes = hunt.start.point.map((_, axis) => {
        if (random.uniform() >= MEMORY_RATE) return random.uniform()
        const note = pick(memory, random).point[axis]
        return random.uniform() < PITCH_RATE ? note + bend * (2 * random.uniform() - 1) : note
      })
      const harmony = hunt.visit(notes)
      const rank = memory.findIndex(({ loss }) => harmony.loss < loss)
      if (rank >= 0) memory.copyWithin(rank + 1, rank)[rank] = harmony
    }
  }
}
