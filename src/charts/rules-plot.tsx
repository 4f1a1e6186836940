import { extent, least } from 'd3-array'
import { useState } from 'react'
import type { MouseEvent } from 'react'
import { formatNumber } from '../core/words.ts'
import type { ShownRule } from '../notebook/pictures/rules.ts'
import type { Axis } from '../notebook/pictures/shapes.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

const REACH = 16

interface RulesPlotProps {
  readonly size: Size
  readonly rules: readonly ShownRule[]
  readonly colourOf: (lift: number) => string
  readonly chosen?: ShownRule
  readonly onPick: (rule: ShownRule) => void
}

const percent = (share: number) => (share < 0 || share > 1 ? '' : `${formatNumber(100 * share)}%`)

/** A dot for each rule. The table beside it does for the keyboard what this does for the pointer. */
export function RulesPlot({ size, rules, colourOf, chosen, onPick }: RulesPlotProps) {
  const [pointed, setPointed] = useState<string>()
  const [across, up] = (['support', 'confidence'] as const).map((label): Axis => {
    const [low = 0, high = 1] = extent(rules, (rule) => rule[label])
    const margin = (high - low || high) * 0.06
    return { label, domain: [low - margin, high + margin] }
  })
  const frame = plotFrame(size, across, up, { formatX: percent, formatY: percent })
  const placeOf = ({ support, confidence }: ShownRule) => ({ cx: frame.x(support), cy: frame.y(confidence) })
  function ruleUnder({ currentTarget, clientX, clientY }: MouseEvent): ShownRule | undefined {
    const { left, top } = currentTarget.getBoundingClientRect()
    const gap = (rule: ShownRule) =>
      Math.hypot(placeOf(rule).cx + left - clientX, placeOf(rule).cy + top - clientY)
    const nearest = least(rules, gap)
    return nearest && gap(nearest) <= REACH ? nearest : undefined
  }
  function pick(event: MouseEvent): void {
    const rule = ruleUnder(event)
    if (rule) onPick(rule)
  }
  const read = rules.find(({ name }) => name === pointed)
  return (
    <>
      <svg
        {...size}
        role="img"
        aria-label="Each rule's confidence against its support, coloured by its lift."
        cursor={read && 'pointer'}
        onPointerMove={(event) => setPointed(ruleUnder(event)?.name)}
        onPointerLeave={() => setPointed(undefined)}
        onPointerUp={pick}
      >
        <Axes frame={frame} hasGrid />
        {rules.toReversed().map((rule) => (
          <circle
            key={rule.index}
            className="rule-dot"
            {...placeOf(rule)}
            r={rules.length > 300 ? 3 : 4.5}
            fill={colourOf(rule.lift)}
          />
        ))}
        {[chosen, read].map(
          (rule, at) => rule && <circle key={at} className="outline" {...placeOf(rule)} r={7} />,
        )}
      </svg>
      {read && (
        <div
          className="tooltip"
          aria-hidden="true"
          style={{ right: 0, bottom: size.height - placeOf(read).cy + 12 }}
        >
          {read.name}
        </div>
      )}
    </>
  )
}
