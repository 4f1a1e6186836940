// What a file of weights does not say of itself, as settings of a cell and flags of a command.
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'
import { mlpClassifier } from '../neural/declarations.ts'
import type { NetworkOptions } from './linear-stack.ts'

const text = (label: string, help: string) => param.text({ label, help, default: '', advanced: true })

export const networkParams = {
  activation: param.choice({
    label: 'Activation',
    help: 'For a PyTorch network: the bend between its layers.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'As the file says, or ReLU' },
      ...mlpClassifier.params.activation.options,
    ],
    advanced: true,
  }),
  features: text('Input columns', 'For a PyTorch network: the column for each input, with commas between.'),
  classes: text('Classes', 'For a PyTorch network: the class of each output, with commas between.'),
  target: text('Predicted column', 'For a PyTorch network: the column to compare its answers with.'),
}

const listIn = (names: string) => (names.trim() ? names.split(',').map((name) => name.trim()) : undefined)

export function networkOptions({
  activation,
  features,
  classes,
  target,
}: ParamValues<typeof networkParams>): NetworkOptions {
  const names = listIn(classes)
  return {
    activation: activation === 'auto' ? undefined : activation,
    features: listIn(features),
    classes: names?.every((name) => String(Number(name)) === name) ? names.map(Number) : names,
    target: target || undefined,
  }
}
