import { useState } from 'react'
import { Swatch } from '../../charts/legend.tsx'
import { classColour } from '../../charts/palette.ts'
import { RaceCurves } from '../../charts/race-curves.tsx'
import { RaceMap } from '../../charts/race-map.tsx'
import { Sized } from '../../charts/sized.tsx'
import { formatCount, formatNumber } from '../../core/words.ts'
import type { RacePicture } from '../../notebook/steps/race/run.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/race.css?inline'
import { useParams } from './cluster-panes.tsx'
import { ReplayBar, useReplay } from './replay.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

/** Most happens early, so the replay shows each of the first steps and then takes ever more at once. */
function stepsToShow(lastStep: number): number[] {
  const steps = []
  for (let step = 0; step < lastStep; step += Math.ceil((step + 1) / 40)) steps.push(step)
  return [...steps, lastStep]
}

/** Steps differ in cost, so the first to arrive may not have done the least work. */
function thriftiestOf({ runners }: RacePicture): string {
  const arrivals = runners
    .filter(({ outcome }) => outcome === 'arrived')
    .map(({ label, evaluations, finish }) => ({ label, calls: evaluations[finish] }))
    .sort((a, b) => a.calls - b.calls)
  if (arrivals.length < 2) return ''
  return `Fewest calls: ${arrivals[0].label}, ${formatCount(arrivals[0].calls)}.`
}

/** Short enough for its column, however large or small. */
function briefly(value: number): string {
  const size = Math.abs(value)
  return size >= 1e6 ? value.toExponential(1) : formatNumber(value, size < 0.01 ? 2 : 4)
}

interface StandingsProps {
  readonly picture: RacePicture
  readonly step: number
  readonly onLight: (method?: string) => void
}

function Standings({ picture: { runners, margin }, step, onLight }: StandingsProps) {
  return (
    <table className="race-standings" aria-label="Standings" onPointerLeave={() => onLight()}>
      <thead>
        <tr>
          <th scope="col">Optimiser</th>
          <th scope="col">Value</th>
          <th scope="col">Steps</th>
          <th scope="col" title="How often it has worked out the function or its derivatives">
            Calls
          </th>
          <th scope="col">Result</th>
        </tr>
      </thead>
      <tbody>
        {runners.map(({ method, label, values, evaluations, finish, outcome }, index) => {
          const at = Math.min(step, finish)
          const value = values[at === finish ? values.length - 1 : at]
          return (
            <tr
              key={method}
              tabIndex={0}
              onPointerEnter={() => onLight(method)}
              onFocus={() => onLight(method)}
              onBlur={() => onLight()}
            >
              <th scope="row">
                <Swatch colour={classColour(index)} /> {label}
              </th>
              <td>{briefly(Math.abs(value) <= margin ? 0 : value)}</td>
              <td>{formatCount(at)}</td>
              <td>{formatCount(evaluations[at])}</td>
              <td data-outcome={at === finish && outcome}>{at === finish ? outcome : '…'}</td>
            </tr>
          )
        })}
      </tbody>
    </table>
  )
}

export default function RaceView({ picture, cellId }: ViewProps<RacePicture>) {
  const { runners, story, finding, about, lowest } = picture
  const [, setParams] = useParams(cellId)
  const [lit, setLit] = useState<string>()
  const lastStep = Math.max(...runners.map(({ finish }) => finish))
  const steps = stepsToShow(lastStep)
  const replay = useReplay(steps.length, { story, autoplays: true, frameMs: 100, longestMs: 12_000 })
  const step = steps[Math.min(replay.frame, steps.length - 1)]
  const shown = { picture, step, lit }
  return (
    <>
      <div className="race">
        <Sized className="race-map">
          {(size) => <RaceMap {...shown} size={size} onStart={(start) => setParams({ start })} />}
        </Sized>
        {!Number.isNaN(lowest) && (
          <Sized className="race-curves">{(size) => <RaceCurves {...{ ...shown, size, lastStep }} />}</Sized>
        )}
        <Standings {...{ picture, step }} onLight={setLit} />
      </div>
      <figcaption>
        <strong>{finding}</strong>{' '}
        <span className="muted">
          {about} {thriftiestOf(picture)} <span data-no-export>Click the map to move the start.</span>
        </span>
      </figcaption>
      <ReplayBar {...{ cellId, replay }} label={`step ${formatCount(step)} of ${formatCount(lastStep)}`} />
    </>
  )
}
