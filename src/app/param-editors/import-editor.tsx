import { lazy, Suspense, useState } from 'react'
import { formatCount } from '../../core/words.ts'
import { useNotebook } from '../editor/context.ts'
import { choicesOf, countChoices } from '../import/choices.ts'
import type { EditorProps } from './editor-props.ts'

const ImportPanel = lazy(() => import('../import/import-panel.tsx'))

export default function ImportEditor({ cell, spec }: EditorProps) {
  const [isOpen, setIsOpen] = useState(false)
  const isUnreadable = useNotebook((state) => state.states.get(cell.id)?.error?.code === 'unreadable-file')
  const count = countChoices(choicesOf(cell))
  return (
    <>
      <button
        className={isUnreadable ? 'primary' : ''}
        aria-haspopup="dialog"
        title={spec.help}
        onClick={() => setIsOpen(true)}
      >
        {spec.label}
        {count > 0 && ` (${formatCount(count)})`}
      </button>
      <Suspense>{isOpen && <ImportPanel cell={cell} onClose={() => setIsOpen(false)} />}</Suspense>
    </>
  )
}
