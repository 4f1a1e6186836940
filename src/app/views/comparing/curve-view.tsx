import { ScoreCurveChart } from '../../../charts/score-curve-chart.tsx'
import { Sized } from '../../../charts/sized.tsx'
import type { ScoreCurvePicture } from '../../../notebook/pictures/comparing/curve.ts'
import { useNotebook } from '../../editor/context.ts'
import { setValues } from '../../editor/edits.ts'
import { modelOf } from '../../editor/wiring.ts'
import type { ViewProps } from '../view-props.ts'
import './styles.ts'

export default function CurveView({ picture, cellId }: ViewProps<ScoreCurvePicture>) {
  const { offer } = picture
  const edit = useNotebook((state) => state.edit)
  const model = useNotebook(
    (state) =>
      modelOf(
        state,
        state.notebook.cells.find(({ id }) => id === cellId),
      )?.id,
  )
  const isCurrent = useNotebook(({ states }) => states.get(cellId)?.status === 'done')
  return (
    <>
      <Sized className="score-curve">{(size) => <ScoreCurveChart size={size} picture={picture} />}</Sized>
      <figcaption>
        <strong>{picture.finding}</strong> <span className="muted">{picture.caption}</span>
        {offer && model && isCurrent && (
          <button
            data-no-export
            onClick={() =>
              edit((context) => setValues(context, model, 'params', { [offer.param]: offer.value }))
            }
          >
            Use {offer.text}
          </button>
        )}
      </figcaption>
    </>
  )
}
