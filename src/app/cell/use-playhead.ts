import { useEffect, useEffectEvent, useState } from 'react'
import type { CellState } from '../../worker/cell-state.ts'
import { prefersReducedMotion } from '../reduced-motion.ts'
import { LATEST } from './use-drawing.ts'

const REPLAY_MS = 2400
const LONGEST_FRAME_MS = 420
const SHORTEST_FRAME_MS = 33
/** A run that lasts longer than this is watched as it happens, not replayed. */
const WORTH_WATCHING_SECONDS = 0.6

export interface Playhead {
  /** The frame to show. */
  readonly frame: number
  readonly isPlaying: boolean
  readonly play: () => void
  /** Rests on a frame. */
  readonly seek: (frame: number) => void
}

/**
 * Small models train in a blink, so a cell's first run is played back at a pace that can be followed.
 * Later runs come from edits, and show their result at once.
 */
export function usePlayhead(state: CellState | undefined): Playhead {
  const { runId = 0, frameCount = 0, status, seconds = 0 } = state ?? {}
  const [place, setPlace] = useState(() => {
    const isPlaying = status !== 'done' && !prefersReducedMotion()
    return { runId, frame: isPlaying ? 0 : LATEST, isPlaying, isFirst: true }
  })
  const isLong = status === 'paused' || (status === 'running' && seconds > WORTH_WATCHING_SECONDS)
  if (place.runId === 0 && runId !== 0) setPlace({ ...place, runId })
  else if (place.runId !== runId || (place.isFirst && isLong))
    setPlace({ runId, frame: LATEST, isPlaying: false, isFirst: false })

  const frameMs = Math.min(Math.max(REPLAY_MS / frameCount, SHORTEST_FRAME_MS), LONGEST_FRAME_MS)
  const advance = useEffectEvent(() => {
    // Long replays skip frames, but take their time all the same.
    const frame = place.frame + Math.max(Math.round((frameCount * frameMs) / (2 * REPLAY_MS)), 1)
    if (frame < frameCount - 1) setPlace({ ...place, frame })
    else if (status === 'done' || !place.isFirst) setPlace({ ...place, frame: LATEST, isPlaying: false })
  })
  const ticks = place.isPlaying && frameCount > 0
  useEffect(() => {
    const timer = ticks ? setInterval(advance, frameMs) : undefined
    return () => clearInterval(timer)
  }, [ticks, frameMs])

  const moveTo = (frame: number, isPlaying: boolean) => setPlace({ runId, frame, isPlaying, isFirst: false })
  return {
    frame: place.frame,
    isPlaying: ticks && frameCount > 1,
    play: () => moveTo(place.frame >= frameCount - 1 ? 0 : place.frame, true),
    seek: (frame) => moveTo(frame >= frameCount - 1 ? LATEST : frame, false),
  }
}
