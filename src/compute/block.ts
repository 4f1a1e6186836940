export type Items = Float32Array | Float64Array | Int32Array | Uint16Array | Uint8Array

/**
 * An array in WASM memory, which kernels take as an argument. `items` is a view of it, valid until its
 * workspace closes: `slice` whatever must outlive that.
 */
export class Block<View extends Items = Items> {
  readonly items: View

  constructor(items: View) {
    this.items = items
  }

  get address(): number {
    return this.items.byteOffset
  }

  /** A part of this block, sharing its memory. */
  part(start: number, end?: number): Block<View> {
    return new Block(this.items.subarray(start, end) as View)
  }
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple
}
