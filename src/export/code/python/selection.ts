// Cross-validation, comparisons, curves and searches. With n_jobs, each runs on the Dask cluster if there is one.
import type { Json, JsonObject } from '../../../core/json.ts'
import { checkParams } from '../../../core/check-params.ts'
import type { Dimension, Space } from '../../../core/search-space.ts'
import { quote } from '../../../core/words.ts'
import type { Declaration } from '../../../ml/algorithm.ts'
import type { AlgorithmName } from '../../../ml/registry.ts'
import { declarationOf } from '../../../ml/selection/candidates.ts'
import { methodOf } from '../../../ml/selection/folds.ts'
import { scorers } from '../../../ml/selection/options.ts'
import type { FoldParams, ScorerName } from '../../../ml/selection/options.ts'
import { scorerFor } from '../../../ml/selection/scoring.ts'
import { trialLimit } from '../../../ml/tuning/options.ts'
import type { SearchParams } from '../../../ml/tuning/options.ts'
import { gridOf } from '../../../ml/tuning/samplers.ts'
import { Cube } from '../../../ml/tuning/space.ts'
import { spaceFor } from '../../../ml/tuning/tune.ts'
import { flat, prefixed } from '../layout.ts'
import type { Code } from '../layout.ts'
import { keywordOf, valueOf } from './estimators.ts'
import { examplesOf, poseQuestion, report, weightsOf } from './models.ts'
import type { Fitted, Question } from './models.ts'
import { pipelineCode } from './pipelines.ts'
import { NoEquivalent } from './script.ts'
import type { Script } from './script.ts'
import { assignment, call, columnOf, dict, list, literal, statement, text } from './syntax.ts'
import type { Keywords } from './syntax.ts'

const MODULE = 'sklearn.model_selection'

const scorerNames: Record<ScorerName, string> = {
  accuracy: 'accuracy',
  balancedAccuracy: 'balanced_accuracy',
  f1: 'f1_macro',
  mcc: 'matthews_corrcoef',
  rocAuc: 'roc_auc_ovr',
  averagePrecision: 'average_precision',
  logLoss: 'neg_log_loss',
  r2: 'r2',
  rmse: 'neg_root_mean_squared_error',
  mse: 'neg_mean_squared_error',
  mae: 'neg_mean_absolute_error',
}

const foldParamsOf = (script: Script) =>
  script.run.plan.params as FoldParams & { scoring: ScorerName | 'auto' }

function foldsCode(script: Script, { target, hasClasses }: Question, rows: string, params: FoldParams): Code {
  const { folds, groups, time, gap, shuffle } = params
  const method = methodOf(params, hasClasses)
  const repeats = shuffle && params.repeats > 1 ? literal(params.repeats) : undefined
  const given = [rows, literal(folds)]
  if (method === 'time')
    return call(script.helper('time_folds'), given, {
      time: time === null ? undefined : text(time),
      gap: gap > 0 ? literal(gap) : undefined,
    })
  if (method === 'group')
    return call(script.helper('group_folds'), [...given, literal(groups)], {
      shuffle: shuffle ? undefined : 'False',
      repeats,
    })
  if (!shuffle)
    return call(script.use(MODULE, method === 'kfold' ? 'KFold' : 'StratifiedKFold'), [literal(folds)])
  return call(script.helper('shuffled_folds'), given, {
    classes: method === 'stratified' ? text(target!) : undefined,
    repeats,
  })
}

/** The keywords that scikit-learn's selection functions share, and the sign that makes their scores the notebook's. */
function validation(script: Script, question: Question, rows = question.rows) {
  if (question.target === undefined)
    throw new NoEquivalent('scikit-learn searches only for models that have a target.')
  const params = foldParamsOf(script)
  const scorer = scorerFor(question.hasClasses ? 'classification' : 'regression', params.scoring)
  if (scorer === 'averagePrecision')
    throw new NoEquivalent('scikit-learn has no scorer for the average precision of named classes.')
  const { groups } = params
  const { numbers, categories } = question.features
  if (
    methodOf(params, question.hasClasses) === 'group' &&
    [...numbers.names, ...categories.names].includes(groups!)
  )
    script.differ(
      `Here ${quote(groups)} stays a feature. Leave it out of the model’s features for the notebook’s scores.`,
    )
  const weights = weightsOf(question, rows)
  const keywords: Keywords = {
    cv: foldsCode(script, question, rows, params),
    scoring: text(scorerNames[scorer]),
    n_jobs: '-1',
  }
  const weighing = { params: weights && dict([['model__sample_weight', weights]]) }
  return { keywords, weighing, sign: scorers[scorer].higherIsBetter ? '' : '-' }
}

function scoring(script: Script, question: Question, model: string): Code {
  const { keywords, weighing, sign } = validation(script, question)
  const given = [model, ...examplesOf(question, question.rows)]
  return prefixed(sign, call(script.use(MODULE, 'cross_val_score'), given, { ...keywords, ...weighing }))
}

export function writeCrossValidation(script: Script): void {
  const fitted = script.model()
  const scores = script.variable('scores')
  script.add(assignment(scores, scoring(script, fitted, fitted.name)))
  report(script, [
    ['mean', `float(${scores}.mean())`],
    ['scores', `${scores}.tolist()`],
  ])
}

interface Standing {
  readonly label: string
  readonly algorithm: AlgorithmName
  readonly params: JsonObject
  readonly prepare: JsonObject
  readonly mean: number | null
}

/** The models are those that the notebook's leaderboard scored. */
export function writeLeaderboard(script: Script): void {
  const { params } = script.run.plan
  const standings = ((script.run.result?.summary.models ?? []) as unknown as Standing[]).filter(
    ({ mean }) => mean !== null,
  )
  if (standings.length === 0) throw new NoEquivalent('It has no result yet.')
  const [target, weight] = [params.target, params.weight].map((name) => (name as string | null) ?? undefined)
  const predicted = target ?? script.input().table.columns.find(({ role }) => role === 'target')?.name
  const features = (params.features as string[] | null)?.filter(
    (name) => name !== predicted && name !== weight,
  )
  const question = poseQuestion(script, declarationOf(standings[0].algorithm), { target, weight, features })
  const pipelines = standings.flatMap(({ label, algorithm, prepare, params: given }) => {
    const declaration = declarationOf(algorithm)
    const recipe = {
      declaration,
      prepare,
      params: checkParams(algorithm, declaration.params, given) as JsonObject,
    }
    try {
      return [[label, pipelineCode(script, recipe, question.features)] as const]
    } catch (error) {
      if (!(error instanceof NoEquivalent)) throw error
      script.differ(error.message)
      return []
    }
  })
  const [models, name] = [script.variable('models'), script.variable()]
  script.add(
    assignment(models, dict(pipelines)),
    `${name} = {}`,
    `for name, model in ${models}.items():`,
    statement(prefixed('folds = ', scoring(script, question, 'model')), '    '),
    `    ${name}[name] = float(folds.mean())`,
    `print(${text(`${script.run.plan.cell.id}:`)}, ${name})`,
  )
}

/** Nothing, if scikit-learn lacks the setting or one of the values. */
function valuesOf(declaration: Declaration, param: string, values: readonly Json[]): Code | undefined {
  const codes = values.map((value) => valueOf(declaration, param, value))
  return codes.every((code) => code !== undefined) ? list(codes) : undefined
}

function writeCurve(script: Script, fitted: Fitted, name: string, settings: Keywords): void {
  const { keywords, weighing, sign } = validation(script, fitted)
  const given = [fitted.name, ...examplesOf(fitted, fitted.rows)]
  const curve = call(script.use(MODULE, name), given, { ...settings, ...keywords, ...weighing })
  script.add(assignment('*_, train, test', curve))
  report(
    script,
    ['train', 'test'].map((part) => [part, `${sign ? `(-${part})` : part}.mean(axis=1).tolist()`]),
  )
}

export function writeLearningCurve(script: Script): void {
  const { sizes, shuffle } = script.run.plan.params as { sizes: number[]; shuffle: boolean }
  script.differ('scikit-learn picks its own rows for each size.')
  const shares = sizes.every((size) => size <= 1)
    ? sizes.map((size) => (size === 1 ? '1.0' : String(size)))
    : sizes.map(String)
  writeCurve(script, script.model(), 'learning_curve', {
    train_sizes: list(shares),
    ...(shuffle && { shuffle: 'True', random_state: script.seed }),
  })
}

export function writeValidationCurve(script: Script): void {
  const fitted = script.model()
  const { param, points } = (script.run.result?.summary ?? {}) as {
    param?: string
    points: { value: Json }[]
  }
  if (param === undefined) throw new NoEquivalent('It has no result yet.')
  const range = valuesOf(
    fitted.declaration,
    param,
    points.map(({ value }) => value),
  )
  if (!range) throw new NoEquivalent(`scikit-learn cannot vary ${param} in this way.`)
  writeCurve(script, fitted, 'validation_curve', {
    param_name: text(`model__${keywordOf(fitted.declaration, param)}`),
    param_range: range,
  })
}

function distributionOf(
  script: Script,
  declaration: Declaration,
  param: string,
  dimension: Dimension,
): Code | undefined {
  if (dimension.type === 'choice') return valuesOf(declaration, param, dimension.values)
  if (keywordOf(declaration, param) === undefined) return undefined
  const { type, low, high, log } = dimension
  if (type === 'integer' && log) return `np.unique(np.geomspace(${low}, ${high}, 30).round().astype(int))`
  if (type === 'integer') return `range(${low}, ${high + 1})`
  return `${script.use('scipy', 'stats')}.${log ? `loguniform(${low}, ${high})` : `uniform(${low}, ${high - low})`}`
}

/** The rows to search on and the rows held out, as in the notebook. */
function heldOut(script: Script, fitted: Fitted, share: number): [string, string?] {
  const { rows, target, hasClasses } = fitted
  if (share === 0) return [rows]
  const [searched, held] = [script.variable('rows'), script.variable('held')]
  const params = foldParamsOf(script)
  const method = methodOf(params, hasClasses)
  if (method === 'group' || method === 'time') {
    const parts = Math.min(Math.round(1 / share), 1000)
    const folds = foldsCode(script, fitted, rows, {
      ...params,
      folds: Math.max(method === 'time' ? parts - 1 : parts, 2),
      repeats: 1,
    })
    script.add(
      `train, test = ${flat(folds)}[-1]`,
      `${searched}, ${held} = ${rows}.iloc[train], ${rows}.iloc[test]`,
    )
  } else {
    const classes = hasClasses ? [columnOf(rows, target!)] : []
    script.add(
      assignment(
        `${searched}, ${held}`,
        call(script.helper('split_rows'), [rows, literal(share), ...classes]),
      ),
    )
  }
  return [searched, held]
}

export async function writeSearch(script: Script): Promise<void> {
  const fitted = script.model()
  const { declaration, features } = fitted
  if (fitted.target === undefined)
    throw new NoEquivalent('scikit-learn searches only for models that have a target.')
  const params = script.run.plan.params as SearchParams & { space: JsonObject; testSize: number }
  const { sampler, pruner, seconds, patience } = params
  const featureCount =
    features.numbers.names.length + features.categories.names.length + features.texts.length
  let space: Space = spaceFor(
    declaration,
    fitted.params,
    featureCount,
    Object.keys(params.space).length > 0 ? params.space : undefined,
  )
  if (sampler === 'grid') space = gridOf(await Cube.of(space), params.gridSteps).space
  const settings = Object.entries(space).flatMap(([param, dimension]) => {
    const code = distributionOf(script, declaration, param, dimension)
    if (code === undefined)
      script.differ(`scikit-learn cannot search ${param} in this way, so that is left out.`)
    return code === undefined ? [] : [[`model__${keywordOf(declaration, param)}`, code] as const]
  })
  const gridSize = Object.values(space).reduce(
    (size, own) => size * (own.type === 'choice' ? own.values.length : Infinity),
    1,
  )
  const trials =
    (script.run.result?.summary.trials as number | undefined) ??
    trialLimit({ ...params, seconds: null, patience: null }, gridSize)
  const isWholeGrid = sampler === 'grid' && trials >= gridSize
  if (!isWholeGrid) script.differ(`scikit-learn tries ${trials} settings of its own, at random.`)
  if (pruner !== 'none' || seconds !== null || patience !== null)
    script.differ('No trial is pruned, and the search does not end early.')

  const [rows, held] = heldOut(script, fitted, params.testSize)
  const { keywords, sign } = validation(script, fitted, rows)
  const search = script.variable('search')
  const own = isWholeGrid ? {} : { n_iter: literal(trials), random_state: script.seed }
  script.add(
    assignment(
      search,
      call(
        script.use(MODULE, isWholeGrid ? 'GridSearchCV' : 'RandomizedSearchCV'),
        [fitted.name, dict(settings)],
        { ...own, ...keywords },
      ),
    ),
    statement(
      call(`${search}.fit`, examplesOf(fitted, rows), { model__sample_weight: weightsOf(fitted, rows) }),
    ),
  )
  report(script, [
    ['bestParams', `${search}.best_params_`],
    ['bestScore', `${sign}float(${search}.best_score_)`],
    ...(held
      ? [['heldOutScore', `${sign}${flat(call(`${search}.score`, examplesOf(fitted, held)))}`] as const]
      : []),
  ])
}
