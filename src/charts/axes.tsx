import type { Axis } from '../notebook/pictures/shapes.ts'
import type { PlotFrame } from './plot-frame.ts'
import { fitText, textWidth } from './text.ts'

const showsMissing = ({ missingBelow = NaN, domain }: Axis) =>
  missingBelow > domain[0] && missingBelow < domain[1]

export function Axes({ frame, hasGrid }: { frame: PlotFrame; hasGrid?: boolean }) {
  const { left, right, top, bottom, width, xAxis, yAxis, xTicks, yTicks } = frame
  const inside = (at: number, text: string) =>
    Math.min(Math.max(at, textWidth(text) / 2), width - textWidth(text) / 2)
  return (
    <g className="axes">
      {!hasGrid && !xAxis.isBare && (
        <rect className="grid" x={left} y={top} width={right - left} height={bottom - top} />
      )}
      {showsMissing(xAxis) && (
        <path className="guide" d={`M${frame.x(xAxis.missingBelow!)} ${top}V${bottom}`} />
      )}
      {showsMissing(yAxis) && (
        <path className="guide" d={`M${left} ${frame.y(yAxis.missingBelow!)}H${right}`} />
      )}
      {yTicks.map(({ at, text }) => (
        <g key={at}>
          {hasGrid && <line className="grid" x1={left} x2={right} y1={at} y2={at} />}
          <text x={left - 7} y={at} dy="0.35em" textAnchor="end">
            {text}
          </text>
        </g>
      ))}
      {xTicks.map(({ at, text }) => (
        <text key={at} x={inside(at, text)} y={bottom + 16} textAnchor="middle">
          {text}
        </text>
      ))}
      {yAxis.label && <text y={11}>↑ {fitText(yAxis.label, width - 20)}</text>}
      {xAxis.label && (
        <text x={right} y={bottom + 34} textAnchor="end">
          {fitText(xAxis.label, width - 20)} →
        </text>
      )}
    </g>
  )
}
