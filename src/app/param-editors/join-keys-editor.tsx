import { listWords } from '../../core/words.ts'
import { Select } from '../controls/select.tsx'
import { useNotebook } from '../editor/context.ts'
import { outlineAt } from '../editor/wiring.ts'
import type { EditorProps } from './editor-props.ts'
import { asText, columnIn, ItemList, namesIn, unusedColumn } from './item-list.tsx'

export default function JoinKeysEditor(props: EditorProps) {
  const { table, cell, value } = props
  const other = useNotebook((state) => outlineAt(state, cell.inputs?.other))
  const theirs = new Set(namesIn(other))
  const shared = table?.columns.filter(({ name }) => theirs.has(name)) ?? []
  const left = unusedColumn(table && shared.length > 0 ? { ...table, columns: shared } : table, value, 'left')
  const partnerOf = (name: string) =>
    theirs.has(name) ? name : other?.columns.find(({ type }) => type === columnIn(table, name)?.type)?.name
  const sharedNames = listWords(
    shared.map(({ name }) => name),
    'and',
    4,
  )
  return (
    <ItemList
      {...props}
      noun="key"
      fresh={left !== undefined && other ? { left, right: partnerOf(left) ?? namesIn(other)[0] } : undefined}
      empty={sharedNames && `Until you add a key, the columns that both have: ${sharedNames}.`}
    >
      {(key, replace) => {
        const right = asText(key.right ?? key.left)
        return (
          <>
            <Select
              className="whole"
              aria-label="In the first table"
              value={asText(key.left)}
              options={namesIn(table)}
              onChange={(name) => replace({ left: name, right: theirs.has(name) ? name : right })}
            />
            <small>equals</small>
            <Select
              aria-label="In the second table"
              value={right}
              options={namesIn(other)}
              onChange={(name) => replace({ ...key, right: name })}
            />
          </>
        )
      }}
    </ItemList>
  )
}
