import { aggregateFunctions, suits } from '../../core/shaping-terms.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { Select } from '../controls/select.tsx'
import type { EditorProps } from './editor-props.ts'
import { asText, columnIn, ItemList } from './item-list.tsx'

export default function AggregatesEditor(props: EditorProps) {
  const { table } = props
  const number = table?.columns.find(({ type, role }) => type === 'number' && role !== 'meta')
  return (
    <ItemList
      {...props}
      noun="summary"
      fresh={number ? { function: 'sum', column: number.name } : { function: 'count' }}
    >
      {(item, replace) => {
        const term = aggregateFunctions.find(({ value }) => value === item.function)
        const columns = table?.columns
          .filter(({ type }) => !term || suits(term, type))
          .map(({ name }) => name)
        const column = asText(item.column)
        function setFunction(chosen: string) {
          const next = aggregateFunctions.find(({ value }) => value === chosen)!
          replace({
            ...item,
            function: chosen,
            column: suits(next, columnIn(table, column)?.type) ? column : '',
          })
        }
        return (
          <>
            <Select
              className="narrow"
              aria-label="Function"
              value={asText(item.function)}
              options={aggregateFunctions}
              onChange={setFunction}
            />
            <Select
              aria-label="Column"
              value={column}
              options={[
                { value: '', label: item.function === 'count' ? 'rows' : 'all numbers' },
                ...(columns ?? []),
              ]}
              onChange={(name) => replace({ ...item, column: name })}
            />
            {column !== '' && (
              <DraftInput
                className="whole"
                aria-label="Name"
                placeholder={`Name: ${column}_${asText(item.function)}`}
                value={asText(item.name)}
                onCommit={(name) => replace({ ...item, name })}
              />
            )}
          </>
        )
      }}
    </ItemList>
  )
}
