import type { Difference } from '../notebook/pictures/contrasts.ts'

const WIDTH = 84
const HEIGHT = 28
const BAR = 9

/** A group's distribution in colour under the outline of the rest's, or their two shares as bars. */
export function ContrastMarks({
  shares: { inside, outside },
  colour,
}: Pick<Difference, 'shares'> & { colour: string }) {
  const tallest = Math.max(...inside, ...outside)
  const pitch = (WIDTH - 2) / inside.length
  const skyline = (shares: readonly number[]) =>
    `M1 ${HEIGHT - 1}${shares.map((share) => `V${((HEIGHT - 2) * (1 - share / tallest) + 1).toFixed(1)}h${pitch}`).join('')}V${HEIGHT - 1}`
  const bar = (share: number, top: number) => `M1 ${top}h${share * (WIDTH - 2)}v${BAR}H1Z`
  const isShare = inside.length === 1
  return (
    <svg width={WIDTH} height={HEIGHT} aria-hidden="true">
      <path d={isShare ? bar(inside[0], 3) : skyline(inside)} style={{ fill: colour }} />
      <path className="contrast-rest" d={isShare ? bar(outside[0], 7 + BAR) : skyline(outside)} />
    </svg>
  )
}
