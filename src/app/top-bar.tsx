import type { ReactNode } from 'react'
import { plural } from '../core/words.ts'
import { goHome, openId, openSaved, useApp } from './app-store.ts'
import { attempt } from './notices.tsx'

export function TopBar({ children, actions }: { children?: ReactNode; actions?: ReactNode }) {
  const threads = useApp((state) => state.catalogue?.threads)
  return (
    <header className="top-bar">
      <button className="brand" onClick={goHome}>
        Coppice
      </button>
      {children}
      <span className="engine">
        {threads && <a href="#device" title="This device">{`WASM SIMD · ${plural(threads, 'thread')}`}</a>}
      </span>
      {actions}
    </header>
  )
}

export function BackToNotebook() {
  const open = useApp((state) => state.open)
  return (
    open && <button onClick={() => void attempt(() => openSaved(openId()!))}>Back to your notebook</button>
  )
}
