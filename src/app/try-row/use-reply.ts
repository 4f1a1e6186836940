import { useEffect, useEffectEvent, useState } from 'react'
import type { NotebookState } from '../editor/store.ts'
import { useTurns } from '../editor/use-turns.ts'

type Session = Awaited<NotebookState['session']>

/** Asks the worker again whenever `reasons` change. The last reply stays until there is another. */
export function useReply<Reply>(
  ask: (session: Session) => Promise<Reply | undefined>,
  reasons: readonly unknown[],
): { reply?: Reply; failure?: string } {
  const { session, enqueue } = useTurns()
  const [state, setState] = useState<{ reply?: Reply; failure?: string }>({})
  const request = useEffectEvent(() =>
    enqueue(async () => {
      try {
        const reply = await ask(await session)
        if (reply) setState({ reply })
      } catch (error) {
        setState({ failure: (error as Error).message })
      }
    }),
  )
  const key = JSON.stringify(reasons)
  useEffect(() => request(), [session, key])
  return state
}
