import type { FittedCurve } from '../notebook/pictures/shapes.ts'
import type { Region } from '../notebook/pictures/tree-regions.ts'
import type { PlotFrame } from './plot-frame.ts'

/** The steps that a tree's regions make over one feature. */
export function stepsOver(regions: readonly Region[]): FittedCurve {
  const inOrder = regions.toSorted((a, b) => a.box[0] - b.box[0])
  return {
    x: inOrder.flatMap(({ box }) => [box[0], box[1]]),
    y: inOrder.flatMap(({ paint }) => [paint, paint]),
  }
}

/** The stretches of points between gaps. */
function stretchesOf(x: ArrayLike<number>): number[][] {
  const stretches: number[][] = [[]]
  for (let point = 0; point < x.length; point++) {
    if (Number.isNaN(x[point])) stretches.push([])
    else stretches.at(-1)!.push(point)
  }
  return stretches.filter(({ length }) => length > 0)
}

export function FittedLine({ curve: { x, y, band }, frame }: { curve: FittedCurve; frame: PlotFrame }) {
  const { left, right, top, bottom } = frame
  const [width, height] = [right - left, bottom - top]
  const stretches = stretchesOf(x)
  const through = (points: readonly number[], heights: ArrayLike<number>) =>
    points
      .map(
        (point) => `${(frame.x(x[point]) - left).toFixed(1)} ${(frame.y(heights[point]) - top).toFixed(1)}`,
      )
      .join('L')
  return (
    // An inner svg clips what runs off the plot.
    <svg x={left} y={top} width={width} height={height}>
      {band && (
        <path
          className="fitted-band"
          d={stretches
            .map((points) => `M${through(points, band.high)}L${through(points.toReversed(), band.low)}Z`)
            .join('')}
        />
      )}
      <path className="fitted" d={stretches.map((points) => `M${through(points, y)}`).join('')} />
    </svg>
  )
}
