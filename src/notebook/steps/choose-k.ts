import { param } from '../../core/params.ts'
import { algorithms } from '../../ml/registry.ts'
import { secondsFor } from '../guard.ts'
import { defineStep, modelPort } from '../step.ts'
import type { Step } from '../step.ts'

export const chooseKParams = {
  minClusters: param.integer({
    label: 'From',
    help: 'The fewest clusters to try.',
    default: 2,
    min: 1,
    max: 100,
    slider: [1, 10],
  }),
  maxClusters: param.integer({
    label: 'To',
    help: 'The most clusters to try.',
    default: 10,
    min: 2,
    max: 100,
    slider: [2, 30],
  }),
}

const sweep = defineStep(
  {
    op: 'ChooseK',
    title: 'Choose k',
    summary: 'Fits a clustering again with each number of clusters, and scores how well they stand apart.',
    group: 'Judge',
    inputs: [modelPort],
    outputs: [],
    picture: 'sweep',
    params: chooseKParams,
  },
  async (context) => (await import('./sweep-clusters.ts')).run(context),
)

export const chooseKStep: Step = {
  ...sweep,
  seconds(inputs, params) {
    const { model, table, options } = inputs.model()
    const [first, last] = [Number(params.minClusters), Number(params.maxClusters)]
    const middling = { ...model.params, nClusters: (first + last) / 2, nComponents: (first + last) / 2 }
    const declaration = algorithms.find(({ name }) => name === model.algorithm) ?? {}
    return (last - first + 1) * secondsFor(declaration, middling, table, options)
  },
}
