// The one path from a table to a model. `fit`, `train` and notebook cells all pull on this generator.
import { CoppiceError } from '../core/errors.ts'
import { Random } from '../core/random.ts'
import type { Warning } from '../core/warnings.ts'
import { Workspace } from '../compute/workspace.ts'
import { checkIsTable } from '../table/table.ts'
import type { Table } from '../table/table.ts'
import type { Learned } from './algorithm.ts'
import { findAlgorithm } from './find-algorithm.ts'
import { checkFitOptions } from './fit-options.ts'
import type { FitOptions, Progress } from './fit-options.ts'
import { Model, withTransformedTable } from './model.ts'
import { fitPreparation } from './prepare/fit-preparation.ts'
import { planFor } from './prepare/plan.ts'
import { columnsOf } from './prepare/preparation.ts'
import { warnIfUnscaled } from './prepare/unscaled.ts'
import { checkCounts, warnOfLeaks, warnOfRareClasses } from './target-checks.ts'
import { chooseTrainingSet } from './training-set.ts'
import { weightsIn } from './weights.ts'

export interface ModelStep extends Progress {
  /** Builds the model so far. Call it before asking for the next step, or not at all. */
  readonly capture?: () => Promise<Model>
}

export async function* runTraining(
  name: string,
  whole: Table,
  given: FitOptions,
): AsyncGenerator<ModelStep, Model, void> {
  const { declaration, load } = await findAlgorithm(name)
  checkIsTable(whole)
  const options = checkFitOptions(declaration, given)
  const { params, backend, onProgress } = options
  if (backend === 'webgpu' && !declaration.usesGpu) {
    throw new CoppiceError('backend-unavailable', `${name} has no WebGPU path; use backend "auto" or "wasm".`)
  }
  if (backend === 'webgpu') await (await import('../compute/gpu/device.ts')).openGpu()
  const warnings: Warning[] = []
  const warn = (warning: Warning) => void warnings.push(warning)
  const choose = params.otherTargets
    ? (await import('./other-targets.ts')).chooseWithOtherTargets
    : chooseTrainingSet
  const trainingSet = choose(declaration, whole, options, warn)
  if (declaration.takesCounts) checkCounts(name, trainingSet)
  const { table, featureNames, target, targetInfo } = trainingSet
  const learner = await load()

  const space = await Workspace.open({ ...options, backend: declaration.usesGpu ? backend : 'wasm', warn })
  try {
    const { pacer } = space
    const { prepare, threads } = options
    const plan =
      learner.plan?.(params, featureNames) ?? planFor(prepare, declaration, options.features !== undefined)
    const { preparation, features } = await fitPreparation(table, featureNames, plan, {
      pacer,
      warn,
      threads,
    })
    if (declaration.refusesNegatives)
      (await import('./negatives.ts')).refuseNegatives(name, features, preparation, table)
    if (declaration.wantsScaling && ['none', 'center'].includes(prepare.scale))
      warnIfUnscaled(preparation, features, warn)
    await warnOfLeaks(trainingSet, columnsOf(preparation), warn, pacer)
    warnOfRareClasses(trainingSet, params, warn)
    const recipe = { algorithm: name, task: declaration.task, params, preparation, target: targetInfo }
    function toModel(learned: Learned<unknown>): Model {
      const data = {
        ...recipe,
        backend: space.backend.ran,
        backendChoice: space.backend.choice,
        ...learned,
        warnings: [...warnings],
      }
      return new Model(declaration.transforms ? withTransformedTable(data, table) : data, learner)
    }

    const steps = learner.train({
      params,
      features,
      preparation,
      target,
      otherTargets: trainingSet.otherTargets,
      weights: options.weight === undefined ? undefined : weightsIn(table, options.weight),
      space,
      random: new Random(options.seed),
      warn,
    })
    for (;;) {
      await pacer.checkpoint()
      const next = await steps.next()
      if (next.done) {
        onProgress?.({ progress: 1, label: 'done' })
        if (space.backend.choice === 'webgpu' && (next.value.backend ?? space.backend.ran) === 'wasm')
          warn({
            code: 'gpu-unused',
            message: `WebGPU cannot fit this ${name} as it is set up, or not precisely enough, so WebAssembly did.`,
          })
        return toModel(next.value)
      }
      const { progress, label, snapshot } = next.value
      onProgress?.({ progress, label })
      yield { progress, label, capture: snapshot && (async () => toModel(await snapshot())) }
    }
  } finally {
    space.close()
  }
}
