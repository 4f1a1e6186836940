import { ownValue } from '../../../core/json.ts'
import type { JsonObject } from '../../../core/json.ts'
import type { ParamValues } from '../../../core/params.ts'
import type { Warning } from '../../../core/warnings.ts'
import type { FamilyName } from '../../../core/comparing-terms.ts'
import type { Progress } from '../../../ml/fit-options.ts'
import type { AlgorithmName } from '../../../ml/registry.ts'
import { candidatesFor, declarationOf, families, recipesOf } from '../../../ml/selection/candidates.ts'
import { checkTask, contendersOf, standInOn } from '../../../ml/selection/compare.ts'
import { traceParam, traceSizes } from '../../../ml/selection/curves.ts'
import type { Curve } from '../../../ml/selection/curves.ts'
import { race } from '../../../ml/selection/leaderboard.ts'
import type { Leaderboard, Standing } from '../../../ml/selection/leaderboard.ts'
import type { validationSchema } from '../../../ml/selection/options.ts'
import { partOptions, poseProblem } from '../../../ml/selection/problem.ts'
import type { Problem } from '../../../ml/selection/problem.ts'
import type { Spread } from '../../../ml/selection/scoring.ts'
import { madeWhenRead } from '../../../ml/trees/tree.ts'
import { tableFrom } from '../../../table/table-from.ts'
import type { Table } from '../../../table/table.ts'
import { foldsPicture, leaderboardPicture } from '../../pictures/comparing/board.ts'
import { learningPicture, validationPicture } from '../../pictures/comparing/curve.ts'
import type { PictureBase } from '../../pictures/shapes.ts'
import type { RunStep, StepContext, StepResult } from '../../step.ts'
import type { schemas } from './declarations.ts'
import { variedIn } from './varied.ts'
import { refitBackend } from '../refit-backend.ts'

const MOST_FOLD_COLUMNS = 1000

type Context = StepContext<typeof validationSchema>
type Question = Pick<ParamValues<typeof schemas.find>, 'target' | 'features' | 'weight' | 'task'>

function validationOf({ params, seed, signal }: Context) {
  return { ...partOptions(params)[0], seed, signal }
}

/** The input model's recipe, and the problem of its training rows. */
async function refitting(context: Context) {
  const { model, table, options: { features, weight, prepare } = {} } = context.inputs.model()
  const { algorithm, params } = model
  const declaration = declarationOf(algorithm as AlgorithmName)
  const options = { target: model.data.target?.name, features, weight, params, ...validationOf(context) }
  const problem = await poseProblem(declaration, table, options)
  return {
    declaration,
    problem,
    recipe: { algorithm, params, prepare, label: declaration.title },
    known: model.warnings,
  }
}

function posing(context: Context & { readonly params: Question }): Promise<Problem> {
  const { params, inputs, cell } = context
  const [target, weight] = [params.target ?? undefined, params.weight ?? undefined]
  const standIn = standInOn(inputs.table(), cell.op, { target, task: params.task })
  // The form offers every column, the target among them.
  const predicted = target ?? inputs.table().columns.find(({ role }) => role === 'target')?.name
  const features = params.features?.filter((name) => name !== predicted && name !== weight)
  return poseProblem(standIn, inputs.table(), { target, features, weight, ...validationOf(context) })
}

type State = Progress & { readonly warnings: readonly Warning[] }

/** Runs work that tells of its state, and pictures each. `known` are the warnings that the model's own cell shows. */
async function live<Told extends State>(
  { report, backend, threads, signal }: Context,
  work: (options: {
    backend: Context['backend']
    threads?: number
    signal: AbortSignal
    onUpdate: (state: Told) => void
  }) => Promise<Told>,
  describe: (
    state: Told,
  ) => Pick<StepResult, 'summary'> & Partial<Pick<StepResult, 'outputs'>> & { readonly picture: PictureBase },
  known: readonly Warning[] = [],
): Promise<StepResult> {
  function resultOf(state: Told): StepResult {
    const { picture, summary, outputs = {} } = describe(state)
    const warnings = state.warnings.filter(({ code }) => !known.some((other) => other.code === code))
    return { outputs, summary, headline: picture.finding, warnings, detail: picture }
  }
  const onUpdate = (state: Told) =>
    void report({ progress: state.progress, label: state.label, interim: resultOf(state) })
  return resultOf(await work({ backend: refitBackend(backend), threads, signal, onUpdate }))
}

/** JSON has no NaN. */
function figuresOf({ mean, std, scores }: Spread): JsonObject {
  const figure = (value: number) => (Number.isNaN(value) ? null : value)
  return { mean: figure(mean), std: figure(std), scores: scores.map(figure) }
}

export const crossValidate: RunStep<typeof validationSchema> = async (context) => {
  const { problem, recipe, known } = await refitting(context)
  const picture = foldsPicture(problem, context.params)
  const describe = (board: Leaderboard) => ({
    picture: picture(board),
    summary: {
      ...figuresOf(board.models[0]),
      scoring: board.scoring,
      baseline: board.baseline.mean,
      method: problem.method,
    },
  })
  return live<Leaderboard>(context, (options) => race(problem, [recipe], options), describe, known)
}

function standingSummary(model: Standing): JsonObject {
  const { label, algorithm, params = {}, prepare = {}, status, error } = model
  return {
    label,
    algorithm,
    params: params as JsonObject,
    prepare,
    status,
    ...figuresOf(model),
    ...(error && { error }),
  }
}

/** A line for each model, in rank, and one for guessing. */
function boardTable({ models, baseline, scoring }: Leaderboard): Table {
  const guessing = { ...baseline, label: 'Guessing', status: 'baseline', seconds: NaN }
  const lines: (Spread & Partial<Omit<Standing, 'status'>> & { status: string })[] = [...models, guessing]
  const folds = baseline.scores.map((_, fold) => [
    `fold${fold + 1}`,
    lines.map(({ scores }) => scores[fold] ?? NaN),
  ])
  return tableFrom({
    model: lines.map(({ label }) => label),
    algorithm: lines.map(({ algorithm }) => algorithm),
    params: lines.map(({ params }) => params && JSON.stringify(params)),
    [scoring]: lines.map(({ mean }) => mean),
    std: lines.map(({ std }) => std),
    seconds: lines.map(({ seconds }) => seconds),
    status: lines.map(({ status }) => status),
    ...(folds.length <= MOST_FOLD_COLUMNS && Object.fromEntries(folds)),
  })
}

function boardOf(problem: Problem, { params }: Context & { readonly params: Question }) {
  return (board: Leaderboard) => ({
    picture: leaderboardPicture(problem, params, board),
    outputs: madeWhenRead({ leaderboard: () => boardTable(board) }),
    summary: {
      scoring: board.scoring,
      baseline: board.baseline.mean,
      best: board.best ? standingSummary(board.best) : null,
      models: board.models.map(standingSummary),
    },
  })
}

export const compare: RunStep<typeof schemas.compare> = async (context) => {
  const problem = await posing(context)
  const isFamily = (model: unknown): model is FamilyName =>
    typeof model === 'string' && ownValue(families, model) !== undefined
  const contenders = await contendersOf(
    context.params.models.map((model) => (isFamily(model) ? recipesOf(model, problem)[0] : model)),
  )
  checkTask(contenders, problem.task)
  return live<Leaderboard>(
    context,
    (options) => race(problem, contenders, options),
    boardOf(problem, context),
  )
}

export const find: RunStep<typeof schemas.find> = async (context) => {
  const problem = await posing(context)
  const { seconds } = context.params
  return live<Leaderboard>(
    context,
    (options) => race(problem, candidatesFor(problem), { ...options, seconds }),
    boardOf(problem, context),
  )
}

function curveSummary({ scoring, baseline, points, best }: Curve): JsonObject {
  return {
    scoring,
    baseline: baseline.mean,
    best: best?.value ?? null,
    points: points.map(({ value, train, test }) => ({
      value,
      train: figuresOf(train),
      test: figuresOf(test),
    })),
  }
}

export const learningCurve: RunStep<typeof schemas.learning> = async (context) => {
  const { problem, recipe, known } = await refitting(context)
  const { sizes, shuffle } = context.params
  const describe = (curve: Curve) => ({
    picture: learningPicture(problem, curve),
    summary: curveSummary(curve),
  })
  return live<Curve>(
    context,
    (options) => traceSizes(problem, recipe, sizes, shuffle, options),
    describe,
    known,
  )
}

export const validationCurve: RunStep<typeof schemas.validation> = async (context) => {
  const { declaration, problem, recipe, known } = await refitting(context)
  const varied = variedIn(context.inputs.model(), context.params)
  const describe = (curve: Curve) => ({
    picture: validationPicture(curve, varied.param, varied.spec!, recipe.params[varied.param]),
    summary: { param: varied.param, ...curveSummary(curve) },
  })
  return live<Curve>(
    context,
    (options) => traceParam(problem, declaration, recipe, varied, options),
    describe,
    known,
  )
}
