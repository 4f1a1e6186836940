// A coefficient as a sentence, in its column's own units.
import { formatNumber } from '../../../core/words.ts'
import type { LinearState } from '../../../ml/linear/linear-model.ts'
import type { Feature, NumberRecipe } from '../../../ml/prepare/preparation.ts'
import { DAY_MS } from '../../../table/calendar.ts'

const YEAR_MS = 365.25 * DAY_MS

export interface Cause {
  readonly words: string
  /** How far it moves the prepared feature. */
  readonly size: number
}

/** A round change of about one standard deviation, since a change of 1 can be imperceptible or impossible. */
export function causeOf(
  { recipe, level, source, term }: Feature,
  spread: number,
  reference?: Feature,
): Cause {
  if (recipe.kind === 'category')
    return {
      words: `Setting ${source} to ${level}${reference ? ` rather than ${reference.level}` : ''}`,
      size: 1,
    }
  const { column, divisor } = recipe
  const usual = spread * divisor || 1
  if (recipe.isDate) {
    const [unit, length] = usual > YEAR_MS / 2 ? ['year', YEAR_MS] : ['day', DAY_MS]
    return { words: `Each ${unit} later in ${column}`, size: length / divisor }
  }
  const { min = 0, max = 1 } = 'summary' in recipe ? (recipe as NumberRecipe).summary : {}
  const round = Number(`1e${Math.round(Math.log10(usual))}`)
  const step =
    term === undefined && Number.isInteger(min) && Number.isInteger(max) ? Math.max(round, 1) : round
  return { words: `Each extra ${formatNumber(step)} of ${column}`, size: step / divisor }
}

/** What adding `change` to the score of `subject` does. */
export function outcomeOf(
  link: LinearState['link'],
  subject: string,
  change: number,
  isDate: boolean,
): string {
  if (change === 0)
    return `leaves ${link === 'identity' || link === 'log' ? '' : 'the score of '}${subject} as it is`
  if (link === 'log' || link === 'logit') {
    // A factor near 1 needs more digits to differ from it.
    const digits = Math.min(Math.max(3, 2 - Math.floor(Math.log10(Math.abs(change)))), 12)
    return `multiplies ${link === 'logit' ? 'the odds of ' : ''}${subject} by ${formatNumber(Math.exp(change), digits)}`
  }
  const amount = isDate
    ? `${formatNumber(Math.abs(change) / DAY_MS, 3)} days`
    : formatNumber(Math.abs(change), 3)
  return `${change < 0 ? 'lowers' : 'raises'} ${link === 'softmax' ? 'the score of ' : ''}${subject} by ${amount}`
}
