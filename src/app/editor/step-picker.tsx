import { useState } from 'react'
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components'
import type { StepDeclaration } from '../../notebook/step.ts'
import { useNotebook } from './context.ts'
import { addStep } from './new-cell.ts'

function StepList({ onClose }: { onClose: () => void }) {
  const { steps } = useNotebook((state) => state.catalogue)
  const edit = useNotebook((state) => state.edit)
  const [query, setQuery] = useState('')
  const words = query.toLowerCase().split(/\s+/)
  const matchesIn = (text: string) => words.every((word) => text.toLowerCase().includes(word))
  // A classifier and its regressor are offered as one.
  const found = steps
    .filter(({ op, title, summary }) => matchesIn(`${op} ${title} ${summary}`))
    .filter((step, index, all) => all.findIndex(({ title }) => title === step.title) === index)
  const best = found.find(({ op, title }) => matchesIn(`${op} ${title}`)) ?? found.at(0)
  function add({ op }: StepDeclaration) {
    onClose()
    edit((context) => addStep(context, op))
  }
  return (
    <>
      <Heading slot="title">Add a step</Heading>
      <input
        autoFocus
        type="search"
        aria-label="Search the steps"
        placeholder="Search"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || !best) return
          event.preventDefault()
          add(best)
        }}
      />
      <div className="step-list">
        {[...new Set(found.map(({ group }) => group))].map((group) => (
          <section key={group}>
            <h3>{group}</h3>
            {found
              .filter((step) => step.group === group)
              .map((step) => (
                <button key={step.op} className="step-choice" onClick={() => add(step)}>
                  <strong>{step.title}</strong> <span>{step.summary}</span>
                </button>
              ))}
          </section>
        ))}
        {found.length === 0 && <p className="muted">No step matches.</p>}
      </div>
    </>
  )
}

export function StepPicker({ isOpen, onClose }: { isOpen: boolean; onClose: () => void }) {
  return (
    <ModalOverlay className="modal-overlay" isOpen={isOpen} onOpenChange={onClose} isDismissable>
      <Modal className="modal">
        <Dialog className="step-picker">
          <StepList onClose={onClose} />
        </Dialog>
      </Modal>
    </ModalOverlay>
  )
}
