// Editing a network's shape in its diagram.
import type { NetworkLayout } from '../../../charts/network/layout.ts'
import type { IntegerListParam } from '../../../core/params.ts'
import { plural } from '../../../core/words.ts'
import { DraftInput } from '../../controls/draft-input.tsx'
import { Icon } from '../../controls/icon.tsx'
import { useNotebook } from '../../editor/context.ts'
import { setValues } from '../../editor/edits.ts'
import { stepOf } from '../../editor/wiring.ts'

const FIRST_LAYER = 4
const COUNTED_SINGLY = 12

export function useSchema(cellId: string) {
  return useNotebook(
    ({ notebook, catalogue }) =>
      stepOf(catalogue, notebook.cells.find(({ id }) => id === cellId)?.op ?? '')?.params,
  )
}

/** From the notebook, not the picture, so that quick presses add up. */
function useLayers(cellId: string) {
  const edit = useNotebook((state) => state.edit)
  const given = useNotebook(
    ({ notebook }) => notebook.cells.find(({ id }) => id === cellId)?.params?.hiddenLayerSizes,
  )
  const spec = useSchema(cellId)?.hiddenLayerSizes as IntegerListParam | undefined
  const sizes = Array.isArray(given) ? given.map(Number) : (spec?.default ?? [])
  const setSizes = (hiddenLayerSizes: number[]) =>
    edit((context) => setValues(context, cellId, 'params', { hiddenLayerSizes }))
  return { sizes, setSizes, mostUnits: spec?.max ?? 1, mostLayers: spec?.maxLength ?? 0 }
}

/** By one while that matters, then 16, 24, 32, 48, 64 and so on. */
function stepped(size: number, way: 1 | -1): number {
  if (size + way <= COUNTED_SINGLY) return size + way
  const stride = 2 ** Math.floor(Math.log2(way > 0 ? size : size - 1) - 1)
  return (way > 0 ? Math.floor(size / stride) + 1 : Math.ceil(size / stride) - 1) * stride
}

interface StepProps {
  readonly label: string
  readonly icon: 'plus' | 'minus' | 'close'
  /** Missing at the end of the range. The button stays, and so keeps the focus. */
  readonly onPress?: () => void
}

function StepButton({ label, icon, onPress }: StepProps) {
  return (
    <button
      className="step-button"
      aria-label={label}
      title={label}
      aria-disabled={!onPress}
      onClick={onPress}
    >
      <Icon name={icon} />
    </button>
  )
}

export function LayerCount({ cellId }: { cellId: string }) {
  const { sizes, setSizes, mostLayers } = useLayers(cellId)
  const add = () => setSizes([...sizes, sizes.at(-1) ?? FIRST_LAYER])
  return (
    <div className="layer-count" data-no-export>
      <StepButton
        label="Remove the last layer"
        icon="minus"
        onPress={sizes.length > 0 ? () => setSizes(sizes.slice(0, -1)) : undefined}
      />
      <StepButton label="Add a layer" icon="plus" onPress={sizes.length < mostLayers ? add : undefined} />
      <strong aria-live="polite">{plural(sizes.length, 'hidden layer')}</strong>
    </div>
  )
}

export function LayerSizes({ cellId, layout }: { cellId: string; layout: NetworkLayout }) {
  const { sizes, setSizes, mostUnits } = useLayers(cellId)
  return layout.blocks.slice(1, -1).map(({ left, right }, layer) => {
    const size = sizes.at(layer)
    if (size === undefined) return null
    const resize = (units: number) =>
      setSizes(units > 0 ? sizes.with(layer, Math.min(units, mostUnits)) : sizes.toSpliced(layer, 1))
    const name = `layer ${layer + 1}`
    return (
      <div key={layer} className="layer-size" data-no-export style={{ left: (left + right) / 2 }}>
        <StepButton
          label={size > 1 ? `Fewer units in ${name}` : `Remove ${name}`}
          icon={size > 1 ? 'minus' : 'close'}
          onPress={() => resize(stepped(size, -1))}
        />
        <StepButton
          label={`More units in ${name}`}
          icon="plus"
          onPress={size < mostUnits ? () => resize(stepped(size, 1)) : undefined}
        />
        <label>
          <DraftInput
            aria-label={`Units in ${name}`}
            inputMode="numeric"
            style={{ width: `calc(${String(size).length}ch + 10px)` }}
            value={String(size)}
            onCommit={(text) => /^\s*\d+\s*$/.test(text) && resize(Number(text))}
          />
          <span>{size === 1 ? 'unit' : 'units'}</span>
        </label>
      </div>
    )
  })
}
