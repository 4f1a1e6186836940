import { formatNumber, listWords, plural } from '../../../core/words.ts'
import { columnsOf } from '../../../ml/prepare/preparation.ts'
import { scorers } from '../../../ml/selection/options.ts'
import type { ScorerName } from '../../../ml/selection/options.ts'
import { showScore } from '../../../ml/selection/scoring.ts'
import { rowsUsed } from './explanation.ts'
import type { Explanation, Look, Source } from './explanation.ts'

const MOST_BARS = 15

export interface ImportancePanel {
  readonly kind: 'importance'
  readonly label: string
  readonly bars: readonly {
    readonly label: string
    readonly mean: number
    readonly std: number
    readonly figure: string
  }[]
}

const isPercent = (scoring: ScorerName) => showScore(scoring, 1).endsWith('%')

export function importanceFinding(explanation: Explanation): string {
  const { scoring, score, columns } = explanation.importances
  const [{ column, mean }] = columns
  const { label, higherIsBetter } = scorers[scoring]
  if (!(mean > 0)) return `${label} is no worse for shuffling any one column.`
  const shuffled = showScore(scoring, higherIsBetter ? score - mean : score + mean)
  return `It leans most on ${column}. ${label} goes from ${showScore(scoring, score)} to ${shuffled} when that is shuffled.`
}

export function importanceLook({ result }: Source): Look<ImportancePanel> {
  const explanation = result.detail!
  const {
    model,
    importances: { scoring, columns },
    shuffledRows,
  } = explanation
  const { label, higherIsBetter } = scorers[scoring]
  const unit = isPercent(scoring) ? 100 : 1
  const bars = columns.slice(0, MOST_BARS).map(({ column, mean, std }) => ({
    label: column,
    mean: unit * mean,
    std: unit * std,
    figure: unit > 1 ? (unit * mean).toFixed(1).replace('-0.0', '0.0') : showScore(scoring, mean),
  }))
  const waiting = columnsOf(model.data.preparation).length - columns.length
  const leftOut = [
    columns.length > MOST_BARS && `${plural(columns.length - MOST_BARS, 'lesser column')}`,
    waiting > 0 && `${formatNumber(waiting)} not yet shuffled`,
  ].filter((words) => words !== false)
  return {
    panel: {
      kind: 'importance',
      bars,
      label: `${label} ${higherIsBetter ? 'lost' : 'added'} by shuffling${unit > 1 ? ', in points' : ''}`,
    },
    finding: importanceFinding(explanation),
    caption:
      `The mean and standard deviation of ${plural(columns[0].losses.length, 'shuffle')}, on ${rowsUsed(explanation, shuffledRows)}. ` +
      `Columns that say the same thing can cover for each other.${leftOut.length > 0 ? ` Not shown: ${listWords(leftOut)}.` : ''}`,
  }
}
