import { useMemo } from 'react'
import { Swatch } from '../../../charts/legend.tsx'
import { surfaceShading } from '../../../charts/paint-shading.ts'
import { classColour } from '../../../charts/palette.ts'
import { ThinLines } from '../../../charts/thin-lines.tsx'
import type { Expert, ExpertsPicture } from '../../../notebook/pictures/variants/experts.ts'
import { RowScatter } from '../parts.tsx'
import { SurfacePanes } from '../surface-view.tsx'
import type { ViewProps } from '../view-props.ts'
import { SecondPane } from './second-pane.tsx'

const MOST_IN_KEY = 12

const percent = ({ share }: Expert) => `${Math.round(100 * share)}%`

function linesOf({ line, colour }: Expert) {
  if (!line) return []
  return [
    { y: line.everywhere, className: 'expert-line', colour: classColour(colour) },
    { y: line.leading, className: 'expert-line is-leading', colour: classColour(colour) },
  ]
}

function WhoAnswers(props: ViewProps<ExpertsPicture>) {
  const { cloud: given, curve, experts, owners, territories } = props.picture
  const cloud = useMemo(() => ({ ...given, colouring: owners }), [given, owners])
  const shading = useMemo(() => territories && surfaceShading(territories), [territories])
  const shares = experts.map((expert, index) => `expert ${index + 1} has ${percent(expert)}`)
  const finding = `The rows by the expert that the gate trusts most: ${shares.join(', ')}.`
  return (
    <>
      <RowScatter
        of={{ ...props, picture: { cloud, finding } }}
        shading={shading}
        overlay={(frame) => curve && <ThinLines frame={frame} x={curve.x} lines={experts.flatMap(linesOf)} />}
      />
      <div className="legend expert-key">
        <span className="legend-name">Rows by expert</span>
        {experts.slice(0, MOST_IN_KEY).map((expert, index) => (
          <span key={index} className="legend-item">
            <Swatch colour={classColour(expert.colour)} />
            <span className="number">{`${index + 1}: ${percent(expert)}`}</span>
          </span>
        ))}
        {experts.length > MOST_IN_KEY && (
          <span className="legend-name">and {experts.length - MOST_IN_KEY} more</span>
        )}
      </div>
    </>
  )
}

export default function ExpertsView(props: ViewProps<ExpertsPicture>) {
  return (
    <SurfacePanes of={props}>
      <SecondPane of={props}>
        <WhoAnswers {...props} />
      </SecondPane>
    </SurfacePanes>
  )
}
