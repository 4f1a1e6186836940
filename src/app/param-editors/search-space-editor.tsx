import { isRecord, ownValue } from '../../core/json.ts'
import type { Json, JsonObject } from '../../core/json.ts'
import type { Param } from '../../core/params.ts'
import { dimensionFor, proposeSpace } from '../../core/search-space.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { numberOrText } from '../controls/param-control.tsx'
import { Select } from '../controls/select.tsx'
import { useNotebook } from '../editor/context.ts'
import { modelOf, stepOf } from '../editor/wiring.ts'
import { CheckList } from './check-list.tsx'
import type { EditorProps } from './editor-props.ts'
import { asList, asText, ItemList, splitAtCommas } from './item-list.tsx'

const SPACINGS = [
  { value: 'even', label: 'Even' },
  { value: 'log', label: 'Log' },
  { value: 'list', label: 'List' },
]

interface DimensionProps {
  readonly spec: Param
  readonly dimension: JsonObject
  /** What the schema proposes for it. */
  readonly usual: JsonObject | undefined
  readonly onChange: (dimension: JsonObject) => void
}

/** Layers are typed as 64x32, and "no limit" as null. */
function valueOf(spec: Param, text: string): Json {
  if (spec.kind === 'integers') return text.split(/[x×]/).map(numberOrText)
  return text === 'null' ? null : numberOrText(text)
}

const textOf = (value: Json) => (Array.isArray(value) ? value.map(asText).join('×') : asText(value))

function ValueList({ spec, dimension, usual, onChange }: DimensionProps) {
  const values = asList(dimension.values)
  const offered = asList(usual?.values)
  if (offered.length === 0) {
    const commit = (text: string) =>
      onChange({ type: 'choice', values: splitAtCommas(text).map((part) => valueOf(spec, part)) })
    return (
      <DraftInput
        aria-label={`Values of ${spec.label}`}
        value={values.map(textOf).join(', ')}
        onCommit={commit}
      />
    )
  }
  const labelOf = (value: Json) =>
    (spec.kind === 'choice' && spec.options.find((option) => option.value === value)?.label) ||
    (value ? 'On' : 'Off')
  return (
    <CheckList
      options={offered.map((value) => ({ value: asText(value), label: labelOf(value) }))}
      chosen={values.map(asText)}
      onChange={(chosen) =>
        onChange({ type: 'choice', values: offered.filter((value) => chosen.includes(asText(value))) })
      }
    />
  )
}

function DimensionControls(props: DimensionProps) {
  const { spec, dimension, usual, onChange } = props
  if (spec.kind !== 'integer' && spec.kind !== 'real') return <ValueList {...props} />
  const isListed = dimension.type === 'choice'
  const range = isListed ? (usual ?? { type: spec.kind, low: spec.min, high: spec.max }) : dimension
  const spacingOfRange = dimension.log ? 'log' : 'even'
  const respace = (spacing: string) =>
    onChange(
      spacing === 'list'
        ? { type: 'choice', values: [range.low, range.high] }
        : { ...range, log: spacing === 'log' },
    )
  const end = (key: 'low' | 'high', word: string) => (
    <DraftInput
      aria-label={`${word} ${spec.label}`}
      inputMode="decimal"
      value={asText(dimension[key])}
      onCommit={(text) => onChange({ ...dimension, [key]: numberOrText(text) })}
    />
  )
  return (
    <div className="list-item-pair">
      {isListed ? <ValueList {...props} /> : end('low', 'Lowest')}
      {!isListed && end('high', 'Highest')}
      <Select
        className="spacing"
        aria-label={`Spacing of ${spec.label}`}
        value={isListed ? 'list' : spacingOfRange}
        options={SPACINGS}
        onChange={respace}
      />
    </div>
  )
}

/** An empty space stands for the proposed one, which is shown until the first edit writes it down. */
export default function SearchSpaceEditor({ cell, spec, value, onChange, table }: EditorProps) {
  const model = useNotebook((state) => modelOf(state, cell))
  const step = useNotebook(({ catalogue }) => model && stepOf(catalogue, model.op))
  const schema = step?.params ?? {}
  const circumstances = {
    featureCount:
      model?.features?.length ?? table?.columns.filter(({ role }) => role === 'feature').length ?? Infinity,
    isClustering: step?.model?.task === 'clustering',
  }
  const isEdited = isRecord(value) && Object.keys(value).length > 0
  const space = isEdited ? (value as JsonObject) : proposeSpace(schema, model?.params, circumstances)
  const usualFor = (name: string) => dimensionFor(name, schema[name], circumstances)
  const startFor = (name: string) =>
    usualFor(name) ?? { type: 'choice', values: [model?.params?.[name] ?? schema[name].default] }
  const free = Object.keys(schema).filter(
    (name) => !Object.hasOwn(space, name) && (usualFor(name) || schema[name].kind === 'integers'),
  )
  const write = (items: Json) =>
    onChange(
      Object.fromEntries((items as readonly JsonObject[]).map(({ name, dimension }) => [name, dimension])),
    )
  return (
    <ItemList
      spec={spec}
      value={Object.entries(space).map(([name, dimension]) => ({ name, dimension }))}
      onChange={write}
      noun="setting"
      fresh={free.length > 0 ? { name: free[0], dimension: startFor(free[0]) } : undefined}
    >
      {(item, replace) => {
        const name = asText(item.name)
        const own = ownValue(schema, name)
        return (
          <>
            <Select
              className="whole"
              aria-label="Setting"
              value={name}
              options={[...(own ? [name] : []), ...free].map((other) => ({
                value: other,
                label: schema[other].label,
              }))}
              onChange={(chosen) => replace({ name: chosen, dimension: startFor(chosen) })}
            />
            {own && (
              <DimensionControls
                spec={own}
                dimension={isRecord(item.dimension) ? (item.dimension as JsonObject) : {}}
                usual={usualFor(name)}
                onChange={(dimension) => replace({ name, dimension })}
              />
            )}
          </>
        )
      }}
    </ItemList>
  )
}
