// What the methods without derivatives share. They work in the unit cube, which stands for the bounds.
import type { Random } from '../../core/random.ts'
import { clamp, penaltyAt, violationAt } from './problem.ts'
import type { Means, Move, Problem } from './problem.ts'

/** Any feasible place beats any other, and of two others the one nearer to feasible wins (Deb, 2000). */
export const INFEASIBLE = 1e200

export interface Member {
  /** In the unit cube. */
  readonly point: Float64Array
  readonly loss: number
}

export const byLoss = (a: Member, b: Member) => a.loss - b.loss || 0
export const bestAmong = (members: readonly Member[]) =>
  members.reduce((best, member) => (member.loss < best.loss ? member : best))
export const pick = <Item>(items: readonly Item[], random: Random) => items[random.below(items.length)]
export const intoCube = (point: Float64Array) => point.map((item) => clamp(item, 0, 1))

/** The widest that the members lie apart along an axis. */
export function spreadOf(members: readonly Member[]): number {
  return members[0].point.reduce((widest, _, axis) => {
    const places = members.map(({ point }) => point[axis])
    return Math.max(widest, Math.max(...places) - Math.min(...places))
  }, 0)
}

/** Scores places, and remembers the best. */
export class Hunt {
  readonly start: Member
  readonly #problem: Problem
  readonly #means: Means
  #best?: Move & { readonly loss: number }

  constructor(problem: Problem, means: Means) {
    const { start, low, high } = problem
    this.#problem = problem
    this.#means = means
    this.start = this.visit(start.map((item, axis) => (item - low[axis]) / (high[axis] - low[axis]) || 0))
  }

  get population(): number {
    const { population } = this.#means
    return population === 'auto' ? clamp(10 * this.start.point.length, 30, 100) : population
  }

  #placeOf(inCube: Float64Array): Float64Array {
    const { low, high } = this.#problem
    return inCube.map((share, axis) => Math.min(low[axis] + share * (high[axis] - low[axis]), high[axis]))
  }

  visit(wanted: Float64Array): Member {
    const inCube = intoCube(wanted)
    const point = this.#placeOf(inCube)
    const value = this.#problem.objective.value(point) + penaltyAt(this.#problem, point)
    const violation = violationAt(this.#problem, point)
    let loss = violation > 0 ? INFEASIBLE * (1 + violation) : value
    if (!Number.isFinite(value)) loss = Infinity
    if (!this.#best || loss < this.#best.loss) this.#best = { point, value, loss }
    return { point: inCube, loss }
  }

  /** The start, and others drawn evenly. */
  firstMembers(): Member[] {
    const draw = () => this.visit(this.start.point.map(() => this.#means.random.uniform()))
    return [this.start, ...Array.from({ length: this.population - 1 }, draw)]
  }

  /** The best place so far, among the members of this step. */
  move(members: readonly Member[]): Move {
    const { point, value } = this.#best!
    return { point, value, crowd: members.map((member) => this.#placeOf(member.point)) }
  }
}
