import { useEffect, useState } from 'react'

type Kit = typeof import('./scatter-tools.tsx')

let loaded: Kit | undefined

function firstUse(signal: AbortSignal): Promise<unknown> | undefined {
  if (navigator.userActivation?.hasBeenActive) return undefined
  return new Promise((resolve) => {
    for (const type of ['pointermove', 'pointerdown', 'focusin'])
      addEventListener(type, resolve, { capture: true, signal })
  })
}

/** A scatter plot's tools. Unless the picture needs them, they are not fetched for a reader who only looks. */
export function useKit(isNeeded: boolean): Kit | undefined {
  const [kit, setKit] = useState(loaded)
  useEffect(() => {
    if (kit) return
    const listening = new AbortController()
    Promise.resolve(isNeeded || firstUse(listening.signal))
      .then(async () => setKit((loaded = await import('./scatter-tools.tsx'))))
      // The picture is whole without them.
      .catch(() => {})
    return () => listening.abort()
  }, [kit, isNeeded])
  return kit
}
