import { lazy, Suspense, useState } from 'react'
import type { ReactNode } from 'react'
import type { AskProps } from './ask-dialog.tsx'

const AskDialog = lazy(() => import('./ask-dialog.tsx'))

/** Opens a dialog that asks for a pasted table or a web address. */
export function AskButton({ children, ...question }: Omit<AskProps, 'onClose'> & { children: ReactNode }) {
  const [isOpen, setIsOpen] = useState(false)
  return (
    <>
      <button aria-haspopup="dialog" onClick={() => setIsOpen(true)}>
        {children}
      </button>
      <Suspense>{isOpen && <AskDialog {...question} onClose={() => setIsOpen(false)} />}</Suspense>
    </>
  )
}
