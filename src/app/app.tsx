import { lazy, Suspense } from 'react'
import { useApp } from './app-store.ts'
import { DropOverlay } from './drop-overlay.tsx'
import { NotebookContext } from './editor/context.ts'
import { Home } from './home/home.tsx'
import { Notices } from './notices.tsx'
import { TopBar } from './top-bar.tsx'

const NotebookPage = lazy(async () => ({
  default: (await import('./editor/notebook-page.tsx')).NotebookPage,
}))

const DevicePage = lazy(() => import('./device/device-page.tsx'))

export function App() {
  const { open, screen } = useApp()
  return (
    <>
      {screen === 'home' && <Home />}
      {screen === 'device' && (
        <Suspense fallback={<TopBar />}>
          <DevicePage />
        </Suspense>
      )}
      {screen === 'opening' && <TopBar />}
      {screen === 'notebook' && open && (
        <NotebookContext value={open.store}>
          <Suspense fallback={<TopBar />}>
            <NotebookPage key={open.store.getState().key} />
          </Suspense>
        </NotebookContext>
      )}
      <Notices />
      <DropOverlay />
    </>
  )
}
