import { useState } from 'react'
import { filesOf } from '../../core/file-references.ts'
import { plural, quote } from '../../core/words.ts'
import { closeNotebook, openId } from '../app-store.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { attempt, notify } from '../notices.tsx'
import type { SavedNotebook } from '../storage/database.ts'
import { duplicateNotebook, renameNotebook, setDeleted } from '../storage/saved-edits.ts'
import { eraseDeleted } from '../storage/saved-notebooks.ts'

function whenOf(time: number): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString()
  return new Date(time).toLocaleString(undefined, isToday ? { timeStyle: 'short' } : { dateStyle: 'medium' })
}

async function remove(id: string, title: string): Promise<void> {
  if (id === openId()) closeNotebook()
  await setDeleted(id, true)
  notify(`deleted ${id}`, {
    text: `Deleted ${quote(title)}.`,
    action: { label: 'Undo', run: () => setDeleted(id, false) },
    onDismiss: () => eraseDeleted(id),
  })
}

export default function SavedRow({ saved }: { saved: SavedNotebook }) {
  const { id, notebook, changedAt } = saved
  const [isRenaming, setIsRenaming] = useState(false)
  const title = notebook.title || 'Untitled'
  const actions = {
    Rename: () => setIsRenaming(true),
    Duplicate: () => void attempt(() => duplicateNotebook(saved)),
    Delete: () => void attempt(() => remove(id, title)),
  }
  return (
    <li>
      {isRenaming ? (
        <DraftInput
          autoFocus
          aria-label="New title"
          value={title}
          onCommit={(typed) => void attempt(() => renameNotebook(id, typed))}
          onLeave={() => setIsRenaming(false)}
        />
      ) : (
        <a className="ellipsis" href={`#notebook=${id}`}>
          {title}
        </a>
      )}
      <span className="muted ellipsis">
        {[
          plural(notebook.cells.length, 'step'),
          ...filesOf(notebook).map(({ name }) => name),
          whenOf(changedAt),
        ].join(' · ')}
      </span>
      <span className="saved-actions">
        {Object.entries(actions).map(([label, act]) => (
          <button key={label} className="quiet" aria-label={`${label} ${title}`} onClick={act}>
            {label}
          </button>
        ))}
      </span>
    </li>
  )
}
