import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import type { Task } from '../../ml/algorithm.ts'
import { targetsOf } from '../../ml/other-targets.ts'
import { applyPreparation } from '../../ml/prepare/apply-preparation.ts'
import { warnOfOtherHistory } from '../../ml/prepare/provenance.ts'
import { rowsWithTarget } from '../../ml/training-set.ts'
import type { Table } from '../../table/table.ts'
import type { RunStep } from '../step.ts'
import { scoreClasses } from './score-classes.ts'
import { scoreTargets } from './score-targets.ts'
import { scoreAmounts } from './scores.ts'
import type { Scorer } from './scores.ts'

const scorers: Partial<Record<Task, Scorer>> = {
  classification: scoreClasses,
  regression: scoreAmounts,
}

function countShared(training: Table, test: Table): number {
  if (training.lineage.source !== test.lineage.source) return 0
  const [trainingRows, testRows] = [training.lineage.rows, test.lineage.rows]
  if (!trainingRows) return test.rowCount
  const seen = new Set(trainingRows)
  return testRows ? testRows.filter((row) => seen.has(row)).length : seen.size
}

export const run: RunStep = async (context) => {
  const { inputs, signal, threads } = context
  const trained = inputs.model()
  const { model } = trained
  if (model.data.task === 'clustering') return (await import('./score-clusters.ts')).run(context)
  const given = inputs.table()
  const targets = targetsOf(model)
  const score = targets.length > 1 ? scoreTargets : scorers[model.data.task]
  if (!score) throw new CoppiceError('unsupported', `${model.algorithm} makes no predictions to evaluate.`)
  const target = model.data.target!.name
  const table = [target, ...targets.slice(1)].reduce(rowsWithTarget, given)
  const wanted = listWords([target, ...targets.slice(1)].map(quote), 'or')
  if (table.rowCount === 0)
    throw new CoppiceError('invalid-data', `No row has a value of ${wanted} to check.`)

  const warnings: Warning[] = []
  const warn = (warning: Warning) => void warnings.push(warning)
  const pacer = new Pacer(signal)
  const features = await applyPreparation(model.data.preparation, table, { pacer, warn, threads })
  const prediction = await model.predictPrepared(features, { signal, threads })
  if (table !== given) {
    const rows = plural(given.rowCount - table.rowCount, 'row')
    warnings.push({
      code: 'missing-target',
      message: `Left out ${rows} in which ${wanted} is missing.`,
    })
  }
  const seen = countShared(trained.table, table)
  if (seen > 0) {
    warnings.push({
      code: 'training-rows',
      message: `The model was trained on ${formatCount(seen)} of these rows, which flatters it. Evaluate on the test part of a Split.`,
    })
  }
  const rowsPhrase = `${plural(table.rowCount, 'row')}${seen === 0 ? ' it has not seen' : ''}`
  warnOfOtherHistory([{ column: target, madeBy: trained.table.column(target).madeBy }], table, warn)
  const { summary, evaluation } = await score({ trained, table, target, prediction, rowsPhrase, warn, pacer })
  return {
    outputs: {},
    summary: { rows: table.rowCount, ...summary },
    headline: `${evaluation.figure} ${evaluation.meaning}`,
    warnings,
    detail: { evaluation, table },
  }
}
