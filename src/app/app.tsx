import { lazy, Suspense } from 'react'
import { useApp } from './app-store.ts'
import { DropOverlay } from './drop-overlay.tsx'
import { Home } from './home/home.tsx'
import { NotebookContext } from './editor/context.ts'

const NotebookPage = lazy(async () => ({
  default: (await import('./editor/notebook-page.tsx')).NotebookPage,
}))

export function App() {
  const { open, isHome, problem } = useApp()
  return (
    <>
      {open && !isHome ? (
        <NotebookContext value={open}>
          <Suspense>
            <NotebookPage key={open.getState().key} />
          </Suspense>
        </NotebookContext>
      ) : (
        <Home />
      )}
      {problem && (
        <div className="problem" role="alert">
          <p>{problem}</p>
          <button onClick={() => useApp.setState({ problem: undefined })}>Dismiss</button>
        </div>
      )}
      <DropOverlay />
    </>
  )
}
