import { sequence } from '../../core/random.ts'
import { formatNumber } from '../../core/words.ts'
import { summarise } from '../../table/summary.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { Solving } from '../multiclass/contests.ts'
import type { svr } from './declarations.ts'
import { kernelAttributes, kernelDecider, kernelState, setUpKernel } from './kernel-model.ts'
import type { KernelState } from './kernel-model.ts'
import { describeMachines, meanWeightOf, roundedCost, trainMachines, weightsOf } from './machines.ts'
import { solveDual } from './smo.ts'
import type { KernelMachine } from './smo.ts'

const ROWS_PER_BATCH = 2 ** 14

/** C and epsilon are in the target's units, and their defaults suit a target whose spread is about 1. */
function warnOfUnits(job: Job<typeof svr>): void {
  const {
    params: { C, epsilon, kernel },
    target,
    warn,
  } = job
  const meanWeight = meanWeightOf(job)
  const spread = Math.sqrt(summarise(target).variance)
  // A linear kernel on columns in large units can climb steeply however small C is.
  const isStiff = kernel !== 'linear' && spread > 2 * C * meanWeight * Math.sqrt(target.length)
  if (!isStiff && !(spread > 0 && epsilon > 2 * spread)) return
  const cause = isStiff
    ? `a C of ${formatNumber(C)} lets the curve bend too little`
    : `a tube of ${formatNumber(epsilon)} holds nearly every row`
  warn({
    code: 'target-units',
    message: `The target varies by about ${formatNumber(spread, 3)}, so ${cause}. Set C and epsilon in the target’s units.`,
    remedy: {
      label: 'Suit them to the target',
      params: { C: roundedCost(spread / meanWeight), epsilon: Number((spread / 10).toPrecision(1)) },
    },
  })
}

async function* alone(solving: Solving<KernelMachine>): Solving<{ machines: KernelMachine[] }> {
  let next = await solving.next()
  for (; !next.done; next = await solving.next()) {
    const { machine } = next.value
    yield { ...next.value, machine: () => ({ machines: [machine()] }) }
  }
  return { machines: [next.value] }
}

async function* train(job: Job<typeof svr>): Training<KernelState> {
  const { params, target, space } = job
  const { kernel, points, settings } = await setUpKernel(job)
  warnOfUnits(job)
  const highs = weightsOf(job).map((weight) => params.C * weight)
  const problem = {
    rows: sequence(target.length),
    lows: highs.map((high) => -high),
    highs,
    epsilon: params.epsilon,
    coefs: new Float64Array(target.length),
    residuals: target.slice(),
  }
  return yield* trainMachines(job, alone(solveDual(space, points, problem, settings)), ({ machines }) =>
    kernelState(job, kernel, machines),
  )
}

export const learner = {
  train,
  attributes: (state) => ({
    ...kernelAttributes(state),
    nSupport: [state.support.length],
    dualCoef: [Array.from(state.machines[0].coefs)],
    nIter: state.steps[0],
  }),
  describe: describeMachines,
  async predict(state, features, space) {
    const decide = await kernelDecider(state, features, space)
    const values = new Float64Array(features.rowCount)
    for (let first = 0; first < values.length; first += ROWS_PER_BATCH) {
      values.set((await decide(first, Math.min(first + ROWS_PER_BATCH, values.length)))[0], first)
    }
    return { values }
  },
} satisfies Learner<typeof svr, KernelState>
