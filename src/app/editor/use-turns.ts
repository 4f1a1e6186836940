import { useMemo } from 'react'
import { latestOnly } from '../latest-only.ts'
import { useNotebook } from './context.ts'

/** The session, and a queue of questions for it. A dead worker never answers, so the next gets a new queue. */
export function useTurns() {
  const session = useNotebook((state) => state.session)
  return useMemo(() => ({ session, enqueue: latestOnly() }), [session])
}
