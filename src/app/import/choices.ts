// Edits of a source's import choices. Only what the user chose is kept, so that the rest goes on being guessed.
import { isRecord, ownValue } from '../../core/json.ts'
import type { JsonObject } from '../../core/json.ts'
import type { ColumnChoices, ImportChoices } from '../../formats/read-table.ts'
import type { Cell } from '../../notebook/document.ts'

/** A link may hold anything here. The engine refuses it, and the panel must still open, to reset it. */
function recordOrNothing(value: unknown): object {
  return isRecord(value) ? value : {}
}

export function choicesOf(cell: Cell): ImportChoices {
  return recordOrNothing(cell.params?.read)
}

/** The target is kept on the cell, where its Target setting also puts it. */
export function columnChoicesOf(cell: Cell, name: string): ColumnChoices {
  const own = recordOrNothing(ownValue(choicesOf(cell).columns, name))
  return cell.target === name ? { ...own, role: 'target' } : own
}

/** A column counts once. */
export function countChoices({ columns, ...file }: ImportChoices): number {
  return Object.keys(file).length + Object.keys(recordOrNothing(columns)).length
}

function withoutGaps(choices: object): JsonObject {
  return Object.fromEntries(Object.entries(choices).filter(([, value]) => value !== undefined))
}

/** A choice of `undefined` goes back to being guessed. */
export function chooseForFile(cell: Cell, changes: ImportChoices): Pick<Cell, 'params'> {
  const read = withoutGaps({ ...choicesOf(cell), ...changes })
  return { params: withoutGaps({ ...cell.params, read: Object.keys(read).length > 0 ? read : undefined }) }
}

export function resetAll(cell: Cell): Partial<Cell> {
  return { params: withoutGaps({ ...cell.params, read: undefined }), target: undefined }
}

export const GUESS_COLUMN: Record<keyof ColumnChoices, undefined> = {
  type: undefined,
  role: undefined,
  decimal: undefined,
  dateOrder: undefined,
  missing: undefined,
  mergeLabels: undefined,
}

export function chooseForColumns(
  cell: Cell,
  names: readonly string[],
  changes: ColumnChoices,
): Partial<Cell> {
  const makesTarget = changes.role === 'target'
  const columns = new Map<string, object>(Object.entries(recordOrNothing(choicesOf(cell).columns)))
  for (const name of names) {
    const choices = withoutGaps({
      ...recordOrNothing(columns.get(name)),
      ...changes,
      ...(makesTarget && { role: undefined }),
    })
    if (Object.keys(choices).length > 0) columns.set(name, choices)
    else columns.delete(name)
  }
  const losesTarget = 'role' in changes && cell.target !== undefined && names.includes(cell.target)
  const kept = losesTarget ? undefined : cell.target
  return {
    ...chooseForFile(cell, { columns: columns.size > 0 ? Object.fromEntries(columns) : undefined }),
    target: makesTarget ? names[0] : kept,
  }
}

/** Items are separated by commas. One that holds a comma, such as -999,0, goes in double quotes. */
export function readList(text: string): string[] {
  return Array.from(
    text.matchAll(/\s*(?:"([^"]*)"\s*(?=,|$)|([^,]+))/g),
    ([, quoted, bare]) => quoted ?? bare.trim(),
  ).filter(Boolean)
}

export function writeList(items: unknown): string {
  const texts = Array.isArray(items) ? items.map(String) : []
  return texts.map((text) => (text.includes(',') ? `"${text}"` : text)).join(', ')
}
