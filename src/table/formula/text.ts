// Text functions take any value as its text. They count characters, not UTF-16 units.
import { eachRow, mapCells } from './values.ts'
import type { Operation } from './values.ts'

const SURROGATE = /[\uD800-\uDFFF]/
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i

const charactersOf = (text: string) => (SURROGATE.test(text) ? Array.from(text) : text)

function cutOut(text: string, start: number, end?: number): string {
  const part = charactersOf(text).slice(start, end)
  return typeof part === 'string' ? part : part.join('')
}

function changed(change: (text: string) => string): Operation {
  return (args) =>
    mapCells<[string]>('text', [args.text(0)], (text) => {
      args.spend(text.length)
      return change(text)
    })
}

function search(finds: (text: string, part: string) => boolean): Operation {
  return (args) => mapCells<[string, string]>('boolean', [args.text(0), args.text(1)], finds)
}

function counted(pick: (text: string, count: number) => string): Operation {
  return (args) =>
    mapCells<[string, number]>('text', [args.text(0), args.as('number', 1)], (text, count) =>
      count >= 1 ? pick(text, count) : '',
    )
}

export const text = {
  text: (args) => ({ type: 'text', read: args.text(0) }),
  number: (args) =>
    args.type(0) === 'text'
      ? mapCells<[string]>('number', [args.text(0)], (cell) =>
          NUMBER.test(cell.trim()) ? Number(cell) : NaN,
        )
      : { type: 'number', read: args.as('number', 0) },
  length: (args) => mapCells<[string]>('number', [args.text(0)], (cell) => charactersOf(cell).length),
  lower: changed((cell) => cell.toLowerCase()),
  upper: changed((cell) => cell.toUpperCase()),
  trim: changed((cell) => cell.trim()),
  left: counted((cell, count) => cutOut(cell, 0, count)),
  right: counted((cell, count) => cutOut(cell, -count)),
  mid: (args) =>
    mapCells<[string, number, number]>(
      'text',
      [args.text(0), args.as('number', 1), args.as('number', 2)],
      (cell, start, count) =>
        start >= 1 && count >= 0 ? cutOut(cell, start - 1, Math.trunc(start) - 1 + count) : null,
    ),
  split: (args) =>
    mapCells<[string, string, number]>(
      'text',
      [args.text(0), args.text(1), args.as('number', 2)],
      (cell, separator, place) =>
        (separator === '' ? Array.from(cell) : cell.split(separator))[place - 1] ?? null,
    ),
  replace: (args) =>
    mapCells<[string, string, string]>(
      'text',
      [args.text(0), args.text(1), args.text(2)],
      (cell, old, fresh) => {
        const pieces = old === '' ? [cell] : cell.split(old)
        args.spend(cell.length + (pieces.length - 1) * (fresh.length - old.length))
        return pieces.join(fresh)
      },
    ),
  concat(args) {
    const parts = Array.from({ length: args.count }, (_, index) => ({ read: args.text(index) }))
    return eachRow('text', parts, (blocks, at) => {
      const cells = blocks.map((block) => (block[at] ?? '') as string)
      args.spend(cells.reduce((length, cell) => length + cell.length, 0))
      return cells.join('')
    })
  },
  contains: search((cell, part) => cell.includes(part)),
  startsWith: search((cell, part) => cell.startsWith(part)),
  endsWith: search((cell, part) => cell.endsWith(part)),
} satisfies Record<string, Operation>
