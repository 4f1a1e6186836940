import { ModalDialog } from '../controls/modal-dialog.tsx'

const QUESTIONS = {
  table: {
    title: 'Paste a table',
    about: 'Copy cells from a spreadsheet, with their column names. They stay on this device.',
  },
  address: {
    title: 'Load from a web address',
    about: 'The address of a public data file. It is fetched without cookies, straight to this device.',
  },
}

export interface AskProps {
  readonly wanted: keyof typeof QUESTIONS
  readonly onAnswer: (text: string) => void
  readonly onClose: () => void
}

/** A field, unlike reading the clipboard, needs no permission and works on a phone. */
export default function AskDialog({ wanted, onAnswer, onClose }: AskProps) {
  const { title, about } = QUESTIONS[wanted]
  const field = { name: 'answer', required: true, autoFocus: true, spellCheck: false }
  function answer(text: string) {
    onClose()
    onAnswer(text)
  }
  return (
    <ModalDialog title={title} onClose={onClose}>
      <form className="ask" action={(form) => answer(form.get('answer') as string)}>
        <p className="muted">{about}</p>
        {wanted === 'address' ? (
          <input {...field} type="text" inputMode="url" aria-label="Address" placeholder="https://" />
        ) : (
          <textarea
            {...field}
            rows={8}
            aria-label="Cells"
            placeholder="Paste here"
            onPaste={(event) => {
              // Straight on, since laying out a large table in the field would take seconds.
              const text = event.clipboardData.getData('text/plain')
              if (event.currentTarget.value !== '' || !/[\r\n]/.test(text.trim())) return
              event.preventDefault()
              answer(text)
            }}
          />
        )}
        <div className="dialog-actions">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button className="primary">Open</button>
        </div>
      </form>
    </ModalDialog>
  )
}
