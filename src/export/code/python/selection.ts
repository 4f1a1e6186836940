// Cross-validation, leaderboards and curves.
import type { Json, JsonObject } from '../../../core/json.ts'
import { checkParams } from '../../../core/check-params.ts'
import type { AlgorithmName } from '../../../ml/registry.ts'
import { declarationOf } from '../../../ml/selection/candidates.ts'
import { prefixed } from '../layout.ts'
import type { Code } from '../layout.ts'
import { keywordOf, valuesOf } from './estimators.ts'
import { examplesOf, poseQuestion } from './models.ts'
import type { Fitted, Question } from './models.ts'
import { pipelineCode } from './pipelines.ts'
import { report } from './scores.ts'
import { NoEquivalent } from './script.ts'
import type { Script } from './script.ts'
import { assignment, call, dict, list, statement, text } from './syntax.ts'
import type { Keywords } from './syntax.ts'
import { MODULE, validation } from './validation.ts'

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
