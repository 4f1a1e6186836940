import { kernelSums } from '../../compute/kernel-rows.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { compose, contestsOf } from '../multiclass/contests.ts'
import type { BinaryLearner, Composition } from '../multiclass/contests.ts'
import { verdictOf } from '../multiclass/verdict.ts'
import type { svc } from './declarations.ts'
import { kernelAttributes, kernelDecider, kernelState, setUpKernel } from './kernel-model.ts'
import type { KernelState } from './kernel-model.ts'
import { describeMachines, trainMachines, weightsOf } from './machines.ts'
import { solveDual } from './smo.ts'
import type { KernelMachine } from './smo.ts'

interface SvcState extends KernelState, Composition {
  readonly breakTies: boolean
  /** The class of each support vector. They are in order of class. */
  readonly supportCodes: Int32Array
}

async function* train(job: Job<typeof svc>): Training<SvcState> {
  const { params, target, space, random } = job
  const { codes } = target
  const { kernel, points, settings } = await setUpKernel(job)
  const weights = weightsOf(job)
  const binary: BinaryLearner<KernelMachine> = {
    blank: { rows: new Int32Array(0), coefs: new Float64Array(0), intercept: 0, steps: 0, isSolved: false },
    solve(rows, signs) {
      const [lows, highs] = [new Float64Array(rows.length), new Float64Array(rows.length)]
      for (let at = 0; at < rows.length; at++) {
        const bounds = signs[at] > 0 ? highs : lows
        bounds[at] = signs[at] * params.C * weights[rows[at]]
      }
      return solveDual(
        space,
        points,
        { rows, lows, highs, epsilon: 0, coefs: new Float64Array(rows.length), residuals: signs.slice() },
        settings,
      )
    },
    decide: async (machine, rows) =>
      (await kernelSums(space, points, [machine], rows))[0].map((sum) => sum + machine.intercept),
  }
  const solving = compose(binary, target, {
    scheme: params.multiClass,
    probability: params.probability,
    random,
    pacer: space.pacer,
    weights,
  })
  return yield* trainMachines(job, solving, async ({ machines, ...composition }) => {
    const state = await kernelState(job, kernel, machines, (support) =>
      support.toSorted((a, b) => codes[a] - codes[b]),
    )
    return {
      ...state,
      ...composition,
      breakTies: params.breakTies,
      supportCodes: state.support.map((row) => codes[row]),
    }
  })
}

/** Among pairs, a support vector has a coefficient for each class but its own. Otherwise it has one for each machine. */
function dualCoefOf({ scheme, classCount, machines, supportCodes }: SvcState): number[][] {
  const table = Array.from({ length: scheme === 'ovo' ? classCount - 1 : machines.length }, () =>
    Array.from(supportCodes, () => 0),
  )
  contestsOf(scheme, classCount).forEach(([positive, negative], index) => {
    machines[index].rows.forEach((place, at) => {
      const own = supportCodes[place]
      const rival = negative === undefined ? undefined : positive + negative - own
      table[rival === undefined ? index : rival - Number(rival > own)][place] = machines[index].coefs[at]
    })
  })
  return table
}

export const learner = {
  train,
  attributes(state) {
    const { classCount, supportCodes, steps, sigmoids = [] } = state
    return {
      ...kernelAttributes(state),
      nSupport: Array.from(
        { length: classCount },
        (_, code) => supportCodes.filter((own) => own === code).length,
      ),
      dualCoef: dualCoefOf(state),
      nIter: [...steps],
      probA: sigmoids.map(({ a }) => a),
      // scikit-learn's sigmoid for two classes is that of the first, whose decision value has the other sign.
      probB: sigmoids.map(({ b }) => (classCount === 2 ? -b : b)),
    }
  },
  describe: describeMachines,
  predict: async (state, features, space) =>
    verdictOf(state, features.rowCount, await kernelDecider(state, features, space), space.pacer),
} satisfies Learner<typeof svc, SvcState>
