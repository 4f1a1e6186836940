import type { Table } from '../../table/table.ts'
import type { Confusion, Evaluation } from '../steps/scores.ts'
import { axisAround } from './colouring.ts'
import type { Cloud, PictureBase } from './shapes.ts'
import type { ResultSource } from './source.ts'

export interface EvaluationPicture
  extends PictureBase, Pick<Evaluation, 'figure' | 'meaning' | 'baseline' | 'target'> {
  readonly kind: 'evaluation'
  readonly confusion?: Confusion
  /** Predicted against actual amounts. */
  readonly cloud?: Cloud
}

export function evaluationPicture({
  result,
}: ResultSource<{ evaluation: Evaluation; table: Table }>): EvaluationPicture {
  const { amounts, ...evaluation } = result.detail!.evaluation
  const { figure, meaning, baseline, target } = evaluation
  const picture = { ...evaluation, kind: 'evaluation', finding: `${figure} ${meaning} ${baseline}` } as const
  if (!amounts) return picture
  const both = new Float64Array(2 * amounts.actual.length)
  both.set(amounts.actual)
  both.set(amounts.predicted, amounts.actual.length)
  const xAxis = axisAround(`actual ${target}`, both, {
    isDate: result.detail!.table.column(target).type === 'date',
  })
  return {
    ...picture,
    cloud: { x: amounts.actual, y: amounts.predicted, xAxis, yAxis: { ...xAxis, label: 'predicted' } },
  }
}
