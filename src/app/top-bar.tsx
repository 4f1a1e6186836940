import type { ReactNode } from 'react'
import { plural } from '../core/words.ts'
import { goHome, useApp } from './app-store.ts'

export function TopBar({ children, actions }: { children?: ReactNode; actions?: ReactNode }) {
  const threads = useApp((state) => state.catalogue?.threads)
  return (
    <header className="top-bar">
      <button className="brand" onClick={goHome}>
        Coppice
      </button>
      {children}
      <span
        className="engine"
        title={crossOriginIsolated ? undefined : 'More threads need a cross-origin isolated page.'}
      >
        {threads && `WASM SIMD · ${plural(threads, 'thread')}`}
      </span>
      {actions}
    </header>
  )
}
