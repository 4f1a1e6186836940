import { Pacer } from '../../core/pacer.ts'
import { rankMisses } from '../../ml/explain/misses.ts'
import { groupScorerFor } from '../../ml/explain/groups.ts'
import { permutationImportance } from '../../ml/explain/importance.ts'
import type { Importances } from '../../ml/explain/importance.ts'
import { checkExplainable, classIndexOf } from '../../ml/explain/request.ts'
import { scorerFor } from '../../ml/selection/scoring.ts'
import { columnsOf } from '../../ml/prepare/preparation.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { takeTable } from '../../table/take.ts'
import { contributionsFor } from '../pictures/explaining/explanation.ts'
import type { Explanation } from '../pictures/explaining/explanation.ts'
import { importanceFinding } from '../pictures/explaining/importance.ts'
import type { RunStep, StepResult } from '../step.ts'
import type { explainSchema } from './explain.ts'
import { tablesOf } from './explanation-tables.ts'
import { testOn } from './test-rows.ts'

const WORST_ROWS = 100

/** JSON has no NaN. */
const figure = (value: number) => (Number.isFinite(value) ? value : null)

export const run: RunStep<typeof explainSchema> = async (context) => {
  const { params, inputs, seed, signal, threads, report } = context
  const { model, table: training } = inputs.model()
  checkExplainable(model)
  const scoring = scorerFor(model.data.task, params.scoring)
  const { table, prediction, seen, warnings } = await testOn(context)
  const pacer = new Pacer(signal)
  const shuffled = await takeTable(table, spacedRows(table.rowCount, params.rows), pacer)
  const known = {
    model,
    table,
    prediction,
    seen: training.rowCount > 0 ? seen : null,
    shuffledRows: shuffled.rowCount,
    groupScoring: groupScorerFor(model, params.scoring),
    misses: await rankMisses(model, table, prediction, WORST_ROWS, pacer),
    usual: await contributionsFor(model, table, classIndexOf(model, undefined), { signal, threads }),
  }

  function resultOf(importances: Importances): StepResult<Explanation> {
    const detail = { ...known, importances }
    const summary = {
      rows: table.rowCount,
      trainingRows: known.seen,
      scoring,
      score: figure(importances.score),
      importances: importances.columns.map(({ column, mean, std }) => ({
        column,
        mean: figure(mean),
        std: figure(std),
      })),
      hasContributions: typeof known.usual !== 'string',
    }
    return { outputs: {}, summary, headline: importanceFinding(detail), warnings, detail }
  }

  const columnCount = columnsOf(model.data.preparation).length
  const onUpdate = (soFar: Importances) =>
    report({
      progress: soFar.columns.length / columnCount,
      label: `column ${soFar.columns.length} of ${columnCount}`,
      interim: resultOf(soFar),
    })
  const options = { scoring, repeats: params.repeats, seed, signal, threads, onUpdate }
  const result = resultOf(await permutationImportance(model, shuffled, options))
  return { ...result, outputs: await tablesOf(result.detail!, pacer) }
}
