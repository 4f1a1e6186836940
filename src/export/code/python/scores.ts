// The Evaluate step, and how a step's figures are kept.
import type { Code } from '../layout.ts'
import { usableRows } from './features.ts'
import { applied } from './models.ts'
import type { Fitted } from './models.ts'
import { NoEquivalent } from './script.ts'
import type { Frame, Script } from './script.ts'
import { assignment, call, columnOf, dict, text } from './syntax.ts'

function clusterScores(script: Script, fitted: Fitted, frame: Frame): [string, Code][] {
  const { name, features, clustered } = fitted
  const clusters = script.variable('clusters')
  const isOwn = clustered !== undefined && [fitted.rows, clustered].includes(frame.name)
  script.add(
    `${clusters} = ${isOwn ? columnOf(clustered, 'cluster') : applied(fitted, 'predict', frame.name)}`,
  )
  const metric = (named: string, ...given: string[]) => call(script.use('sklearn.metrics', named), given)
  const target = frame.table.columns.find(({ role }) => role === 'target')?.name
  const prepared = `${name}[:-1].transform(${frame.name}[${features.code}])[${clusters} >= 0]`
  const figures = script.run.result?.summary ?? {}
  const scores: [string, Code][] = []
  if (target !== undefined && 'adjustedRand' in figures) {
    const isKnown = `${columnOf(frame.name, target)}.notna()`
    scores.push([
      'adjustedRand',
      metric('adjusted_rand_score', `${columnOf(frame.name, target)}.dropna()`, `${clusters}[${isKnown}]`),
    ])
  }
  if ('silhouette' in figures)
    scores.push(['silhouette', metric('silhouette_score', prepared, `${clusters}[${clusters} >= 0]`)])
  return scores
}

function supervisedScores(script: Script, fitted: Fitted, frame: Frame): [string, Code][] {
  const rows = usableRows(script, frame, fitted.target!)
  const predicted = script.variable('predicted')
  script.add(`${predicted} = ${applied(fitted, 'predict', rows)}`)
  const metrics: Record<string, string> = fitted.hasClasses
    ? { accuracy: 'accuracy_score', balancedAccuracy: 'balanced_accuracy_score' }
    : { r2: 'r2_score', mae: 'mean_absolute_error', mse: 'mean_squared_error' }
  return Object.entries(metrics).map(([key, metric]) => [
    key,
    call(script.use('sklearn.metrics', metric), [columnOf(rows, fitted.target!), predicted]),
  ])
}

/** Keeps a cell's figures in a dictionary, under the names that the notebook's summary gives them, and prints it. */
export function report(script: Script, figures: readonly (readonly [string, Code])[]): void {
  const name = script.variable()
  script.add(assignment(name, dict(figures)), `print(${text(`${script.run.plan.cell.id}:`)}, ${name})`)
}

export function writeEvaluate(script: Script): void {
  const [fitted, frame] = [script.model(), script.input()]
  const isClustering = fitted.declaration.task === 'clustering'
  if (!isClustering && (fitted.target === undefined || !frame.table.has(fitted.target)))
    throw new NoEquivalent('There is nothing to score.')
  report(script, (isClustering ? clusterScores : supervisedScores)(script, fitted, frame))
}
