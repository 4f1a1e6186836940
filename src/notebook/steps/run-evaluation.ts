import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import type { Warning } from '../../core/warnings.ts'
import type { Task } from '../../ml/algorithm.ts'
import { targetsOf } from '../../ml/other-targets.ts'
import type { RunStep } from '../step.ts'
import { scoreClasses } from './score-classes.ts'
import { scoreTargets } from './score-targets.ts'
import { scoreAmounts } from './scores.ts'
import type { Scorer } from './scores.ts'
import { testOn } from './test-rows.ts'

const scorers: Partial<Record<Task, Scorer>> = {
  classification: scoreClasses,
  regression: scoreAmounts,
}

export const run: RunStep = async (context) => {
  const { inputs, signal } = context
  const trained = inputs.model()
  const { model } = trained
  if (model.data.task === 'clustering') return (await import('./score-clusters.ts')).run(context)
  const targets = targetsOf(model)
  const score = targets.length > 1 ? scoreTargets : scorers[model.data.task]
  if (!score) throw new CoppiceError('unsupported', `${model.algorithm} makes no predictions to evaluate.`)
  const target = model.data.target!.name
  const { table, prediction, rowsPhrase, warnings } = await testOn(context)
  const warn = (warning: Warning) => void warnings.push(warning)
  const pacer = new Pacer(signal)
  const { summary, evaluation } = await score({ trained, table, target, prediction, rowsPhrase, warn, pacer })
  return {
    outputs: {},
    summary: { rows: table.rowCount, ...summary },
    headline: `${evaluation.figure} ${evaluation.meaning}`,
    warnings,
    detail: { evaluation, table },
  }
}
