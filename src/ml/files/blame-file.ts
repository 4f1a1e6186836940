// Loading checks what a model needs to predict. Damage to its other parts shows only when they are read.
import { CoppiceError, toCoppiceError } from '../../core/errors.ts'
import type { Model } from '../model.ts'

export const modelsFromFiles = new WeakSet<Model>()

export async function orBlameFile<Result>(
  model: Model,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work()
  } catch (cause) {
    if (cause instanceof CoppiceError || !modelsFromFiles.has(model)) throw cause
    const fault = toCoppiceError(cause).message.replace(/\.$/, '')
    const message = `The model file does not hold a sound ${model.algorithm}: ${fault}.`
    throw new CoppiceError('unreadable-file', message, { cause })
  }
}
