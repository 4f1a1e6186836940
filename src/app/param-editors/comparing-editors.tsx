import { labelFor, modelFamilies } from '../../core/comparing-terms.ts'
import { isRecord } from '../../core/json.ts'
import type { Json, JsonObject } from '../../core/json.ts'
import { matters } from '../../core/params.ts'
import { Field } from '../controls/param-control.tsx'
import { Select } from '../controls/select.tsx'
import { ownRecipes } from '../editor/compare-offers.ts'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import { modelOf, stepOf } from '../editor/wiring.ts'
import { CheckList } from './check-list.tsx'
import type { EditorProps } from './editor-props.ts'
import { asList, asText, FieldGroup } from './item-list.tsx'

/** The usual families, the notebook's own models as they are now, and any other that is chosen already. */
export function ModelsEditor({ cell, spec, value, onChange }: EditorProps) {
  const context = useNotebook((state) => state)
  const chosen = asList(value)
  const all: Json[] = [
    ...modelFamilies.map((family) => family.value),
    ...chosen,
    ...ownRecipes(context, cell),
  ]
  const byKey = new Map(all.map((model) => [JSON.stringify(model), model]))
  function labelOf(model: Json): string {
    if (!isRecord(model))
      return modelFamilies.find((family) => family.value === model)?.label ?? asText(model)
    const { label, algorithm, params } = model as JsonObject
    const step = stepOf(context.catalogue, asText(algorithm))
    return label === undefined && step
      ? `Yours: ${labelFor(step, isRecord(params) ? (params as JsonObject) : {})}`
      : asText(label ?? algorithm)
  }
  return (
    <FieldGroup spec={spec}>
      <CheckList
        options={[...byKey].map(([key, model]) => ({ value: key, label: labelOf(model) }))}
        chosen={chosen.map((model) => JSON.stringify(model))}
        onChange={(keys) => onChange(keys.map((key) => byKey.get(key)!))}
      />
    </FieldGroup>
  )
}

/** One of the input model's settings. Another setting needs other values, so those are cleared. */
export function ModelParamEditor({ cell, spec, value }: EditorProps) {
  const edit = useNotebook((state) => state.edit)
  const model = useNotebook((state) => modelOf(state, cell))
  const schema = useNotebook(({ catalogue }) => model && stepOf(catalogue, model.op)?.params) ?? {}
  const options = Object.entries(schema)
    .filter(([name, { kind }]) => kind !== 'columns' && matters(name, schema, model?.params))
    .map(([name, { label }]) => ({ value: name, label }))
  return (
    <Field label={spec.label} help={spec.help}>
      {(attributes) => (
        <Select
          {...attributes}
          value={asText(value)}
          options={[{ value: '', label: 'Automatic' }, ...options]}
          onChange={(param) =>
            edit((context) => setValues(context, cell.id, 'params', { param, values: [] }))
          }
        />
      )}
    </Field>
  )
}
