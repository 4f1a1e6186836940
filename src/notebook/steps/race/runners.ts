// Who races, and each one's run.
import { CoppiceError } from '../../../core/errors.ts'
import type { Json } from '../../../core/json.ts'
import { extraWords, obstacleFor, optimiserNames, optimiserTerms } from '../../../core/optimiser-terms.ts'
import type { OptimiserName } from '../../../core/optimiser-terms.ts'
import type { Warning } from '../../../core/warnings.ts'
import { listWords, quote } from '../../../core/words.ts'
import { LEEWAY } from '../../../ml/optimise/problem.ts'
import type { End, Means } from '../../../ml/optimise/problem.ts'
import { counted, extrasOf, runMethod } from '../../../ml/optimise/run-method.ts'
import type { Course } from './course.ts'

const MOST_DRAWN = 40
const USUAL_FIELD = 6

/** By preference. The first few that can take the problem race. */
const ON_SMOOTH_GROUND: readonly OptimiserName[] = [
  'gradientDescent',
  'momentum',
  'adam',
  'lbfgs',
  'newton',
  'cmaes',
  'projectedGradient',
  'augmentedLagrangian',
  'differentialEvolution',
]
const ON_RUGGED_GROUND: readonly OptimiserName[] = [
  'lbfgs',
  'differentialEvolution',
  'particleSwarm',
  'annealing',
  'genetic',
  'cmaes',
  'projectedGradient',
  'augmentedLagrangian',
]
const WITH_L1: readonly OptimiserName[] = [
  'lbfgs',
  'fista',
  'coordinateDescent',
  'admm',
  'cmaes',
  'differentialEvolution',
]

/** Its lists have an item for the start and for each step. */
export interface Runner {
  readonly method: OptimiserName
  readonly x: readonly number[]
  readonly y: readonly number[]
  readonly values: readonly number[]
  readonly evaluations: readonly number[]
  readonly isFeasible: readonly boolean[]
  /** Some of a search's members at each step, as x, y, x, y, … */
  readonly crowds: readonly Float32Array[]
  readonly end: End
}

function checkNames(given: readonly Json[]): OptimiserName[] {
  const stranger = given.find((name) => !optimiserNames.includes(name as OptimiserName))
  if (stranger === undefined) return [...new Set(given as OptimiserName[])]
  throw new CoppiceError(
    'invalid-parameter',
    `There is no optimiser ${quote(stranger)}. Choose from ${listWords(optimiserNames, 'and', 20)}.`,
  )
}

export function fieldFor(given: readonly Json[], { problem, landscape }: Course) {
  const extras = extrasOf(problem)
  const suits = (name: OptimiserName) => !obstacleFor(name, extras)
  const labelsOf = (names: readonly OptimiserName[]) => names.map((name) => optimiserTerms[name].label)
  const preferred = [
    ...(problem.l1 > 0 && !landscape.isRugged ? WITH_L1 : []),
    ...(landscape.isRugged ? ON_RUGGED_GROUND : ON_SMOOTH_GROUND),
  ]
  const usual = [...new Set(preferred)].filter(suits).slice(0, USUAL_FIELD)
  const asked = given.length > 0 ? checkNames(given) : usual
  const field = asked.filter(suits)
  const warnings = extras.flatMap((extra): Warning[] => {
    const unfit = labelsOf(asked.filter((name) => obstacleFor(name, extras) === extra))
    if (unfit.length === 0) return []
    const verbs = unfit.length > 1 ? 'sit out, as they take' : 'sits out, as it takes'
    const remedy = { label: 'Race those that suit', params: { methods: [] } }
    return [
      { code: 'unfit-optimisers', message: `${listWords(unfit)} ${verbs} no ${extraWords[extra]}.`, remedy },
    ]
  })
  if (field.length > 0) return { field, warnings }
  const problemHas = listWords(
    extras.filter((extra) => extra !== 'equalities').map((extra) => extraWords[extra]),
  )
  throw new CoppiceError(
    'invalid-parameter',
    `None of the chosen optimisers can take the ${problemHas}. Choose ${listWords(labelsOf(usual), 'or')}.`,
  )
}

export async function runOne(method: OptimiserName, course: Course, means: Means): Promise<Runner> {
  const [left, right, bottom, top] = course.region
  let calls = 0
  const problem = {
    ...course.problem,
    objective: counted(course.problem.objective, () => calls++),
    ...(optimiserTerms[method].searches && {
      low: Float64Array.of(left, bottom),
      high: Float64Array.of(right, top),
    }),
  }
  const [x, y, values, evaluations]: number[][] = [[], [], [], []]
  const isFeasible: boolean[] = []
  const crowds: Float32Array[] = []
  const { end } = await runMethod(method, problem, means, ({ point, value, violation, crowd = [] }) => {
    x.push(point[0])
    y.push(point[1])
    values.push(value)
    evaluations.push(calls)
    isFeasible.push(violation <= LEEWAY)
    if (optimiserTerms[method].searches)
      crowds.push(Float32Array.from(crowd.slice(0, MOST_DRAWN).flatMap((member) => [member[0], member[1]])))
  })
  return { method, x, y, values, evaluations, isFeasible, crowds, end }
}
