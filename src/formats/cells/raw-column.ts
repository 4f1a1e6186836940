/** A column before its type is known. Each row holds either a plain number or one of `texts`. */
export interface RawColumn {
  readonly rowCount: number
  /** NaN in the rows that hold a text. Null if no number was looked for. */
  readonly numbers: Float64Array | null
  /** Indexes `texts`; −1 in the rows that hold a plain number. Null if there are no texts. */
  readonly codes: Int32Array | null
  /** Mostly distinct, but a text may be listed more than once. */
  readonly texts: readonly string[]
  /** How many rows hold each text. */
  readonly counts: Int32Array
}

export function countPlainNumbers({ rowCount, counts }: RawColumn): number {
  let plain = rowCount
  for (let code = 0; code < counts.length; code++) plain -= counts[code]
  return plain
}

export function isEmptyColumn(raw: RawColumn): boolean {
  return raw.texts.every((text) => text === '') && countPlainNumbers(raw) === 0
}
