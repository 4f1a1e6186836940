import type { Curves } from './shapes.ts'
import type { ModelSource } from './source.ts'

/** A figure that a model records after each round, on axes that hold still during a replay. */
export function roundsCurve<State>(
  { model, latest }: ModelSource<State>,
  label: string,
  valuesOf: (state: State) => readonly number[],
): Curves {
  const [now, last] = [model, latest]
    .map(({ data }) => valuesOf(data.state))
    .map((y) => ({ label, x: [...y.keys()], y }))
  return { xLabel: 'round', yLabel: label, series: [now], extent: [now, last] }
}
