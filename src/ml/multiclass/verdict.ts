// From the machines' decision values to a class, scores and probabilities.
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Pacer } from '../../core/pacer.ts'
import { inSlices } from '../../core/slices.ts'
import type { Prediction } from '../algorithm.ts'
import { contestsOf } from './contests.ts'
import type { Composition, Contest } from './contests.ts'
import { couple } from './platt.ts'

const DECISIONS_PER_BATCH = 2 ** 20
const MOST_ROWS_PER_BATCH = 2 ** 14
const DECISIONS_PER_SLICE = 2 ** 13
export const LEAST_CHANCE = 1e-7

export interface Verdict extends Prediction {
  readonly scores: readonly Float64Array[]
  /** The predicted class's least decision value in the contests that it is named in: 0 on a boundary, 1 on the margin. */
  readonly clearances: Float64Array
}

/** For each contest, the decision values of a range of rows. */
export type Decider = (from: number, to: number) => Promise<readonly Float64Array[]>

/** The winner of one row, whose `scores` it fills. Among pairs, a score is the votes, and less than a third for their strength. */
function scoreRow(
  contests: readonly Contest[],
  decisions: Float64Array,
  scores: Float64Array,
  votes: Float64Array,
  breakTies: boolean,
): number {
  scores.fill(0)
  votes.fill(0)
  for (let index = 0; index < contests.length; index++) {
    const [positive, negative] = contests[index]
    scores[positive] += decisions[index]
    if (negative === undefined) continue
    scores[negative] -= decisions[index]
    votes[decisions[index] > 0 ? positive : negative]++
  }
  const hasVotes = contests.length > 1 && contests[0][1] !== undefined
  const merits = hasVotes && !breakTies ? votes : scores
  let winner = 0
  for (let code = 0; code < scores.length; code++) {
    if (hasVotes) scores[code] = votes[code] + scores[code] / (3 * (Math.abs(scores[code]) + 1))
    if (merits[code] > merits[winner]) winner = code
  }
  return winner
}

function clearanceOf(contests: readonly Contest[], decisions: Float64Array, winner: number): number {
  let least = contests.length > 0 ? Infinity : 0
  for (let index = 0; index < contests.length; index++) {
    if (contests[index][0] === winner) least = Math.min(least, decisions[index])
    if (contests[index][1] === winner) least = Math.min(least, -decisions[index])
  }
  return least
}

/** From the chance of each contest's positive side. */
function classChances(
  { scheme, classCount }: Composition,
  contests: readonly Contest[],
  chances: Float64Array,
): ArrayLike<number> {
  if (classCount <= 2) return classCount === 2 ? [1 - chances[0], chances[0]] : [1]
  if (scheme === 'ovr') {
    const total = chances.reduce((sum, chance) => sum + chance)
    return chances.map((chance) => chance / total)
  }
  const wins = new Float64Array(classCount * classCount)
  contests.forEach(([positive, negative], index) => {
    wins[positive * classCount + negative!] = chances[index]
    wins[negative! * classCount + positive] = 1 - chances[index]
  })
  return couple(wins, classCount)
}

export async function verdictOf(
  composition: Composition & { readonly breakTies?: boolean },
  rowCount: number,
  decide: Decider,
  pacer: Pacer,
): Promise<Verdict> {
  const { scheme, classCount, sigmoids, breakTies = false } = composition
  const { exp } = await loadMaths()
  const contests = contestsOf(scheme, classCount)
  const perClass = () => Array.from({ length: classCount }, () => new Float64Array(rowCount))
  const [scores, probabilities] = [perClass(), sigmoids && perClass()]
  const [values, clearances] = [new Int32Array(rowCount), new Float64Array(rowCount)]
  const [decisions, rowScores, votes] = [contests.length, classCount, classCount].map(
    (length) => new Float64Array(length),
  )

  function settle(row: number): void {
    values[row] = scoreRow(contests, decisions, rowScores, votes, breakTies)
    clearances[row] = clearanceOf(contests, decisions, values[row])
    for (let code = 0; code < classCount; code++) scores[code][row] = rowScores[code]
    if (!sigmoids || !probabilities) return
    const sides = decisions.map((decision, index) => {
      const chance = 1 / (1 + exp(sigmoids[index].a * decision + sigmoids[index].b))
      return Math.min(Math.max(chance, LEAST_CHANCE), 1 - LEAST_CHANCE)
    })
    const chances = classChances(composition, contests, sides)
    for (let code = 0; code < classCount; code++) probabilities[code][row] = chances[code]
  }

  const batch = Math.min(Math.ceil(DECISIONS_PER_BATCH / contests.length), MOST_ROWS_PER_BATCH)
  for (let first = 0; first < rowCount; first += batch) {
    const count = Math.min(batch, rowCount - first)
    const columns = await decide(first, first + count)
    const settleRange = (from: number, to: number) => {
      for (let at = from; at < to; at++) {
        for (let index = 0; index < columns.length; index++) decisions[index] = columns[index][at]
        settle(first + at)
      }
    }
    await inSlices(pacer, count, settleRange, Math.ceil(DECISIONS_PER_SLICE / (contests.length + 1)))
  }
  return { values, scores, probabilities, clearances }
}
