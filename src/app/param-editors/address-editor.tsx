import { directAddress } from '../../core/data-address.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { Field } from '../controls/param-control.tsx'
import { useNotebook } from '../editor/context.ts'
import type { EditorProps } from './editor-props.ts'

export default function AddressEditor({ cell, spec, value, onChange }: EditorProps) {
  const command = useNotebook((state) => state.command)
  const hasFailed = useNotebook((state) => state.states.get(cell.id)?.status === 'error')
  const address = typeof value === 'string' ? value : ''
  const direct = directAddress(address)
  return (
    <>
      <Field label={spec.label} help={spec.help}>
        {(attributes) => (
          <DraftInput
            {...attributes}
            inputMode="url"
            placeholder="https://"
            value={address}
            onCommit={onChange}
          />
        )}
      </Field>
      {direct && (
        <button className="primary" onClick={() => onChange(direct)}>
          Use the file’s address
        </button>
      )}
      {hasFailed && !direct && address !== '' && (
        <button onClick={() => command(cell.id, 'retry')}>Try again</button>
      )}
    </>
  )
}
