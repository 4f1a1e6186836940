import { columnRoles } from '../../core/shaping-terms.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { Select } from '../controls/select.tsx'
import type { EditorProps } from './editor-props.ts'
import { asText, columnIn, ItemList, namesIn, unusedColumn } from './item-list.tsx'

export default function ColumnChangesEditor(props: EditorProps) {
  const { table } = props
  const column = unusedColumn(table, props.value)
  return (
    <ItemList {...props} noun="change" fresh={column === undefined ? undefined : { column }}>
      {(change, replace) => (
        <>
          <Select
            className="whole"
            aria-label="Column"
            value={asText(change.column)}
            options={namesIn(table)}
            onChange={(name) => replace({ column: name })}
          />
          <DraftInput
            aria-label="New name"
            placeholder="New name"
            value={asText(change.name)}
            onCommit={(name) => replace({ ...change, name })}
          />
          <Select
            className="narrow"
            aria-label="Role"
            value={asText(change.role ?? columnIn(table, change.column)?.role)}
            options={columnRoles}
            onChange={(role) => replace({ ...change, role })}
          />
        </>
      )}
    </ItemList>
  )
}
