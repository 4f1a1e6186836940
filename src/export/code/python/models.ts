// The cells of algorithms, and the steps that apply a fitted model.
import { CoppiceError } from '../../../core/errors.ts'
import type { JsonObject } from '../../../core/json.ts'
import type { Declaration } from '../../../ml/algorithm.ts'
import type { Model } from '../../../ml/model.ts'
import { featuresOf } from '../../../ml/prepare/preparation.ts'
import { chooseTrainingSet } from '../../../ml/training-set.ts'
import type { Trained } from '../../../notebook/step.ts'
import type { Code } from '../layout.ts'
import { construct, estimatorCode, estimatorOf } from './estimators.ts'
import { defineFeatures, seriesOf, usableRows } from './features.ts'
import type { Features } from './features.ts'
import { pipelineCode, pipelineOf } from './pipelines.ts'
import type { Recipe } from './pipelines.ts'
import { NoEquivalent } from './script.ts'
import type { Frame, Script } from './script.ts'
import { assignment, call, columnOf, literal, statement } from './syntax.ts'

/** What there is to predict, and the variable that holds the rows to learn it from. */
export interface Question {
  readonly rows: string
  readonly features: Features
  readonly target?: string
  readonly weight?: string
  readonly hasClasses: boolean
}

export interface Fitted extends Question, Recipe {
  readonly name: string
  /** The notebook's own, if it has finished. */
  readonly model?: Model
  /** For a clusterer, the variable that holds its rows with their clusters. */
  readonly clustered?: string
}

export function poseQuestion(
  script: Script,
  declaration: Declaration,
  chosen: { readonly target?: string; readonly features?: readonly string[]; readonly weight?: string },
  model?: Model,
): Question {
  const frame = script.input()
  let set
  try {
    set = chooseTrainingSet(declaration, frame.table, chosen, () => {})
  } catch (error) {
    throw error instanceof CoppiceError ? new NoEquivalent(error.message) : error
  }
  const { name: target, type } = set.targetInfo ?? {}
  if (type === 'date') throw new NoEquivalent('scikit-learn does not predict dates.')
  const features = defineFeatures(script, frame, set.featureNames, model?.data.preparation)
  const { weight } = chosen
  const rows = target === undefined ? frame.name : usableRows(script, frame, target, weight)
  return { rows, features, target, weight, hasClasses: declaration.task === 'classification' }
}

export const examplesOf = ({ features, target }: Question, rows: string) => [
  `${rows}[${features.code}]`,
  columnOf(rows, target!),
]

export const weightsOf = ({ weight }: Question, rows: string) =>
  weight === undefined ? undefined : columnOf(rows, weight)

function transformerCode(
  script: Script,
  { declaration, params }: Recipe,
  features: Features,
  model?: Model,
): Code {
  const { name, transforms } = declaration
  const takesNumbers = transforms!.usual.includes('number')
  if (transforms!.usual.includes('text') && !transforms!.usual.includes('category'))
    throw new NoEquivalent('The script counts words only inside a model’s pipeline.')
  if (takesNumbers && features.categories.names.length > 0)
    throw new NoEquivalent(`${name} in scikit-learn does not treat these columns alike.`)
  const fills =
    !Object.hasOwn(params, 'strategy') &&
    model?.data.preparation.recipes.some(({ kind, fill }) => kind === 'number' && fill !== null)
  const preparing = fills ? construct(script, 'SimpleImputer') : '"passthrough"'
  return pipelineOf(script, features, preparing, estimatorCode(script, declaration, params))
}

/** The names of the columns that a model makes. */
function madeNames({ declaration, model }: Fitted): Code | undefined {
  if (!model || declaration.task === 'outliers') return undefined
  if (declaration.transforms) return literal(featuresOf(model.data.preparation).map(({ name }) => name))
  if (declaration.task === 'clustering') return literal(['cluster'])
  const names = model.output!.columns.map(({ name }) => name)
  const isSeries = names.length > 3 && names.every((name, index) => name === `component${index + 1}`)
  return isSeries ? seriesOf('component', names.length) : literal(names)
}

function addColumns(script: Script, part: string, { name }: Frame, names: Code, values: string): string {
  const output = script.output('table', part)
  script.add(assignment(output, call(script.helper('with_columns'), [name, names, values])))
  return output
}

/** On one text column, the naive Bayes for mixed columns is the multinomial one. */
function inKnownTerms(declaration: Declaration, model?: Model): Declaration {
  const kinds = model?.data.preparation.recipes.map(({ kind }) => kind)
  const isMultinomial = declaration.name === 'NaiveBayes' && kinds?.join() === 'text'
  return isMultinomial ? { ...declaration, name: 'MultinomialNB' } : declaration
}

export function writeModel(script: Script, declared: Declaration): void {
  const { cell, params } = script.run.plan
  const model = (script.run.result?.outputs.model as Trained | undefined)?.model
  const declaration = inKnownTerms(declared, model)
  estimatorOf(declaration.name)
  const name = script.variable()
  const question = poseQuestion(script, declaration, cell, model)
  const { rows, features } = question
  const fitted: Fitted = {
    ...question,
    name,
    model,
    declaration,
    params: params as JsonObject,
    prepare: cell.prepare,
  }
  const write = declaration.transforms ? transformerCode : pipelineCode
  script.add(assignment(name, write(script, fitted, features, model)))
  const names = question.target === undefined ? madeNames(fitted) : undefined
  let clustered: string | undefined
  if (question.target !== undefined) {
    script.add(
      statement(
        call(`${name}.fit`, examplesOf(question, rows), { model__sample_weight: weightsOf(question, rows) }),
      ),
    )
  } else if (names === undefined) {
    script.add(`${name}.fit(${rows}[${features.code}])`)
  } else {
    const method = declaration.task === 'clustering' ? 'fit_predict' : 'fit_transform'
    clustered = addColumns(
      script,
      'table',
      script.input(),
      names,
      `${name}.${method}(${rows}[${features.code}])`,
    )
  }
  script.models.set(cell.id, { ...fitted, clustered })
}

export function applied({ name, declaration, features }: Fitted, method: string, rows: string): string {
  if (!estimatorOf(declaration.name).methods.includes(method))
    throw new NoEquivalent(`${declaration.name} in scikit-learn cannot ${method} new rows.`)
  return `${name}.${method}(${rows}[${features.code}])`
}

export function writeTransform(script: Script): void {
  const [fitted, frame] = [script.model(), script.input()]
  const names = ['embedding', 'transformation'].includes(fitted.declaration.task)
    ? madeNames(fitted)
    : undefined
  if (names === undefined)
    throw new NoEquivalent('Only the columns of a finished transformer or map are known.')
  addColumns(script, '', frame, names, applied(fitted, 'transform', frame.name))
}

export function writePredict(script: Script): void {
  const [fitted, frame] = [script.model(), script.input()]
  if (fitted.declaration.task === 'outliers')
    throw new NoEquivalent('scikit-learn marks outliers in another way.')
  const output = addColumns(
    script,
    '',
    frame,
    literal(['prediction']),
    applied(fitted, 'predict', frame.name),
  )
  const kinds = { probability: 'predict_proba', score: 'decision_function' }
  for (const [kind, method] of Object.entries(kinds)) {
    const names = script
      .result()
      .columns.map(({ name }) => name)
      .filter((name) => name.startsWith(`${kind}:`) && !frame.table.has(name))
    if (names.length === 0) continue
    const values = `${fitted.name}.${method}(${frame.name}[${fitted.features.code}])`
    const isSigned = kind === 'score' && names.length === 2
    script.add(
      assignment(
        output,
        call('with_columns', [output, literal(names), isSigned ? `np.outer(${values}, [-1, 1])` : values]),
      ),
    )
  }
}
