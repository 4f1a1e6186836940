import { useEffect, useState } from 'react'
import type { JsonObject } from '../../core/json.ts'
import type { Drawing } from '../../notebook/pictures/draw.ts'
import { useNotebook } from '../editor/context.ts'
import { useTurns } from '../editor/use-turns.ts'

// Showing the first frames of a refit that is about to finish would only flicker.
const SETTLE_SECONDS = 0.15
const LIVE_FRAME_MS = 30

/** The frame that stands for the last, however many there are. */
export const LATEST = Number.MAX_SAFE_INTEGER

export interface DrawingState {
  /** The last picture that came, which may be of an earlier run. */
  readonly drawing?: Drawing & { readonly runId: number }
  readonly failure?: string
}

/** Keeps one request with the worker at a time. When it is answered, the newest wish goes next. */
export function useDrawing(cellId: string, frame: number, view: JsonObject): DrawingState {
  const { session, enqueue } = useTurns()
  const {
    runId,
    status,
    frameVersion = 0,
    seconds = 0,
  } = useNotebook((state) => state.states.get(cellId)) ?? {}
  const [result, setResult] = useState<DrawingState>({})

  const isRunning = status === 'running'
  const isSettling =
    isRunning && seconds < SETTLE_SECONDS && result.drawing !== undefined && result.drawing.runId !== runId
  const hasPicture = (status === 'done' || frameVersion > 0) && !isSettling
  const viewKey = JSON.stringify(view)

  useEffect(() => {
    if (!hasPicture) return
    enqueue(async () => {
      const asked = performance.now()
      try {
        const drawing = await (await session).draw(cellId, frame, JSON.parse(viewKey) as JsonObject)
        if (drawing) setResult({ drawing })
      } catch (error) {
        setResult({ failure: `The picture could not be drawn: ${(error as Error).message}` })
      }
      // Drawing takes turns with training, so it stands back for as long as it took.
      if (isRunning)
        await new Promise((resolve) =>
          setTimeout(resolve, Math.max(performance.now() - asked, LIVE_FRAME_MS)),
        )
    })
  }, [enqueue, session, cellId, runId, frameVersion, frame, viewKey, hasPicture, isRunning])

  return result
}
