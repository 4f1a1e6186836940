import { sum } from 'd3-array'
import { Legend } from '../../charts/legend.tsx'
import { classColour, MISSING_COLOUR } from '../../charts/palette.ts'
import { Sized } from '../../charts/sized.tsx'
import { StackedBar } from '../../charts/stacked-bar.tsx'
import { plural } from '../../core/words.ts'
import type { SplitPicture } from '../../notebook/pictures/split.ts'
import type { ViewProps } from './view-props.ts'

const PITCH = 60

export default function SplitView({ picture: { parts, classes, finding } }: ViewProps<SplitPicture>) {
  const most = Math.max(...parts.map(({ rows }) => rows))
  return (
    <>
      <div className="view-bar">
        <Legend colouring={classes && { kind: 'classes', ...classes }} />
      </div>
      <Sized className="split-bars">
        {(size) => (
          <svg {...size} role="img" aria-label={finding}>
            {parts.map(({ name, rows, counts }, index) => (
              <g key={name} transform={`translate(0 ${index * PITCH})`}>
                <text y={14}>
                  {name} · {plural(rows, 'row')}
                </text>
                <StackedBar
                  y={22}
                  width={(size.width * rows) / most}
                  height={22}
                  parts={[
                    ...counts.map((amount, code) => ({ colour: classColour(code), amount })),
                    { colour: MISSING_COLOUR, amount: rows - sum(counts) },
                  ]}
                />
              </g>
            ))}
          </svg>
        )}
      </Sized>
    </>
  )
}
