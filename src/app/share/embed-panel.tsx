import { useEffect, useState } from 'react'
import { useNotebook } from '../editor/context.ts'
import { stepOf, titleOf } from '../editor/wiring.ts'
import { hosted } from '../hosted.ts'
import { settingsOf } from '../widget/choices.ts'
import { sizeFrames } from '../widget/frame-height.ts'
import { CopyField } from './copy-field.tsx'
import { attributesOf } from './html.ts'

interface TicksProps {
  readonly legend: string
  readonly options: readonly { value: string; label: string }[]
  readonly ticked: readonly string[]
  readonly onChange: (ticked: string[]) => void
}

function Ticks({ legend, options, ticked, onChange }: TicksProps) {
  const values = options.map(({ value }) => value)
  return (
    <fieldset className="ticks">
      <legend>{legend}</legend>
      {options.map(({ value, label }) => (
        <label key={value}>
          <input
            type="checkbox"
            checked={ticked.includes(value)}
            onChange={({ target }) =>
              onChange(values.filter((other) => (other === value ? target.checked : ticked.includes(other))))
            }
          />
          <span className="ellipsis">{label}</span>
        </label>
      ))}
      {options.length === 0 && <span className="muted">None</span>}
    </fieldset>
  )
}

export function EmbedPanel({ link }: { link?: string }) {
  const notebook = useNotebook((state) => state.notebook)
  const catalogue = useNotebook((state) => state.catalogue)
  const graph = { notebook, catalogue }
  const [ticked, setTicked] = useState(() => {
    const first = notebook.cells.findLast(({ op }) => stepOf(catalogue, op)?.model) ?? notebook.cells.at(-1)
    return first ? [first.id] : []
  })
  const [tickedControls, setTickedControls] = useState<string[]>()
  const [height, setHeight] = useState(640)
  useEffect(() => {
    const listening = new AbortController()
    sizeFrames(listening.signal, setHeight)
    return () => listening.abort()
  }, [])

  const settings = notebook.cells
    .filter(({ id }) => ticked.includes(id))
    .flatMap((cell) => settingsOf(graph, cell))
    .filter(({ spec }) => !spec.advanced)
    .map(({ cell, name, spec, isUsual }) => ({
      value: `${cell.id}.${name}`,
      label: ticked.length > 1 ? `${titleOf(graph, cell.id)}: ${spec.label}` : spec.label,
      isUsual,
    }))
  const controls = settings
    .filter(({ value, isUsual }) => tickedControls?.includes(value) ?? isUsual)
    .map(({ value }) => value)

  const inAddress = (items: string[]) => items.map(encodeURIComponent).join(',')
  const frameUrl =
    link && ticked.length > 0
      ? `${link}&embed=${inAddress(ticked)}&controls=${inAddress(controls)}`
      : undefined
  const script = `<script type="module"${attributesOf({ src: `${hosted.appUrl}embed.js` })}></script>`
  const element = attributesOf({ cells: ticked.join(','), controls: controls.join(','), src: link })
  const frame = attributesOf({
    title: notebook.title || 'Coppice notebook',
    loading: 'lazy',
    style: `width: 100%; height: ${height}px; border: 0`,
    src: frameUrl,
  })
  return (
    <>
      <Ticks
        legend="Cells"
        options={notebook.cells.map(({ id }) => ({ value: id, label: titleOf(graph, id) }))}
        ticked={ticked}
        onChange={setTicked}
      />
      <Ticks legend="Controls" options={settings} ticked={controls} onChange={setTickedControls} />
      <div className="snippets">
        <CopyField
          label="Element"
          text={frameUrl && `${script}\n<coppice-notebook${element}></coppice-notebook>`}
        />
        <CopyField label="Iframe" text={frameUrl && `${script}\n<iframe${frame}></iframe>`} />
      </div>
      <h3>Preview</h3>
      {frameUrl ? (
        <iframe key={frameUrl} className="preview" title="Preview" src={frameUrl} />
      ) : (
        <p className="muted">Tick a cell.</p>
      )}
    </>
  )
}
