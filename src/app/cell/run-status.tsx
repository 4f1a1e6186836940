import type { CellState } from '../../worker/cell-state.ts'
import { Icon } from '../controls/icon.tsx'
import { useNotebook } from '../editor/context.ts'
import { titleOf } from '../editor/wiring.ts'

function timeLeft({ progress, seconds }: CellState): string | undefined {
  if (seconds < 1 || progress < 0.02) return undefined
  // Many methods end early, so this is a bound and not a forecast.
  const left = Math.ceil((seconds * (1 - progress)) / progress)
  return `up to ${left < 90 ? `${left} s` : `${Math.round(left / 60)} min`} left`
}

/** In a cell's header: how far its work is, and the way to stop it. */
export function RunStatus({ cellId, state }: { cellId: string; state: CellState }) {
  const { status, stopped, progress, label, waitingFor, backend } = state
  const command = useNotebook((notebook) => notebook.command)
  const awaited = useNotebook((notebook) => waitingFor && titleOf(notebook, waitingFor))
  const wantsGpu = useNotebook(({ notebook }) => notebook.backend === 'webgpu')
  if (status === 'waiting') return <span className="run-status">{awaited && `Waiting for ${awaited}`}</span>
  if (status === 'done' || status === 'error') {
    const engine = backend === 'webgpu' ? 'WebGPU' : backend && wantsGpu && 'WebAssembly'
    return engine && <span className="run-status">{engine}</span>
  }
  if (stopped) {
    return (
      <span className="run-status">
        Stopped
        <button onClick={() => command(cellId, 'retry')}>Run again</button>
      </span>
    )
  }
  return (
    <span className="run-status">
      <span className="ellipsis">
        {status === 'paused' ? 'Paused' : [label, timeLeft(state)].filter(Boolean).join(' · ')}
      </span>
      <progress aria-label="Progress" value={progress} />
      <button onClick={() => command(cellId, 'stop')}>
        <Icon name="stop" /> Stop
      </button>
    </span>
  )
}
