import { formatCount, formatPercent } from '../../../core/words.ts'
import { valueAt } from '../../../table/column.ts'
import { rowCard } from '../row-card.ts'
import type { Ink } from '../row-card.ts'
import { cellText, labelText, rowName, rowsUsed, wordingOf } from './explanation.ts'
import type { Look, Source } from './explanation.ts'

const MOST_LISTED = 10
const MOST_COLUMNS = 3

export interface WorstLine {
  readonly row: number
  readonly name: string
  /** Under the headings. */
  readonly cells: readonly string[]
  readonly image?: Ink
  readonly isWrongClass: boolean
  /** The class that was predicted. */
  readonly class?: string
}

export interface WorstPanel {
  readonly kind: 'worst'
  readonly headings: readonly string[]
  readonly lines: readonly WorstLine[]
  readonly hasContributions: boolean
}

export function worstLook({ result }: Source): Look<WorstPanel> {
  const explanation = result.detail!
  const { model, table, prediction, misses, importances, usual } = explanation
  const { name: target, classes } = model.data.target!
  const { probabilities, values } = prediction
  const truth = table.column(target)
  const { show, showSize } = wordingOf(model, 'prediction')
  const isImage = rowCard(table, 0).image !== undefined
  const telling = importances.columns
    .slice(0, isImage ? 0 : MOST_COLUMNS)
    .map(({ column }) => table.column(column))
  const lines = misses.slice(0, MOST_LISTED).map(({ row, actual, predicted, error }) => {
    const verdict = classes
      ? [
          labelText(model, actual),
          labelText(model, predicted),
          ...(probabilities ? [formatPercent(probabilities[values[row]][row])] : []),
        ]
      : [cellText(truth, row), show(Number(predicted)), `${predicted < actual ? '−' : '+'}${showSize(error)}`]
    const cells = [...verdict, ...telling.map((column) => cellText(column, row))]
    return {
      row,
      name: rowName(table, row),
      cells,
      isWrongClass: classes !== undefined && actual !== predicted,
      image: rowCard(table, row).image,
      ...(classes && { class: verdict[1] }),
    }
  })
  const ofChance = probabilities ? ['Probability'] : []
  const measure = classes ? ofChance : ['Off by']
  const headings = ['In fact', 'Predicted', ...measure, ...telling.map(({ name }) => name)]
  let wrong = 0
  if (classes)
    for (let row = 0; row < table.rowCount; row++)
      wrong += Number(classes[values[row]] !== valueAt(truth, row))
  const ofClasses = `${wrong === 0 ? 'None' : formatCount(wrong)} of ${rowsUsed(explanation)} ${wrong > 1 ? 'are' : 'is'} wrong.`
  const order = classes
    ? `The surest mistakes come first${wrong < lines.length ? ', then the closest calls' : ''}.`
    : 'The widest misses come first.'
  return {
    panel: { kind: 'worst', headings, lines, hasContributions: typeof usual !== 'string' },
    finding: classes
      ? ofClasses
      : `The worst of ${rowsUsed(explanation)} is off by ${showSize(misses[0].error)}.`,
    caption: `${order} Such rows often have a wrong label or an odd value.${telling.length > 0 ? ' Beside each are the columns that matter most.' : ''}`,
  }
}
