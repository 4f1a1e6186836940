// Apart from wiring.ts, which the first screen does not download.
import { parseReference } from '../../core/reference.ts'
import type { Notebook } from '../../notebook/document.ts'

/** Some cells and all that they depend on. */
export function upstreamOf({ cells }: Notebook, ids: readonly string[]): Set<string> {
  const found = new Set(ids)
  for (const reached of found) {
    const inputs = cells.find(({ id }) => id === reached)?.inputs ?? {}
    for (const reference of Object.values(inputs)) found.add(parseReference(reference).cell)
  }
  return found
}
