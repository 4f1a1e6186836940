// What every optimiser is given, and what it gives back.
import type { Random } from '../../core/random.ts'
import { sumOf } from '../../core/vectors.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Maths } from '../../table/formula/values.ts'
import type { Evaluation, Iterate } from './lbfgs.ts'
import type { MethodParams } from './options.ts'

/** A point that breaks no constraint by more than this is feasible. */
export const LEEWAY = 1e-6

export interface Smooth {
  readonly value: (point: Float64Array) => number
  readonly evaluate: (point: Float64Array) => Evaluation
  /** One row of the Hessian. */
  readonly bend: (point: Float64Array, row: number) => Float64Array
}

/** Holds where its value is zero or, unless it is an equality, below. */
export interface Constraint extends Omit<Smooth, 'bend'> {
  readonly isEquality: boolean
}

/** The least of objective + l1 × Σ|x|, within the bounds and the constraints. */
export interface Problem {
  readonly objective: Smooth
  readonly l1: number
  readonly low: Float64Array
  readonly high: Float64Array
  readonly constraints: readonly Constraint[]
  /** Within the bounds. */
  readonly start: Float64Array
}

export interface Means extends MethodParams {
  readonly space: Workspace
  readonly random: Random
  readonly maths: Maths
}

export interface Move {
  readonly point: Float64Array
  /** With the L1 term. */
  readonly value: number
  /** The other places that a search holds or has just tried. */
  readonly crowd?: readonly Float64Array[]
}

export type End = NonNullable<Iterate['end']> | 'diverged' | 'infeasible'

/** Yields each step after the start, for as long as it is asked or until it has a reason to end. */
export type Method = (problem: Problem, means: Means) => Generator<Move, End> | AsyncGenerator<Move, End>

export interface Place extends Evaluation {
  readonly point: Float64Array
}

export const placeAt = ({ objective }: Problem, point: Float64Array): Place => ({
  point,
  ...objective.evaluate(point),
})

export const penaltyAt = ({ l1 }: Pick<Problem, 'l1'>, point: Float64Array) =>
  l1 === 0 ? 0 : l1 * sumOf(point.map(Math.abs))

export const moveTo = (problem: Problem, { point, value }: Omit<Place, 'gradient'>): Move => ({
  point,
  value: value + penaltyAt(problem, point),
})

/** By how much the most broken constraint is broken. */
export function violationAt({ constraints }: Pick<Problem, 'constraints'>, point: Float64Array): number {
  let worst = 0
  for (const { value, isEquality } of constraints)
    worst = Math.max(worst, isEquality ? Math.abs(value(point)) : value(point))
  return Number.isNaN(worst) ? Infinity : worst
}

export const clamp = (value: number, low: number, high: number) => Math.min(Math.max(value, low), high)

/** point + length × direction */
export const along = (point: Float64Array, length: number, direction: Float64Array) =>
  point.map((item, at) => item + length * direction[at])

export const minus = (a: Float64Array, b: Float64Array) => along(a, -1, b)

/** Whether two values differ by rounding alone, so that only their gradients can tell them apart. */
export const areLevel = (a: number, b: number) => Math.abs(a - b) <= 64 * Number.EPSILON * Math.abs(b)
