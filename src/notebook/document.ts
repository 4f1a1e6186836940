import type { JsonObject } from '../core/json.ts'
import type { BackendChoice } from '../compute/backend.ts'

export const NOTEBOOK_VERSION = 1

export interface Cell {
  readonly id: string
  readonly op: string
  /** For each of the step's inputs, `cell` or `cell.output`. */
  readonly inputs?: Readonly<Record<string, string>>
  readonly params?: JsonObject
  /** On a model cell, the column to predict. On a source, the column given the target role. */
  readonly target?: string
  readonly features?: readonly string[]
  readonly weight?: string
  readonly prepare?: JsonObject
  /** How the cell is shown: folded or not, tab, axes. It never changes a result. */
  readonly view?: JsonObject
}

export interface Notebook {
  readonly version: typeof NOTEBOOK_VERSION
  readonly title?: string
  readonly seed?: number
  readonly backend?: BackendChoice
  readonly cells: readonly Cell[]
  /** Copies of the files that `File` cells read, by SHA-256: gzipped, as base64. */
  readonly files?: Readonly<Record<string, string>>
}
