// Folds and scorers, which cross-validation and searches share. With n_jobs, they run on the Dask cluster if there is one.
import { quote } from '../../../core/words.ts'
import { methodOf } from '../../../ml/selection/folds.ts'
import { scorers } from '../../../ml/selection/options.ts'
import type { FoldParams, ScorerName } from '../../../ml/selection/options.ts'
import { scorerFor } from '../../../ml/selection/scoring.ts'
import type { Code } from '../layout.ts'
import { weightsOf } from './models.ts'
import type { Question } from './models.ts'
import { NoEquivalent } from './script.ts'
import type { Script } from './script.ts'
import { call, dict, literal, text } from './syntax.ts'
import type { Keywords } from './syntax.ts'

export const MODULE = 'sklearn.model_selection'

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

export const foldParamsOf = (script: Script) =>
  script.run.plan.params as FoldParams & { scoring: ScorerName | 'auto' }

export function foldsCode(
  script: Script,
  { target, hasClasses }: Question,
  rows: string,
  params: FoldParams,
): Code {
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
export function validation(script: Script, question: Question, rows = question.rows) {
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
