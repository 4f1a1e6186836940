import { DensityChart, NarrowingChart } from '../../charts/belief-charts.tsx'
import { Swatch } from '../../charts/legend.tsx'
import { classColour } from '../../charts/palette.ts'
import { Sized } from '../../charts/sized.tsx'
import type { UpdatingPicture } from '../../notebook/pictures/updating/picture.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/updating.css?inline'
import './comparing/styles.ts'
import { ViewChoices } from './parts.tsx'
import { ReplayBar, useFrameHint, useReplay } from './replay.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

export default function UpdatingView(props: ViewProps<UpdatingPicture>) {
  const { picture, cellId, hint } = props
  const { story, rowCounts, lines, headings } = picture
  const replay = useReplay(rowCounts.length, { story, autoplays: true, frameMs: 300, longestMs: 4000 })
  useFrameHint(replay, hint)
  return (
    <>
      <ViewChoices {...props} />
      <div className="panes">
        <Sized>{(size) => <DensityChart size={size} picture={picture} />}</Sized>
        <Sized>{(size) => <NarrowingChart size={size} picture={picture} />}</Sized>
      </div>
      <ReplayBar cellId={cellId} replay={replay} label={picture.frameLabel} />
      <table className="score-board beliefs">
        <thead>
          <tr>
            {headings.map((heading, at) => (
              <th key={at} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map(({ label, paint, cells }) => (
            <tr key={label}>
              <th scope="row">
                <Swatch colour={classColour(paint)} /> {label}
              </th>
              {cells.map((cell, at) => (
                <td key={at}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <figcaption>
        <strong>{picture.finding}</strong> <span className="muted">{picture.caption}</span>
      </figcaption>
    </>
  )
}
