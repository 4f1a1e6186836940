import { categoryColumn } from './column.ts'
import type { CategoryColumn, Column } from './column.ts'

const ALWAYS_CATEGORY_LEVELS = 50
const PROSE_WORDS = 6

/** Labels repeat and are short. Strings that mostly differ, or read like sentences, are text. */
export function readsAsText(levels: readonly string[], present: number): boolean {
  if (levels.length * 2 <= present) return false
  if (levels.length > ALWAYS_CATEGORY_LEVELS) return true
  return levels.reduce((sum, level) => sum + level.split(' ').length, 0) > PROSE_WORDS * levels.length
}

export function categoryOrText(column: CategoryColumn): Column {
  const { name, role, codes, levels } = column
  let present = 0
  for (const code of codes) if (code >= 0) present++
  if (!readsAsText(levels, present)) return column
  return { name, role, type: 'text', values: Array.from(codes, (code) => levels[code] ?? null) }
}

export function stringColumn(name: string, strings: ArrayLike<string | null>): Column {
  return categoryOrText(categoryColumn(name, strings))
}
