import { useEffect, useMemo, useState } from 'react'
import { CurveChart } from '../../charts/curve-chart.tsx'
import { surfaceShading } from '../../charts/paint-shading.ts'
import { Scatter } from '../../charts/scatter.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { Notebook } from '../../notebook/document.ts'
import type { Catalogue } from '../../worker/engine-api.ts'
import { openNotebook } from '../app-store.ts'
import { attempt } from '../notices.tsx'
import { Contained } from '../cell/contained.tsx'
import { LATEST, useDrawing } from '../cell/use-drawing.ts'
import { Icon } from '../controls/icon.tsx'
import { NotebookContext, useNotebook } from '../editor/context.ts'
import { createNotebookStore } from '../editor/store.ts'
import type { NotebookStore } from '../editor/store.ts'
import { prefersReducedMotion } from '../reduced-motion.ts'

const FRAME_MS = 55
const REST_MS = 3500

const spirals: Notebook = {
  version: 1,
  title: 'A network learns three spirals',
  cells: [
    {
      id: 'spirals',
      op: 'Generate',
      params: { shape: 'spirals', rows: 330, noise: 0.15 },
      view: { folded: true },
    },
    {
      id: 'network',
      op: 'MLPClassifier',
      inputs: { table: 'spirals' },
      target: 'y',
      prepare: { scale: 'standard' },
      params: { hiddenLayerSizes: [24, 24], activation: 'tanh', learningRateInit: 0.01, maxIter: 160 },
    },
  ],
}

interface DemoProps {
  /** Told whether the first picture is on screen. */
  readonly onLive: (isLive: boolean) => void
}

function DemoFigure({ onLive }: DemoProps) {
  const status = useNotebook((state) => state.states.get('network')?.status)
  const edit = useNotebook((state) => state.edit)
  const command = useNotebook((state) => state.command)
  const notebook = useNotebook((state) => state.notebook)
  const { drawing } = useDrawing('network', LATEST, { isBare: true })
  const picture = drawing?.picture.kind === 'network' ? drawing.picture : undefined
  const [isHeld, setIsHeld] = useState(prefersReducedMotion)
  const layers = useMemo(() => {
    if (!picture) return undefined
    const { xAxis, yAxis } = picture.cloud
    const bare = { label: '', isBare: true }
    return {
      cloud: { ...picture.cloud, xAxis: { ...xAxis, ...bare }, yAxis: { ...yAxis, ...bare } },
      shading: picture.surface && surfaceShading(picture.surface),
    }
  }, [picture])

  useEffect(() => {
    const again = () => edit((context) => ({ ...context.notebook, seed: (context.notebook.seed ?? 0) + 1 }))
    const timer = status === 'done' && !isHeld ? setTimeout(again, REST_MS) : undefined
    return () => clearTimeout(timer)
  }, [status, isHeld, edit])

  const isLive = picture !== undefined
  useEffect(() => onLive(isLive), [isLive, onLive])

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

export function LiveDemo({ catalogue, onLive }: DemoProps & { catalogue?: Catalogue }) {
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
          <Contained subject="The picture" shows={store}>
            <DemoFigure onLive={onLive} />
          </Contained>
        </NotebookContext>
      )}
    </figure>
  )
}
