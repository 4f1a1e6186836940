import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { isRecord } from '../../core/json.ts'
import {
  extraWords,
  obstacleFor,
  optimiserNames,
  optimiserOptions,
  optimiserTerms,
} from '../../core/optimiser-terms.ts'
import type { OptimiserName } from '../../core/optimiser-terms.ts'
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'
import { Random } from '../../core/random.ts'
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import { Workspace } from '../../compute/workspace.ts'
import type { Maths } from '../../table/formula/values.ts'
import { runSchema } from '../fit-options.ts'
import { formulaConstraints, formulaFunction } from './formula.ts'
import { givenFunction } from './given-function.ts'
import type { GivenFunction } from './given-function.ts'
import { methodSchema } from './options.ts'
import { clamp } from './problem.ts'
import type { Constraint, End, Problem } from './problem.ts'
import { counted, extrasOf, runMethod } from './run-method.ts'
import type { Stage } from './run-method.ts'

/** Newton and CMA-ES hold a square matrix. */
const MOST_FOR_A_MATRIX = 2000

export interface MinimizeStep {
  readonly point: Float64Array
  /** With the L1 term. */
  readonly value: number
  /** By how much the most broken constraint or bound is broken. */
  readonly violation: number
  readonly iterations: number
  readonly evaluations: number
}

export interface Minimum extends MinimizeStep {
  readonly method: OptimiserName
  readonly end: End
}

export interface MinimizeOptions extends Partial<ParamValues<typeof methodSchema>> {
  /** Default: `lbfgs`, or `fista` with bounds, or `augmentedLagrangian` with constraints. */
  readonly method?: OptimiserName
  /** Default: the middle of the bounds. */
  readonly start?: ArrayLike<number>
  /** The names that formulas use. Default: x, y and z, or from four on x1, x2, … */
  readonly variables?: readonly string[]
  readonly gradient?: GivenFunction['gradient']
  readonly bounds?: readonly (readonly [low: number, high: number])[]
  /** Formulas, or functions whose value must be at most, at least or exactly zero. */
  readonly constraints?: readonly (string | (GivenFunction & { readonly relation: '<=' | '>=' | '=' }))[]
  readonly seed?: number
  readonly signal?: AbortSignal
  /** Called at the start and after each step. The optimiser waits for it. */
  readonly onStep?: (step: MinimizeStep) => unknown
}

const schema = {
  ...methodSchema,
  seed: runSchema.seed,
  method: param.choice({ label: 'Method', help: '', default: 'lbfgs', options: optimiserOptions }),
}
const OTHER_OPTIONS = ['start', 'variables', 'gradient', 'bounds', 'constraints', 'signal', 'onStep']

function demand(holds: boolean, option: string, expected: string, got: unknown): asserts holds {
  if (holds) return
  throw new CoppiceError('invalid-parameter', `minimize: ${option} must be ${expected}; got ${quote(got)}.`)
}

const isOptionalFunction = (given: unknown) => given === undefined || typeof given === 'function'
const isListOf = (given: unknown, allows: (item: unknown) => boolean) =>
  (Array.isArray(given) || ArrayBuffer.isView(given)) && Array.from(given as unknown[]).every(allows)

function isRange(given: unknown): boolean {
  if (!isListOf(given, (end) => typeof end === 'number')) return false
  const ends = given as number[]
  return ends.length === 2 && ends[0] <= ends[1] && ends[0] < Infinity && ends[1] > -Infinity
}

function boxOf({ start, bounds }: MinimizeOptions) {
  demand(bounds === undefined || isListOf(bounds, isRange), 'bounds', 'a list of [low, high] pairs', bounds)
  const given = start ?? bounds?.map(([low, high]) => low / 2 + high / 2) ?? []
  demand(isListOf(given, Number.isFinite) && given.length > 0, 'start', 'a list of finite numbers', start)
  demand((bounds ?? given).length === given.length, 'bounds', plural(given.length, 'pair'), bounds)
  const point = Float64Array.from(given)
  const low = point.map((_, axis) => bounds?.[axis][0] ?? -Infinity)
  const high = point.map((_, axis) => bounds?.[axis][1] ?? Infinity)
  return { low, high, start: point.map((item, axis) => clamp(item, low[axis], high[axis])) }
}

function namesOf({ variables }: MinimizeOptions, size: number): readonly string[] {
  if (variables === undefined)
    return Array.from({ length: size }, (_, axis) => (size > 3 ? `x${axis + 1}` : 'xyz'[axis]))
  const areNames = isListOf(variables, (name) => typeof name === 'string') && variables.length === size
  demand(areNames && new Set(variables).size === size, 'variables', plural(size, 'distinct name'), variables)
  return variables
}

function constraintsOf({ constraints = [] }: MinimizeOptions, names: readonly string[], maths: Maths) {
  const isConstraint = (given: unknown) =>
    typeof given === 'string' ||
    (isRecord(given) &&
      typeof given.value === 'function' &&
      isOptionalFunction(given.gradient) &&
      ['<=', '>=', '='].includes(given.relation as string))
  const expected = 'a list of formulas, or of { value, relation } with a relation of "<=", ">=" or "="'
  demand(isListOf(constraints, isConstraint), 'constraints', expected, constraints)
  return constraints.flatMap((given): Constraint[] => {
    if (typeof given === 'string') return formulaConstraints(given, names, maths)
    const smooth = givenFunction(given)
    if (given.relation !== '>=') return [{ ...smooth, isEquality: given.relation === '=' }]
    function evaluate(point: Float64Array) {
      const { value, gradient } = smooth.evaluate(point)
      return { value: -value, gradient: gradient.map((item) => -item) }
    }
    return [{ value: (point) => -smooth.value(point), evaluate, isEquality: false }]
  })
}

function methodFor(problem: Problem, wanted: OptimiserName | undefined): OptimiserName {
  const { low, high, start } = problem
  const extras = extrasOf(problem)
  const suits = (name: OptimiserName) => !obstacleFor(name, extras)
  const method = wanted ?? (['lbfgs', 'fista', 'augmentedLagrangian'] as const).find(suits)!
  const obstacle = obstacleFor(method, extras)
  if (obstacle) {
    const others = listWords(optimiserNames.filter(suits), 'or')
    throw new CoppiceError(
      'unsupported',
      `minimize: ${method} takes no ${extraWords[obstacle]}. Use ${others}.`,
    )
  }
  if (optimiserTerms[method].searches && !low.every((end, axis) => Number.isFinite(high[axis] - end)))
    throw new CoppiceError('invalid-parameter', `minimize: ${method} needs finite bounds to search within.`)
  if ((method === 'newton' || method === 'cmaes') && start.length > MOST_FOR_A_MATRIX) {
    throw new CoppiceError(
      'limit-exceeded',
      `minimize: ${method} takes at most ${formatCount(MOST_FOR_A_MATRIX)} variables; got ${formatCount(start.length)}. Use lbfgs.`,
    )
  }
  return method
}

export async function minimize(
  objective: string | GivenFunction['value'],
  options: MinimizeOptions = {},
): Promise<Minimum> {
  const given = checkKeys('minimize', options, [...Object.keys(schema), ...OTHER_OPTIONS])
  const settings = Object.entries(given).filter(([name]) => !OTHER_OPTIONS.includes(name))
  const params = checkParams('minimize', schema, Object.fromEntries(settings))
  const { gradient, signal, onStep } = options
  const isFormula = typeof objective === 'string'
  demand(isFormula || typeof objective === 'function', 'the objective', 'a function or a formula', objective)
  demand(isOptionalFunction(gradient), 'gradient', 'a function', gradient)
  demand(!(isFormula && gradient), 'gradient', 'left out for a formula', gradient)
  demand(isOptionalFunction(onStep), 'onStep', 'a function', onStep)
  const box = boxOf(options)
  const names = namesOf(options, box.start.length)
  const maths = await loadMaths()
  let evaluations = 0
  const count = () => evaluations++
  const problem = {
    ...box,
    l1: params.l1,
    constraints: constraintsOf(options, names, maths),
    objective: isFormula
      ? counted(formulaFunction(objective, names, maths), count)
      : givenFunction({ value: objective, gradient }, count),
  }
  const method = methodFor(problem, options.method)
  const stepOf = ({ point, value, violation, iteration }: Stage): MinimizeStep => ({
    point: point.slice(),
    value,
    violation,
    iterations: iteration,
    evaluations,
  })
  return Workspace.within({ signal }, async (space) => {
    const means = { ...params, space, maths, random: new Random(params.seed) }
    const last = await runMethod(method, problem, means, (stage) => onStep?.(stepOf(stage)))
    return { ...stepOf(last), method, end: last.end }
  })
}
