import { useState } from 'react'
import type { CellState } from '../../worker/cell-state.ts'

/** The latest state with an outcome. Its words stay up during a refit, so that the layout does not jump. */
export function useSettled(state: CellState | undefined): CellState | undefined {
  const [settled, setSettled] = useState(state)
  const isSettled = state?.status === 'done' || state?.status === 'error' || state?.stopped || state?.hold
  if (isSettled && state !== settled) setSettled(state)
  return settled
}

export function statusAttributes(id: string, state: CellState | undefined, settled: CellState | undefined) {
  return {
    'data-cell': id,
    'data-status': state?.status ?? 'waiting',
    'data-backend': state?.backend,
    'data-outdated': settled !== state,
  }
}
