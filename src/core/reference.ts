/** Splits a cell's input, `cell` or `cell.output`. Ids never contain a full stop. */
export function parseReference(reference: string): { cell: string; output?: string } {
  const dot = reference.indexOf('.')
  return dot < 0 ? { cell: reference } : { cell: reference.slice(0, dot), output: reference.slice(dot + 1) }
}
