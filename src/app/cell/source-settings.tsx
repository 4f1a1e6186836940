import type { Cell } from '../../notebook/document.ts'
import { attempt } from '../app-store.ts'
import { FileButton } from '../controls/file-button.tsx'
import { Field } from '../controls/param-control.tsx'
import { Select } from '../controls/select.tsx'
import { engine } from '../engine.ts'
import { useNotebook } from '../editor/context.ts'
import { changeCell } from '../editor/edits.ts'

export function SourceSettings({ cell }: { cell: Cell }) {
  const edit = useNotebook((state) => state.edit)
  const command = useNotebook((state) => state.command)
  const table = useNotebook((state) => state.states.get(cell.id)?.tables.table)
  const samples = useNotebook((state) => state.catalogue.samples)
  const sample =
    cell.op === 'Sample'
      ? samples.find(({ name }) => name === (cell.params?.name ?? samples[0].name))
      : undefined

  async function replaceFile(file: File) {
    const reference = await engine.addFile(file)
    edit((context) => changeCell(context, cell.id, ({ params }) => ({ params: { ...params, ...reference } })))
    command(cell.id, 'retry')
  }
  return (
    <>
      {cell.op === 'File' && (
        <FileButton onFile={(file) => void attempt(() => replaceFile(file))}>
          {table ? 'Replace the file' : 'Choose a file'}
        </FileButton>
      )}
      <Field label="Target" help="The column that later steps predict, colour by and keep balanced.">
        {(attributes) => (
          <Select
            {...attributes}
            value={cell.target ?? ''}
            options={[
              { value: '', label: sample?.target ?? 'None' },
              ...(table?.columns
                .map(({ name }) => name)
                .filter((name) => name !== sample?.target || name === cell.target) ?? []),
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
