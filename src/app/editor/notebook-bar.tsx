import { lazy, memo, Suspense, use, useState } from 'react'
import { Button, Dialog, DialogTrigger, Popover } from 'react-aria-components'
import { useStore } from 'zustand'
import { useApp } from '../app-store.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { Icon } from '../controls/icon.tsx'
import { ParamControl } from '../controls/param-control.tsx'
import { downloadNotebook } from '../share/save-as-file.ts'
import { TopBar } from '../top-bar.tsx'
import { NotebookContext, useNotebook } from './context.ts'

const ShareDialog = lazy(() => import('../share/share-dialog.tsx'))

const SAVE_WORDS = { saved: 'Saved', saving: 'Saving…', failed: 'Not saved' }

function SaveStatus() {
  const status = useStore(
    useApp((state) => state.open!.autosave.state),
    (state) => state.status,
  )
  return (
    <span className="save-status" data-save={status}>
      {SAVE_WORDS[status]}
    </span>
  )
}

function NotebookSettings() {
  const { notebook, catalogue, edit } = useNotebook((state) => state)
  const { seed, backend } = catalogue.notebook
  const set = (change: object) => edit((context) => ({ ...context.notebook, ...change }))
  const isSeed = (value: unknown) => Number.isSafeInteger(value) && Number(value) >= 0
  return (
    <Dialog aria-label="Notebook settings" className="settings settings-popover">
      <ParamControl
        spec={seed}
        value={notebook.seed ?? seed.default}
        onChange={(value) => isSeed(value) && set({ seed: value })}
      />
      <ParamControl
        spec={backend}
        value={notebook.backend ?? backend.default}
        onChange={(value) => set({ backend: value })}
      />
      <a href="#device">This device</a>
    </Dialog>
  )
}

export const NotebookBar = memo(function NotebookBar() {
  const store = use(NotebookContext)!
  const title = useNotebook((state) => state.notebook.title ?? '')
  const canUndo = useNotebook((state) => state.past.length > 0)
  const canRedo = useNotebook((state) => state.future.length > 0)
  const [edit, undo, redo] = [
    useNotebook((state) => state.edit),
    useNotebook((state) => state.undo),
    useNotebook((state) => state.redo),
  ]
  const [isSharing, setIsSharing] = useState(false)
  return (
    <TopBar
      actions={
        <div className="bar-actions">
          <button className="quiet" aria-label="Undo" title="Undo" disabled={!canUndo} onClick={undo}>
            <Icon name="undo" />
          </button>
          <button className="quiet" aria-label="Redo" title="Redo" disabled={!canRedo} onClick={redo}>
            <Icon name="redo" />
          </button>
          <DialogTrigger>
            <Button className="button">Settings</Button>
            <Popover className="popover" placement="bottom end">
              <NotebookSettings />
            </Popover>
          </DialogTrigger>
          <button onClick={() => downloadNotebook(store.getState().notebook)}>Download</button>
          <button className="primary" onClick={() => setIsSharing(true)}>
            Share
          </button>
          <Suspense>{isSharing && <ShareDialog onClose={() => setIsSharing(false)} />}</Suspense>
        </div>
      }
    >
      <title>{`${title || 'Untitled'} · Coppice`}</title>
      <DraftInput
        className="notebook-title"
        aria-label="Title"
        placeholder="Untitled"
        value={title}
        onCommit={(typed) => edit((context) => ({ ...context.notebook, title: typed }))}
      />
      <SaveStatus />
    </TopBar>
  )
})
