import { useState } from 'react'
import type { ReactNode } from 'react'
import Markdown from 'react-markdown'
import type { Components } from 'react-markdown'
import type { Cell } from '../../notebook/document.ts'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'

const components: Components = {
  // Loading an image would tell its host that the notebook was opened.
  img: ({ alt, src }) => <Link href={typeof src === 'string' ? src : undefined}>{alt || 'image'}</Link>,
  a: Link,
  // The page's own headings come first and second.
  h1: 'h3',
  h2: 'h3',
  h3: 'h4',
}

function Link({ href, children }: { href?: string; children?: ReactNode }) {
  return (
    <a href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  )
}

export default function NoteBody({ cell }: { cell: Cell }) {
  const edit = useNotebook((state) => state.edit)
  const markdown = typeof cell.params?.markdown === 'string' ? cell.params.markdown : ''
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
        <div className="prose">
          <Markdown components={components}>{markdown}</Markdown>
        </div>
      )}
      <button onClick={() => setIsEditing(!isEditing)}>{isEditing ? 'Done' : 'Edit'}</button>
    </div>
  )
}
