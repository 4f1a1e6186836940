import { CurveChart } from '../../charts/curve-chart.tsx'
import { Sized } from '../../charts/sized.tsx'
import { parseReference } from '../../core/reference.ts'
import { plural } from '../../core/words.ts'
import type { Curves } from '../../notebook/pictures/shapes.ts'
import type { SweepPicture } from '../../notebook/pictures/sweep.ts'
import type { SweptScore } from '../../notebook/steps/sweep-clusters.ts'
import { useNotebook } from '../editor/context.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/sweep.css?inline'
import { useParams } from './cluster-panes.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

const ADVICE = ['lower is better', 'look for a bend', 'higher is better']

function curvesOf({ label, direction, x, y }: SweptScore, range: SweepPicture['range']): Curves {
  const series = [{ label, x, y }]
  return {
    xLabel: 'clusters',
    yLabel: `${label}: ${ADVICE[direction + 1]}`,
    series,
    extent: [{ label, x: range, y }],
  }
}

export default function SweepView({ picture, cellId }: ViewProps<SweepPicture>) {
  const { scores, range, best, setting, current, release, finding } = picture
  const source = useNotebook(({ notebook }) => notebook.cells.find(({ id }) => id === cellId)?.inputs?.model)
  const [, setParams] = useParams(parseReference(source ?? '').cell)
  const others = scores.filter((score) => score.best !== undefined && score.best !== best)
  return (
    <>
      <div className="sweep">
        {scores.map((score) => (
          <Sized key={score.label}>
            {(size) => <CurveChart size={size} curves={curvesOf(score, range)} mark={score.best} />}
          </Sized>
        ))}
      </div>
      <figcaption>
        {best !== undefined && best !== current && (
          <button data-no-export onClick={() => setParams({ ...release, [setting]: best })}>
            Use {plural(best, 'cluster')}
          </button>
        )}
        <strong>{finding}</strong>{' '}
        <span className="muted">
          {others.map((score) => `By ${score.label} it is ${score.best}.`).join(' ')}
        </span>
      </figcaption>
    </>
  )
}
