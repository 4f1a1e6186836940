import { useId, useRef, useState } from 'react'

interface CopyFieldProps {
  readonly label: string
  /** Absent while it is being made. */
  readonly text?: string
  readonly rows?: number
}

export function CopyField({ label, text, rows = 3 }: CopyFieldProps) {
  const id = useId()
  const field = useRef<HTMLTextAreaElement>(null)
  const [outcome, setOutcome] = useState<{ text?: string; words: string }>()
  async function copy() {
    field.current?.select()
    try {
      await navigator.clipboard.writeText(text ?? '')
      setOutcome({ text, words: 'Copied' })
    } catch {
      setOutcome({ text, words: 'Selected: press Ctrl+C' })
    }
  }
  return (
    <div className="copy-field">
      <label htmlFor={id}>{label}</label>
      <span className="muted" role="status">
        {outcome?.text === text && outcome?.words}
      </span>
      <button
        className="primary"
        aria-label={`Copy the ${label.toLowerCase()}`}
        disabled={!text}
        onClick={() => void copy()}
      >
        Copy
      </button>
      <textarea ref={field} id={id} readOnly spellCheck={false} rows={rows} value={text ?? ''} />
    </div>
  )
}
