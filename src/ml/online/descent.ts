// Stochastic gradient descent, a row at a time, on one machine for each output.
import { CoppiceError } from '../../core/errors.ts'
import { sequence } from '../../core/random.ts'
import { inSlices } from '../../core/slices.ts'
import { formatCount, formatNumber, plural } from '../../core/words.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Job, Training } from '../algorithm.ts'
import { footingOf } from '../linear/design.ts'
import { notConverged } from '../linear/linear-model.ts'
import type { LinearState } from '../linear/linear-model.ts'
import type { OnlineDeclaration } from './declarations.ts'
import { lossNamed } from './losses.ts'
import type { OnlineParams } from './losses.ts'
import { Machine } from './machine.ts'
import { Monitor } from './monitor.ts'
import type { StreamRecord } from './monitor.ts'
import { rowsOf } from './rows.ts'

const PRODUCTS_PER_SLICE = 2 ** 18
const PRODUCTS_PER_ROW = 64
// A word's coefficient moves only on the few rows that have it, so the intercept must not race ahead.
const SPARSE_INTERCEPT_PACE = 0.01
// A slope this many times the largest target comes only of steps that overshoot further each time.
const RUNAWAY = 1e9

export interface OnlineState extends LinearState {
  readonly stream: StreamRecord
  /** The mean loss and penalty in each pass, averaged over the outputs. */
  readonly passLosses: readonly number[]
}

/** All that differs between a classifier and a regressor. */
export interface Problem {
  readonly fixed: Pick<LinearState, 'link' | 'margins'>
  readonly outputCount: number
  readonly epsilon: number
  /** The size of the largest target, and of an error that is as bad as knowing nothing. */
  readonly largestTarget: number
  readonly fullError: number
  targetOf(row: number, output: number): number
  weightOf(row: number, output: number): number
  errorOf(row: number, scores: Float64Array): number
}

/** The rate for the step of this number, from 1. */
async function scheduleOf(params: OnlineParams): Promise<(step: number) => number> {
  const { learningRate, eta0, alpha, powerT } = params
  const { pow } = await loadMaths()
  if (learningRate === 'invscaling') return (step) => eta0 / pow(step, powerT)
  if (learningRate !== 'optimal') return () => eta0
  if (alpha === 0) {
    throw new CoppiceError(
      'invalid-parameter',
      'The learningRate "optimal" is one over alpha times the step, so alpha must be above 0; got 0.',
    )
  }
  // The first step is about as large as a coefficient is expected to become.
  const headStart = 1 / (Math.sqrt(1 / Math.sqrt(alpha)) * alpha)
  return (step) => 1 / (alpha * (headStart + step - 1))
}

function diverged({ learningRate, eta0 }: OnlineParams): CoppiceError {
  const slower =
    learningRate === 'optimal'
      ? 'lower the learning rate (choose the learningRate "constant", with a small eta0)'
      : `lower the learning rate (eta0 is ${formatNumber(eta0)}; try ${formatNumber(eta0 / 10)})`
  return new CoppiceError(
    'invalid-data',
    `Training diverged: the coefficients grew without bound. Scale the columns, or ${slower}.`,
  )
}

/** A machine that has settled keeps its last loss. */
function meanLosses(machines: readonly Machine[]): number[] {
  const length = Math.max(...machines.map(({ objectives }) => objectives.length))
  const lossIn = (pass: number, { objectives }: Machine) => objectives[Math.min(pass, objectives.length - 1)]
  return Array.from(
    { length },
    (_, pass) => machines.reduce((sum, machine) => sum + lossIn(pass, machine), 0) / machines.length,
  )
}

export async function* descend(job: Job<OnlineDeclaration>, problem: Problem): Training<OnlineState> {
  const { params, features, space, random, warn } = job
  const { rowCount, count: featureCount } = features
  const { maxIter, shuffle } = params
  const rateAt = await scheduleOf(params)
  const loss = lossNamed(params.loss, problem.epsilon, await loadMaths())
  const rows = await rowsOf(features, space)
  const footing = await footingOf(job, false)
  const interceptPace = Number(params.fitIntercept) * (rows.isSparse ? SPARSE_INTERCEPT_PACE : 1)
  const machines = Array.from(
    { length: problem.outputCount },
    () => new Machine({ params, loss, featureCount, interceptPace }),
  )
  const monitor = new Monitor(rowCount, problem.fullError, params)
  const scores = new Float64Array(machines.length)
  const steepest = RUNAWAY * Math.max(problem.largestTarget, 1)
  let step = 0

  function learnFrom(index: number): void {
    const row = rows.at(index)
    const rate = rateAt(++step)
    for (let output = 0; output < machines.length; output++) {
      const machine = machines[output]
      if (machine.isSettled) continue
      const score = (scores[output] = machine.score(row))
      const target = problem.targetOf(index, output)
      if (!Number.isFinite(score) || Math.abs(loss.slope(score, target)) > steepest) throw diverged(params)
      machine.learn(row, score, target, problem.weightOf(index, output), rate)
    }
    if (step <= rowCount) monitor.add(problem.errorOf(index, scores))
  }

  function snapshot() {
    const coefficients = machines.map((machine) => machine.coefficients())
    const levels = machines.map(({ intercept }) => intercept)
    const passLosses = meanLosses(machines)
    if (![...coefficients, levels, passLosses].every((list) => list.every(Number.isFinite)))
      throw diverged(params)
    return {
      state: { ...problem.fixed, ...footing, coefficients, levels, passLosses, stream: monitor.record() },
    }
  }

  const order = sequence(rowCount)
  const rowsPerSlice = Math.ceil(
    PRODUCTS_PER_SLICE / ((rows.entryCount / rowCount + PRODUCTS_PER_ROW) * machines.length),
  )
  const isSettled = () => machines.every((machine) => machine.isSettled)
  for (let pass = 1; pass <= maxIter && !isSettled(); pass++) {
    if (shuffle)
      await inSlices(space.pacer, rowCount, (from, to) =>
        random.shufflePart(order, rowCount - to, rowCount - from),
      )
    const rowsPerReport = pass === 1 ? monitor.stride : rowCount
    for (let first = 0; first < rowCount; first += rowsPerReport) {
      const end = Math.min(first + rowsPerReport, rowCount)
      const learnSlice = (from: number, to: number) => {
        for (let at = from; at < to; at++) learnFrom(order[first + at])
      }
      await inSlices(space.pacer, end - first, learnSlice, rowsPerSlice)
      if (end === rowCount) for (const machine of machines) if (!machine.isSettled) machine.endPass(rowCount)
      const label = pass === 1 ? `row ${formatCount(end)}` : `pass ${pass}`
      yield { progress: (pass - 1 + end / rowCount) / maxIter, label, snapshot }
    }
  }
  // A single pass is a stream, which is not meant to settle.
  if (maxIter > 1 && params.tol !== null && !isSettled()) {
    const message = `The loss was still falling after ${plural(maxIter, 'pass', 'passes')}.`
    warn({ ...notConverged(maxIter), message })
  }
  return snapshot()
}
