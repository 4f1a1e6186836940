// How the settings of a model are scored: on some rows during the search, and on the others once it is over.
import { CoppiceError } from '../../core/errors.ts'
import type { JsonObject } from '../../core/json.ts'
import { Pacer } from '../../core/pacer.ts'
import { Random } from '../../core/random.ts'
import type { Warning } from '../../core/warnings.ts'
import { plural } from '../../core/words.ts'
import { takeRows } from '../../table/column.ts'
import { presentLabelsOf } from '../../table/labels.ts'
import { splitRowsInSlices } from '../../table/split-rows.ts'
import type { Table } from '../../table/table.ts'
import type { Declaration } from '../algorithm.ts'
import type { FitOptions } from '../fit-options.ts'
import type { Fold } from '../selection/folds.ts'
import type { ScorerName } from '../selection/options.ts'
import { baselineOf, partOptions, poseProblem } from '../selection/problem.ts'
import type { Problem, ValidationOptions } from '../selection/problem.ts'
import type { FoldScore } from '../selection/score-fold.ts'
import { scoreFolds } from '../selection/score-folds.ts'
import { scoreGuessing, spreadOf } from '../selection/scoring.ts'

export type Scoring = ScorerName | 'silhouette'

export interface Judge {
  readonly scoring: Scoring
  /** Positions in the table. */
  readonly heldRows: Int32Array
  readonly features: readonly string[]
  readonly warnings: readonly Warning[]
  /** Never touches the held rows. Folds run at once, unless `report` is to hear the mean after each. */
  readonly score: (params: JsonObject, report?: (value: number) => void) => Promise<number>
  readonly scoreHeldRows: (params: JsonObject) => Promise<number>
  /** What guessing scores on the held rows. */
  readonly baseline?: number
}

type Options = FitOptions & ValidationOptions

/** Holds out a share of `rows` at random. */
export async function holdOut(
  rows: Int32Array,
  share: number,
  { seed = 0, signal }: FitOptions,
  strata?: Int32Array,
): Promise<Fold> {
  const count = Math.ceil(share * rows.length)
  if (rows.length - count < 2)
    throw new CoppiceError(
      'invalid-data',
      `Holding out ${share} of ${plural(rows.length, 'row')} leaves too few to search on.`,
    )
  const { kept, held } = await splitRowsInSlices(
    new Pacer(signal),
    rows.length,
    count,
    new Random(seed),
    strata,
  )
  return { train: kept.map((place) => rows[place]), test: held.map((place) => rows[place]) }
}

/** The held rows are set apart as the folds are: whole groups, the latest rows, or an even mix of classes. */
async function outerFold(
  declaration: Declaration,
  whole: Problem,
  options: Options,
  share: number,
): Promise<Fold> {
  const { table, method, task, target } = whole
  if (method === 'group' || method === 'time') {
    const parts = Math.min(Math.round(1 / share), 1000)
    const folds = Math.max(method === 'time' ? parts - 1 : parts, 2)
    return (await poseProblem(declaration, table, { ...options, folds, repeats: 1 })).folds.at(-1)!
  }
  const used = new Set(whole.folds.flatMap(({ train, test }) => [...train, ...test]))
  const rows = Int32Array.from(used).toSorted()
  const classes =
    task === 'classification' ? presentLabelsOf(takeRows(table.column(target), rows)) : undefined
  return holdOut(rows, share, options, classes?.codes)
}

function innerProblem(
  declaration: Declaration,
  whole: Problem,
  options: Options,
  { train }: Fold,
): Promise<Problem> {
  const places = new Int32Array(whole.table.rowCount).fill(-1)
  for (const [place, row] of train.entries()) places[row] = place
  const within = (rows: Int32Array) => rows.map((row) => places[row]).filter((place) => place >= 0)
  const folds =
    whole.method === 'given'
      ? whole.folds.map((fold) => ({ train: within(fold.train), test: within(fold.test) }))
      : options.folds
  return poseProblem(declaration, whole.table.take(train), { ...options, folds })
}

export async function crossValidatingJudge(
  declaration: Declaration,
  table: Table,
  options: Options,
  share: number,
): Promise<Judge> {
  const whole = await poseProblem(declaration, table, options)
  const outer = share > 0 ? await outerFold(declaration, whole, options, share) : undefined
  const problem = outer ? await innerProblem(declaration, whole, options, outer) : whole
  const { prepare, backend, threads, signal } = partOptions(options)[1]
  // This refuses folds that cannot give the score, before any trial is spent on them.
  await baselineOf(problem, signal)
  async function scoresOn(on: Problem, params: JsonObject, folds: readonly Fold[]): Promise<number[]> {
    const recipe = { algorithm: declaration.name, params, prepare }
    const outcomes: (FoldScore | CoppiceError)[] = []
    const tasks = folds.map((fold, index) => ({ recipe, fold, index }))
    await scoreFolds(on, tasks, {
      backend,
      threads,
      signal,
      onOutcome: ({ index }, outcome) => (outcomes[index] = outcome),
    })
    return outcomes.map((outcome) => {
      if (outcome instanceof CoppiceError) throw outcome
      return outcome.score
    })
  }
  const targets = table.withData([table.column(whole.target)])
  return {
    scoring: whole.scoring,
    features: whole.features,
    heldRows: outer?.test ?? new Int32Array(),
    warnings: [
      ...whole.warnings,
      ...problem.warnings.filter(({ code }) => !whole.warnings.some((known) => known.code === code)),
    ],
    baseline:
      outer &&
      scoreGuessing(targets.take(outer.train), targets.take(outer.test), whole.target, whole.scoring),
    async score(params, report) {
      if (!report) return spreadOf(await scoresOn(problem, params, problem.folds)).mean
      const scores: number[] = []
      for (const fold of problem.folds) {
        const { mean } = spreadOf(scores)
        if (!Number.isNaN(mean)) report(mean)
        scores.push(...(await scoresOn(problem, params, [fold])))
      }
      return spreadOf(scores).mean
    },
    scoreHeldRows: async (params) => (await scoresOn(whole, params, [outer!]))[0],
  }
}
