// The problem that a race is run on, and its map.
import { CoppiceError } from '../../../core/errors.ts'
import type { Json } from '../../../core/json.ts'
import type { Pacer } from '../../../core/pacer.ts'
import { quote } from '../../../core/words.ts'
import { formulaConstraints, formulaFunction } from '../../../ml/optimise/formula.ts'
import { penaltyAt } from '../../../ml/optimise/problem.ts'
import type { Problem } from '../../../ml/optimise/problem.ts'
import type { Maths } from '../../../table/formula/values.ts'
import type { RaceParams } from './declaration.ts'
import type { Landscape, Region } from './landscapes.ts'

const SIDE = 140
const LEVELS = 12
const MOST_CONSTRAINTS = 20
const FURTHEST = 1e12

export interface Course {
  readonly landscape: Landscape
  readonly variables: readonly string[]
  readonly region: Region
  /** Without bounds. */
  readonly problem: Problem
}

/** Squares of values, row by row from the top. */
export interface Terrain {
  readonly side: number
  /** The height, on a scale that spreads out the low ground. */
  readonly scores: Float32Array
  readonly levels: readonly number[]
  /** For each constraint, by how much it is broken. */
  readonly fences: readonly { readonly scores: Float32Array; readonly isEquality: boolean }[]
  /** How far typical ground lies above the lowest. */
  readonly relief: number
}

function numbersIn<Usual extends readonly number[]>(
  name: string,
  given: readonly Json[],
  usual: Usual,
): Usual {
  if (given.length === 0) return usual
  const isFit = (item: Json) => typeof item === 'number' && Math.abs(item) <= FURTHEST
  if (given.length === usual.length && given.every(isFit)) return given as unknown as Usual
  throw new CoppiceError(
    'invalid-parameter',
    `The ${name} must be ${usual.length} numbers within ±1e12, such as ${usual.join(', ')}; got ${quote(given)}.`,
  )
}

/** Stretched, if need be, to show the start. */
function around(low: number, high: number, start: number): [number, number] {
  if (!(high - low > 1e-9 * Math.max(Math.abs(low), Math.abs(high), 1e-90)))
    throw new CoppiceError(
      'invalid-parameter',
      `The region must run from low to high; got ${low} to ${high}.`,
    )
  const margin = (Math.max(high, start) - Math.min(low, start)) / 10
  return [start < low ? start - margin : low, start > high ? start + margin : high]
}

function constraintsIn(text: string, variables: readonly string[], maths: Maths) {
  try {
    const constraints = text.trim() === '' ? [] : formulaConstraints(text, variables, maths)
    if (constraints.length <= MOST_CONSTRAINTS) return constraints
    throw new CoppiceError(
      'limit-exceeded',
      `There are ${constraints.length}; the limit is ${MOST_CONSTRAINTS}.`,
    )
  } catch (error) {
    throw error instanceof CoppiceError
      ? new CoppiceError(error.code, `Constraints: ${error.message}`)
      : error
  }
}

export function courseFor(landscape: Landscape, params: RaceParams, maths: Maths): Course {
  const { variables = ['x', 'y'] } = landscape
  const [left, right, bottom, top] = numbersIn('region', params.region, landscape.region)
  const inRegion = [left + 0.8 * (right - left), bottom + 0.9 * (top - bottom)] as const
  const [x, y] = numbersIn('start', params.start, params.region.length > 0 ? inRegion : landscape.start)
  return {
    landscape,
    variables,
    region: [...around(left, right, x), ...around(bottom, top, y)],
    problem: {
      objective: formulaFunction(landscape.formula, variables, maths),
      constraints: constraintsIn(params.constraints, variables, maths),
      l1: params.l1,
      start: Float64Array.of(x, y),
      low: Float64Array.of(-Infinity, -Infinity),
      high: Float64Array.of(Infinity, Infinity),
    },
  }
}

export async function terrainOf({ problem, region }: Course, pacer: Pacer): Promise<Terrain> {
  const [left, right, bottom, top] = region
  async function survey(heightAt: (point: Float64Array) => number): Promise<Float64Array> {
    const heights = new Float64Array(SIDE * SIDE)
    const point = new Float64Array(2)
    for (let row = 0; row < SIDE; row++) {
      point[1] = top - ((row + 0.5) / SIDE) * (top - bottom)
      for (let column = 0; column < SIDE; column++) {
        point[0] = left + ((column + 0.5) / SIDE) * (right - left)
        heights[row * SIDE + column] = heightAt(point)
      }
      await pacer.checkpoint()
    }
    return heights
  }
  const heights = await survey((point) => problem.objective.value(point) + penaltyAt(problem, point))
  const sorted = heights.filter(Number.isFinite).sort()
  if (sorted.length === 0)
    throw new CoppiceError(
      'invalid-parameter',
      'The formula has no finite value on the map. Try another region.',
    )
  const heightAt = (share: number) => sorted[Math.floor(share * (sorted.length - 1))]
  const relief = heightAt(0.5) - sorted[0] || heightAt(1) - sorted[0] || 1
  const scoreOf = (height: number) =>
    Math.log1p(((Number.isFinite(height) ? height : heightAt(1)) - sorted[0]) / relief)
  // Contours lie closer together on low ground, where races are decided.
  const levels = Array.from({ length: LEVELS }, (_, level) =>
    scoreOf(heightAt(((level + 0.8) / (LEVELS + 0.5)) ** 2)),
  )
  const fences = []
  for (const { value, isEquality } of problem.constraints) {
    const excess = (await survey(value)).map((item) => (item < 1e30 ? Math.max(item, -1e30) : 1e30))
    fences.push({ scores: Float32Array.from(excess), isEquality })
  }
  return {
    side: SIDE,
    scores: Float32Array.from(heights, scoreOf),
    levels: [...new Set(levels)].filter((level) => level > 0),
    fences,
    relief,
  }
}
