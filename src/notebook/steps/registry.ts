import { algorithms } from '../../ml/registry.ts'
import type { Step } from '../step.ts'
import { predictStep, transformStep } from './apply-model.ts'
import { evaluateStep } from './evaluate.ts'
import { drawStep, generateStep } from './made-up.ts'
import { modelStep } from './model.ts'
import { noteStep } from './note.ts'
import { fileStep, inlineStep, sampleStep, urlStep } from './sources.ts'
import { shapingSteps } from './shaping/declarations.ts'
import { splitStep } from './split.ts'

export const steps: readonly Step[] = [
  sampleStep,
  fileStep,
  urlStep,
  inlineStep,
  generateStep,
  drawStep,
  splitStep,
  ...shapingSteps,
  ...algorithms.map(modelStep),
  transformStep,
  predictStep,
  evaluateStep,
  noteStep,
]

export function findStep(op: string): Step | undefined {
  return steps.find(({ declaration }) => declaration.op === op)
}
