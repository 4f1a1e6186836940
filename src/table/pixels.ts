import type { ColumnInfo } from './column.ts'

const PIXEL_NAME = /^(?:pixel|px)[_ ]?\d+(?:_\d+)?$|^\d+x\d+$/i
const SMALLEST_SIDE = 4

/** The columns that form a square image, row by row, if their names say so. */
export function pixelColumns(columns: readonly ColumnInfo[]): { side: number; names: string[] } | undefined {
  const names = columns
    .filter(({ name, type }) => type === 'number' && PIXEL_NAME.test(name))
    .map(({ name }) => name)
  const side = Math.sqrt(names.length)
  return Number.isInteger(side) && side >= SMALLEST_SIDE ? { side, names } : undefined
}
