import { loadAllKernels } from '../compute/engine.ts'
import type { Step } from '../notebook/step.ts'
import { firstSteps } from '../notebook/steps/first-steps.ts'

/** The steps that have been loaded so far. */
export let knownSteps: readonly Step[] = firstSteps

/** Makes sure of the steps named, or without names, of all. */
export async function loadSteps(ops?: readonly string[]): Promise<void> {
  if (ops?.every((op) => knownSteps.some(({ declaration }) => declaration.op === op))) return
  const [{ steps }] = await Promise.all([
    import('../notebook/steps/registry.ts'),
    loadAllKernels(),
    import('./fold-workers.ts'),
  ])
  knownSteps = steps
}
