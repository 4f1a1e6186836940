import { cumsum, sum } from 'd3-array'

interface StackedBarProps {
  readonly parts: readonly { readonly colour: string; readonly amount: number }[]
  readonly x?: number
  readonly y?: number
  readonly width: number
  readonly height: number
  /** Stacks from the bottom up instead of from the left. */
  readonly isUpright?: boolean
}

export function StackedBar({ parts, x = 0, y = 0, width, height, isUpright }: StackedBarProps) {
  const total = sum(parts, ({ amount }) => amount) || 1
  const ends = cumsum(parts, ({ amount }) => amount / total)
  return parts.map(({ colour, amount }, index) => {
    const [share, end] = [amount / total, ends[index]]
    const box = isUpright
      ? { x, width, y: y + height * (1 - end), height: height * share }
      : { y, height, x: x + width * (end - share), width: width * share }
    return <rect key={index} {...box} fill={colour} />
  })
}
