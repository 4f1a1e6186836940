import { Fragment, memo } from 'react'
import { useShallow } from 'zustand/react/shallow'
import type { Cell } from '../../notebook/document.ts'
import type { Port, StepDeclaration } from '../../notebook/step.ts'
import { Select } from '../controls/select.tsx'
import { useNotebook } from '../editor/context.ts'
import { setInput } from '../editor/edits.ts'
import { predicts, setTarget, targetIn } from '../editor/new-cell.ts'
import { downstreamOf, findSource, outlineAt, sourcesOf, titleOf } from '../editor/wiring.ts'

function InputSelect({ cell, port }: { cell: Cell; port: Port }) {
  const { edit, ...graph } = useNotebook(
    useShallow(({ notebook, catalogue, edit: change }) => ({ notebook, catalogue, edit: change })),
  )
  const wouldLoop = downstreamOf(graph.notebook, cell.id)
  const options = sourcesOf(graph, port.kind)
    .filter((source) => !wouldLoop.has(source.cell.id))
    .map(({ cell: { id }, output, reference }) => ({
      value: reference,
      label: titleOf(graph, id) + (reference === id ? '' : ` › ${output}`),
    }))
  const written = cell.inputs?.[port.name]
  return (
    <Select
      className="inline"
      aria-label={`Input ${port.name}`}
      value={findSource(graph, port.kind, written)?.reference ?? written ?? ''}
      options={port.otherwise ? [{ value: '', label: port.otherwise }, ...options] : options}
      onChange={(reference) => edit((context) => setInput(context, cell.id, port.name, reference))}
    />
  )
}

function TargetSelect({ cell }: { cell: Cell }) {
  const table = useNotebook((state) => outlineAt(state, cell.inputs?.table))
  const edit = useNotebook((state) => state.edit)
  return (
    <Select
      className="inline"
      aria-label="Target"
      value={cell.target ?? targetIn(table) ?? ''}
      options={table?.columns.filter(({ type }) => type !== 'text').map(({ name }) => name) ?? []}
      onChange={(target) => edit((context) => setTarget(context, cell.id, target))}
    />
  )
}

/** A cell's wiring as a sentence that can be edited: "predicts species from Split › train". */
export const CellInputs = memo(function CellInputs({ cell, step }: { cell: Cell; step: StepDeclaration }) {
  const lead = predicts(step) ? 'from' : 'of'
  return (
    <span className="cell-inputs">
      {predicts(step) && (
        <>
          predicts <TargetSelect cell={cell} />
        </>
      )}
      {step.inputs.map((port, index) => (
        <Fragment key={port.name}>
          {index === 0
            ? port.kind === 'table' && lead
            : { model: 'on', table: 'and' }[step.inputs[index - 1].kind]}
          <InputSelect cell={cell} port={port} />
        </Fragment>
      ))}
    </span>
  )
})
