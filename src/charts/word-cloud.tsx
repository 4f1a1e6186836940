import { useMemo } from 'react'
import { formatCount } from '../core/words.ts'
import type { CloudWord } from '../notebook/pictures/words/shapes.ts'
import { classColour } from './palette.ts'
import type { Size } from './sized.tsx'
import { fitText, textWidth } from './text.ts'

const WEIGHT = 600
const SMALLEST = 11
const LARGEST = 64
/** The share of the room that the words' boxes can fill and still nearly all find a place. */
const FILL = 0.62
const LINE = 1.08
const MARGIN = 5
const SPIRAL_STEPS = 2400
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5))

interface Placed extends CloudWord {
  readonly text: string
  readonly fontSize: number
  /** Its middle, from the middle of the picture, and half its width and height. */
  readonly x: number
  readonly y: number
  readonly across: number
  readonly down: number
}

/** The largest first, each as near the middle as there is room. A letter's area follows the word's count. */
function layOut(words: readonly CloudWord[], { width, height }: Size): Placed[] {
  const shares = words.map(({ count }) => count / words[0].count)
  const areaAtOnePixel = words.reduce(
    (sum, { term }, at) => sum + (shares[at] * LINE * textWidth(term, 20, WEIGHT)) / 20,
    0,
  )
  const largest = Math.min(Math.sqrt((FILL * width * height) / areaAtOnePixel), LARGEST, width / 7)
  const placed: Placed[] = []
  for (const [at, word] of words.entries()) {
    const fontSize = Math.max(Math.round(largest * Math.sqrt(shares[at])), SMALLEST)
    const text = fitText(word.term, width * 0.8, fontSize, WEIGHT)
    const [across, down] = [(textWidth(text, fontSize, WEIGHT) + MARGIN) / 2, (fontSize * LINE) / 2]
    for (let step = 0; step < SPIRAL_STEPS; step++) {
      const [reach, angle] = [0.62 * Math.sqrt(step / SPIRAL_STEPS), step * GOLDEN_ANGLE]
      const [x, y] = [width * reach * Math.cos(angle), height * reach * Math.sin(angle)]
      if (Math.abs(x) + across > width / 2 || Math.abs(y) + down > height / 2) continue
      if (
        placed.some(
          (other) =>
            Math.abs(other.x - x) < other.across + across && Math.abs(other.y - y) < other.down + down,
        )
      )
        continue
      placed.push({ ...word, text, fontSize, x, y, across, down })
      break
    }
  }
  return placed
}

export function WordCloud({
  size,
  words,
  description,
}: {
  size: Size
  words: readonly CloudWord[]
  description: string
}) {
  const placed = useMemo(() => layOut(words, size), [words, size])
  return (
    <svg {...size} className="word-cloud" role="img" aria-label={`Word cloud. ${description}`}>
      {placed.map(({ term, text, count, paint, fontSize, x, y }) => (
        <text
          key={term}
          x={size.width / 2 + x}
          y={size.height / 2 + y}
          dy="0.33em"
          textAnchor="middle"
          style={{ fontSize, fontWeight: WEIGHT, fill: paint < 0 ? 'var(--muted)' : classColour(paint) }}
        >
          <title>{`${term}: ${formatCount(count)}`}</title>
          {text}
        </text>
      ))}
    </svg>
  )
}
