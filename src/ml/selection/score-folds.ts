// Scores many folds at once: on this thread, and on the crew's workers once the work proves long enough to need them.
import { toCoppiceError } from '../../core/errors.ts'
import type { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import type { Table } from '../../table/table.ts'
import { crew, hire } from './crew.ts'
import type { Hand } from './crew.ts'
import type { Fold } from './folds.ts'
import { scoreFold } from './score-fold.ts'
import type { FoldOptions, FoldProblem, FoldScore, ModelRecipe } from './score-fold.ts'

/** About as long as a worker takes to start. */
const WORTH_HIRING_MS = 200
/** Each worker holds a copy of the table. Beyond this, the kernels of one fit keep the cores busy anyway. */
const MOST_COPIED_CELLS = 2_000_000
const MOST_AT_ONCE = 8

export interface FoldTask {
  readonly recipe: ModelRecipe
  readonly fold: Fold
}

export interface FoldsOptions<Task> extends FoldOptions {
  /** Told of each task as it ends, in any order. To end them all, throw. */
  readonly onOutcome: (task: Task, outcome: FoldScore | CoppiceError) => void
  /** Asked just before a task starts. */
  readonly skips?: (task: Task) => boolean
}

// A search asks for a few short folds at a time, and they add up.
const msSpentOn = new WeakMap<Table, number>()

/** Tasks start in the order given. No score depends on which thread works it out. */
export async function scoreFolds<Task extends FoldTask>(
  { table, target, features, areChosen, weight, scoring, seed }: FoldProblem,
  tasks: readonly Task[],
  { onOutcome, skips, signal: given, threads, scoresTraining, backend }: FoldsOptions<Task>,
): Promise<void> {
  const problem = { table, target, features, areChosen, weight, scoring, seed }
  const failure = new AbortController()
  const signal = given ? AbortSignal.any([given, failure.signal]) : failure.signal
  const cores = threads ?? crew.hiring?.cores ?? 1
  const isSmall = table.rowCount * table.columns.length <= MOST_COPIED_CELLS
  const lanes = isSmall ? Math.min(cores, tasks.length, MOST_AT_ONCE) : 1
  const share = Math.max(Math.floor(cores / lanes), 1)
  const waiting = tasks.toReversed()
  const away = new Set<Promise<void>>()

  function next(): Task | undefined {
    while (waiting.length > 0 && skips?.(waiting.at(-1)!)) waiting.pop()
    return signal.aborted ? undefined : waiting.pop()
  }

  async function perform(task: Task, hand?: Hand): Promise<void> {
    const isAlone = !hand && (away.size === 0 || waiting.length === 0)
    const options = { scoresTraining, backend, signal, threads: isAlone ? threads : share }
    const { algorithm, params, prepare } = task.recipe
    const work = [problem, { algorithm, params, prepare }, task.fold, options] as const
    const outcome = await (hand ? hand.score(...work) : scoreFold(...work)).catch(toCoppiceError)
    try {
      if (!outcome) waiting.push(task)
      else if (!signal.aborted) onOutcome(task, outcome)
    } catch (error) {
      failure.abort(error)
    }
  }

  function handOut(): void {
    for (const hand of crew.hands) {
      // The last is kept for this thread, which has every core for it.
      const task = hand.isFree && away.size < lanes - 1 && waiting.length > 1 && next()
      if (!task) continue
      const errand = perform(task, hand).then(() => {
        away.delete(errand)
        handOut()
      })
      away.add(errand)
    }
  }

  const started = performance.now()
  const spent = msSpentOn.get(table) ?? 0
  const timer = setTimeout(() => hire(lanes - 1), Math.max(WORTH_HIRING_MS - spent, 0))
  crew.onFree.add(handOut)
  try {
    for (;;) {
      handOut()
      const task = next()
      if (task) await perform(task)
      else if (away.size > 0) await Promise.race(away)
      else break
    }
  } finally {
    clearTimeout(timer)
    crew.onFree.delete(handOut)
    msSpentOn.set(table, spent + performance.now() - started)
  }
  failure.signal.throwIfAborted()
  await new Pacer(given).checkpoint()
}
