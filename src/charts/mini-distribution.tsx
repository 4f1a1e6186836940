import type { Distribution } from '../notebook/pictures/distribution.ts'
import { classColour } from './palette.ts'
import type { Size } from './sized.tsx'
import { StackedBar } from './stacked-bar.tsx'

const CLASS_BAR_HEIGHT = 10
const WIDEST_BIN = 24

/** Bins as bars, or classes as shares of one bar. It draws inside an `svg`. */
export function DistributionMarks({
  counts,
  colours,
  width,
  height,
}: Pick<Distribution, 'counts' | 'colours'> & Size) {
  if (colours) {
    const parts = counts.map((amount, index) => ({ amount, colour: classColour(colours[index]) }))
    return (
      <StackedBar parts={parts} y={(height - CLASS_BAR_HEIGHT) / 2} width={width} height={CLASS_BAR_HEIGHT} />
    )
  }
  const most = Math.max(...counts)
  const pitch = width / counts.length
  const breadth = Math.min(pitch - (pitch > 3 ? 1 : 0), WIDEST_BIN)
  const bars = counts.map((count, bin) => {
    // The rarest values are what one looks for, so they never vanish.
    const length = count > 0 ? Math.max((height * count) / most, 1) : 0
    return `M${pitch * (bin + 0.5) - breadth / 2} ${height}v${-length}h${breadth}v${length}z`
  })
  return <path className="bar" d={bars.join('')} />
}
