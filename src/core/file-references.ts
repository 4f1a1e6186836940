import type { JsonObject } from './json.ts'

export interface FileReference {
  readonly name: string
  /** Lower-case hexadecimal, or empty to go by the name alone. */
  readonly sha256: string
}

interface CellLike {
  readonly op: string
  readonly params?: JsonObject
}

export function readsFile(op: string): boolean {
  return op === 'File' || op === 'ModelFile'
}

/** The step that opens a file of this name. */
export function stepForFile(name: string): string {
  return /\.safetensors$/i.test(name) ? 'ModelFile' : 'File'
}

/** The file that a cell reads, if it reads one. */
export function referenceIn({ op, params: { name, sha256 } = {} }: CellLike): FileReference | undefined {
  if (!readsFile(op) || typeof name !== 'string' || name === '') return undefined
  return { name, sha256: typeof sha256 === 'string' ? sha256.toLowerCase() : '' }
}

/** The files that a notebook's cells read, each once. */
export function filesOf({ cells }: { cells: readonly CellLike[] }): FileReference[] {
  const references = cells.flatMap((cell) => referenceIn(cell) ?? [])
  return [...new Map(references.map((reference) => [reference.sha256 || reference.name, reference])).values()]
}
