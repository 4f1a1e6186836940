import { firstAlgorithms } from '../../ml/first-algorithms.ts'
import { algorithms } from '../../ml/registry.ts'
import type { Step } from '../step.ts'
import { predictStep, transformStep } from './apply-model.ts'
import { comparingSteps } from './comparing/declarations.ts'
import { chooseKStep } from './choose-k.ts'
import { explainStep } from './explain.ts'
import { documentSteps } from './documents/declarations.ts'
import { firstSteps } from './first-steps.ts'
import { graphSteps } from './graphs/declarations.ts'
import { forecastStep } from './forecast/declaration.ts'
import { lookSteps } from './look.ts'
import { modelFileStep } from './model-file.ts'
import { modelStep } from './model.ts'
import { raceStep } from './race/declaration.ts'
import { rulesStep } from './rules/declaration.ts'
import { searchTreeSteps } from './search-trees/declarations.ts'
import { shapingSteps } from './shaping/declarations.ts'
import { streamStep } from './stream.ts'
import { tourStep } from './tours/declarations.ts'
import { tuneStep } from './tune.ts'
import { updatingStep } from './updating/declaration.ts'

export const steps: readonly Step[] = [
  ...firstSteps,
  streamStep,
  ...lookSteps,
  ...documentSteps,
  ...shapingSteps,
  ...algorithms.filter(({ name }) => !(name in firstAlgorithms)).map(modelStep),
  forecastStep,
  chooseKStep,
  ...graphSteps,
  updatingStep,
  rulesStep,
  tourStep,
  ...searchTreeSteps,
  transformStep,
  predictStep,
  modelFileStep,
  ...comparingSteps,
  tuneStep,
  raceStep,
  explainStep,
]
