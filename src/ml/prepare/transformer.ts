// A transformer is a preparation with nothing after it. It says how its parameters make a plan, and what was learned.
import { checkTableSize } from '../../core/limits.ts'
import type { ParamValues } from '../../core/params.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Declaration, Learner } from '../algorithm.ts'
import type { Plan } from './plan.ts'
import { readFeature } from './preparation.ts'
import type { Features, Preparation } from './preparation.ts'

interface Transformer<Params, Attributes> {
  /** `columns` are those that it is given. */
  readonly plan: (params: Params, columns: readonly string[]) => Plan
  readonly attributes: (params: Params, preparation: Preparation) => Attributes
  readonly describe: (params: Params, preparation: Preparation) => string
}

async function readAll(features: Features, { pacer }: Workspace): Promise<Float64Array[]> {
  checkTableSize('The transformed table', features.rowCount, features.count)
  const columns: Float64Array[] = []
  while (columns.length < features.count) {
    columns.push(readFeature(features, columns.length))
    await pacer.checkpoint()
  }
  return columns
}

/** The learner's state is its parameters: all that is learned lies in the preparation. */
export function transformer<Declared extends Declaration, Attributes>(
  _: Declared,
  parts: Transformer<ParamValues<Declared['params']>, Attributes>,
): Learner<Declared, ParamValues<Declared['params']>, Attributes> {
  return {
    ...parts,
    async *train({ params, features, space }) {
      yield { progress: 0.5, label: 'transforming' }
      return { state: params, output: { components: await readAll(features, space) } }
    },
    transform: (__, features, space) => readAll(features, space),
  }
}
