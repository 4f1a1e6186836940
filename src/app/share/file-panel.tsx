import { use, useState } from 'react'
import { filesOf } from '../../core/file-references.ts'
import { download } from '../download.ts'
import { NotebookContext } from '../editor/context.ts'
import { messageOf } from '../notices.tsx'
import { downloadNotebook, withData } from './save-as-file.ts'
import { singleFile } from './single-file.ts'

export function FilePanel() {
  const state = use(NotebookContext)!.getState()
  const { notebook } = state
  const [busy, setBusy] = useState<string>()
  const [failure, setFailure] = useState<string>()
  const hasFiles = filesOf(notebook).length > 0
  const kinds = [
    {
      label: 'Notebook',
      about: `The steps and settings${hasFiles ? ', without your data' : ''}. Drop it on Coppice, or give it to coppice run.`,
      save: () => downloadNotebook(notebook),
    },
    hasFiles && {
      label: 'Notebook with data',
      about: 'The same, with your files inside: up to 128 MB of them, and 24 MB once compressed.',
      save: async () => downloadNotebook(await withData(state)),
    },
    {
      label: 'Web page',
      about: `One HTML file that runs from disk with no network, controls and all. It holds ${hasFiles ? 'your' : 'the'} data.`,
      save: async () => download(await singleFile(state), notebook.title ?? '', 'html'),
    },
  ].filter((kind) => kind !== false)

  async function run({ label, save }: (typeof kinds)[number]) {
    setBusy(label)
    setFailure(undefined)
    try {
      await Promise.resolve(save())
    } catch (error) {
      setFailure(messageOf(error))
    }
    setBusy(undefined)
  }
  return (
    <>
      {kinds.map((kind) => (
        <div key={kind.label} className="file-kind">
          <p>
            <strong>{kind.label}</strong> <span className="muted">{kind.about}</span>
          </p>
          <button aria-label={`Download ${kind.label.toLowerCase()}`} onClick={() => busy ?? void run(kind)}>
            {busy === kind.label ? 'Packing…' : 'Download'}
          </button>
        </div>
      ))}
      {failure && (
        <p className="message message-error" role="alert">
          {failure}
        </p>
      )}
    </>
  )
}
