import { lazy, Suspense, useEffect, useState } from 'react'
import type { SavedNotebook } from '../storage/database.ts'
import { listNotebooks, onSaved } from '../storage/saved-notebooks.ts'

// A first visit has no notebooks to list.
const SavedRow = lazy(() => import('./saved-row.tsx'))

const FIRST_SHOWN = 5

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
    <Suspense>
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
    </Suspense>
  )
}
