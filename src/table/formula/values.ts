// A formula is worked out one operation at a time over a block of a column, which keeps its loops tight.
import { formatDate } from '../column.ts'

export type Strings = readonly (string | null)[]
export type Block<Items> = (from: number, to: number) => Items

/** Missing is NaN. A boolean is 0 or 1, a date is epoch milliseconds, and `null` fits any type. */
export interface Numbers {
  readonly type: 'number' | 'boolean' | 'date' | 'null'
  readonly read: Block<Float64Array>
}

export interface Texts {
  readonly type: 'text'
  readonly read: Block<Strings>
}

export type Values = Numbers | Texts
export type ValueType = Values['type']

export type Maths = Pick<Math, 'exp' | 'log' | 'log1p' | 'log2' | 'log10' | 'pow' | 'sin' | 'cos' | 'atan2'>

/** What an operation is given. Each way to get an argument checks its type. */
export interface Arguments {
  readonly count: number
  readonly maths: Maths
  type(index: number): ValueType
  as(type: Numbers['type'], index: number): Block<Float64Array>
  text(index: number): Block<Strings>
  /** The arguments from `first` on, as one type. */
  alike(first?: number): readonly Numbers[] | readonly Texts[]
  /** Call before making a string of this length. */
  spend(characters: number): void
}

export type Operation = (args: Arguments) => Values

export function areTexts(values: readonly Values[]): values is readonly Texts[] {
  return values[0].type === 'text'
}

/** A missing argument gives a missing result. */
export function mapNumbers(
  type: Numbers['type'],
  inputs: readonly Block<Float64Array>[],
  apply: (a: number, b: number, c: number) => number,
): Numbers {
  return {
    type,
    read(from, to) {
      const [a, b = a, c = a] = inputs.map((read) => read(from, to))
      const result = new Float64Array(to - from)
      for (let at = 0; at < result.length; at++) {
        const isMissing = Number.isNaN(a[at]) || Number.isNaN(b[at]) || Number.isNaN(c[at])
        result[at] = isMissing ? NaN : apply(a[at], b[at], c[at])
      }
      return result
    },
  }
}

type Blocks = ArrayLike<number | string | null>[]

export const isAbsent = (cell: unknown) => cell === null || Number.isNaN(cell)

/** Works out each row from all the inputs, missing or not. */
export function eachRow(
  type: Values['type'],
  inputs: readonly { read: Block<Blocks[number]> }[],
  cellAt: (blocks: Blocks, at: number) => number | string | null,
): Values {
  function fill<Into extends Float64Array | (string | null)[]>(into: Into, from: number, to: number): Into {
    const blocks = inputs.map(({ read }) => read(from, to))
    for (let at = 0; at < to - from; at++) into[at] = cellAt(blocks, at)
    return into
  }
  return type === 'text'
    ? { type, read: (from, to) => fill([], from, to) }
    : { type, read: (from, to) => fill(new Float64Array(to - from), from, to) }
}

type Inputs<Cells extends unknown[]> = { [Index in keyof Cells]: Block<ArrayLike<Cells[Index] | null>> }

/** For arguments of any type. A missing one gives a missing result. */
export function mapCells<Cells extends (string | number)[]>(
  type: ValueType,
  inputs: [...Inputs<Cells>],
  apply: (...cells: Cells) => string | number | boolean | null,
): Values {
  const applyTo = apply as (...cells: unknown[]) => string | number | boolean | null
  return eachRow(
    type,
    inputs.map((read) => ({ read })),
    (blocks, at) => {
      for (const block of blocks) if (isAbsent(block[at])) return type === 'text' ? null : NaN
      const cell = applyTo(blocks[0][at], blocks[1]?.[at], blocks[2]?.[at])
      return type === 'text' ? (cell as string | null) : Number(cell)
    },
  )
}

export function asTexts(values: Values): Texts {
  if (values.type === 'text') return values
  const spellings = {
    date: formatDate,
    boolean: (truth: number) => String(truth === 1),
    number: String,
    null: String,
  }
  return mapCells<[number]>('text', [values.read], spellings[values.type]) as Texts
}

export function constant(type: Numbers['type'], value: number): Numbers {
  return { type, read: (from, to) => new Float64Array(to - from).fill(value) }
}
