import { useEffect, useMemo, useRef, useState } from 'react'
import { readPoints, writePoints } from '../../core/drawn-points.ts'
import type { DrawnPoint } from '../../core/drawn-points.ts'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import { downstreamOf, stepOf } from '../editor/wiring.ts'
import { continueStroke, startStroke } from './strokes.ts'
import type { Pen, Spot, Stroke } from './strokes.ts'

/** An edit cancels the refit in progress, so a stroke waits for that to end, but no longer than this. */
const LONGEST_WAIT_MS = 1000

export interface Drawn {
  readonly points: readonly DrawnPoint[]
  readonly stroke?: Stroke
  readonly start: (pen: Pen, at: Spot) => void
  readonly move: (at: Spot) => void
  readonly end: () => void
}

function useSavedPoints(cellId: string): DrawnPoint[] {
  const text = useNotebook(
    ({ notebook, catalogue }) =>
      notebook.cells.find(({ id }) => id === cellId)?.params?.points ??
      stepOf(catalogue, 'Draw')?.params.points.default,
  )
  return useMemo(() => {
    try {
      return typeof text === 'string' ? readPoints(text) : []
    } catch {
      // The cell's own error says what is wrong with them.
      return []
    }
  }, [text])
}

/** A cell's points, with the stroke in progress. The notebook follows as fast as its models refit. */
export function useStroke(cellId: string): Drawn {
  const edit = useNotebook((state) => state.edit)
  const isRefitting = useNotebook(
    ({ isBehind, notebook, states }) =>
      isBehind || [...downstreamOf(notebook, cellId)].some((id) => states.get(id)?.status === 'running'),
  )
  const saved = useSavedPoints(cellId)
  const [stroke, setStroke] = useState<Stroke>()
  // Events may come faster than renders.
  const live = useRef<{ stroke: Stroke; undoKey: symbol; savedText: string; savedAt: number }>(undefined)

  function save() {
    const current = live.current
    const points = current && writePoints(current.stroke.points)
    if (!current || points === undefined || points === current.savedText) return
    live.current = { ...current, savedText: points, savedAt: performance.now() }
    edit((context) => setValues(context, cellId, 'params', { points }), current.undoKey)
  }
  useEffect(() => {
    if (live.current && (!isRefitting || performance.now() - live.current.savedAt > LONGEST_WAIT_MS)) save()
  })

  function end() {
    save()
    live.current = undefined
    setStroke(undefined)
  }
  return {
    points: stroke?.points ?? saved,
    stroke,
    start(pen, at) {
      const before = live.current?.stroke.points ?? saved
      end()
      const begun = startStroke(before, pen, at)
      live.current = { stroke: begun, undoKey: Symbol('stroke'), savedText: writePoints(before), savedAt: 0 }
      setStroke(begun)
    },
    move(at) {
      if (!live.current) return
      live.current = { ...live.current, stroke: continueStroke(live.current.stroke, at) }
      setStroke(live.current.stroke)
    },
    end,
  }
}
