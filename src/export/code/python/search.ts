// The Tune step as a grid search or a random one.
import type { JsonObject } from '../../../core/json.ts'
import type { Dimension, Space } from '../../../core/search-space.ts'
import type { Declaration } from '../../../ml/algorithm.ts'
import { methodOf } from '../../../ml/selection/folds.ts'
import { trialLimit } from '../../../ml/tuning/options.ts'
import type { SearchParams } from '../../../ml/tuning/options.ts'
import { gridOf } from '../../../ml/tuning/samplers.ts'
import { Cube } from '../../../ml/tuning/space.ts'
import { spaceFor } from '../../../ml/tuning/tune.ts'
import { flat } from '../layout.ts'
import type { Code } from '../layout.ts'
import { keywordOf, valuesOf } from './estimators.ts'
import { examplesOf, weightsOf } from './models.ts'
import type { Fitted } from './models.ts'
import { report } from './scores.ts'
import { NoEquivalent } from './script.ts'
import type { Script } from './script.ts'
import { assignment, call, columnOf, dict, literal, statement } from './syntax.ts'
import { foldParamsOf, foldsCode, MODULE, validation } from './validation.ts'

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
