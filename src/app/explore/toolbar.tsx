import { useState } from 'react'
import type { KeyboardEvent } from 'react'

const ICONS = {
  lasso:
    'M4.2 10.2C2.8 9.4 2 8.3 2 7c0-2.5 2.7-4.5 6-4.5s6 2 6 4.5-2.7 4.5-6 4.5c-.6 0-1.2-.1-1.7-.2M6.3 11a1.2 1.2 0 1 0-1.2 1.2c.4 1.2-.4 1.9-1.6 2',
  all: 'M2.5 5.5v-3h3M10.5 2.5h3v3M13.5 10.5v3h-3M5.5 13.5h-3v-3M6.5 6.5h.1M9.8 7.5h.1M7.5 10h.1',
  neighbours:
    'M9.7 8a1.7 1.7 0 1 1-3.4 0 1.7 1.7 0 0 1 3.4 0M6.7 6.7 3.5 3.5M9.5 7l4-2.5M8.5 9.7l1.5 4M6.4 8.9 2.5 11',
  labels: 'M3.5 5V3.5h9V5M8 3.5v9M6 12.5h4',
  in: 'M8 3.5v9M3.5 8h9',
  out: 'M3.5 8h9',
  reset: 'M3 2.5v3h3M3.3 5.5A5.3 5.3 0 1 1 2.8 9',
  download: 'M8 2.5v8M5 7.5l3 3 3-3M2.5 11v2.5h11V11',
}

export interface Tool {
  readonly icon: keyof typeof ICONS
  readonly label: string
  readonly tip?: string
  readonly run: () => void
  /** Present for a switch. */
  readonly isOn?: boolean
  readonly isDisabled?: boolean
}

/** One stop for Tab, within which the arrows move. React Aria's own would split a chunk of the first download. */
export function Toolbar({ tools }: { tools: readonly Tool[] }) {
  const [current, setCurrent] = useState(0)
  function move({ key, currentTarget }: KeyboardEvent): void {
    const step = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft')
    if (step !== 0)
      currentTarget.querySelectorAll('button')[(current + step + tools.length) % tools.length].focus()
  }
  return (
    <div
      role="toolbar"
      tabIndex={-1}
      onKeyDown={move}
      aria-label="Tools of the plot"
      className="plot-toolbar"
      data-no-export
    >
      {tools.map(({ icon, label, tip, run, isOn, isDisabled }, index) => (
        // A button that was truly disabled by its own press would drop the focus.
        <button
          key={icon}
          aria-label={label}
          title={tip ? `${label}: ${tip}` : label}
          aria-pressed={isOn}
          aria-disabled={isDisabled}
          tabIndex={index === Math.min(current, tools.length - 1) ? 0 : -1}
          onFocus={() => setCurrent(index)}
          onClick={run}
        >
          <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
            <path d={ICONS[icon]} />
          </svg>
        </button>
      ))}
    </div>
  )
}
