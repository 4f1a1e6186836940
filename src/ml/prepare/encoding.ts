// Turns categories into features, by a fitted recipe.
import { CoppiceError } from '../../core/errors.ts'
import type { Warn } from '../../core/warnings.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import { formatDate, gather, MISSING_CODE } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { presentLabelsOf } from '../../table/labels.ts'
import type { CategoryRecipe, Reader } from './preparation.ts'

export const NO_SLOT = -(2 ** 31)

export interface Levels {
  readonly labels: readonly string[]
  readonly codes: Int32Array
}

/** Any column as categories. Numbers and dates keep their own order. */
export function levelsOf(column: Column): Levels {
  const { labels, codes } = presentLabelsOf(column)
  const asText = (label: number | string) =>
    column.type === 'date' ? formatDate(Number(label)) : String(label)
  return { labels: labels.map(asText), codes }
}

/** Sorted levels stay sorted, and bins stay in order. */
export function withLevel(levels: readonly string[], level: string): readonly string[] {
  if (levels.includes(level)) return levels
  const place = levels.findLastIndex((other) => other < level) + 1
  return levels.toSpliced(place, 0, level)
}

/** Each row's slot. */
export function slotsOf({ labels, codes }: Levels, recipe: CategoryRecipe): Int32Array {
  const known = new Map(recipe.levels.map((level, index) => [level, recipe.slots[index]]))
  const slotOf = (label: string) => (known.has(label) ? known.get(label) : recipe.unseenSlot) ?? NO_SLOT
  const ofMissing = recipe.fill === null ? (recipe.missingSlot ?? NO_SLOT) : slotOf(recipe.fill)
  return gather(Int32Array.from(labels, slotOf), codes, new Int32Array(codes.length), ofMissing)
}

export function categoryReaders({ encoding, slotNames }: CategoryRecipe, slots: Int32Array): Reader[] {
  const readCodes: Reader = (into) => {
    for (let row = 0; row < slots.length; row++) into[row] = slots[row] === NO_SLOT ? NaN : slots[row]
  }
  if (encoding !== 'onehot') return [readCodes]
  return slotNames.map((_, slot) => (into) => {
    for (let row = 0; row < slots.length; row++) into[row] = slots[row] === slot ? 1 : 0
  })
}

function fateOfUnseen({ encoding, unseenSlot, slotNames }: CategoryRecipe): string {
  if (unseenSlot !== null && unseenSlot in slotNames) return 'It counts as infrequent.'
  if (encoding === 'onehot') return 'It counts as none of the known values.'
  return unseenSlot === null ? 'It counts as missing.' : `It gets the code ${unseenSlot}.`
}

/** Warns of categories that training did not have, or refuses them, as the recipe says. */
export function reportUnseen({ labels, codes }: Levels, recipe: CategoryRecipe, warn: Warn): void {
  const known = new Set(recipe.levels)
  const unseen = new Map(labels.flatMap((label, code) => (known.has(label) ? [] : [[code, label] as const])))
  if (recipe.fill !== null && !known.has(recipe.fill) && codes.includes(MISSING_CODE))
    unseen.set(MISSING_CODE, recipe.fill)
  if (unseen.size === 0 || recipe.onUnseen === 'pass') return
  const rows = codes.reduce((count, code) => count + Number(unseen.has(code)), 0)
  const finding =
    `In ${plural(rows, 'row')}, ${quote(recipe.column)} has a value not seen in training ` +
    `(${listWords([...unseen.values()].map(quote), 'and', 3)}).`
  if (recipe.onUnseen === 'error') {
    const setting = recipe.encoding === 'onehot' ? 'ignore' : 'use_encoded_value'
    throw new CoppiceError(
      'invalid-data',
      `${finding} To allow it, set the encoder's handleUnknown to "${setting}".`,
    )
  }
  warn({ code: 'unseen-category', message: `${finding} ${fateOfUnseen(recipe)}` })
}
