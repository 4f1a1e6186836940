// Who reached the lowest point, and how soon.
import { optimiserTerms } from '../../../core/optimiser-terms.ts'
import { formatNumber, listWords, plural } from '../../../core/words.ts'
import type { Course } from './course.ts'
import type { Runner } from './runners.ts'

const CLOSENESS = 1e-6
const RESTING_SHARE = 0.1

export type Outcome = 'arrived' | 'stuck' | 'out of steps' | 'diverged' | 'infeasible'

export interface Standing extends Runner {
  readonly label: string
  readonly outcome: Outcome
  /** The step from which it stays at the lowest value, or else its last. */
  readonly finish: number
}

export interface Standings {
  /** In the order of the field. */
  readonly runners: readonly Standing[]
  /** NaN if nobody ended on a feasible point. */
  readonly lowest: number
  readonly isKnown: boolean
  /** A value this near to the lowest has arrived. */
  readonly margin: number
}

function outcomeOf({ end }: Runner, isThere: boolean): Outcome {
  if (end === 'diverged' || end === 'infeasible') return end
  if (isThere) return 'arrived'
  return end === 'out of iterations' ? 'out of steps' : 'stuck'
}

export function judge(runners: readonly Runner[], { landscape, problem }: Course, relief: number): Standings {
  const known = problem.l1 === 0 && problem.constraints.length === 0 ? landscape.lowest : undefined
  const finishers = runners.filter(({ end }) => end !== 'diverged' && end !== 'infeasible')
  const finals = finishers.map(({ values }) => values.at(-1)!)
  const lowest = known ?? (finals.length > 0 ? Math.min(...finals) : NaN)
  const size = Math.abs(lowest) || 0
  const margin = Math.max(CLOSENESS * Math.min(Math.max(size, 1), relief), 1e-12 * size)
  const arrivalOf = ({ values, isFeasible }: Runner) =>
    values.findLastIndex((value, step) => !(isFeasible[step] && value - lowest <= margin)) + 1
  // A leader that was still falling when its steps ran out has found no lowest point.
  const hasSettled = (runner: Runner) =>
    arrivalOf(runner) < runner.values.length * (runner.end === 'out of iterations' ? 1 - RESTING_SHARE : 1)
  const isGoal = known !== undefined || finishers.some(hasSettled)
  function standingOf(runner: Runner): Standing {
    const { method, values } = runner
    const outcome = outcomeOf(runner, isGoal && arrivalOf(runner) < values.length)
    const finish = outcome === 'arrived' ? arrivalOf(runner) : values.length - 1
    return { ...runner, label: optimiserTerms[method].label, outcome, finish }
  }
  return { runners: runners.map(standingOf), lowest, isKnown: known !== undefined, margin }
}

/** Those that arrived, soonest first, and then the others by their last value. */
export function ranked(runners: readonly Standing[]): Standing[] {
  const tierOf = ({ outcome }: Standing) =>
    ({ arrived: 0, stuck: 1, 'out of steps': 1, infeasible: 2, diverged: 3 })[outcome]
  const markOf = ({ outcome, finish, values }: Standing) => (outcome === 'arrived' ? finish : values[finish])
  return runners.toSorted((a, b) => tierOf(a) - tierOf(b) || markOf(a) - markOf(b))
}

export function headlineOf({ runners, lowest, isKnown, margin }: Standings): string {
  if (Number.isNaN(lowest)) {
    const isBottomless = runners.some(({ outcome }) => outcome === 'diverged')
    return isBottomless ? 'Nobody finds a lowest point' : 'Nobody finds a point that meets the constraints'
  }
  const order = ranked(runners)
  const [first] = order
  const value = formatNumber(Math.abs(lowest) <= margin ? 0 : lowest)
  const goal = isKnown ? `the minimum, ${value}` : `the lowest value found, ${value}`
  if (first.outcome === 'diverged') return `Nobody reaches ${goal}`
  if (first.outcome !== 'arrived' && !isKnown)
    return `Nobody settles on a lowest point; ${first.label} gets furthest, to ${value}`
  if (first.outcome !== 'arrived')
    return `Nobody reaches ${goal}; ${first.label} comes nearest, at ${formatNumber(first.values[first.finish])}`
  const arrivals = order.filter(({ outcome }) => outcome === 'arrived')
  const winners = arrivals.filter(({ finish }) => finish === first.finish).map(({ label }) => label)
  const steps = plural(first.finish, 'step')
  if (runners.length === 1) return `${first.label} reaches ${goal}, in ${steps}`
  const verb = winners.length > 1 ? 'are' : 'is'
  return `${listWords(winners, 'and', 3)} ${verb} first to ${goal}, in ${steps}; ${arrivals.length} of ${runners.length} arrive${arrivals.length === 1 ? 's' : ''}`
}
