import type { ReactNode } from 'react'
import type { CellState } from '../../worker/cell-state.ts'
import { Icon } from '../controls/icon.tsx'
import type { IconName } from '../controls/icon.tsx'
import { Slider } from '../controls/slider.tsx'
import { useNotebook } from '../editor/context.ts'
import { LATEST } from './use-drawing.ts'
import type { Playhead } from './use-playhead.ts'

interface TransportProps {
  readonly cellId: string
  readonly state: Pick<CellState, 'status' | 'stopped' | 'frameCount'>
  readonly playhead: Playhead
  /** What the frame on show is called. */
  readonly label: string
  /** What the slider is called. */
  readonly name?: string
  readonly children?: ReactNode
}

/** Play, pause, step and scrub. While the cell trains they act on the training, and afterwards on its replay. */
export function Transport({ cellId, state, playhead, label, name, children }: TransportProps) {
  const command = useNotebook((notebook) => notebook.command)
  const { status, stopped, frameCount } = state
  const last = Math.max(frameCount - 1, 0)
  const frame = Math.min(playhead.frame, last)
  const isTraining = (status === 'running' || status === 'paused') && !stopped

  function live(order: Parameters<typeof command>[1]) {
    playhead.seek(LATEST)
    command(cellId, order)
  }
  function mainAction(): [text: string, icon: IconName, act: () => void] {
    if (status === 'running') return ['Pause', 'pause', () => live('pause')]
    if (isTraining) return ['Resume', 'play', () => live('resume')]
    if (playhead.isPlaying) return ['Pause', 'pause', () => playhead.seek(frame)]
    return [frame === last ? 'Replay' : 'Play', 'play', playhead.play]
  }
  function step() {
    if (frame < last) playhead.seek(frame + 1)
    else if (isTraining) live(status === 'running' ? 'pause' : 'step')
    else playhead.seek(0)
  }

  const [text, icon, act] = mainAction()
  const isIdle = !isTraining && last === 0
  return (
    <div className="transport" data-playing={playhead.isPlaying}>
      <button className="transport-main" disabled={isIdle} onClick={act}>
        <Icon name={icon} /> {text}
      </button>
      <button disabled={isIdle} onClick={step}>
        Step
      </button>
      <Slider
        aria-label={name ?? 'Training timeline'}
        aria-valuetext={label}
        disabled={last === 0}
        value={frame}
        max={last}
        onChange={playhead.seek}
      />
      <span className="transport-label">{label}</span>
      {children}
    </div>
  )
}
