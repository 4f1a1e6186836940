import type { Json, JsonObject } from '../../core/json.ts'
import { conditionOperators, suits } from '../../core/shaping-terms.ts'
import type { ColumnOutline } from '../../worker/cell-state.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { Select } from '../controls/select.tsx'
import { CheckList } from './check-list.tsx'
import type { EditorProps } from './editor-props.ts'
import { asList, asText, columnIn, ItemList, namesIn, splitAtCommas, unusedColumn } from './item-list.tsx'

const DATE_WORDS: Record<string, string> = {
  '>': 'is after',
  '>=': 'is on or after',
  '<': 'is before',
  '<=': 'is on or before',
}
const USUAL_OPERATOR = { number: '>', date: '>=', category: '==', text: 'contains' }

function conditionOn({ name, type }: ColumnOutline): JsonObject {
  return { column: name, operator: USUAL_OPERATOR[type] }
}

function operatorsFor(column: ColumnOutline | undefined) {
  return conditionOperators
    .filter((term) => suits(term, column?.type))
    .map(({ value, label }) => ({ value, label: (column?.type === 'date' && DATE_WORDS[value]) || label }))
}

/** What an operator takes. A value outlives a change to another operator that takes the same. */
function shapeOf(operator: Json | undefined) {
  if (operator === 'missing' || operator === 'present') return 'nothing'
  if (operator === 'oneOf' || operator === 'noneOf') return 'list'
  return operator === 'between' ? 'range' : 'single'
}

interface ValueProps {
  readonly column: ColumnOutline | undefined
  readonly condition: JsonObject
  readonly onChange: (value: Json) => void
}

function ValueControl({ column, condition: { operator, value }, onChange }: ValueProps) {
  const levels = column?.levels
  const hint = (usual: string) => (column?.type === 'date' ? 'YYYY-MM-DD' : usual)
  switch (shapeOf(operator)) {
    case 'nothing':
      return null
    case 'range': {
      const [low = '', high = ''] = asList(value)
      return (
        <span className="list-item-pair">
          <DraftInput
            aria-label="From"
            placeholder={hint('From')}
            value={asText(low)}
            onCommit={(text) => onChange([text, high])}
          />
          <DraftInput
            aria-label="To"
            placeholder={hint('To')}
            value={asText(high)}
            onCommit={(text) => onChange([low, text])}
          />
        </span>
      )
    }
    case 'list':
      return levels ? (
        <CheckList
          options={levels.map((level) => ({ value: level, label: level }))}
          chosen={asList(value)}
          onChange={onChange}
        />
      ) : (
        <DraftInput
          className="whole"
          aria-label="Values"
          placeholder="Values, with commas between"
          value={asList(value).map(asText).join(', ')}
          onCommit={(text) => onChange(splitAtCommas(text))}
        />
      )
    case 'single':
      return levels && (operator === '==' || operator === '!=') ? (
        <Select aria-label="Value" value={asText(value)} options={levels} onChange={onChange} />
      ) : (
        <DraftInput
          aria-label="Value"
          placeholder={hint('Value')}
          value={asText(value)}
          onCommit={onChange}
        />
      )
  }
}

export default function ConditionsEditor(props: EditorProps) {
  const { table, value } = props
  const next = columnIn(table, unusedColumn(table, value))
  return (
    <ItemList {...props} noun="condition" fresh={next && conditionOn(next)}>
      {(condition, replace) => {
        const column = columnIn(table, condition.column)
        const withOperator = (operator: string): JsonObject =>
          shapeOf(operator) === shapeOf(condition.operator)
            ? { ...condition, operator }
            : { column: asText(condition.column), operator }
        return (
          <>
            <Select
              className="whole"
              aria-label="Column"
              value={asText(condition.column)}
              options={namesIn(table)}
              onChange={(name) => replace(conditionOn(columnIn(table, name)!))}
            />
            <Select
              aria-label="Test"
              value={asText(condition.operator)}
              options={operatorsFor(column)}
              onChange={(operator) => replace(withOperator(operator))}
            />
            <ValueControl
              column={column}
              condition={condition}
              onChange={(chosen) => replace({ ...condition, value: chosen })}
            />
          </>
        )
      }}
    </ItemList>
  )
}
