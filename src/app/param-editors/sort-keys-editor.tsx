import { Select } from '../controls/select.tsx'
import type { EditorProps } from './editor-props.ts'
import { asText, ItemList, namesIn, unusedColumn } from './item-list.tsx'

export default function SortKeysEditor(props: EditorProps) {
  const column = unusedColumn(props.table, props.value)
  return (
    <ItemList {...props} noun="column" fresh={column === undefined ? undefined : { column }}>
      {(key, replace) => (
        <>
          <Select
            aria-label="Column"
            value={asText(key.column)}
            options={namesIn(props.table)}
            onChange={(name) => replace({ ...key, column: name })}
          />
          <Select
            className="narrow"
            aria-label="Direction"
            value={key.descending ? 'Descending' : 'Ascending'}
            options={['Ascending', 'Descending']}
            onChange={(direction) => replace({ ...key, descending: direction === 'Descending' })}
          />
        </>
      )}
    </ItemList>
  )
}
