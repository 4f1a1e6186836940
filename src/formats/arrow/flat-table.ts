/** A table of a FlatBuffer, read with its bounds checked. */
export class FlatTable {
  readonly #view: DataView
  readonly #at: number

  /** `pointer` is where the offset of the table is stored. */
  constructor(view: DataView, pointer: number) {
    this.#view = view
    this.#at = pointer + view.getInt32(pointer, true)
  }

  byte(slot: number, absent = 0): number {
    const at = this.#field(slot)
    return at ? this.#view.getUint8(at) : absent
  }

  int(slot: number): number {
    const at = this.#field(slot)
    return at && this.#view.getInt32(at, true)
  }

  long(slot: number): number {
    const at = this.#field(slot)
    return at && Number(this.#view.getBigUint64(at, true))
  }

  table(slot: number): FlatTable | undefined {
    const at = this.#field(slot)
    return at ? new FlatTable(this.#view, at) : undefined
  }

  /** Where each item of a vector lies. Throws if they do not fit. */
  items(slot: number, size: number): number[] {
    const at = this.#field(slot)
    if (!at) return []
    const start = at + this.#view.getInt32(at, true) + 4
    const length = this.#view.getUint32(start - 4, true)
    if (start + length * size > this.#view.byteLength) throw new Error('A vector is too long.')
    return Array.from({ length }, (_, index) => start + index * size)
  }

  tables(slot: number): FlatTable[] {
    return this.items(slot, 4).map((at) => new FlatTable(this.#view, at))
  }

  /** The first integer of each struct in a vector. */
  longs(slot: number, size: number): number[] {
    return this.items(slot, size).map((at) => Number(this.#view.getBigUint64(at, true)))
  }

  #field(slot: number): number {
    const layout = this.#at - this.#view.getInt32(this.#at, true)
    const entry = 4 + 2 * slot
    const offset = entry < this.#view.getInt16(layout, true) ? this.#view.getInt16(layout + entry, true) : 0
    return offset && this.#at + offset
  }
}
