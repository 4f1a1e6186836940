import { range } from 'd3-array'
import type { Templates } from '../notebook/pictures/linear/coefficients.ts'
import type { Size } from './sized.tsx'
import { fitText } from './text.ts'

const HEADER = 18
const LABEL = 18
const GAP = 8
const SHADES = 8

/** One path for each shade, as an element for each pixel would be thousands. */
function shadePaths(weights: Float32Array, side: number): [shade: number, path: string][] {
  const paths = new Map<number, string>()
  for (const [pixel, weight] of weights.entries()) {
    const shade = Math.round(weight * SHADES)
    if (shade)
      paths.set(shade, `${paths.get(shade) ?? ''}M${pixel % side} ${Math.floor(pixel / side)}h1v1h-1z`)
  }
  return [...paths]
}

export function TemplateImages({ size, templates: { side, images } }: { size: Size; templates: Templates }) {
  const lengthWith = (across: number) =>
    Math.min(
      (size.width + GAP) / across - GAP,
      (size.height - HEADER) / Math.ceil(images.length / across) - LABEL - GAP,
    )
  const across = range(1, images.length + 1).reduce((best, count) =>
    lengthWith(count) > lengthWith(best) ? count : best,
  )
  const length = Math.floor(lengthWith(across)) - 1
  return (
    <svg
      {...size}
      className="templates"
      role="img"
      aria-label="Which pixels count for and against each answer."
    >
      <text className="note" y={11}>
        {fitText('Ink on blue counts for, and on orange against', size.width)}
      </text>
      {images.map(({ label, weights }, index) => (
        <g
          key={index}
          transform={`translate(${(index % across) * (length + GAP) + 1} ${HEADER + LABEL + Math.floor(index / across) * (length + LABEL + GAP)})`}
        >
          <text y={-5}>{fitText(label, length, 12)}</text>
          <g transform={`scale(${length / side})`} shapeRendering="crispEdges">
            {shadePaths(weights, side).map(([shade, path]) => (
              <path
                key={shade}
                className={shade > 0 ? 'for' : 'against'}
                fillOpacity={Math.abs(shade) / SHADES}
                d={path}
              />
            ))}
          </g>
          <rect width={length} height={length} />
        </g>
      ))}
    </svg>
  )
}
