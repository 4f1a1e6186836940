import { categoryColumn } from './column.ts'
import type { CategoryColumn, Column } from './column.ts'

const ALWAYS_CATEGORY_LEVELS = 50
const PROSE_WORDS = 6

/** Labels repeat and are short. Strings that mostly differ, or read like sentences, are text. */
export function categoryOrText(column: CategoryColumn): Column {
  const { name, role, codes, levels } = column
  let present = 0
  for (const code of codes) if (code >= 0) present++
  if (levels.length * 2 <= present) return column
  const sample = levels.slice(0, ALWAYS_CATEGORY_LEVELS)
  const words = sample.reduce((sum, level) => sum + level.split(' ').length, 0)
  if (levels.length <= ALWAYS_CATEGORY_LEVELS && words <= PROSE_WORDS * sample.length) return column
  return { name, role, type: 'text', values: Array.from(codes, (code) => levels[code] ?? null) }
}

export function stringColumn(name: string, strings: ArrayLike<string | null>): Column {
  return categoryOrText(categoryColumn(name, strings))
}
