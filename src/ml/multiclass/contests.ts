// Makes a classifier of any learner that tells two sides apart: one machine for each pair of classes, or for each class
// against the rest.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { itemsAt, placesWhere } from '../../core/places.ts'
import { sequence } from '../../core/random.ts'
import type { Random } from '../../core/random.ts'
import { inSlices } from '../../core/slices.ts'
import { formatCount } from '../../core/words.ts'
import type { ClassTarget } from '../algorithm.ts'
import { fitSigmoid } from './platt.ts'
import type { Sigmoid } from './platt.ts'

const FOLDS = 5
const MOST_PAIRED_CLASSES = 200

export type Scheme = 'ovo' | 'ovr'

/** The class that a machine's positive values stand for, and the other, unless that is all the rest. */
export type Contest = readonly [positive: number, negative?: number]

/** In scikit-learn's order, and with its signs. */
export function contestsOf(scheme: Scheme, classCount: number): Contest[] {
  if (classCount <= 2) return classCount === 2 ? [[1, 0]] : []
  const classes = [...sequence(classCount)]
  if (scheme === 'ovr') return classes.map((positive) => [positive])
  return classes.flatMap((positive) =>
    classes.slice(positive + 1).map((negative): Contest => [positive, negative]),
  )
}

/** The training of one machine. A step's `machine` is called, if at all, before training goes on. */
export type Solving<Machine> = AsyncGenerator<
  { readonly progress: number; readonly label: string; readonly machine: () => Machine },
  Machine,
  void
>

export interface BinaryLearner<Machine> {
  /** Stands for a machine whose turn has not come. */
  readonly blank: Machine
  /** `signs` has 1 or −1 for each of the training rows listed. */
  solve(rows: Int32Array, signs: Float64Array): Solving<Machine>
  /** The decision values of some training rows. */
  decide(machine: Machine, rows: Int32Array): Promise<Float64Array>
}

export interface Composition {
  readonly scheme: Scheme
  readonly classCount: number
  /** For each contest, where there are probabilities. */
  readonly sigmoids?: readonly Sigmoid[]
}

export interface Composed<Machine> extends Composition {
  /** For each contest. */
  readonly machines: readonly Machine[]
}

export interface ComposeOptions {
  readonly scheme: Scheme
  readonly probability: boolean
  readonly random: Random
  readonly pacer: Pacer
  /** How much each row counts towards the probabilities. */
  readonly weights: Float64Array
}

function sidesOf([positive, negative]: Contest, codes: Int32Array) {
  const rows = placesWhere(
    codes.length,
    (row) => negative === undefined || codes[row] === positive || codes[row] === negative,
  )
  return {
    rows,
    signs: new Float64Array(rows.length).map((_, at) => (codes[rows[at]] === positive ? 1 : -1)),
  }
}

/** Each row's decision value from a machine that did not see it. Each fold has its share of both sides. */
async function* heldOutDecisions<Machine>(
  learner: BinaryLearner<Machine>,
  rows: Int32Array,
  signs: Float64Array,
  { random, pacer }: ComposeOptions,
): AsyncGenerator<number, Float64Array> {
  const folds = new Uint8Array(rows.length)
  await pacer.checkpoint()
  const order = random.permutation(rows.length)
  let dealt = 0
  for (const side of [1, -1]) {
    await inSlices(pacer, order.length, (from, to) => {
      for (let at = from; at < to; at++) if (signs[order[at]] === side) folds[order[at]] = dealt++ % FOLDS
    })
  }
  const decisions = new Float64Array(rows.length)
  for (let fold = 0; fold < Math.min(FOLDS, rows.length); fold++) {
    const taught = placesWhere(rows.length, (place) => folds[place] !== fold)
    const solving = learner.solve(itemsAt(rows, taught), itemsAt(signs, taught))
    await pacer.checkpoint()
    let next = await solving.next()
    for (; !next.done; next = await solving.next()) yield (fold + next.value.progress) / FOLDS
    const held = placesWhere(rows.length, (place) => folds[place] === fold)
    const values = await learner.decide(next.value, itemsAt(rows, held))
    held.forEach((place, at) => (decisions[place] = values[at]))
  }
  return decisions
}

export async function* compose<Machine>(
  learner: BinaryLearner<Machine>,
  { codes, classCount }: ClassTarget,
  options: ComposeOptions,
): Solving<Composed<Machine>> {
  const { scheme, probability, pacer, weights } = options
  if (scheme === 'ovo' && classCount > MOST_PAIRED_CLASSES) {
    throw new CoppiceError(
      'limit-exceeded',
      `A machine for each pair of classes is possible for up to ${MOST_PAIRED_CLASSES} classes, but there are ${formatCount(classCount)}. ` +
        'Set multiClass to "ovr", or for amounts use a regressor.',
    )
  }
  const contests = contestsOf(scheme, classCount)
  const machines = contests.map(() => learner.blank)
  const composed = { scheme, classCount, machines }
  const solves = contests.length * (probability ? 1 + FOLDS : 1)
  yield { progress: 0, label: 'starting', machine: () => composed }
  for (const [index, contest] of contests.entries()) {
    const { rows, signs } = sidesOf(contest, codes)
    const lead = contests.length > 1 ? `boundary ${index + 1} of ${contests.length}, ` : ''
    await pacer.checkpoint()
    const solving = learner.solve(rows, signs)
    await pacer.checkpoint()
    let next = await solving.next()
    for (; !next.done; next = await solving.next()) {
      const { progress, label, machine } = next.value
      yield {
        progress: (index + progress) / solves,
        label: lead + label,
        machine: () => ({ ...composed, machines: machines.with(index, machine()) }),
      }
    }
    machines[index] = next.value
  }
  if (!probability) return composed

  // The sigmoid's prior counts rows, so it must not depend on the weights' units.
  const meanWeight = weights.reduce((sum, weight) => sum + weight) / weights.length
  const sigmoids = []
  for (const [index, contest] of contests.entries()) {
    const { rows, signs } = sidesOf(contest, codes)
    const folding = heldOutDecisions(learner, rows, signs, options)
    let next = await folding.next()
    for (; !next.done; next = await folding.next()) {
      yield {
        progress: (contests.length + FOLDS * (index + next.value)) / solves,
        label: 'fitting probabilities',
        machine: () => composed,
      }
    }
    sigmoids.push(
      await fitSigmoid(
        next.value,
        signs,
        itemsAt(weights, rows).map((weight) => weight / meanWeight),
        pacer,
      ),
    )
  }
  return { ...composed, sigmoids }
}
