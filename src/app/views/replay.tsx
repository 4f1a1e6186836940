// Play, pause, step and scrub for a step that is no model, and whose result holds its own history.
import { useEffect, useEffectEvent, useState } from 'react'
import { Transport } from '../cell/transport.tsx'
import { LATEST } from '../cell/use-drawing.ts'
import type { Playhead } from '../cell/use-playhead.ts'
import { prefersReducedMotion } from '../reduced-motion.ts'

const SHORTEST_FRAME_MS = 33

export interface Replay extends Playhead {
  readonly frameCount: number
}

interface ReplayOptions {
  /** The replay starts afresh when this changes. */
  readonly story: string
  /** Whether it then plays from its first frame, or rests on its last. */
  readonly autoplays: boolean
  readonly frameMs: number
  /** A long replay hurries, so as to last no longer. */
  readonly longestMs: number
}

/** `frame` is `LATEST` while it rests on the last one, and so follows a result that is still growing. */
export function useReplay(frameCount: number, options: ReplayOptions): Replay {
  const { story, autoplays, frameMs, longestMs } = options
  function opening() {
    const isPlaying = autoplays && frameCount > 1 && !prefersReducedMotion()
    return { story, frame: isPlaying ? 0 : LATEST, isPlaying }
  }
  const [place, setPlace] = useState(opening)
  if (place.story !== story) setPlace(opening())

  const moveTo = (frame: number, isPlaying: boolean) =>
    setPlace(
      frame < frameCount - 1 ? { story, frame, isPlaying } : { story, frame: LATEST, isPlaying: false },
    )
  const tickMs = Math.max(Math.min(frameMs, longestMs / frameCount), SHORTEST_FRAME_MS)
  const advance = useEffectEvent(() =>
    moveTo(place.frame + Math.max(Math.round((frameCount * tickMs) / longestMs), 1), true),
  )
  useEffect(() => {
    const timer = place.isPlaying ? setInterval(advance, tickMs) : undefined
    return () => clearInterval(timer)
  }, [place.isPlaying, tickMs])

  return {
    frameCount,
    frame: place.frame,
    isPlaying: place.isPlaying,
    play: () => moveTo(place.frame >= frameCount - 1 ? 0 : place.frame, true),
    seek: (frame) => moveTo(frame, false),
  }
}

/** For a picture that the worker draws a frame at a time: its builder is given the frame as `view.frame`. */
export function useFrameHint({ frame }: Replay, hint: (values: { frame: number }) => void): void {
  useEffect(() => hint({ frame }), [hint, frame])
}

export function ReplayBar({ cellId, replay, label }: { cellId: string; replay: Replay; label: string }) {
  const state = { status: 'done', stopped: false, frameCount: replay.frameCount } as const
  return (
    <div data-no-export>
      <Transport {...{ cellId, state, label }} playhead={replay} name="Timeline" />
    </div>
  )
}
