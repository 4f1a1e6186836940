import type { Json } from '../../core/json.ts'
import { dateParts } from '../../core/shaping-terms.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { Field } from '../controls/param-control.tsx'
import { CheckList } from './check-list.tsx'
import type { EditorProps } from './editor-props.ts'
import { asList, asText, FieldGroup, splitAtCommas } from './item-list.tsx'

function TypedList({
  spec,
  value,
  onChange,
  hint,
  parse,
}: EditorProps & { hint: string; parse: (text: string) => Json }) {
  return (
    <Field label={spec.label} help={spec.help}>
      {(attributes) => (
        <DraftInput
          {...attributes}
          placeholder={hint}
          value={asList(value).map(asText).join(', ')}
          onCommit={(text) => onChange(parse(text))}
        />
      )}
    </Field>
  )
}

/** What is not a number stays text, for the engine to refuse by name. */
function numbersIn(text: string): Json {
  const parts = text
    .replaceAll('−', '-')
    .split(/[\s,;]+/)
    .filter(Boolean)
  return parts.map((part) => (Number.isFinite(Number(part)) ? Number(part) : part))
}

export const NumbersEditor = (props: EditorProps) => (
  <TypedList {...props} hint="Such as 18, 65" parse={numbersIn} />
)

export const AutomaticNumbersEditor = (props: EditorProps) => (
  <TypedList {...props} hint="Automatic" parse={numbersIn} />
)

export const WordsEditor = (props: EditorProps) => (
  <TypedList {...props} hint="Automatic" parse={splitAtCommas} />
)

export function DatePartsEditor({ spec, value, onChange }: EditorProps) {
  return (
    <FieldGroup spec={spec}>
      <CheckList options={dateParts} chosen={asList(value)} onChange={onChange} />
    </FieldGroup>
  )
}
