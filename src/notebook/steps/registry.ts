import { algorithms } from '../../ml/registry.ts'
import type { Step } from '../step.ts'
import { evaluateStep } from './evaluate.ts'
import { modelStep } from './model.ts'
import { noteStep } from './note.ts'
import { fileStep, inlineStep, sampleStep } from './sources.ts'
import { splitStep } from './split.ts'

export const steps: readonly Step[] = [
  sampleStep,
  fileStep,
  inlineStep,
  splitStep,
  ...algorithms.map(modelStep),
  evaluateStep,
  noteStep,
]

export function findStep(op: string): Step | undefined {
  return steps.find(({ declaration }) => declaration.op === op)
}
