// How the coefficients change with the penalty.
import type { LinearState, Path } from '../../../ml/linear/linear-model.ts'
import { featuresOf } from '../../../ml/prepare/preparation.ts'
import { byEffect, effectsOf, effectTitle, labelOf } from './coefficients.ts'
import type { LinearSource, Output } from './coefficients.ts'

const PATH_LENGTH = 40
// Whatever the cell allows, since too few would bend the path and too many could not be stopped.
const PATH_ITERATIONS = 1000
const MOST_LINES = 80
// Rows × features × outputs. Beyond this a path takes seconds, which should be the cell's own work, with a Stop button.
const MOST_CELLS_UNASKED = 2_000_000

export interface PathLines {
  /** The parameter's name: α or C. */
  readonly symbol: string
  readonly title: string
  /** From the strongest penalty to the weakest. */
  readonly strengths: readonly number[]
  /** The model's own, unless it has no penalty. */
  readonly chosen?: number
  /** From the largest effect down. `now` is the model's own. */
  readonly lines: readonly {
    readonly label: string
    readonly effects: readonly number[]
    readonly now: number
  }[]
}

function tracePath({
  model,
  latest,
  table,
  refit,
  remember,
}: LinearSource): Promise<Path | undefined> | Path | undefined {
  const { path, coefficients, offsets } = latest.data.state
  if (path || Number(model.params.pathLength) > 0) return path
  if (table.rowCount * offsets.length * coefficients.length > MOST_CELLS_UNASKED) return undefined
  const changes = { pathLength: PATH_LENGTH, ...('maxIter' in model.params && { maxIter: PATH_ITERATIONS }) }
  return remember(
    'path',
    '',
    async () => ((await refit?.(changes))?.data.state as LinearState | undefined)?.path,
  )
}

/** Nothing, while the cell is tracing the path or if it is too much work to trace unasked. */
export async function pathOf(source: LinearSource, output: Output): Promise<PathLines | undefined> {
  const path = await tracePath(source)
  if (!path) return undefined
  const { state, params, preparation } = source.model.data
  const features = featuresOf(preparation)
  const steps = path.coefficients.flatMap((coefficients) =>
    effectsOf({ coefficients, spreads: state.spreads }, [output]),
  )
  const [[now], [final]] = [effectsOf(state, [output]), effectsOf(source.latest.data.state, [output])]
  // Those that the model uses come first, then those that would join it.
  const ranked = byEffect(steps).toSorted((a, b) => Math.abs(final[b.feature]) - Math.abs(final[a.feature]))
  const strength = Number('C' in params ? params.C : params.alpha)
  return {
    symbol: 'C' in params ? 'C' : 'α',
    title: effectTitle(source, [output]),
    strengths: path.strengths,
    chosen: strength > 0 ? strength : undefined,
    lines: ranked
      .filter(({ size }) => size > 0)
      .slice(0, MOST_LINES)
      .map(({ feature }) => ({
        label: labelOf(features[feature]),
        effects: steps.map((step) => step[feature]),
        now: now[feature],
      })),
  }
}
