import { useState } from 'react'
import type { Backend } from '../../compute/backend.ts'
import { formatCount, formatNumber, plural } from '../../core/words.ts'
import type { DeviceFacts, Heat } from '../../worker/device-api.ts'
import { Icon } from '../controls/icon.tsx'
import { Select } from '../controls/select.tsx'
import { attempt, notify } from '../notices.tsx'
import { ENGINE_NAMES, enginesOf, useRaces } from './use-races.ts'
import type { Heats } from './use-races.ts'

/** Each multiplies the rows of every job. */
const SIZES = [
  { value: '1', label: 'Small' },
  { value: '10', label: 'Medium' },
  { value: '50', label: 'Large' },
]
// One run of each cannot tell closer times apart.
const LEAST_LEAD = 1.2

const secondsOf = (heat?: Heat) => (heat && 'seconds' in heat ? heat.seconds : 0)
const formatTime = (seconds: number) =>
  seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${formatNumber(seconds, 3)} s`

function verdictOf(heats: Heats): string | undefined {
  const [wasm, webgpu] = [secondsOf(heats.wasm), secondsOf(heats.webgpu)]
  if (!wasm || !webgpu) return undefined
  const lead = Math.max(wasm / webgpu, webgpu / wasm)
  if (lead < LEAST_LEAD) return 'About level'
  return `${ENGINE_NAMES[wasm < webgpu ? 'wasm' : 'webgpu']} is ${formatNumber(lead, 2)} times as fast`
}

function Lane({ backend, heats, isRunning }: { backend: Backend; heats: Heats; isRunning: boolean }) {
  const heat = heats[backend]
  const share = secondsOf(heat) / Math.max(secondsOf(heats.wasm), secondsOf(heats.webgpu)) || 0
  return (
    <div className="lane" data-backend={backend}>
      <span>{ENGINE_NAMES[backend]}</span>
      {heat && 'problem' in heat ? (
        <span className="lane-problem">{heat.problem}</span>
      ) : (
        <>
          <span className={isRunning ? 'lane-track running' : 'lane-track'}>
            <span style={{ width: `${100 * share}%` }} />
          </span>
          <strong className="number">{heat && formatTime(heat.seconds)}</strong>
          <small>{isRunning ? 'running…' : heat?.quality}</small>
        </>
      )}
    </div>
  )
}

export function RaceList({ facts }: { facts: DeviceFacts }) {
  const [size, setSize] = useState(SIZES[facts.gpu.kind === 'software' ? 0 : 1].value)
  const { results, current, start, stop, clear } = useRaces(facts)
  const engines = enginesOf(facts)
  const races = facts.races.map((race, index) => ({
    ...race,
    rows: race.rows * Number(size),
    ...results[index],
  }))

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(
      JSON.stringify({ browser: navigator.userAgent, ...facts, races }, null, 2),
    )
    notify('copied', { text: 'Copied the results, with the names of this browser and adapter.' })
  }

  function resize(value: string): void {
    clear()
    setSize(value)
  }

  return (
    <section>
      <h2>{engines.length > 1 ? 'Race the engines' : 'Time the engine'}</h2>
      <p className="muted">
        Each job runs once on made-up rows, from the table to the answer. Shorter is faster. Other busy tabs
        and notebooks slow it down.
      </p>
      <div className="button-row">
        <button className="primary" onClick={current ? stop : () => start(Number(size))}>
          <Icon name={current ? 'stop' : 'play'} /> {current ? 'Stop' : 'Start'}
        </button>
        <Select aria-label="Size of the jobs" value={size} options={SIZES} onChange={resize} />
        <button disabled={results.length === 0} onClick={() => void attempt(copy)}>
          Copy results
        </button>
        <output className="visually-hidden">
          {current
            ? `Running ${races[current.race].title} on ${ENGINE_NAMES[current.backend]}`
            : results.length > 0 && `Timed ${plural(results.length, 'job')}`}
        </output>
      </div>
      <ul className="card races">
        {races.map((race, index) => (
          <li key={race.title}>
            <header>
              <h3>{race.title}</h3>
              <small>
                {formatCount(race.rows)} × {race.columns}
              </small>
              <span className="race-verdict">{verdictOf(race)}</span>
            </header>
            {engines.map((backend) => (
              <Lane
                key={backend}
                backend={backend}
                heats={race}
                isRunning={current?.race === index && current.backend === backend}
              />
            ))}
          </li>
        ))}
      </ul>
    </section>
  )
}
