import { CoppiceError } from '../core/errors.ts'
import { ownValue } from '../core/json.ts'
import { listWords, quote } from '../core/words.ts'
import { loadAllKernels } from '../compute/engine.ts'
import type { Entry } from './algorithm.ts'
import { firstAlgorithms } from './first-algorithms.ts'

export async function findAlgorithm(name: string): Promise<Entry> {
  const first = ownValue<Entry>(firstAlgorithms, name)
  if (first) return first
  const [{ registry }] = await Promise.all([import('./registry.ts'), loadAllKernels()])
  const found = ownValue<Entry>(registry, name)
  if (found) return found
  const names = listWords(Object.keys(registry), 'and', Infinity)
  throw new CoppiceError('unknown-algorithm', `There is no algorithm ${quote(name)}. There are ${names}.`)
}
