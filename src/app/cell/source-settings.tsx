import { use, useState } from 'react'
import type { Cell } from '../../notebook/document.ts'
import { FileButton } from '../controls/file-button.tsx'
import { Field } from '../controls/param-control.tsx'
import { Select } from '../controls/select.tsx'
import { replaceFile } from '../editor/add-file.ts'
import { NotebookContext, useNotebook } from '../editor/context.ts'
import { changeCell } from '../editor/edits.ts'
import { targetIn } from '../editor/new-cell.ts'
import { AskButton } from '../import/ask-button.tsx'
import { pastedFile } from '../import/pasted-file.ts'
import { attempt } from '../notices.tsx'

export function ModelFileSettings({ cell }: { cell: Cell }) {
  const store = use(NotebookContext)!
  return (
    <FileButton onFile={(file) => void attempt(() => replaceFile(store, cell, file))}>
      {cell.params?.name ? 'Replace the file' : 'Choose a file'}
    </FileButton>
  )
}

export function SourceSettings({ cell }: { cell: Cell }) {
  const edit = useNotebook((state) => state.edit)
  const store = use(NotebookContext)!
  const table = useNotebook((state) => state.states.get(cell.id)?.tables.table)
  const samples = useNotebook((state) => state.catalogue.samples)
  const [problem, setProblem] = useState<string>()
  const sample =
    cell.op === 'Sample'
      ? samples.find(({ name }) => name === (cell.params?.name ?? samples[0].name))
      : undefined

  // Without a choice here, the target is the sample's own, or one that the source has marked.
  const usual = cell.target === undefined && table ? targetIn(table) : sample?.target

  function open(file: File) {
    setProblem(undefined)
    replaceFile(store, cell, file).catch((error: Error) => setProblem(error.message))
  }
  return (
    <>
      {cell.op === 'File' && (
        <>
          <FileButton onFile={open}>{table ? 'Replace the file' : 'Choose a file'}</FileButton>
          <AskButton wanted="table" onAnswer={(text) => open(pastedFile(text))}>
            Paste a table
          </AskButton>
        </>
      )}
      {problem && <p role="alert">{problem}</p>}
      <Field label="Target" help="The column that later steps predict, colour by and keep balanced.">
        {(attributes) => (
          <Select
            {...attributes}
            value={cell.target ?? ''}
            options={[
              { value: '', label: usual ?? 'None' },
              ...(table?.columns
                .map(({ name }) => name)
                .filter((name) => name !== usual || name === cell.target) ?? []),
            ]}
            onChange={(target) =>
              edit((context) => changeCell(context, cell.id, () => ({ target: target || undefined })))
            }
          />
        )}
      </Field>
      {sample && (
        <p className="credit">
          {sample.about}. Credit: {sample.credit}.
        </p>
      )}
    </>
  )
}
