import { useEffect, useMemo, useState } from 'react'
import { CurveChart } from '../../charts/curve-chart.tsx'
import { surfaceShading } from '../../charts/paint-shading.ts'
import { Scatter } from '../../charts/scatter.tsx'
import { Sized } from '../../charts/sized.tsx'
import { Random } from '../../core/random.ts'
import type { Notebook } from '../../notebook/document.ts'
import type { Catalogue } from '../../worker/engine-api.ts'
import { attempt, openNotebook } from '../app-store.ts'
import { useDrawing } from '../cell/use-drawing.ts'
import { LATEST } from '../cell/use-playhead.ts'
import { Icon } from '../controls/icon.tsx'
import { NotebookContext, useNotebook } from '../editor/context.ts'
import { createNotebookStore } from '../editor/store.ts'
import type { NotebookStore } from '../editor/store.ts'
import { prefersReducedMotion } from '../reduced-motion.ts'

const FRAME_MS = 55
const REST_MS = 3500

function spiralsCsv(): string {
  const random = new Random(1)
  const lines = Array.from({ length: 330 }, (_, row) => {
    const radius = 0.1 + (0.9 * row) / 330
    const angle = 5 * radius + (2 * Math.PI * (row % 3)) / 3 + 0.17 * random.normal()
    return `${(radius * Math.cos(angle)).toFixed(3)},${(radius * Math.sin(angle)).toFixed(3)},arm ${(row % 3) + 1}`
  })
  return ['x,y,arm', ...lines].join('\n')
}

const spirals: Notebook = {
  version: 1,
  title: 'A network learns three spirals',
  cells: [
    { id: 'spirals', op: 'Inline', params: { csv: spiralsCsv() }, target: 'arm', view: { folded: true } },
    {
      id: 'network',
      op: 'MLPClassifier',
      inputs: { table: 'spirals' },
      target: 'arm',
      prepare: { scale: 'standard' },
      params: { hiddenLayerSizes: [24, 24], activation: 'tanh', learningRateInit: 0.01, maxIter: 160 },
    },
  ],
}

function DemoFigure() {
  const status = useNotebook((state) => state.states.get('network')?.status)
  const edit = useNotebook((state) => state.edit)
  const command = useNotebook((state) => state.command)
  const notebook = useNotebook((state) => state.notebook)
  const { drawing } = useDrawing('network', LATEST, {})
  const picture = drawing?.picture.kind === 'network' ? drawing.picture : undefined
  const [isHeld, setIsHeld] = useState(prefersReducedMotion)
  const layers = useMemo(() => {
    if (!picture) return undefined
    const { xAxis, yAxis } = picture.cloud
    const bare = { label: '', isBare: true }
    return {
      cloud: { ...picture.cloud, xAxis: { ...xAxis, ...bare }, yAxis: { ...yAxis, ...bare } },
      shading: surfaceShading(picture.surface),
    }
  }, [picture])

  useEffect(() => {
    const again = () => edit((context) => ({ ...context.notebook, seed: (context.notebook.seed ?? 0) + 1 }))
    const timer = status === 'done' && !isHeld ? setTimeout(again, REST_MS) : undefined
    return () => clearTimeout(timer)
  }, [status, isHeld, edit])

  function toggle() {
    command('network', isHeld ? 'resume' : 'pause')
    setIsHeld(!isHeld)
  }
  return (
    <>
      <div className="demo-panes" data-demo={drawing?.label}>
        <Sized>
          {(size) => picture && layers && <Scatter size={size} {...layers} description={picture.finding} />}
        </Sized>
        <Sized>{(size) => picture && <CurveChart size={size} curves={picture.curves} />}</Sized>
      </div>
      <figcaption>
        <span>
          <strong>Training in this tab.</strong>{' '}
          <span className="muted">A small network learns three spirals.</span>
        </span>
        <button className="quiet" aria-label={isHeld ? 'Play' : 'Pause'} onClick={toggle}>
          <Icon name={isHeld ? 'play' : 'pause'} />
        </button>
        <button onClick={() => void attempt(() => openNotebook(notebook))}>Tinker</button>
      </figcaption>
    </>
  )
}

export function LiveDemo({ catalogue }: { catalogue?: Catalogue }) {
  const [store, setStore] = useState<NotebookStore>()
  useEffect(() => {
    const opened =
      catalogue &&
      createNotebookStore(spirals, catalogue, prefersReducedMotion() ? {} : { frameMs: FRAME_MS })
    // oxlint-disable-next-line react/set-state-in-effect -- the store is a resource that must be closed
    setStore(opened)
    return opened?.getState().close
  }, [catalogue])
  return (
    <figure className="card demo">
      {store && (
        <NotebookContext value={store}>
          <DemoFigure />
        </NotebookContext>
      )}
    </figure>
  )
}
