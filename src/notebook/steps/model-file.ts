import { networkParams } from '../../ml/files/network-params.ts'
import { defineStep, modelPort } from '../step.ts'
import { fileAt, fileParams } from './sources.ts'

export const modelFileStep = defineStep(
  {
    op: 'ModelFile',
    title: 'Model file',
    summary: 'Opens a saved model, or the weights of a simple PyTorch network, from a SafeTensors file.',
    group: 'Predict',
    inputs: [],
    outputs: [modelPort],
    picture: 'savedModel',
    params: { ...fileParams, ...networkParams },
  },
  async (context) =>
    (await import('../sources/read-model.ts')).readModel(context, await fileAt(context.host, context.params)),
)
