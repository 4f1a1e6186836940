import { ownValue } from '../../../core/json.ts'
import type { Json, JsonObject } from '../../../core/json.ts'
import type { Param } from '../../../core/params.ts'
import { columnsOf } from '../../../ml/prepare/preparation.ts'
import type { AlgorithmName } from '../../../ml/registry.ts'
import { declarationOf } from '../../../ml/selection/candidates.ts'
import { firstToVary, usualValues } from '../../../ml/selection/values.ts'
import type { Trained } from '../../step.ts'

function optionsOf(spec: Param | undefined) {
  if (spec?.kind === 'choice') return spec.options
  return (spec && 'keywords' in spec && spec.keywords) || []
}

/** A value as typed: "3", "No limit", "true", or for layers "64 32". Anything else is left for the model to refuse. */
function typedValue(value: Json, spec: Param | undefined): Json {
  if (typeof value !== 'string' || value.trim() === '') return value
  const text = value.toLowerCase()
  const option = optionsOf(spec).find((word) => [word.label.toLowerCase(), String(word.value)].includes(text))
  if (option) return option.value
  if (text === 'true' || text === 'false') return text === 'true'
  const numbers = text.replaceAll('−', '-').split(/\s+/).map(Number)
  if (!numbers.every(Number.isFinite)) return value
  return spec?.kind === 'integers' || numbers.length > 1 ? numbers : numbers[0]
}

export function wordFor(value: Json, spec: Param | undefined): string | undefined {
  return optionsOf(spec).find((option) => option.value === value)?.label
}

/** What a validation curve's settings come to for a model. It refuses nothing, as the guard asks too. */
export function variedIn({ model }: Trained, params: JsonObject) {
  const declaration = declarationOf(model.algorithm as AlgorithmName)
  const param = (params.param as string) || firstToVary(declaration, model.params)
  const spec = ownValue(declaration.params, param)
  const typed = (params.values as readonly Json[]).map((value) => typedValue(value, spec))
  const values =
    typed.length > 0 || !spec
      ? typed
      : usualValues(spec, model.params[param], columnsOf(model.data.preparation).length)
  return { param, spec, values }
}
