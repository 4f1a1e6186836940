// The keys that a search tree's cell takes from its column, and the operations typed into it.
import { CoppiceError } from '../../../core/errors.ts'
import type { Pacer } from '../../../core/pacer.ts'
import { KEY_OPERATIONS, TRAVERSALS } from '../../../core/search-tree-terms.ts'
import type { KeyOperation, Traversal } from '../../../core/search-tree-terms.ts'
import { listWords, quote } from '../../../core/words.ts'
import { likeliestAmounts } from '../../../ml/plane/points.ts'
import type { Key } from '../../../ml/search-trees/stepped-tree.ts'
import { columnLength, textAt } from '../../../table/column.ts'
import type { Column } from '../../../table/column.ts'
import type { Table } from '../../../table/table.ts'

const MOST_OPERATIONS = 100
const ROWS_PER_PAUSE = 4096

export type Operation<K = Key> =
  { readonly verb: KeyOperation; readonly key: K } | { readonly verb: Traversal }

export function keyColumn(table: Table, name: string | null): Column {
  if (name !== null) return table.column(name)
  const numbers = table.data.filter(({ type }) => type === 'number')
  const column = likeliestAmounts(numbers, 1).at(0) ?? table.data.at(0)
  if (column) return column
  throw new CoppiceError('invalid-data', 'A search tree needs a column of keys, and the table has none.')
}

/** A date is its ISO text, which sorts as dates do. Text is one trimmed line, so that any key can be typed. */
export async function firstKeys(column: Column, count: number, pacer: Pacer): Promise<Key[]> {
  const keys = new Set<Key>()
  for (let row = 0; row < columnLength(column) && keys.size < count; row++) {
    const text = textAt(column, row)?.replaceAll(/\s+/g, ' ').trim()
    if (text) keys.add(column.type === 'number' ? Number(text) : text)
    if (row % ROWS_PER_PAUSE === 0) await pacer.checkpoint()
  }
  return [...keys]
}

function readOperation(line: string, number: number, column: Column): Operation {
  const refuse = (fault: string) =>
    new CoppiceError('invalid-parameter', `Line ${number}, ${quote(line)}: ${fault}.`)
  const [first, ...rest] = line.split(/\s+/)
  const [word, text] = [first.toLowerCase(), rest.join(' ')]
  const traversal = TRAVERSALS.find((known) => known === word)
  if (traversal && text) throw refuse('a traversal takes no key')
  if (traversal) return { verb: traversal }
  const verb = KEY_OPERATIONS.find((known) => known === word)
  if (!verb) throw refuse(`an operation starts with ${listWords([...KEY_OPERATIONS, ...TRAVERSALS], 'or')}`)
  if (!text) throw refuse(`${verb} needs a key`)
  if (column.type !== 'number') return { verb, key: text }
  if (Number.isNaN(Number(text)))
    throw refuse(`the key must be a number, like those of ${quote(column.name)}`)
  return { verb, key: Number(text) }
}

export function readOperations(text: string, column: Column): Operation[] {
  const lines = text.split('\n').map((line) => line.trim())
  const count = lines.filter(Boolean).length
  if (count > MOST_OPERATIONS)
    throw new CoppiceError(
      'limit-exceeded',
      `There are ${count} operations; the limit is ${MOST_OPERATIONS}.`,
    )
  return lines.flatMap((line, index) => (line ? [readOperation(line, index + 1, column)] : []))
}
