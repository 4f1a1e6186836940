// A model's answers for the rows that a step judges it on, with what the reader must know of those rows.
import type { Warning } from '../../core/warnings.ts'
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import { prepared, rowsWithTruth } from '../../ml/explain/request.ts'
import { targetsOf } from '../../ml/other-targets.ts'
import { warnOfOtherHistory } from '../../ml/prepare/provenance.ts'
import type { Table } from '../../table/table.ts'
import type { StepContext } from '../step.ts'

function countShared(training: Table, test: Table): number {
  if (training.lineage.source !== test.lineage.source) return 0
  const [trainingRows, testRows] = [training.lineage.rows, test.lineage.rows]
  if (!trainingRows) return test.rowCount
  const seen = new Set(trainingRows)
  return testRows ? testRows.filter((row) => seen.has(row)).length : seen.size
}

export async function testOn({ cell, inputs, signal, threads }: Omit<StepContext, 'params'>) {
  const { model, table: training } = inputs.model()
  const given = inputs.table()
  const table = rowsWithTruth(model, given)
  const targets = targetsOf(model)
  const warnings: Warning[] = []
  const warn = (warning: Warning) => void warnings.push(warning)
  const features = await prepared(model, table, { signal, threads }, warn)
  const prediction = await model.predictPrepared(features, { signal, threads, warn })
  if (table !== given) {
    const rows = plural(given.rowCount - table.rowCount, 'row')
    warn({
      code: 'missing-target',
      message: `Left out ${rows} in which ${listWords(targets.map(quote), 'or')} is missing.`,
    })
  }
  const seen = countShared(training, table)
  if (seen > 0) {
    warn({
      code: 'training-rows',
      message: `The model was trained on ${formatCount(seen)} of these rows, which flatters it. ${cell.op} on the test part of a Split.`,
    })
  }
  warnOfOtherHistory([{ column: targets[0], madeBy: training.column(targets[0]).madeBy }], table, warn)
  const isFromFile = training.rowCount === 0
  if (isFromFile) {
    warn({
      code: 'unknown-training-rows',
      message:
        'A model file does not say which rows it learned from. Any of them among these would flatter it.',
    })
  }
  const rowsPhrase = `${plural(table.rowCount, 'row')}${seen === 0 && !isFromFile ? ' it has not seen' : ''}`
  return { table, prediction, seen, rowsPhrase, warnings }
}
