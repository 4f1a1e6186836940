import type { ColumnSource } from '../../compute/matrix.ts'
import { RowSums } from '../../compute/row-sums.ts'
import { sparseRowSums } from '../../compute/sparse-solvers.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { compose } from '../multiclass/contests.ts'
import type { BinaryLearner, Composition } from '../multiclass/contests.ts'
import { verdictOf } from '../multiclass/verdict.ts'
import { uploadSparse } from '../text/sparse-design.ts'
import type { linearSvc } from './declarations.ts'
import {
  describeMachines,
  machineState,
  planeAttributes,
  planeDecider,
  tooLarge,
  trainMachines,
  weightsOf,
} from './machines.ts'
import type { MachineState, Plane } from './machines.ts'
import { solvePrimal } from './primal-newton.ts'
import type { LinearMachine } from './primal-newton.ts'

// Beyond this, the penalty is lost in the rounding of the losses.
const LARGEST_VALUE = 1e20

interface LinearSvcState extends MachineState, Composition {
  readonly planes: readonly Plane[]
}

async function* train(job: Job<typeof linearSvc>): Training<LinearSvcState> {
  const { params, features, target, space, random } = job
  const { rowCount, count, summaries } = features
  if (summaries.some(({ min, max }) => Math.max(-min, max) > LARGEST_VALUE))
    throw tooLarge('a linear support vector machine')
  const constant = params.fitIntercept ? params.interceptScaling : 0
  const withConstant: ColumnSource = {
    rowCount,
    count: count + 1,
    read: (column, into) => (column < count ? features.read(column, into) : void into.fill(constant)),
  }
  const data = features.texts
    ? await sparseRowSums(space, (await uploadSparse(space, features, { constant })).rows)
    : await RowSums.upload(space, withConstant)
  const weights = weightsOf(job)
  const { pacer } = space
  const settings = {
    data,
    pacer,
    isSquared: params.loss === 'squared_hinge',
    tolerance: params.tol,
    mostSteps: params.maxIter,
  }
  const binary: BinaryLearner<LinearMachine> = {
    blank: { weights: new Float64Array(count + 1), rows: new Int32Array(0), steps: 0, isSolved: false },
    solve: (rows, signs) =>
      solvePrimal({ ...settings, rows, signs, costs: signs.map((_, at) => params.C * weights[rows[at]]) }),
    decide: (machine, rows) => data.products(rows, machine.weights),
  }
  const solving = compose(binary, target, {
    scheme: params.multiClass,
    probability: params.probability,
    random,
    pacer,
    weights,
  })
  return yield* trainMachines(job, solving, ({ machines, ...composition }) => ({
    ...composition,
    ...machineState(machines, rowCount),
    planes: machines.map((machine) => ({
      coef: machine.weights.slice(0, count),
      intercept: constant * machine.weights[count],
    })),
  }))
}

export const learner = {
  train,
  attributes: ({ planes, steps }) => ({
    ...planeAttributes(planes),
    nIter: steps.reduce((most, taken) => Math.max(most, taken), 0),
  }),
  describe: describeMachines,
  predict: async (state, features, space) =>
    verdictOf(state, features.rowCount, await planeDecider(state.planes, features, space), space.pacer),
} satisfies Learner<typeof linearSvc, LinearSvcState>
