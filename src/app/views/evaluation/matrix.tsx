import { ConfusionMatrix } from '../../../charts/confusion-matrix.tsx'
import { useSize } from '../../../charts/sized.tsx'
import type { Confusion } from '../../../notebook/steps/scores.ts'

export function Matrix({ confusion }: { confusion: Confusion }) {
  const [ref, size] = useSize()
  return (
    <div ref={ref} className="matrix">
      {size && <ConfusionMatrix confusion={confusion} width={size.width} />}
    </div>
  )
}
