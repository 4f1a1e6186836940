import { useEffect, useState } from 'react'
import { filesOf } from '../../core/file-references.ts'
import { plural, quote } from '../../core/words.ts'
import { closeNotebook, openId } from '../app-store.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { attempt, notify } from '../notices.tsx'
import type { SavedNotebook } from '../storage/database.ts'
import {
  duplicateNotebook,
  eraseDeleted,
  listNotebooks,
  onSaved,
  renameNotebook,
  setDeleted,
} from '../storage/saved-notebooks.ts'

const FIRST_SHOWN = 5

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

function SavedRow({ saved }: { saved: SavedNotebook }) {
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

export function SavedList() {
  const [list, setList] = useState<SavedNotebook[]>([])
  const [showsAll, setShowsAll] = useState(false)
  useEffect(() => {
    // An unavailable store is reported once there is something to save.
    const refresh = () => void listNotebooks().then(setList, () => {})
    refresh()
    return onSaved(refresh)
  }, [])
  if (list.length === 0) return null
  return (
    <section>
      <h2>Your notebooks</h2>
      <ul className="card saved-list">
        {list.slice(0, showsAll ? undefined : FIRST_SHOWN).map((saved) => (
          <SavedRow key={saved.id} saved={saved} />
        ))}
      </ul>
      {list.length > FIRST_SHOWN && (
        <button className="quiet saved-more" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${list.length}`}
        </button>
      )}
    </section>
  )
}
