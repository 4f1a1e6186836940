import type { Cell } from '../../notebook/document.ts'
import { openNotebook } from '../app-store.ts'
import { attempt } from '../notices.tsx'

const NETWORK: Omit<Cell, 'id' | 'op'> = {
  prepare: { scale: 'standard' },
  params: { hiddenLayerSizes: [24, 24], activation: 'tanh', learningRateInit: 0.01, maxIter: 1000 },
}

const model = { id: 'model', target: 'y' }

function generated(shape: string, op: string): Cell[] {
  return [
    { id: 'data', op: 'Generate', params: { shape, factor: 0.5 } },
    { id: 'split', op: 'Split', inputs: { table: 'data' }, view: { folded: true } },
    { ...model, op, inputs: { table: 'split.train' }, ...(op.startsWith('MLP') && NETWORK) },
    { id: 'score', op: 'Evaluate', inputs: { model: 'model', table: 'split.test' } },
  ]
}

const drawn: Cell[] = [
  { id: 'data', op: 'Draw' },
  { ...model, op: 'DecisionTreeClassifier', inputs: { table: 'data' } },
]

/** Each has a picture in public/shapes, which `npm run thumbnails` makes. */
const STARTS: readonly (readonly [picture: string, title: string, cells: Cell[]])[] = [
  ['draw', 'Draw your own', drawn],
  ['moons', 'Moons', generated('moons', 'MLPClassifier')],
  ['circles', 'Circles', generated('circles', 'MLPClassifier')],
  ['spirals', 'Spirals', generated('spirals', 'MLPClassifier')],
  ['xor', 'XOR', generated('xor', 'MLPClassifier')],
  ['blobs', 'Blobs', generated('blobs', 'DecisionTreeClassifier')],
  ['wave', 'Wave', generated('wave', 'DecisionTreeRegressor')],
]

/** Made-up points, each with a model that learns them at once. */
export function ShapeShelf() {
  return (
    <section>
      <h2>Or make up some points</h2>
      <div className="shape-shelf">
        {STARTS.map(([picture, title, cells]) => (
          <button
            key={picture}
            onClick={() => void attempt(() => openNotebook({ version: 1, title, cells }))}
          >
            <img src={`shapes/${picture}.svg`} alt="" loading="lazy" width={120} height={80} />
            {title}
          </button>
        ))}
      </div>
    </section>
  )
}
