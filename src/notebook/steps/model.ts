// Makes a step of any algorithm in the registry.
import { CoppiceError } from '../../core/errors.ts'
import type { JsonObject } from '../../core/json.ts'
import type { Warning } from '../../core/warnings.ts'
import type { BackendChoice } from '../../compute/backend.ts'
import type { Declaration } from '../../ml/algorithm.ts'
import type { Model } from '../../ml/model.ts'
import { isSupervised, trainingRows } from '../../ml/training-set.ts'
import { runTraining } from '../../ml/training.ts'
import { defineStep, modelPort, tablePort } from '../step.ts'
import type { Step, StepContext, StepResult } from '../step.ts'
import { withOutput } from './add-output.ts'

async function trainReporting(context: StepContext, backend: BackendChoice): Promise<Model> {
  const { cell, params, inputs, seed, threads, signal, report } = context
  const { op, target, features, weight, prepare } = cell
  const steps = runTraining(op, inputs.table(), {
    target,
    features,
    weight,
    prepare,
    params,
    seed,
    threads,
    signal,
    backend,
  })
  for (;;) {
    const next = await steps.next()
    if (next.done) return next.value
    // Thrown into the generator, a failure here frees its memory on the way out.
    await report(next.value).catch((error: unknown) => steps.throw(error))
  }
}

async function trainWithFallback(context: StepContext, usesGpu: boolean): Promise<[Model, Warning[]]> {
  try {
    return [await trainReporting(context, usesGpu ? context.backend : 'wasm'), []]
  } catch (error) {
    const lacksGpu = usesGpu && error instanceof CoppiceError && error.code === 'backend-unavailable'
    if (!lacksGpu || context.backend !== 'webgpu') throw error
    const notice = {
      code: 'backend-fallback',
      message: 'WebGPU is not available here, so this ran on WebAssembly.',
    }
    return [await trainReporting(context, 'wasm'), [notice]]
  }
}

/** The attributes that are a number or a list of numbers. */
function figuresOf(model: Model): JsonObject {
  const isFigure = (value: unknown) =>
    typeof value === 'number' ||
    (Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'number'))
  return Object.fromEntries(Object.entries(model.attributes).filter(([, value]) => isFigure(value)))
}

export function modelStep(declaration: Declaration): Step {
  const { name, title, summary, task, params, starter, picture, wantsScaling, usesGpu = false } = declaration
  const { transforms, takesWeights } = declaration
  const supervised = isSupervised(task)
  const unsupervisedGroup = transforms ? 'Shape' : 'Explore'
  return defineStep(
    {
      op: name,
      title,
      summary,
      params,
      starter,
      picture,
      group: supervised ? 'Predict' : unsupervisedGroup,
      inputs: [tablePort],
      outputs: supervised ? [modelPort] : [tablePort, modelPort],
      model: {
        task,
        wantsScaling,
        transforms,
        takesWeights,
        starterPrepare: declaration.starterPrepare,
        prefersText: declaration.prefersText,
        effort: declaration.effort,
      },
    },
    async (context): Promise<StepResult> => {
      const [model, notices] = await trainWithFallback(context, usesGpu)
      const given = context.inputs.table()
      const { target } = model.data
      const table = target ? trainingRows(given, target) : given
      return {
        outputs: {
          model: { model, table, input: given, options: context.cell },
          ...(model.output && { table: withOutput(table, model.output, model) }),
        },
        summary: { rows: table.rowCount, ...figuresOf(model) },
        headline: model.description,
        warnings: [...notices, ...model.warnings],
        backend: model.backend,
      }
    },
  )
}
