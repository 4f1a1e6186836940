import { useState } from 'react'
import type { Cell } from '../../notebook/document.ts'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import Prose, { markdownOf } from './prose.tsx'

export default function NoteBody({ cell }: { cell: Cell }) {
  const edit = useNotebook((state) => state.edit)
  const markdown = markdownOf(cell)
  const [isEditing, setIsEditing] = useState(markdown === '')
  return (
    <div className="note-body">
      {isEditing ? (
        <textarea
          aria-label="Note, in Markdown"
          placeholder="Write in Markdown"
          rows={5}
          value={markdown}
          onChange={({ target }) =>
            edit(
              (context) => setValues(context, cell.id, 'params', { markdown: target.value }),
              `${cell.id} markdown`,
            )
          }
        />
      ) : (
        <Prose cell={cell} />
      )}
      <button onClick={() => setIsEditing(!isEditing)}>{isEditing ? 'Done' : 'Edit'}</button>
    </div>
  )
}
