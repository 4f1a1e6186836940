import { Button, Dialog, DialogTrigger, Popover } from 'react-aria-components'
import { DraftInput } from '../controls/draft-input.tsx'
import { Icon } from '../controls/icon.tsx'
import { ParamControl } from '../controls/param-control.tsx'
import { download } from '../download.ts'
import { TopBar } from '../top-bar.tsx'
import { useNotebook } from './context.ts'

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
    </Dialog>
  )
}

export function NotebookBar() {
  const notebook = useNotebook((state) => state.notebook)
  const canUndo = useNotebook((state) => state.past.length > 0)
  const canRedo = useNotebook((state) => state.future.length > 0)
  const [edit, undo, redo] = [
    useNotebook((state) => state.edit),
    useNotebook((state) => state.undo),
    useNotebook((state) => state.redo),
  ]
  const title = notebook.title ?? ''
  const save = () =>
    download(
      new Blob([JSON.stringify(notebook, null, 2)], { type: 'application/json' }),
      title,
      'coppice.json',
    )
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
          <button className="primary" onClick={save}>
            Download
          </button>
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
    </TopBar>
  )
}
