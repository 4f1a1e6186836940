// Conditions and outcomes for people to read.
import { formatPercent, listWords, plural } from '../../core/words.ts'
import { formatDate } from '../../table/column.ts'
import { verdictOnPresent } from './conditions.ts'
import type { Condition } from './conditions.ts'
import type { PlainNode, PlainTree } from './plain-tree.ts'

export interface Style {
  readonly digits: number
  readonly mostLevels: number
  readonly name: (text: string) => string
}

/** In a drawing, where room is short. Line breaks and control characters become spaces. */
export const BRIEF: Style = {
  digits: 6,
  mostLevels: 6,
  name: (text) => text.replaceAll(/[\p{Cc}\u2028\u2029]+/gu, ' '),
}

function amount(value: number, isDate: boolean, { digits }: Style): string {
  if (isDate) return formatDate(Math.floor(value))
  // Whole digits, and the half that follows them in a midpoint, are never rounded away.
  const needed = Math.min(Math.trunc(Math.abs(value)).toString().length + 1, 17)
  return String(Number(value.toPrecision(Math.max(digits, needed))))
}

/** Without the column's name: "≤ 2.45 or missing", "is not Biscoe or Dream". */
export function answerOf(condition: Condition, style: Style): string {
  const { orMissing } = condition
  const verdict = verdictOnPresent(condition)
  if (verdict === orMissing) return verdict ? 'is anything' : 'is nothing'
  if (verdict !== undefined) return verdict ? 'is not missing' : 'is missing'
  if ('levels' in condition) {
    const { levels, isNegated } = condition
    const names = [...(orMissing === isNegated ? [] : ['missing']), ...levels.map(style.name)]
    return `is ${isNegated ? 'not ' : ''}${listWords(names, 'or', style.mostLevels)}`
  }
  const { above, atMost, isDate } = condition
  const bounds = [
    ...(above > -Infinity ? [`> ${amount(above, isDate, style)}`] : []),
    ...(atMost < Infinity ? [`≤ ${amount(atMost, isDate, style)}`] : []),
  ]
  return `${bounds.join(' and ')}${orMissing ? ' or missing' : ''}`
}

export function predictionOf({ prediction }: PlainNode, { predictsDates }: PlainTree, style: Style): string {
  return typeof prediction === 'string' ? style.name(prediction) : amount(prediction, predictsDates, style)
}

export function supportOf({ rows, share }: PlainNode): string {
  return `${plural(rows, 'row')}${share === undefined ? '' : `, ${formatPercent(share)}`}`
}

/** A box's two lines: the column that it asks about or what it predicts, and its rows. */
export function boxOf(node: PlainNode, tree: PlainTree): [string, string] {
  if (node.split) return [BRIEF.name(node.split.sides[0].column), plural(node.rows, 'row')]
  return [predictionOf(node, tree, BRIEF), supportOf(node)]
}
