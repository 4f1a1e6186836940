import { useState } from 'react'
import type { ComponentProps } from 'react'

interface DraftInputProps extends Omit<ComponentProps<'input'>, 'value'> {
  readonly value: string
  readonly onCommit: (text: string) => void
  /** After Enter, Escape or the loss of focus, changed or not. */
  readonly onLeave?: () => void
}

/** A text field that takes effect on Enter or on leaving it, so that half-typed values are never tried. */
export function DraftInput({ value, onCommit, onLeave, ...attributes }: DraftInputProps) {
  const [draft, setDraft] = useState<string>()
  function leave() {
    setDraft(undefined)
    onLeave?.()
  }
  function commit() {
    if (draft !== undefined && draft !== value) onCommit(draft)
    leave()
  }
  return (
    <input
      {...attributes}
      type="text"
      autoComplete="off"
      spellCheck={false}
      value={draft ?? value}
      onChange={({ target }) => setDraft(target.value)}
      onBlur={commit}
      onKeyDown={({ key }) => {
        if (key === 'Enter') commit()
        if (key === 'Escape') leave()
      }}
    />
  )
}
