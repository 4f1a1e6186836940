// The steps that a first screen or a tree widget runs, and so the only ones in their download.
import { firstAlgorithms } from '../../ml/first-algorithms.ts'
import type { Step } from '../step.ts'
import { evaluateStep } from './evaluate.ts'
import { drawStep, generateStep } from './made-up.ts'
import { modelStep } from './model.ts'
import { noteStep } from './note.ts'
import { fileStep, inlineStep, sampleStep, urlStep } from './sources.ts'
import { splitStep } from './split.ts'

export const firstSteps: readonly Step[] = [
  sampleStep,
  fileStep,
  urlStep,
  inlineStep,
  generateStep,
  drawStep,
  splitStep,
  ...Object.values(firstAlgorithms).map(({ declaration }) => modelStep(declaration)),
  evaluateStep,
  noteStep,
]
