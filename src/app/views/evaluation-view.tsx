import { ConfusionMatrix } from '../../charts/confusion-matrix.tsx'
import { useSize } from '../../charts/sized.tsx'
import type { EvaluationPicture } from '../../notebook/pictures/evaluation.ts'
import type { Confusion } from '../../notebook/steps/scores.ts'
import { RowScatter } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

function Matrix({ confusion }: { confusion: Confusion }) {
  const [ref, size] = useSize()
  return (
    <div ref={ref} className="matrix">
      {size && <ConfusionMatrix confusion={confusion} width={size.width} />}
    </div>
  )
}

export default function EvaluationView(props: ViewProps<EvaluationPicture>) {
  const { figure, meaning, baseline, confusion, cloud } = props.picture
  return (
    <div className="evaluation">
      <p className="verdict">
        <strong>{figure}</strong> <span>{meaning}</span> <span className="muted">{baseline}</span>
      </p>
      {confusion && <Matrix confusion={confusion} />}
      {cloud && (
        <RowScatter
          of={{ ...props, picture: { ...props.picture, cloud } }}
          overlay={({ left, right, top, bottom }) => (
            <line className="guide" x1={left} y1={bottom} x2={right} y2={top} />
          )}
        />
      )}
    </div>
  )
}
