import { useState } from 'react'
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components'
import type { StepDeclaration } from '../../notebook/step.ts'
import { useNotebook } from './context.ts'
import { targetHoldsClasses } from './model-offers.ts'
import { addStep, predicts } from './new-cell.ts'

/** What people also call a method, by the start of its `op`. */
const OTHER_NAMES = {
  KNeighbors: 'knn k-nn neighbors',
  SV: 'svm kernel',
  LinearSV: 'svm',
  HistGradientBoosting: 'xgboost lightgbm gbm',
  LinearRegression: 'ols',
  LinearDiscriminant: 'lda',
  OptimiserRace: 'optimizer minimize adam newton bfgs fista admm genetic annealing swarm',
  MLP: 'perceptron',
  Evaluate: 'roc auc confusion accuracy precision recall f1 calibration threshold residuals',
}

function namesOf({ op, title }: StepDeclaration): string {
  const others = Object.entries(OTHER_NAMES).flatMap(([start, names]) =>
    op.startsWith(start) ? [names] : [],
  )
  return [op, title, ...others].join(' ')
}

/** A model that cannot predict this kind of target is listed apart, at the end. */
function headingOf(step: StepDeclaration, all: readonly StepDeclaration[], holdsClasses?: boolean): string {
  if (!predicts(step) || holdsClasses === undefined) return step.group
  const task = holdsClasses ? 'classification' : 'regression'
  if (all.some(({ title, model }) => title === step.title && model?.task === task)) return step.group
  return holdsClasses ? 'Predict amounts, not classes' : 'Predict classes, not amounts'
}

function StepList({ onClose }: { onClose: () => void }) {
  const { steps } = useNotebook((state) => state.catalogue)
  const edit = useNotebook((state) => state.edit)
  const holdsClasses = useNotebook(targetHoldsClasses)
  const [query, setQuery] = useState('')
  const words = query.toLowerCase().split(/\s+/)
  const matchesIn = (text: string) => words.every((word) => text.toLowerCase().includes(word))
  // A classifier and its regressor are offered as one.
  const found = steps
    .filter((step) => matchesIn(`${namesOf(step)} ${step.summary}`))
    .filter((step, index, all) => all.findIndex(({ title }) => title === step.title) === index)
    .map((step) => ({ ...step, heading: headingOf(step, steps, holdsClasses) }))
    .toSorted((a, b) => Number(a.heading !== a.group) - Number(b.heading !== b.group))
  const best =
    found.find(({ title }) => title.toLowerCase() === query.toLowerCase()) ??
    found.find((step) => matchesIn(namesOf(step))) ??
    found.at(0)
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
        {[...new Set(found.map(({ heading }) => heading))].map((group) => (
          <section key={group}>
            <h3>{group}</h3>
            {found
              .filter((step) => step.heading === group)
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
