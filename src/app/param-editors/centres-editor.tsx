// The places of first centres, one feature at a time, for those who would rather type than drag.
import { useState } from 'react'
import { isRecord, ownValue } from '../../core/json.ts'
import type { JsonObject } from '../../core/json.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { Select } from '../controls/select.tsx'
import type { EditorProps } from './editor-props.ts'
import { asList, asText, FieldGroup, ItemList } from './item-list.tsx'

/** Without a value the feature is at its mean. What is not a number stays text, for the engine to refuse by name. */
function withValue(centre: JsonObject, feature: string, text: string): JsonObject {
  const number = Number(text.replace('−', '-'))
  if (text.trim() !== '') return { ...centre, [feature]: Number.isFinite(number) ? number : text }
  return Object.fromEntries(Object.entries(centre).filter(([name]) => name !== feature))
}

export default function CentresEditor({ spec, value, onChange, table, cell }: EditorProps) {
  const amounts = (table?.columns ?? []).filter(
    ({ name, type, role }) => type === 'number' && (cell.features?.includes(name) ?? role === 'feature'),
  )
  const placed = asList(value).flatMap((centre) => (isRecord(centre) ? Object.keys(centre) : []))
  const features = [...new Set([...amounts.map(({ name }) => name), ...placed])]
  const [chosen, setChosen] = useState('')
  const feature = features.includes(chosen) ? chosen : (features[0] ?? '')
  if (asList(value).some((centre) => Array.isArray(centre))) {
    return (
      <FieldGroup spec={spec}>
        <button onClick={() => onChange([])}>Clear the listed centres</button>
      </FieldGroup>
    )
  }
  return (
    <ItemList
      {...{ spec, value, onChange }}
      noun="centre"
      fresh={{}}
      empty="Drag a centre in the picture, or add one."
    >
      {(centre, replace) => (
        <>
          <Select aria-label="Feature" value={feature} options={features} onChange={setChosen} />
          <DraftInput
            aria-label={`Value of ${feature}`}
            inputMode="decimal"
            placeholder="The mean"
            value={asText(ownValue(centre, feature))}
            onCommit={(text) => replace(withValue(centre, feature, text))}
          />
        </>
      )}
    </ItemList>
  )
}
