import type { Cloud } from '../notebook/pictures/shapes.ts'
import type { PlotFrame } from './plot-frame.ts'
import { fitText } from './text.ts'
import { rotationOf } from './turn.ts'
import type { Turn } from './turn.ts'

const ARM = 22
const LINE = 14
const NAME_WIDTH = 130
const LETTERS = ['x', 'y', 'z']

/** In a corner: which way the three axes of a turned cloud point, and what they are. */
export function TurnedAxes({ cloud, frame, turn }: { cloud: Cloud; frame: PlotFrame; turn: Turn }) {
  const [across, up] = rotationOf(turn)
  const names = [cloud.xAxis, cloud.yAxis, cloud.zAxis].map((axis) => axis?.label)
  const middle = frame.bottom - ARM - LINE - (names[0] ? 3 * LINE : 0)
  return (
    <g className="axes turned-axes">
      {LETTERS.map((letter, axis) => {
        const at = (length: number) => ({
          x: ARM + LINE + length * across[axis],
          y: middle - length * up[axis],
        })
        return (
          <g key={letter}>
            <path className="trail" d={`M${at(0).x} ${middle}L${at(ARM).x} ${at(ARM).y}`} />
            <text className="halo" {...at(ARM + 8)} dy="0.3em" textAnchor="middle">
              {letter}
            </text>
            {names[axis] && (
              <text className="halo" y={frame.bottom - 3 - (2 - axis) * LINE}>
                {letter}: {fitText(names[axis], NAME_WIDTH)}
              </text>
            )}
          </g>
        )
      })}
    </g>
  )
}
